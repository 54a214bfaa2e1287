"""Bytes to `Graph`. A new format is a module with a `Format`, and an entry in `FORMATS`."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import IO, Any, NamedTuple

import pandas as pd

from ..checks import checks_keywords
from ..doubts import warn_of
from ..errors import CyclescopeError, printable, quoted
from ..graphs.frame_libraries import as_frame
from ..graphs.graph import Graph
from . import (
    alist,
    arrows,
    boolnet,
    columnar,
    dimacs,
    dot,
    gml,
    graph6,
    json_shapes,
    limits,
    lists,
    matrices,
    molecules,
    pajek,
    sif,
    tables,
    ucinet,
    unread,
    xml,
)
from .document import Column, Document, Findings, Format, Member, ReadOptions, type_pairs
from .unpacking import unpacked
from .vertex_table import table_in_file, table_in_frame, vertex_columns

Source = str | os.PathLike[str] | IO[bytes] | IO[str]

# Content is tried in this order: binary formats, then MOL, whose title may be any text.
_MARKED = (
    tables.WORKBOOK,
    columnar.PARQUET,
    columnar.FEATHER,
    matrices.NUMPY,
    matrices.MATLAB,
    molecules.MOL,
    matrices.MATRIX_MARKET,
    xml.GRAPHML,
    xml.GEXF,
    json_shapes.JSON,
    dot.DOT,
    gml.GML,
    pajek.PAJEK,
    ucinet.UCINET,
    dimacs.DIMACS,
    arrows.TETRAD,
)
# These are known only by their shape, so the formats that are not read are ruled out first.
_UNMARKED = (
    graph6.GRAPH6,
    alist.ALIST,
    lists.MULTILINE,
    lists.NETWORKX,
    arrows.ARROWS,
    arrows.MODULES,
    boolnet.BOOLNET,
    sif.SIF,
    lists.ADJACENCY_LIST,
    molecules.SMILES,
    tables.TABLE,
    tables.EDGE_LIST,
    tables.MATRIX,
)
FORMATS: dict[str, Format] = {entry.name: entry for entry in (*_MARKED, *_UNMARKED)}
_SPELLINGS = {suffix: entry for entry in FORMATS.values() for suffix in entry.suffixes}
_TABLE_OPTIONS = ("source", "target", "header", "delimiter")
_OTHER_TABLES = (tables.WORKBOOK, columnar.PARQUET, columnar.FEATHER, json_shapes.JSON)


class File(NamedTuple):
    name: str
    data: bytes


@checks_keywords()
def read_graph(
    path: Source,
    directed: bool | None = None,
    *,
    format: str | None = None,
    source: Column | None = None,
    target: Column | None = None,
    weight: Column | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    select: str | int | None = None,
    vertex_table: Source | pd.DataFrame | None = None,
    two_sided: bool | None = None,
    footer: bool | None = None,
    keep_zeros: bool | None = None,
    day_first: bool | None = None,
    ignore_case: bool | None = None,
    types: Mapping[Column, str] | None = None,
) -> Graph:
    """Read a graph from a path or an open file. Its `notes` say how.

    The format is recognised by content, and an option left as None is settled by the file. Where
    the file is ambiguous, a `CyclescopeWarning` or an error names the option to give. Vertex names
    are always text.

    Parameters
    ----------
    path : str, path or file
        The file to read.
    directed : bool, optional
        Whether the edges have a direction.
    format : str, optional
        The name of the format, such as "graphml". An unknown name gives an error that lists
        them.
    source, target, weight : str or int, optional
        The columns of the edges' ends and weights, by title or by number from 1.
    header : bool, optional
        Whether a table's first row holds titles.
    delimiter, decimal, encoding : str, optional
        What separates the cells, the decimal mark, and the encoding of the text.
    select : str or int, optional
        One of several graphs, sheets or matrices, by name or by number from 1.
    vertex_table : str, path, file or DataFrame, optional
        A table of vertex attributes, one of whose columns names the vertices.
    two_sided : bool, optional
        Whether rows and columns, or the two ends, are different kinds of vertex.
    footer : bool, optional
        Whether the last row is no edge.
    keep_zeros : bool, optional
        Whether rows of weight 0 are edges.
    day_first : bool, optional
        Whether 3/4/2024 is in April.
    ignore_case : bool, optional
        Whether a table's names that differ only in case are one vertex.
    types : mapping, optional
        Columns' types, where their cells mislead: "name", "number", "money", "date", "sign",
        "category" or "names", for a list of them.

    Returns
    -------
    Graph
        The graph, with the attributes that the file gives.

    Examples
    --------
    >>> import io
    >>> read_graph(io.StringIO("source,target\\na,b\\nb,c\\nc,a"), directed=True)
    <Graph: 3 vertices, 3 edges, directed>
    """
    options = ReadOptions(
        directed=directed,
        format=format,
        source=source,
        target=target,
        weight=weight,
        header=header,
        delimiter=delimiter,
        decimal=decimal,
        encoding=encoding,
        select=select,
        two_sided=two_sided,
        footer=footer,
        keep_zeros=keep_zeros,
        day_first=day_first,
        ignore_case=ignore_case,
        types=type_pairs(types),
    )
    graph = read_file(load(path), options, Findings(), _load_table(vertex_table))
    warn_of(graph.doubts)
    return graph


def _load_table(source: Any) -> File | pd.DataFrame | None:
    frame = as_frame(source)
    return load(source) if frame is None and source is not None else frame


def load(source: Source) -> File:
    if hasattr(source, "read"):
        content = source.read(limits.MOST_BYTES + 1)
        name = Path(str(getattr(source, "name", "the file"))).name
        return File(name, content.encode() if isinstance(content, str) else content)
    if not isinstance(source, str | os.PathLike):
        raise CyclescopeError(f"A {type(source).__name__} is not a path or an open file.")
    path = Path(source)
    try:
        path = path.expanduser()
        limits.check_size(path.stat().st_size, quoted(path.name))
        with path.open("rb") as file:
            is_regular = path.is_file()
            return File(path.name, file.read() if is_regular else file.read(limits.MOST_BYTES + 1))
    except (OSError, ValueError, RuntimeError) as error:
        if isinstance(error, CyclescopeError):
            raise
        cause = getattr(error, "strerror", None) or error
        raise CyclescopeError(f"Cannot open '{printable(str(source))}': {cause}.") from None


def read_file(
    file: File,
    options: ReadOptions,
    findings: Findings,
    vertex_table: File | pd.DataFrame | None = None,
) -> Graph:
    """What `read_graph` does, keeping the `findings` even where it fails."""
    if options.decimal not in (None, ".", ","):
        raise CyclescopeError(
            f"The decimal mark must be '.' or ',', not {quoted(options.decimal)}."
        )
    with _Naming(file.name) as naming:
        document = _opened(file, options, findings)
        chosen = naming.format = _format_of(document)
        findings.notes.insert(0, f"Read {quoted(file.name)} as {chosen.title}.")
        findings.settled["format"] = chosen.name
        if options.encoding:
            findings.settled["encoding"] = options.encoding
        graph = chosen.read(document)
        findings.settled.setdefault("directed", graph.directed)
        if not graph.n_vertices:
            raise CyclescopeError("The file holds no vertices and no edges.")
        if options.select is not None and not document.chosen:
            document.choose(["1"], "graph")
    attributes = dict(graph.vertex_attributes)
    if vertex_table is not None:
        name = vertex_table.name if isinstance(vertex_table, File) else "vertex_table"
        with _Naming(name):
            if isinstance(vertex_table, File):
                second = _opened(vertex_table, ReadOptions(encoding=options.encoding), Findings())
                table = table_in_file(second)
            else:
                table = table_in_frame(vertex_table)
            columns, note = vertex_columns(table, name, graph)
        attributes |= columns
        findings.notes.append(note)
    return graph.annotated(findings.notes, attributes, findings.doubts)


def read_members(
    file: File, options: ReadOptions, findings: Findings
) -> list[tuple[str, Callable[[], Graph]]] | None:
    """Each graph's name, and what reads it. None if the format is not one for many graphs."""
    with _Naming(file.name) as naming:
        document = _opened(file, replace(options, select=None), findings)
        chosen = naming.format = _format_of(document)
        if chosen.members is None:
            return None
        findings.notes.insert(0, f"Read {quoted(file.name)} as {chosen.title}.")
        members = chosen.members(document)
    return [(member.name, partial(_read_member, member, document)) for member in members]


