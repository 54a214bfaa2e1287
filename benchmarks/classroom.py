"""A class of twenty on one server, on loopback.

Nineteen pupils speak the page's protocol without a browser, as theirs would run on other machines.
They arrive together and start endless counts together. The twentieth, in Chromium, is timed.

python benchmarks/classroom.py
"""

import asyncio
import statistics
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path

from app import LONG_COUNT, response_times

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from driver import App, chromium, server_process, serving
from pupils import Pupil

CLASS_SIZE = 20
WATCHED_SECONDS = 15


async def join(url: str) -> tuple[Pupil, float]:
    start = time.perf_counter()
    pupil = await Pupil().join(url, LONG_COUNT)
    await pupil.sees("Partial")
    return pupil, time.perf_counter() - start


async def start_counting(pupil: Pupil) -> float:
    start = time.perf_counter()
    await pupil.press("Count")
    await pupil.press("Count anyway")
    pupil.progress_times.clear()
    await pupil.until(lambda: pupil.progress_times)
    return time.perf_counter() - start


def spread(seconds: list[float]) -> str:
    return f"median {statistics.median(seconds):.2f} s, worst {max(seconds):.2f} s"


def seconds_until(app: App, button: str, is_shown: Callable[[], bool]) -> float:
    """Playwright's own waits look less and less often, which would add to the time."""
    start = time.perf_counter()
    app.press(button)
    while not is_shown():
        time.sleep(0.02)
    return time.perf_counter() - start


def short_count(app: App, length: int) -> float:
    """From the press of Count to the exact answer, for the graph that the app opens on."""
    app.fill("Length", length)
    app.sees("Out of date")
    return seconds_until(app, "Count", lambda: app.rows().count() == length)


def main(app: App, url: str, loop: asyncio.AbstractEventLoop) -> None:
    def together(calls: list) -> list:
        return [asyncio.run_coroutine_threadsafe(call, loop) for call in calls]

    app.visit(url)
    alone = [short_count(app, length) for length in (7, 9, 6, 8)]
    print(f"alone, a short count: {spread(alone)}")

    joined = [f.result() for f in together([join(url) for _ in range(CLASS_SIZE - 1)])]
    pupils = [pupil for pupil, _ in joined]
    print(f"arriving together, first counts: {spread([seconds for _, seconds in joined])}")
    starts = together([start_counting(pupil) for pupil in pupils])
    waits = response_times(url, WATCHED_SECONDS)
    print(f"pressing Count together, first progress: {spread([f.result() for f in starts])}")
    print(f"meanwhile the server answers in a {waits}")

    among = [short_count(app, length) for length in (7, 9, 6, 8)]
    print(f"among them, a short count: {spread(among)}")
    app.fill("Length", 30)
    app.press("Count")
    app.press("Count anyway")
    app.sees("% · ")
    start = time.perf_counter()
    print(
        f"all {CLASS_SIZE} counting, the server answers in a {response_times(url, WATCHED_SECONDS)}"
    )
    n_moved = sum(pupil.progress_times[-1] > start for pupil in pupils)
    print(f"meanwhile the progress line changed for {n_moved} of the {len(pupils)}")
    server = server_process()
    print(f"the server holds {server.memory_info().rss / 1e9:.2f} GB")
    stopped = app.page.get_by_text("Stopped early")
    print(f"Stop: {seconds_until(app, 'Stop', stopped.is_visible):.2f} s")

    for pupil in pupils:
        loop.call_soon_threadsafe(pupil.leave)
    time.sleep(2)
    print(f"2 s after the tabs close, the server uses {server.cpu_percent(1):.0f}% of a core")


if __name__ == "__main__":
    threading.Thread(target=(loop := asyncio.new_event_loop()).run_forever, daemon=True).start()
    with chromium() as browser, serving("--classroom", "--address", "127.0.0.1") as url:
        main(App(browser), url, loop)
