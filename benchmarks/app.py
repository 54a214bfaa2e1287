"""How quickly the app starts, draws and answers. All on loopback.

python benchmarks/app.py
"""

import statistics
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

import graphs
import numpy as np
import pandas as pd
from measuring import timed

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from driver import App, chromium, serving

LONG_COUNT = "?generate=complete&size=30&length=14&method=johnson"


def response_times(url: str, seconds: float) -> str:
    """The server's one event loop answers these, so they wait on whatever holds up a page."""
    waits, end = [], time.perf_counter() + seconds
    while time.perf_counter() < end:
        waits.append(
            timed(
                lambda: urllib.request.urlopen(
                    f"{url}/static/extensions/panel/css/loading.css"
                ).read()
            )[1]
        )
        time.sleep(0.05)
    return f"median {statistics.median(waits) * 1000:.0f} ms, worst {max(waits) * 1000:.0f} ms"


def start_long_count(app: App, url: str) -> None:
    app.visit(url + LONG_COUNT, until="Partial").press("Count")
    app.press("Count anyway")


def main(app: App, folder: Path) -> None:
    start = time.perf_counter()
    with serving() as url:
        app.page.goto(url)
        app.page.get_by_role("cell", name="467").wait_for()
        print(f"first counts: {time.perf_counter() - start:.1f} s after the command")
        app.visit(url)
        medium = graphs.preferential(3336)
        np.savetxt(folder / "medium.txt", np.stack([medium.tails, medium.heads], 1), "%d")
        start = time.perf_counter()
        app.upload(folder / "medium.txt")
        while not app.point_at("vertex", "3000"):
            time.sleep(0.05)
        print(f"{medium.n_edges:,} edges on screen: {time.perf_counter() - start:.1f} s")

        ends = np.random.default_rng(1).integers(10**15, 10**15 + 10**6, (3_000_000, 2))
        pd.DataFrame(ends, columns=["source", "target"]).to_csv(
            large := folder / "large.csv", index=False
        )
        start = time.perf_counter()
        app.upload(large)
        app.sees("Uploading").page.get_by_text("Too large to draw").wait_for(timeout=120_000)
        print(
            f"{large.stat().st_size / 1e6:.0f} MB uploaded and drawn: "
            f"{time.perf_counter() - start:.0f} s"
        )

        start_long_count(app, url)
        print(f"while counting: {response_times(url, 5)}")


if __name__ == "__main__":
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        main(App(browser), Path(folder))
