"""Picks the workers for a caller's `executor`. Dask is imported only if it is used."""

import sys
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from ..errors import CyclescopeError
from .controls import Controls
from .workers import Threads, Workers


def workers_for(controls: Controls) -> Workers:
    executor, distributed = controls.executor, sys.modules.get("distributed")
    if executor is None or isinstance(executor, ThreadPoolExecutor):
        return Threads(controls)
    if distributed is not None and isinstance(executor, distributed.Client):
        from .cluster import Cluster

        return Cluster(controls)
    raise CyclescopeError(
        "`executor` must be a distributed.Client or a ThreadPoolExecutor, "
        f"not a {type(executor).__name__}."
    )


def connect(address: str) -> Any:
    """A client of the Dask scheduler at this address."""
    try:
        from .cluster import new_client
    except ImportError:
        raise CyclescopeError(
            "A cluster needs Dask: install Cyclescope's extra 'cluster'."
        ) from None
    return new_client(address)
