"""Drives the app in a browser, as a user would. The benchmarks use it too."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

import psutil
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=30_000)
EXPERIMENTS = ("Growth", "Race", "Thinning series", "Crossover")
FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def browser_path():
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    return os.environ.get("CYCLESCOPE_BROWSER") or next(
        filter(None, map(shutil.which, names)), None
    )


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=browser_path(), args=FLAGS)


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, text=True, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def serving(*arguments, port=0, **options):
    command = [
        sys.executable,
        "-P",
        "-m",
        "cyclescope_explorer",
        "--no-browser",
        "--port",
        str(port),
        *arguments,
    ]
    with running(command, stdout=subprocess.PIPE, **options) as process:
        yield re.search(r"http://\S+", process.stdout.readline())[0]


def server_process():
    """The classroom server that `serving` started."""
    return next(p for p in psutil.Process().children() if "--classroom" in p.cmdline())


class App:
    """A page with the network cut off. `faults` gathers script errors and outside requests."""

    def __init__(self, browser, width=1366, height=768):
        self.page, self.faults = browser.new_page(viewport={"width": width, "height": height}), []
        self.page.set_default_timeout(30_000)
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        # Playwright starts to catch file dialogs a moment after it is asked: too late for a key.
        self.page.on("filechooser", lambda _: None)
        self.page.route(re.compile(r"^https?://(?!127\.0\.0\.1|localhost)"), self._refuse)

    def _refuse(self, route):
        self.faults.append(route.request.url)
        route.abort()

    def visit(self, url, until="Exact"):
        self.page.goto(url)
        self.sees(until).page.wait_for_function("window.Bokeh?.documents[0]?.is_idle ?? true")
        return self

    def sees(self, text):
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()
        return self

    def press(self, name):
        self.page.get_by_role("button", name=re.compile(f"(^|download ){re.escape(name)}$")).click()

    def tab(self, name):
        if name in EXPERIMENTS and not self.page.get_by_role("tab", name=name).count():
            self.tab("Experiments")
        self.page.get_by_role("tab", name=name).click()

    def fill(self, label, value):
        box = self.page.get_by_label(label, exact=True).filter(visible=True).last
        box.click()
        box.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(str(value))
        box.press("Enter")

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label).first.select_option(label=option)

    def add_condition(self, title):
        self.press("Add a condition")
        self.page.get_by_role("menuitem", name=title, exact=True).click()

    def tab_to(self, role, name):
        """Press the Tab key until this control has the focus."""
        control = self.page.get_by_role(role, name=name, exact=True)
        found = control.element_handle()  # A search by role is slow, so it is not repeated.
        for _ in range(80):
            has_focus = found.evaluate("it => it.isConnected ? it.matches(':focus') : null")
            if has_focus:
                return self.page.keyboard
            if has_focus is None:
                found = control.element_handle()
            else:
                self.page.keyboard.press("Tab")
        raise AssertionError(f"The keyboard cannot reach {name}.")

    def upload(self, path):
        self.page.get_by_label("Open a file").set_input_files(path)

    def rows(self, table="Counts"):
        return self.page.get_by_role("table", name=table).locator("tbody tr")

    def column(self, number, table="Counts"):
        return self.rows(table).locator(f"td:nth-child({number})")

    def shows_counts(self, *counts, column=2):
        expect(self.column(column)).to_have_text([f"{count:,}" for count in counts])

    def download(self, name, folder):
        with self.page.expect_download() as waiting:
            self.press(name)
        waiting.value.save_as(path := folder / waiting.value.suggested_filename)
        return path

    def axe_faults(self, within=None):
        """What axe-core finds serious on the page as it is, or `within` a CSS selector."""
        return [
            (fault["id"], node["html"][:160], node["failureSummary"][:240])
            for fault in Axe().run(self.page, within).response["violations"]
            if fault["impact"] in ("serious", "critical")
            for node in fault["nodes"]
        ]

    def point_at(self, field, value):
        """Where on the page a plot draws the mark whose `field` has this value."""
        before, now = [], self.page.evaluate(_POINT_AT, [field, value])
        while now != before:  # The page may still be settling.
            self.page.wait_for_timeout(250)
            before, now = now, self.page.evaluate(_POINT_AT, [field, value])
        return now


_POINT_AT = """([field, value]) => {
  for (const view of Bokeh.index.all_views()) {
    for (const { data_source: { data } } of view.model.data_renderers ?? []) {
      const i = data[field] ? Array.from(data[field]).indexOf(value) : -1;
      const box = view.canvas_view.el.getBoundingClientRect();
      if (i < 0 || !box.width) continue;
      const x = data.x ? data.x[i] : (data.left[i] + data.right[i]) / 2;
      const y = data.y ? data.y[i] : (data.top[i] + data.bottom[i]) / 2;
      return [box.left + view.frame.x_scale.compute(x), box.top + view.frame.y_scale.compute(y)];
    }
  }
}"""
