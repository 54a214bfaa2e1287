"""Tables with a row for each vertex, and its neighbours under 'friend 1', 'friend 2' and so on."""

from dataclasses import replace

import numpy as np

from ...doubts import Doubt
from ...errors import listed, quoted
from ...graphs.columns import is_choice, numbered_alike
from ..column_types import declared_types, place_of
from ..document import Document
from .end_columns import asking_for
from .ends import SAMPLED_ROWS
from .numbers import is_missing, is_number
from .table import Cells, Table

_FEWEST_ROWS = 4


def stacked_choices(
    document: Document, table: Table, titles: list[str]
) -> tuple[Table, list[str], int, int] | None:
    """A row for each choice, with its titles and the places of its ends. None for other tables."""
    found = _chooser_and_choices(document, table, titles)
    if found is None:
        return None
    source, group = found
    options, target = document.options, group[0]
    types = declared_types(document, titles)
    cause = (
        f"Each vertex under {quoted(titles[source])} was given an edge to those under "
        f"{listed(titles[place] for place in group)}."
    )
    if types.get(titles[target]) == "names":
        document.note(cause)
    else:
        types[titles[target]] = "names"
        keep = asking_for(table, source, target) | {"types": dict(types)}
        document.findings.warn(Doubt(cause, keep=keep))
    document.findings.settled["types"] = tuple(types.items())

    choices = Cells.joined([table.columns[place].as_text()[:2] for place in group])
    choices = choices.take(np.arange(len(choices.codes)).reshape(len(group), -1).T.ravel())
    is_made = ~np.fromiter(map(is_missing, choices.values), bool)[choices.codes]
    table = table.take(np.flatnonzero(is_made) // len(group))
    columns = dict(enumerate(table.columns)) | {target: choices.take(is_made)}
    kept = [place for place in columns if place not in group[1:]]
    left = [titles[place] for place in kept]
    # The columns' numbers change, so the options go by title from here on.
    document.options = replace(
        options,
        source=titles[source],
        target=titles[target],
        weight=None if options.weight is None else titles[place_of(options.weight, titles)],
        types=tuple((title, own) for title, own in types.items() if title in left),
    )
    table = replace(
        table,
        columns=[columns[place] for place in kept],
        titles=table.titles and left,
        labels=table.labels and [table.labels[place] for place in kept],
    )
    return table, left, kept.index(source), kept.index(target)


def _chooser_and_choices(
    document: Document, table: Table, titles: list[str]
) -> tuple[int, list[int]] | None:
    source, target = document.options.source, document.options.target
    for group in numbered_alike(titles):
        if source is None and target is None:
            for place in range(group[0]):
                if _chooses(table, place, group, is_choice(titles[group[0]])):
                    return place, group
        elif source is not None and target is not None and place_of(target, titles) == group[0]:
            is_asked = declared_types(document, titles).get(titles[group[0]]) == "names"
            if is_asked and place_of(source, titles) not in group:
                return place_of(source, titles), group
    return None


def _chooses(table: Table, place: int, group: list[int], is_titled: bool) -> bool:
    """The column names each vertex once, and the group names others of them."""
    choosers = table.columns[place]
    if not _FEWEST_ROWS <= table.n_rows <= len(choosers.values):
        return False
    own = choosers.texts(slice(SAMPLED_ROWS))
    choices = [table.columns[other].texts(slice(SAMPLED_ROWS)) for other in group]
    named = [{name for name in column if not is_missing(name)} for column in choices]
    if not is_titled and all(map(is_number, own)):  # In 'id, node1, node2', ids count edges.
        return False
    are_known = all(3 * len(choosers.holding(names)) >= 2 * len(names) for names in named)
    n_own = sum(name in row for name, *row in zip(own, *choices, strict=True))
    return are_known and any(named) and 10 * n_own < len(own)
