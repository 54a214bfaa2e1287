"""`cyclescope list`: rows on standard output as they are found, and all else on standard error."""

import io
import sys
from collections.abc import Sequence
from contextlib import nullcontext

import cyclescope as cs
from cyclescope.errors import counted
from cyclescope.for_apps import Controls, compile_apart, connect

from ..answers import exports, wording
from ..answers.filters import filter_settings, read_filter
from ..answers.lists import MANY_ROWS, Listing
from ..answers.question import Question
from ..answers.totals import in_a_sentence
from ..session.sources import Source
from .terminal import describe, read_thinned, say, say_compiling

_PATIENCE_SECONDS = 2.0  # For the count that comes first.


def list_in_terminal(
    source: Source,
    question: Question,
    output: str,
    limit: int | None,
    *,
    filters: Sequence[str],
    threshold: float | None,
    by: str | None,
    scheduler: str | None,
) -> None:
    """Bad input raises before any row is printed."""
    graph = read_thinned(source, filters, threshold, by)
    compile_apart(say_compiling)
    listing = Listing(question, graph)
    batches = listing.rows(limit=limit)
    describe(graph, question, {})
    counts = _count(listing, scheduler)
    _announce(counts, listing, limit)
    if output == "json":
        settings = exports.graph_settings(source.name, graph, threshold)
        settings |= filter_settings(map(read_filter, filters))
        settings |= exports.question_settings(question) | ({"by": by} if by else {})
        texts = listing.as_json(batches, settings | ({} if limit is None else {"limit": limit}))
    else:
        texts = listing.as_csv(batches, _longest(counts, limit) or question.longest(graph))
    if isinstance(sys.stdout, io.TextIOWrapper):  # A file must hold every name as it is.
        encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    for text in texts:
        sys.stdout.write(text)
        sys.stdout.flush()


def _count(listing: Listing, scheduler: str | None) -> cs.Counts:
    """As many lengths as a moment allows."""
    with connect(scheduler) if scheduler else nullcontext() as executor:
        return listing.count(Controls(executor=executor, time_limit=_PATIENCE_SECONDS))


def _announce(counts: cs.Counts, listing: Listing, limit: int | None) -> None:
    total = sum(counts.values())
    say(in_a_sentence(counts, listing.question, listing.graph))
    is_cut = limit is not None and limit < total + (not counts.complete)
    if is_cut:
        say(f"Listing the first {counted(limit or 0, 'row')}.")
    elif not counts.complete:
        say("The longer ones were not counted in time, and may be far more.")
    if (limit or 0 if is_cut else total) >= MANY_ROWS:
        size = wording.digits(min(limit or total, total) // MANY_ROWS)
        say(f"Warning: that is {size} billion rows or more. Ctrl-C stops it, or add --limit 1000")
    elif not counts.complete and limit is None:
        say("Warning: that may be billions of rows. Ctrl-C stops it, or add --limit 1000")


def _longest(counts: cs.Counts, limit: int | None) -> int | None:
    """The length of the last row, where the counts show it."""
    longest, total = 1, 0
    for length, count in counts.items():
        longest, total = length if count else longest, total + count
        if limit is not None and total >= limit:
            return longest
    return longest if counts.complete else None
