"""Follows docs/getting-started.md in a browser, and retakes its pictures and the README's.

python docs/take_pictures.py
"""

import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests"))
from driver import App, chromium, serving  # noqa: E402


def save(app: App, path: str) -> None:
    app.page.mouse.move(700, 20)
    app.page.wait_for_timeout(1500)
    app.page.screenshot(path=ROOT / path)


def main(app: App, url: str) -> None:
    app.visit(url).rows().nth(5).click()
    save(app, "assets/screenshot.png")

    app.upload(ROOT / "sample_graphs/payments.csv")
    app.sees("Read as directed").sees("payments.csv, read as undirected")
    save(app, "docs/pictures/opened.png")

    app.press("Read as directed")
    app.sees("payments.csv, read as directed").add_condition("In time order…")
    app.fill("Window", "1 week")
    app.add_condition("Share passed on at each step…")
    app.page.get_by_role("form").get_by_label("At least").fill("90%")
    app.page.get_by_role("form").get_by_label("At most").fill("100%")
    app.page.keyboard.press("Enter")
    app.sees("between 90% and 100%")
    save(app, "docs/pictures/conditions.png")

    app.tab("Cycles")
    app.page.get_by_role("row").filter(has_text="Birch Freight →").last.click()
    app.sees("Download the records")
    save(app, "docs/pictures/records.png")

    app.choose("Graph", "Imports of a program (directed)")
    app.sees("19 vertices").tab("Ranking")
    app.press("Break every cycle")
    app.sees("Least cut")
    save(app, "docs/pictures/cut.png")


if __name__ == "__main__":
    with chromium() as browser, serving() as address:
        main(App(browser), address)
