import numba
import pytest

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
