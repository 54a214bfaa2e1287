import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from cyclescope.questions.readiness import load_kernels
from cyclescope.running import plain_first
from cyclescope.running.loading import compile_apart

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart():
    """Compile once, before any worker starts, so that no test or server of a test waits for it."""
    compile_apart()
    load_kernels()


@pytest.fixture(params=[0, 500, 10**7], ids=["kernels", "python, then kernels", "python"])
def plain_tier(request, monkeypatch):
    """As in a process that has its kernels, and in one that has none yet."""
    monkeypatch.setattr(plain_first, "_allowed_steps", lambda *_: request.param)


@pytest.fixture(scope="session")
def public_data():
    folder = os.environ.get("CYCLESCOPE_DATA")
    if not folder:
        pytest.skip("CYCLESCOPE_DATA does not name a folder of public networks")
    return Path(folder)
