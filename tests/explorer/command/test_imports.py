"""What each way in loads."""

import subprocess
import sys
from pathlib import Path

import pytest

import cyclescope as cs
from cyclescope import for_apps

PETERSEN = str(Path(__file__).parents[3] / "sample_graphs" / "petersen.graphml")
PROGRAM = """
import atexit, sys
atexit.register(lambda: print(*sys.modules))
from cyclescope_explorer.__main__ import start
start()
"""


def loaded(*words, status=0):
    done = subprocess.run([sys.executable, "-c", PROGRAM, *words], capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return set(done.stdout.splitlines()[-1].split())


@pytest.mark.parametrize(
    ("words", "status"),
    [
        (["--help"], 0),
        (["--version"], 0),
        (["count", "--help"], 0),
        (["count"], 2),
        (["list", PETERSEN, "--lenght", "3"], 2),
        (["count", PETERSEN, "--mode", "paths", "--seed", "1"], 2),
    ],
)
def test_help_and_usage_errors_load_nothing_heavy(words, status):
    assert not loaded(*words, status=status) & {"numpy", "numba", "pandas", "scipy", "panel"}


def test_a_count_loads_no_page():
    assert not loaded("count", PETERSEN) & {"panel", "bokeh", "holoviews", "param"}


def test_showing_a_table_loads_no_compiler_and_no_page():
    table = str(Path(PETERSEN).with_name("payments.csv"))
    assert not loaded("show", table) & {"numba", "llvmlite", "panel", "bokeh", "param"}


def test_importing_the_explorer_leaves_panel_as_the_user_had_it():
    program = """
import panel as pn, param
from panel.io import convert, resources, server

def defaults():
    tables = pn.Param.mapping, pn.Param.input_widgets, pn.pane.HoloViews.default_widgets
    templates = [module.BASE_TEMPLATE for module in (convert, resources, server)]
    return [*map(dict, tables), templates, convert.loading_resources, pn.config.design]

pn.Param.mapping[param.Integer] = pn.widgets.IntInput
before = defaults()
from cyclescope_explorer import Explorer, plots
assert defaults() == before
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("module", [cs, for_apps])
def test_every_name_is_there(module):
    assert set(module.__all__) <= set(dir(module))
    assert all(getattr(module, name) is not None for name in module.__all__)
    assert not hasattr(module, "count_bicycles")
