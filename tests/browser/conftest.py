import os

import pytest

from driver import App, browser_path, chromium, serving


@pytest.fixture(scope="package")
def browser():
    if browser_path() is None:
        reason = "no Chromium on PATH, and CYCLESCOPE_BROWSER names none"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="package")
def server_log(tmp_path_factory):
    return tmp_path_factory.mktemp("server") / "log"


@pytest.fixture(scope="package")
def url(browser, server_log):
    with server_log.open("w") as log, serving(stderr=log) as address:
        yield address


@pytest.fixture
def app(browser, url, server_log, tmp_path):
    logged = len(server_log.read_text())
    app = App(browser)
    yield app
    app.page.screenshot(path=tmp_path / "last.png")
    log = server_log.read_text()[logged:]
    app.page.close()
    assert app.faults == []
    # Bokeh logs its own errors when a tab closes in mid-message. Ours have a frame of ours.
    assert "cyclescope" not in log
