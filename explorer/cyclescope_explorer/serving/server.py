"""The server behind the `cyclescope` command."""

import errno
import logging
import socket
import warnings
import webbrowser
from collections.abc import Sequence
from contextlib import nullcontext, suppress
from dataclasses import replace
from typing import Any
from urllib.parse import urlsplit

import panel as pn
from panel.io.application import build_applications
from tornado.websocket import WebSocketClosedError

import cyclescope as cs
from cyclescope.errors import quoted
from cyclescope.for_apps import connect, limits

from ..session.jobs import Resources
from ..session.shared_cache import SharedCache
from ..session.sources import Source
from .admission import Doorway
from .bokeh_patches import patch_bokeh
from .page import new_page

LOOPBACK = "127.0.0.1"
_EVERY_INTERFACE = "0.0.0.0"
_MILLISECONDS_TO_CONNECT = 60_000  # A page that is slower to load would be built twice.


def serve(
    source: Source | None,
    port: int,
    show: bool,
    classroom: bool,
    address: str | None,
    other_origins: Sequence[str],
    scheduler: str | None,
) -> None:
    address = address or (_EVERY_INTERFACE if classroom else LOOPBACK)
    hosts = [_host(origin) for origin in other_origins]
    # The theme is applied in the browser, which then tells the server of models that it has.
    warnings.filterwarnings("ignore", "reference already known")
    logging.getLogger("asyncio").addFilter(_is_not_a_closed_tab)
    logging.getLogger("bokeh.server.util").setLevel(logging.ERROR)  # It warns of `origins`.
    with connect(scheduler) if scheduler else nullcontext() as executor:
        resources = Resources.for_class(executor) if classroom else Resources(executor)
        resources = replace(resources, shared_cache=SharedCache(source))
        if classroom:
            limits.lower_for_shared_server()
        port = _free_port(address, port)
        # A class reaches the teacher's machine by names that it cannot know.
        origins = ["*"] if classroom else [f"{LOOPBACK}:{port}", f"localhost:{port}", *hosts]
        application = build_applications(lambda: new_page(source, resources), "Cyclescope")["/"]
        application.add(Doorway())
        server: Any = pn.serve(
            {"/": application},
            address=address,
            port=port,
            websocket_origin=origins,
            unused_session_lifetime_milliseconds=_MILLISECONDS_TO_CONNECT,
            start=False,
            show=False,
            verbose=False,
        )
        url = f"http://{LOOPBACK if address == _EVERY_INTERFACE else address}:{port}"
        print(f"Cyclescope is at {url} (Ctrl-C stops it).", flush=True)
        if address == _EVERY_INTERFACE:
            print(
                f"The class can reach it at http://{socket.gethostname()}:{port}, or by this "
                "machine's IP address.",
                flush=True,
            )
        patch_bokeh()
        server.start()
        if show:
            server.io_loop.run_in_executor(None, webbrowser.open, url)
        with suppress(KeyboardInterrupt):
            server.io_loop.start()


def _host(origin: str) -> str:
    """HOST[:PORT], also out of a whole address. Bokeh takes any page without a port for port 80."""
    with suppress(ValueError):
        parts = urlsplit(origin if "//" in origin else f"//{origin}")
        if parts.hostname and ":" not in parts.hostname:
            is_usual = parts.port in (None, 443) and parts.scheme != "http"
            return parts.hostname if is_usual else f"{parts.hostname}:{parts.port or 80}"
    raise cs.CyclescopeError(f"--allow-websocket-origin takes HOST[:PORT], not {quoted(origin)}.")


def _is_not_a_closed_tab(record: logging.LogRecord) -> bool:
    return not (record.exc_info and isinstance(record.exc_info[1], WebSocketClosedError))


def _free_port(address: str, wanted: int) -> int:
    """The port wanted, or any other if it is busy."""
    try:
        with socket.create_server((address, wanted)) as trial:
            return int(trial.getsockname()[1])
    except OSError as error:
        if wanted and error.errno in (errno.EADDRINUSE, errno.EACCES):
            return _free_port(address, 0)
        raise cs.CyclescopeError(f"Cannot listen on {address}: {error.strerror}.") from None
