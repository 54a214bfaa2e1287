"""Numba's cache on disk, made to pass over a file that is damaged and to drop outdated ones."""

import hashlib
import pickle
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import caching

_Files: Any = caching.IndexDataCacheFile
_SEAL_BYTES = hashlib.sha256().digest_size
# As in "module.kernel_0123456789-42.py311.nbi", where `compiling.cached` put the digest.
_FILE_NAME = re.compile(r"(?P<module>\w+)\..+_(?P<digest>[0-9a-f]{10})-\d+\.py.+\.nb[ic]")


class _SealedFiles(_Files):  # type: ignore[misc]
    """Each file ends in a checksum, since damaged machine code would load and then crash."""

    def save(self, key: object, data: object) -> None:
        with suppress(OSError):  # A full disk costs only the next process's time.
            super().save(key, (key, data))
            _remove_outdated(Path(self._index_path))

    def load(self, key: object) -> Any:
        """Two processes that save at once can leave the index pointing at the other's code."""
        saved_key, data = super().load(key) or (None, None)
        return data if saved_key == key else None

    def _dump(self, obj: object) -> bytes:
        content: bytes = super()._dump(obj)
        return content + hashlib.sha256(content).digest()

    def _load_index(self) -> Any:
        heading = pickle.dumps(numba.__version__, protocol=-1)
        return super()._load_index() if _is_whole(self._index_path, heading) else {}

    def _load_data(self, name: str) -> Any:
        return super()._load_data(name) if _is_whole(self._data_path(name), b"") else None


def _remove_outdated(index: Path) -> None:
    """A module's kernels share one digest, so its files with another are from before an edit."""
    if current := _FILE_NAME.fullmatch(index.name):
        for path in index.parent.glob(f"{current['module']}.*"):
            other = _FILE_NAME.fullmatch(path.name)
            if other and other["digest"] != current["digest"]:
                path.unlink(missing_ok=True)


def _is_whole(path: str, heading: bytes) -> bool:
    try:
        content = Path(path).read_bytes()
    except OSError:
        return False
    seal = hashlib.sha256(content[len(heading) : -_SEAL_BYTES]).digest()
    return content.startswith(heading) and content.endswith(seal)


def cache_on_disk(dispatcher: Any) -> None:
    with suppress(RuntimeError):  # No folder is writable: compile in each process instead.
        dispatcher.enable_caching()
        dispatcher._cache._cache_file.__class__ = _SealedFiles
