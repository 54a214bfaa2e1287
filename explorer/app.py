"""For `panel serve explorer/app.py`."""

from cyclescope_explorer.page import new_page

new_page().servable()
