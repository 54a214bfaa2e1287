"""What a page does when it loses its server."""

from typing import Any

import param
from panel.custom import JSComponent

from ..views.parts import STYLESHEET, asset


class Lifeline(JSComponent):
    text = param.String(
        "The connection to the server is lost, so nothing here responds. If you stopped "
        "Cyclescope, start it again. This page comes back by itself."
    )

    _esm = asset("lifeline.js")
    _stylesheets = [STYLESHEET]  # noqa: RUF012

    def _get_model(self, doc: Any, *place: Any, **more: Any) -> Any:
        # Bokeh would join this page to a new session, whose models it does not have.
        doc.config.update(reconnect_session=False, notify_connection_status=False)
        return super()._get_model(doc, *place, **more)