def _read_member(member: Member, document: Document) -> Graph:
    try:
        return member.read(replace(document, findings=Findings()))
    except CyclescopeError:
        raise
    except Exception as error:
        raise CyclescopeError(f"It is damaged: {_cause(error)}") from error


def _cause(error: Exception) -> str:
    return printable(" ".join(str(error).split())[:200]) or type(error).__name__


class _Naming:
    """Puts the file's name on an error, and turns a parser's own errors into ours."""

    def __init__(self, name: str) -> None:
        self._name = name
        self.format = tables.TABLE

    def __enter__(self) -> "_Naming":
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, CyclescopeError):
            raise CyclescopeError(f"Cannot read {quoted(self._name)}. {error}") from None
        if isinstance(error, MemoryError):
            raise CyclescopeError(
                f"Cannot read {quoted(self._name)}. It needs more memory than there is."
            ) from None
        # Other people's parsers raise all kinds of things at a damaged file.
        if isinstance(error, Exception):
            cause = _cause(error)
            raise CyclescopeError(
                f"Cannot read {quoted(self._name)} as {self.format.title}. It is damaged: {cause}"
            ) from error


def _opened(file: File, options: ReadOptions, findings: Findings) -> Document:
    limits.check_size(len(file.data))
    document = unpacked(Document(file.name, file.data, options, findings))
    if not document.data or document.data.isspace():
        raise CyclescopeError("The file is empty.")
    unread.refuse_binary(document)
    return document


def _format_of(document: Document) -> Format:
    name = document.options.format
    if name is not None:
        chosen = FORMATS.get(str(name).lower()) or _SPELLINGS.get(str(name).lower())
        if chosen is None:
            raise CyclescopeError(
                f"There is no format {quoted(name)}. There are: {', '.join(FORMATS)}."
            )
        document.options = replace(document.options, format=chosen.name)
        return chosen
    if any(getattr(document.options, option) is not None for option in _TABLE_OPTIONS):
        return next((entry for entry in _OTHER_TABLES if entry.recognises(document)), tables.TABLE)
    if marked := next((entry for entry in _MARKED if entry.recognises(document)), None):
        return marked
    unread.refuse_by_content(document)
    if unmarked := next((entry for entry in _UNMARKED if entry.recognises(document)), None):
        return unmarked
    unread.refuse_by_suffix(document)
    by_suffix = _SPELLINGS.get(document.suffix, tables.TABLE)
    return by_suffix if by_suffix.trusts_suffix(document) else tables.TABLE
