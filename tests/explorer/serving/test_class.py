"""Sessions that share one classroom server."""

import asyncio
import gc
import time
import weakref

import panel as pn
from bokeh.document import Document

from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.views.shell import Session
from driver import server_process, serving
from pupils import Pupil

ENDLESS = "?generate=complete&size=30&length=30&method=johnson"


def test_endless_counts_hold_up_no_one_and_end_with_their_tabs():
    async def start_endless(url):
        pupil = await Pupil().join(url, ENDLESS)
        await pupil.sees("Partial")
        await pupil.press("Count")
        await pupil.press("Count anyway")
        await pupil.sees("Counting")
        return pupil

    async def lesson(url):
        busy = await asyncio.gather(*(start_endless(url) for _ in range(3)))
        late = await Pupil().join(url, "?generate=complete&size=5&length=5")
        await late.sees("Exact")
        assert late.counts() == [0, 0, 10, 15, 12]
        assert all(pupil.says("Counting") and pupil.counts()[2] == 4060 for pupil in busy)
        for pupil in (*busy, late):
            pupil.leave()
        await asyncio.sleep(0.1)

    with serving("--classroom", "--address", "127.0.0.1") as url:
        server = server_process()
        asyncio.run(lesson(url))
        # Far less than the limit on a run, or the time that Bokeh keeps a session.
        deadline = time.monotonic() + 30
        while server.cpu_percent(0.5) > 30:
            assert time.monotonic() < deadline


def test_a_closed_session_lets_its_graph_go():
    session, document = Session(), Document()
    session.state.open(Source.of_sample("petersen"))
    session.state.await_jobs(("open", "run", "forecast"), None)
    root = session.workspace.get_root(document)
    # As Panel does when a session ends.
    session.workspace._cleanup(root)
    del pn.state._views[root.ref["id"]]
    instance = weakref.ref(session.state.instance)
    del session, document, root
    gc.collect()
    assert instance() is None
