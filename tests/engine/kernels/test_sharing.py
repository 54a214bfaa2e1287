import os
import subprocess
import sys

import pytest

KERNELS = """
import numpy as np
from cyclescope.kernels.compiling import inlined, kernel
from cyclescope.kernels.sharing import prepare, shared

@shared
def add_to(cells, amount) -> bool:
    cells[0] += amount
    return cells[0] > 5

@inlined
def twice(cells):
    return add_to(cells, 2) + add_to(cells, np.uint32(4))

@kernel
def caller(cells):
    return twice(cells)

def compiled():
    return [sum(own.stats.cache_misses.values()) for own in (add_to.dispatcher, caller)]
"""
CALL = "cells = np.zeros(1); print(caller(cells), cells[0], *compiled())"


@pytest.fixture
def in_a_process(tmp_path):
    (tmp_path / "toys.py").write_text(KERNELS)

    def printed(code):
        command = [sys.executable, "-c", f"from toys import *; {code}"]
        env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        return subprocess.check_output(command, cwd=tmp_path, env=env, text=True).strip()

    return printed


def test_a_caller_uses_the_part_that_another_process_prepared(in_a_process):
    assert in_a_process("prepare(add_to, np.zeros(1), 0); print(*compiled())") == "1 0"
    assert in_a_process(CALL) == "1 6.0 0 1"
    assert in_a_process(CALL) == "1 6.0 0 0"


def test_a_cached_caller_compiles_a_part_that_is_lost(in_a_process, tmp_path):
    assert in_a_process(CALL) == "1 6.0 1 1"
    for file in tmp_path.rglob("toys.add_to*"):
        file.unlink()
    assert in_a_process(CALL) == "1 6.0 1 0"
