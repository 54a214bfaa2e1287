"""Runs one call in a process of its own, for its time and its peak memory."""

import multiprocessing
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import psutil


class Measured(NamedTuple):
    value: Any
    seconds: float
    added_bytes: int  # Above what the process held when the call began.
    peak_bytes: int


def measure(
    call: Callable[[], Any], limit: float | None = None, most_bytes: float = 8e9
) -> Measured | None:
    """None if the call passes a limit. It is forked, so loaded kernels stay loaded."""
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()

    def work() -> None:
        theirs.send(psutil.Process().memory_info().rss)
        start = time.perf_counter()
        value = call()
        theirs.send((value, time.perf_counter() - start))
        threading.Event().wait()

    child = context.Process(target=work)
    child.start()
    try:
        before = peak = ours.recv()
        watched, start = psutil.Process(child.pid), time.perf_counter()
        while not ours.poll(0.01):
            peak = max(peak, watched.memory_info().rss)
            if not child.is_alive():
                raise RuntimeError("The measured call failed.")
            if peak > most_bytes or (limit and time.perf_counter() - start > limit):
                return None
        peak = max(peak, watched.memory_info().rss)
        return Measured(*ours.recv(), peak - before, peak)
    finally:
        child.kill()
        child.join()


def timed(call: Callable[[], Any]) -> tuple[Any, float]:
    start = time.perf_counter()
    return call(), time.perf_counter() - start


def print_row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_head(titles: Sequence[str]) -> None:
    print_row(titles)
    print("|" + "---|" * len(titles))
