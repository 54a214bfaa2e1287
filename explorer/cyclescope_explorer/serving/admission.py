"""Lets new pages in one at a time.

Building a page holds the server's one event loop for tenths of a second. A class that arrived
together would otherwise freeze every open page until the last was built.
"""

import asyncio
import time

from bokeh.application.application import SessionContext
from bokeh.application.handlers import Handler
from bokeh.document import Document

_NAP_SECONDS, _QUIET_NAPS = 0.004, 3
_LATE_SECONDS = 0.02  # A nap that takes longer was held up by other work.
_LONGEST_WAIT_SECONDS = 1.5


class Doorway(Handler):
    def __init__(self) -> None:
        super().__init__()
        self._queue, self._last_built = asyncio.Lock(), -_LONGEST_WAIT_SECONDS

    async def on_session_created(self, session_context: SessionContext) -> None:
        """Wait for a lull. Bokeh builds the page as this returns, before the next in line wakes."""
        async with self._queue:
            latest, n_quiet = self._last_built + _LONGEST_WAIT_SECONDS, 0
            while n_quiet < _QUIET_NAPS and (start := time.monotonic()) < latest:
                await asyncio.sleep(_NAP_SECONDS)
                n_quiet = n_quiet + 1 if time.monotonic() - start < _LATE_SECONDS else 0

    def modify_document(self, doc: Document) -> None:
        """Bokeh calls this after the handlers that were added earlier, which build the page."""
        self._last_built = time.monotonic()
