"""Sessions that speak Bokeh's protocol without a browser, for tests and the class benchmark."""

import asyncio
import json
import re
import time
from itertools import count

from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect

# A real page sends about this many messages for each new plot, as it applies the theme.
_MESSAGES_PER_PLOT = 8


class Pupil:
    def __init__(self):
        self.models = {}  # The attributes of each, by its id.
        self.progress_times = []
        self._news, self._numbers = asyncio.Event(), count()

    async def join(self, url, query=""):
        client = AsyncHTTPClient(force_instance=True)
        page = await client.fetch(f"{url}/{query}", request_timeout=120)
        token = re.search(r'"token":\s*"([^"]+)"', page.body.decode())[1]
        request = HTTPRequest(f"{url.replace('http', 'ws', 1)}/ws{query}", request_timeout=120)
        self._socket = await websocket_connect(request, subprotocols=["bokeh", token])
        await self._socket.read_message()  # The server's greeting.
        self._listening = asyncio.create_task(self._listen())
        self._send("PULL-DOC-REQ", {})
        await self.until(lambda: self.models)
        self._send_event("document_ready")
        return self

    def leave(self):
        self._listening.cancel()
        self._socket.close()

    async def until(self, holds, seconds=120):
        async with asyncio.timeout(seconds):
            while not (found := holds()):
                self._news.clear()
                await self._news.wait()
        return found

    def says(self, text):
        return any(text in model.get("markup", "") for model in self.models.values())

    async def sees(self, text):
        await self.until(lambda: self.says(text))

    def counts(self):
        table = next(model for model in self.models.values() if model.get("title") == "Counts")
        rows = dict(table["content"]["entries"])["rows"]
        return [int(row[1].replace(",", "")) for row in rows]

    async def press(self, label):
        button = await self.until(lambda: self._owner(label))
        self._send_event("dom_event", model={"id": button}, node="click", data={"type": "map"})

    def _owner(self, label):
        """A component keeps its label in a model of its own."""
        for id, model in self.models.items():
            data = model.get("data")
            if isinstance(data, dict) and self.models.get(data.get("id"), {}).get("label") == label:
                return id
        return None

    def _send(self, kind, content):
        for part in ({"msgid": str(next(self._numbers)), "msgtype": kind}, {}, content):
            self._socket.write_message(json.dumps(part))

    def _send_event(self, name, **values):
        entries = {"type": "map", "entries": list(values.items())}
        data = {"type": "event", "name": name, "values": entries}
        event = {"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": data}
        self._send("PATCH-DOC", {"events": [event]})

    async def _listen(self):
        while (frame := await self._socket.read_message()) is not None:
            if isinstance(frame, str):
                json.loads(frame, object_hook=self._notice)
                self._news.set()

    def _notice(self, part):
        if part.get("type") == "object" and "id" in part:
            self.models[part["id"]] = part.get("attributes", {})
            for width in range(_MESSAGES_PER_PLOT if part["name"] == "Figure" else 0):
                change = {"model": {"id": part["id"]}, "attr": "inner_width", "new": width}
                self._send("PATCH-DOC", {"events": [{"kind": "ModelChanged", **change}]})
        elif part.get("kind") == "ModelChanged":
            self.models.setdefault(part["model"]["id"], {})[part["attr"]] = part["new"]
            if part["attr"] == "markup" and "% · " in part["new"]:
                self.progress_times.append(time.perf_counter())
        return part
