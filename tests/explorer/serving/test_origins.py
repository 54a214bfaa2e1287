import asyncio

import pytest
from bokeh.util.token import generate_jwt_token, generate_session_id
from tornado.httpclient import HTTPClientError, HTTPRequest
from tornado.websocket import websocket_connect

from driver import serving


async def greeting(address, origin):
    request = HTTPRequest(f"{address.replace('http', 'ws', 1)}/ws", headers={"Origin": origin})
    token = generate_jwt_token(generate_session_id())
    link = await websocket_connect(request, subprotocols=["bokeh", token])
    message = await link.read_message()
    link.close()
    return message


def test_only_the_hosts_that_are_named_may_connect():
    flag = "--allow-websocket-origin"
    with serving(flag, "hub.example.org", flag, "http://lab.example.org:8000/user/a") as address:
        for origin in ("https://hub.example.org", "http://lab.example.org:8000", address):
            assert "ACK" in asyncio.run(greeting(address, origin))
        with pytest.raises(HTTPClientError, match="403"):
            asyncio.run(greeting(address, "https://other.example.org"))
