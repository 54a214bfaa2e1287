"""For `panel serve explorer/app.py`."""

from cyclescope_explorer.serving.page import new_page

new_page().servable()
