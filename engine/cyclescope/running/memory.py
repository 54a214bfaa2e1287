"""The memory budget of a question that names none."""

import time
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

_SHARE, _LEAST = 0.25, 1 << 26
_SECONDS_TO_KEEP = 10
# A container's limit and use, and its reclaimable cache, under control groups 2 and 1.
_GROUPS = (
    ("/sys/fs/cgroup", "memory.max", "memory.current", "inactive_file"),
    (
        "/sys/fs/cgroup/memory",
        "memory.limit_in_bytes",
        "memory.usage_in_bytes",
        "total_inactive_file",
    ),
)


class MachineShare(int):
    """A budget that nobody named. It differs between machines, so it should not shape a result."""


def default_memory() -> int:
    return MachineShare(_default_at(int(time.monotonic() / _SECONDS_TO_KEEP)))


@lru_cache(1)
def _default_at(_: int) -> int:
    import psutil

    room = [psutil.virtual_memory().available]
    for folder, *names, cache in _GROUPS:
        with suppress(OSError, ValueError, KeyError):
            limit, used = (int(Path(folder, name).read_text()) for name in names)
            figures = dict(map(str.split, Path(folder, "memory.stat").read_text().splitlines()))
            room.append(limit - used + int(figures[cache]))
    if hasattr(process := psutil.Process(), "rlimit"):
        held = process.memory_info()
        for kind, used in ((psutil.RLIMIT_AS, held.vms), (psutil.RLIMIT_DATA, held.data)):
            if (limit := process.rlimit(kind)[0]) != psutil.RLIM_INFINITY:
                room.append(limit - used)
    return max(int(_SHARE * min(room)), _LEAST)
