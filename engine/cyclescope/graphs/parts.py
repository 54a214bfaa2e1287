"""Records of opposite signs on one edge of a simple graph, as attributes `sign[0]`, `sign[1]`."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

Attributes = Mapping[Any, Any]

MARK = "multiplicity[1]"
_NUMBERED = re.compile(r"(.*)\[(\d+)\]", re.DOTALL)


def numbered(rows: Sequence[Attributes]) -> dict[str, Any]:
    return {f"{key}[{i}]": value for i, row in enumerate(rows) for key, value in row.items()}


def taken_apart(edge: Attributes) -> list[Attributes]:
    """The parts are dropped if one of their attributes has since been changed on the whole edge."""
    whole: dict[Any, Any] = {}
    parts: dict[str, dict[Any, Any]] = defaultdict(dict)
    for key, value in edge.items():
        if match := _NUMBERED.fullmatch(str(key)):
            parts[match[2]][match[1]] = value
        else:
            whole[key] = value
    changed = {
        key: value
        for key, value in whole.items()
        if not _comes_from(value, [part[key] for part in parts.values() if key in part])
    }
    is_overruled = any(key in part for part in parts.values() for key in changed)
    return [whole] if is_overruled else [part | changed for part in parts.values()]


def _comes_from(value: Any, parts: list[Any]) -> bool:
    if parts and all(isinstance(number, int | float) for number in (value, *parts)):
        return value in parts or math.isclose(value, sum(parts), abs_tol=1e-9 * abs(parts[0]))
    return any(str(value) == str(part) for part in parts)
