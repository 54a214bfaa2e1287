import os
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest

import cyclescope
from cyclescope.kernels.caching import cache_on_disk


def double(x):
    return 2 * x


def loads_from_disk():
    dispatcher = numba.njit(double)
    cache_on_disk(dispatcher)
    assert dispatcher(21) == 42
    return bool(dispatcher.stats.cache_hits)


def test_code_saved_for_other_types_is_not_run(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    dispatcher = numba.njit(double)
    cache_on_disk(dispatcher)
    assert (dispatcher(21), dispatcher(0.25)) == (42, 0.5)
    for_integers, for_floats = sorted(tmp_path.rglob("*.nbc"))
    for_integers.write_bytes(for_floats.read_bytes())
    assert not loads_from_disk()
    assert loads_from_disk()


def flipped(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("damage", [lambda _: b"", lambda content: content[:-99], flipped])
def test_a_damaged_file_is_compiled_again(pattern, damage, tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    assert not loads_from_disk()
    (file,) = tmp_path.rglob(pattern)
    file.write_bytes(damage(file.read_bytes()))
    assert not loads_from_disk()
    assert loads_from_disk()


PROGRAM = """
from cyclescope.kernels.stamps import is_stamped, stamp
from cyclescope.methods.toy import double
assert double(21) == 42
print(is_stamped("toy"), bool(double.stats.cache_hits))
stamp("toy")
"""
TOY = "from ..kernels.compiling import kernel\n@kernel\ndef double(x): return 2 * x\n"


def test_only_an_edit_to_a_kernel_outdates_its_stamp_and_replaces_its_files(tmp_path):
    engine, cache = tmp_path / "cyclescope", tmp_path / "cache"
    ignore = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(cyclescope.__file__).parent, engine, ignore=ignore)
    toy = engine / "methods" / "toy.py"
    toy.write_text(TOY)

    def stamped_and_cached():
        environment = os.environ | {"PYTHONPATH": str(tmp_path), "NUMBA_CACHE_DIR": str(cache)}
        command = [sys.executable, "-c", PROGRAM]
        return subprocess.check_output(command, env=environment, text=True).split()

    assert stamped_and_cached() == ["False", "False"]
    first_files = set(cache.rglob("toy.*"))

    for source in engine.rglob("*.py"):
        os.utime(source, (1e9, 1e9))
    with (engine / "methods" / "budget.py").open("a") as without_kernels:
        without_kernels.write("# An edit.\n")
    assert stamped_and_cached() == ["True", "True"]

    toy.write_text(TOY.replace("2 * x", "x + x"))
    assert stamped_and_cached() == ["False", "False"]
    files = set(cache.rglob("toy.*"))
    assert len(files) == len(first_files) == 3  # The index, the code and the stamp.
    assert not files & first_files


def test_saving_a_kernel_keeps_the_current_files_of_others(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(double, "__qualname__", "double_0123456789")
    dispatcher = numba.njit(double)
    cache_on_disk(dispatcher)
    folder = Path(dispatcher.stats.cache_path)
    sibling = folder / "test_caching.triple_0123456789-9.py311.nbi"
    of_another_module = folder / "other.double_aaaaaaaaaa-9.py311.nbi"
    outdated = folder / "test_caching.renamed_aaaaaaaaaa-9.py311.1.nbc"
    for path in (sibling, of_another_module, outdated):
        path.touch()
    assert dispatcher(21) == 42
    assert sibling.exists() and of_another_module.exists() and not outdated.exists()
