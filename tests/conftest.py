import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from cyclescope.questions.breakdowns import make_breakdowns_ready
from cyclescope.questions.null_models import make_rewiring_ready
from cyclescope.running.controls import Controls
from cyclescope_explorer.session import first_start

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def compiled_kernels():
    """Compile once, in parallel, so that no test or server of a test waits for it."""
    first_start.wait(lambda: None)
    make_breakdowns_ready()
    make_rewiring_ready(Controls())


@pytest.fixture(scope="session")
def public_data():
    folder = os.environ.get("CYCLESCOPE_DATA")
    if not folder:
        pytest.skip("CYCLESCOPE_DATA does not name a folder of public networks")
    return Path(folder)
