"""A class of twenty on one server, on loopback.

Nineteen pupils speak the page's protocol without a browser, as theirs would run on other machines.
They arrive together and start endless counts together. The twentieth, in Chromium, is timed.

python benchmarks/classroom.py [arrivals] [--against CHECKOUT]

With `arrivals` only those are timed. With a checkout of another version, so are that version's.
"""

import argparse
import asyncio
import os
import statistics
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path

from app import LONG_COUNT, response_times, start_long_count

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from driver import App, chromium, server_process, serving
from pupils import Pupil

CLASS_SIZE = 20
WATCHED_SECONDS = 15
CLASSROOM = ("--classroom", "--address", "127.0.0.1")
LINKS = {"the opening sample": "", "a count that is cut short": LONG_COUNT}
SECONDS_TO_COMPILE = 900


async def join(url: str, query: str = LONG_COUNT, patience: float = 300) -> tuple[Pupil, float]:
    start = time.perf_counter()
    pupil = await Pupil().join(url, query)
    await pupil.until(lambda: pupil.says("Partial") or pupil.says("Exact"), patience)
    return pupil, time.perf_counter() - start


async def arrive(url: str, query: str) -> tuple[float, float]:
    """The seconds until the last has counts, and the server's processor seconds for each."""
    # This loads the kernels. Its graph is not the class's, so it leaves them nothing to share.
    (await join(url, "?sample=petersen", SECONDS_TO_COMPILE))[0].leave()
    server = server_process()
    before = sum(server.cpu_times()[:2])
    joined = await asyncio.gather(*(join(url, query) for _ in range(CLASS_SIZE - 1)))
    spent = sum(server.cpu_times()[:2]) - before
    for pupil, _ in joined:
        pupil.leave()
    return max(seconds for _, seconds in joined), spent / len(joined)


def arrivals(other: Path | None) -> None:
    """Each gets a new server. The other version runs on this one's libraries."""
    checkouts = {"this version": Path(__file__).parents[1]} | ({str(other): other} if other else {})
    for link, query in LINKS.items():
        waits = []
        for name, root in checkouts.items():
            folders = (str(root.resolve() / part) for part in ("engine", "explorer"))
            environment = os.environ | {"PYTHONPATH": os.pathsep.join(folders)}
            with serving(*CLASSROOM, env=environment) as url:
                wait, spent = asyncio.run(arrive(url, query))
            waits.append(wait)
            print(
                f"{CLASS_SIZE - 1} arrive at {link}, {name}: all have counts after {wait:.1f} s, "
                f"for {spent:.2f} s of the server's processor each"
            )
        if other:
            print(f"  this version takes {waits[0] / waits[1]:.2f} of the time")


def checkout(path: str) -> Path:
    if not (Path(path) / "explorer" / "cyclescope_explorer").is_dir():
        raise argparse.ArgumentTypeError(f"{path} is no checkout of Cyclescope")
    return Path(path)


async def start_counting(pupil: Pupil) -> float:
    start = time.perf_counter()
    await pupil.press("Count")
    await pupil.press("Count anyway")
    pupil.progress_times.clear()
    await pupil.until(lambda: pupil.progress_times)
    return time.perf_counter() - start


def spread(seconds: list[float]) -> str:
    return f"median {statistics.median(seconds):.2f} s, worst {max(seconds):.2f} s"


def seconds_until(act: Callable[[], object], is_shown: Callable[[], bool]) -> float:
    """Playwright's own waits look less and less often, which would add to the time."""
    start = time.perf_counter()
    act()
    while not is_shown():
        time.sleep(0.02)
    return time.perf_counter() - start


def short_count(app: App, length: int) -> float:
    """From typing a length to the answer, which may come before the press of Count."""
    start = time.perf_counter()
    app.fill("Length", length)
    seconds_until(lambda: app.press("Count"), lambda: app.rows().count() == length)
    return time.perf_counter() - start


def main(app: App, url: str, loop: asyncio.AbstractEventLoop) -> None:
    def together(calls: list) -> list:
        return [asyncio.run_coroutine_threadsafe(call, loop) for call in calls]

    app.visit(url)
    alone = [short_count(app, length) for length in (7, 9, 6, 8)]
    print(f"alone, a short count: {spread(alone)}")

    joined = [f.result() for f in together([join(url) for _ in range(CLASS_SIZE - 1)])]
    pupils = [pupil for pupil, _ in joined]
    starts = together([start_counting(pupil) for pupil in pupils])
    waits = response_times(url, WATCHED_SECONDS)
    print(f"pressing Count together, first progress: {spread([f.result() for f in starts])}")
    print(f"meanwhile the server answers in a {waits}")

    among = [short_count(app, length) for length in (7, 9, 6, 8)]
    print(f"among them, a short count: {spread(among)}")
    start_long_count(app, url)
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
    print(f"Stop: {seconds_until(lambda: app.press('Stop'), stopped.is_visible):.2f} s")

    for pupil in pupils:
        loop.call_soon_threadsafe(pupil.leave)
    time.sleep(2)
    print(f"2 s after the tabs close, the server uses {server.cpu_percent(1):.0f}% of a core")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="A class of twenty on one server.")
    parser.add_argument("only", nargs="?", choices=["arrivals"])
    parser.add_argument("--against", type=checkout, metavar="CHECKOUT")
    options = parser.parse_args()
    arrivals(options.against)
    if not options.only:
        threading.Thread(target=(loop := asyncio.new_event_loop()).run_forever, daemon=True).start()
        with chromium() as browser, serving(*CLASSROOM) as url:
            main(App(browser), url, loop)
