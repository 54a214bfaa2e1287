"""What an app needs beyond the public names, as `for_apps.pyi` lists it.

It changes with the explorer. Only `without_edges` must stay, since "Show as Python" wrote it.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__package__, __file__)
