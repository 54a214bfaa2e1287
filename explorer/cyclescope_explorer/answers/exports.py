"""Results as files. Users' text stays text, also in a spreadsheet."""

import csv
import io
import json
import math
import re
from collections.abc import Mapping
from decimal import Decimal
from numbers import Integral
from typing import Any

import pandas as pd

import cyclescope as cs

from .fields import FIELDS
from .question import Question
from .wording import digits, inert, is_comparison, is_complete, methods_used

_FORMULA = re.compile(r"\s*[=+\-@\t\r]")
_LONGEST_REPEATED = 2_000  # A longer setting, such as a large cut, is in the first row alone.
_MOST_BITS_PRINTED = 14_000  # Python's str() refuses an integer of over 4,300 digits.
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def question_settings(question: Question) -> dict[str, Any]:
    given = question.given(tuple(vars(question))).items()
    return {name: list(value) if isinstance(value, tuple) else value for name, value in given}


def result_settings(result: Any) -> dict[str, Any]:
    settings = {"exact": not isinstance(result, cs.Estimates), "complete": is_complete(result)}
    extra = {"seed": result.seed} if isinstance(result, cs.Estimates) else {}
    if is_comparison(result):
        extra = {"exact": False} | {key: result.attrs[key] for key in ("seed", "samples", "notes")}
    return settings | extra | {"methods_used": " ".join(methods_used(result))}


def graph_settings(name: str, graph: cs.Graph, threshold: float | None) -> dict[str, Any]:
    size = {"vertices": graph.n_vertices, "edges": graph.n_edges, "directed": graph.directed}
    thinning = {} if threshold is None else {"threshold": threshold}
    doubts = {"doubts": [str(doubt) for doubt in graph.doubts]} if graph.doubts else {}
    return {"cyclescope": cs.__version__, "graph": name, **size, **thinning, **doubts}


def as_csv(table: pd.DataFrame, settings: Mapping[str, Any] | None = None) -> str:
    """Settings follow as columns, so that the file stays one plain table."""
    extra = {  # A condition's names may hold spaces, so they go as a JSON list.
        f"setting_{name}": json_text(own) if name in FIELDS and isinstance(own, list) else own
        for name, own in (settings or {}).items()
    }
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(csv_cell, [*table.columns, *extra]))
    first = list(map(csv_cell, extra.values()))
    later = [cell if len(cell) <= _LONGEST_REPEATED else "" for cell in first]
    rows = enumerate(_rows(table))
    writer.writerows([*map(csv_cell, row), *(later if i else first)] for i, row in rows)
    return text.getvalue()


def csv_cell(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Mapping):
        return csv_cell(json_text(value))
    if isinstance(value, list):
        is_of_words = all(isinstance(part, str) for part in value)
        return csv_cell(" ".join(value) if is_of_words else json_text(value))
    text = inert(digits(value, grouped=False))
    is_formula = isinstance(value, str | tuple) and _FORMULA.match(text)
    return f"'{text}" if is_formula and not re.fullmatch(r"[-+]?[\d.]+", text) else text


def as_json(table: pd.DataFrame, settings: Mapping[str, Any]) -> str:
    rows = (dict(zip(map(str, table.columns), row, strict=True)) for row in _rows(table))
    lines = ",\n".join(f"    {json_text(row)}" for row in rows)
    return f'{{\n  "settings": {json_text(settings)},\n  "rows": [\n{lines}\n  ]\n}}\n'


def json_text(value: Any) -> str:
    """json.dumps, but for numbers of any size, and with null for what is not finite."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{json.dumps(k)}: {json_text(v)}" for k, v in value.items()) + "}"
    if isinstance(value, tuple | list):
        return "[" + ", ".join(map(json_text, value)) + "]"
    if isinstance(value, Integral | Decimal) and not isinstance(value, bool):
        return digits(value, grouped=False)
    if isinstance(value, float) and not math.isfinite(value):
        return "null"
    return json.dumps(value, default=str)


def _rows(table: pd.DataFrame) -> list[tuple[Any, ...]]:
    columns = (table.iloc[:, i].tolist() for i in range(table.shape[1]))
    return list(zip(*columns, strict=True))


def as_graphml(graph: cs.Graph) -> bytes:
    """Every record is an edge of its own, so that strengths and signs read back the same."""
    import networkx as nx

    def plain(value: Any) -> Any:
        if type(value) is int and value.bit_length() > _MOST_BITS_PRINTED:
            return digits(value, grouped=False)
        return value if type(value) in (int, float, bool) else _NOT_IN_XML.sub("\ufffd", str(value))

    def rows(columns: Mapping[str, Any], count: int) -> list[dict[str, Any]]:
        lists = {plain(key): column.tolist() for key, column in columns.items()}
        return [
            {key: plain(cells[i]) for key, cells in lists.items() if pd.isna(cells[i]) is not True}
            for i in range(count)
        ]

    names, edges = [plain(str(name)) for name in graph.names], graph.edge_of_record
    written: Any = nx.MultiDiGraph() if graph.directed else nx.MultiGraph()
    if graph.doubts:
        written.graph["doubts"] = plain(" ".join(map(str, graph.doubts)))
    written.add_nodes_from(zip(names, rows(graph.vertex_attributes, len(names)), strict=True))
    for record, attributes in enumerate(rows(graph.record_attributes, len(edges))):
        ends = (names[graph.tails[edges[record]]], names[graph.heads[edges[record]]])
        written.add_edges_from([(*ends, f"e{record}", attributes)])
    file = io.BytesIO()
    nx.write_graphml(written, file, infer_numeric_types=True)
    return file.getvalue()
