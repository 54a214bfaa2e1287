"""Exact counts of the simple cycles and simple paths of a network, by length.

The public names are those in `__all__`. `__init__.pyi` lists them, and each is imported when it is
first used. The modules behind them are free to change.
"""

import lazy_loader

from .version import __version__ as __version__

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
