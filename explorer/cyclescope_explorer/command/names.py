"""Vertices and edges as they are given to a flag: by name, or as @FILE."""

import codecs
import csv
import io
from dataclasses import replace
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any

import cyclescope as cs
from cyclescope.errors import quoted

from ..answers.exports import csv_cell
from ..answers.fields import flag_of
from ..answers.question import Question

_VERTEX_TITLES = {"vertex", "node", "name", "id", "account"}
_EDGE_TITLES = (("source", "target"), ("from", "to"))


def with_names(question: Question, graph: cs.Graph | None) -> Question:
    """With what its files hold. The graph's own names settle what is a name, as @alice may be."""
    reader, found = NameReader(graph), dict[str, Any]()
    for field, words in question.given(("all_of", "any_of", "avoid", "source", "target")).items():
        names = found[field] = reader.vertices(words)
        if not names and field not in ("any_of", "avoid"):
            raise cs.CyclescopeError(f"{flag_of(field)} was given a file with no names in it.")
        if field in ("source", "target") and len(names) == 1:
            found[field] = names[0]
    for field, pairs in question.given(("edges", "avoid_edges")).items():
        found[field] = reader.pairs(pairs)
    for word in question.edge_files or ():
        found["avoid_edges"] = (*found.get("avoid_edges", ()), *reader.edges(word))
    question = replace(question, edge_files=None, **found)
    if question.mode not in ("cycles", "through") or question.all_of is None:
        return question
    if len(question.all_of) > 1:
        return replace(question, mode="cycles")
    return replace(question, mode="through", through=question.all_of[0], all_of=None)


class NameReader:
    def __init__(self, graph: cs.Graph | None) -> None:
        self._graph = graph

    @cached_property
    def _known(self) -> set[str]:
        return set() if self._graph is None else set(map(str, self._graph.names))

    @cached_property
    def _unescaped(self) -> dict[str, str]:
        """Our own CSV spells out control characters."""
        return {csv_cell(name): name for name in self._known if not name.isprintable()}

    def vertices(self, words: Any) -> tuple[str, ...]:
        names: list[str] = []
        for word in words:
            is_file = word.startswith("@") and word not in self._known
            names += self._first_column(word) if is_file else [word]
        return tuple(dict.fromkeys(names))

    def pairs(self, words: Any) -> tuple[tuple[str, str], ...]:
        ends = (product(self.vertices([tail]), self.vertices([head])) for tail, head in words)
        return tuple(pair for own in ends for pair in own)

    def edges(self, word: str) -> list[tuple[str, str]]:
        rows, places = self._rows(_text(word)), [0, 1]
        titles = [cell.casefold() for cell in rows[0]] if rows else []
        for ends in _EDGE_TITLES:
            if set(ends) <= set(titles) and not set(rows[0][:2]) <= self._known:
                rows, places = rows[1:], [titles.index(end) for end in ends]
                break
        for row in rows:
            if len(row) <= max(places) or not all(row[place] for place in places):
                raise cs.CyclescopeError(
                    f"Each row of {quoted(word)} needs a source and a target, with a comma "
                    f"between them. One is {quoted(','.join(row))}."
                )
        return [(row[places[0]], row[places[1]]) for row in rows]

    def _first_column(self, word: str) -> list[str]:
        text = _text(word)
        lines = [line.strip() for line in text.splitlines() if line.strip()]
        # Names such as "Smith, J." hold commas, but as whole lines they are the graph's.
        is_plain = any(_delimiter(text) in line and line in self._known for line in lines)
        names = lines if is_plain else [row[0] for row in self._rows(text) if row[0]]
        is_titled = names and names[0].casefold() in _VERTEX_TITLES and names[0] not in self._known
        return names[1:] if is_titled else names

    def _rows(self, text: str) -> list[list[str]]:
        file = io.StringIO(text, newline="")
        try:
            rows = list(csv.reader(file, delimiter=_delimiter(text), skipinitialspace=True))
        except csv.Error as error:
            raise cs.CyclescopeError(f"A file of names cannot be read as CSV: {error}.") from None
        return [[self._name(cell) for cell in row] for row in rows if "".join(row).strip()]

    def _name(self, cell: str) -> str:
        """Our own CSV puts an apostrophe before what a spreadsheet would take for a formula."""
        if cell in self._known:
            return cell
        if cell in self._unescaped:
            return self._unescaped[cell]
        return cell[1:] if cell.startswith("'") and csv_cell(cell[1:]) == cell else cell.strip()


def _delimiter(text: str) -> str:
    first_line = text.lstrip().partition("\n")[0]
    return next((mark for mark in "\t,;" if mark in first_line), ",")


def _text(word: str) -> str:
    path = word.removeprefix("@")
    try:
        content = Path(path).expanduser().read_bytes()
        is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))  # PowerShell's >
        return content.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeDecodeError:
        raise cs.CyclescopeError(f"The file {quoted(path)} is not UTF-8. Save it so.") from None
    except (OSError, RuntimeError) as error:  # The second is for a ~ with no home.
        cause = getattr(error, "strerror", None) or error
        raise cs.CyclescopeError(f"The file {quoted(path)} cannot be read: {cause}.") from None
