"""When an element of a dynamic GEXF graph exists."""

import re
from xml.etree.ElementTree import Element

_SPELLINGS = {
    "start": "start",
    "startopen": "start",
    "end": "end",
    "endopen": "end",
    "timestamp": "timestamp",
}
_INTERVAL = re.compile(r"[\[(]([^,\[(]*+),([^\])\[(]*+)[\])]")


def own_times(element: Element) -> dict[str, str]:
    return {title: text for key, title in _SPELLINGS.items() if (text := element.get(key))}


def spells(element: Element, graph: Element) -> list[dict[str, str]]:
    """The times of each spell. An element that names none has one, and starts with its graph."""
    found = [
        own_times(spell) for spell in element.findall("spells/*") + element.findall("slices/*")
    ]
    stamps = re.findall(r"[^\s,;<>\[\]]+", element.get("timestamps", ""))
    found += [{"timestamp": stamp} for stamp in stamps]
    intervals = _INTERVAL.findall(element.get("intervals", ""))
    found += [{"start": start.strip(), "end": end.strip()} for start, end in intervals]
    inherited = {"start": graph.attrib["start"]} if graph.get("start") else {}
    return [inherited | own_times(element) | times for times in found or [{}]]


def values_during(element: Element, times: dict[str, str]) -> dict[str | None, str | None]:
    """By attribute. Of several values, the one that starts with the spell, or else the last."""
    values = sorted(
        element.findall("attvalues/*"), key=lambda value: _start(own_times(value)) == _start(times)
    )
    return {_attribute(value): value.get("value") for value in values}


def has_changing_values(element: Element) -> bool:
    """Whether some value would be lost, since it starts with none of the element's spells."""
    values = element.findall("attvalues/*")
    n_different = len({(_attribute(value), value.get("value")) for value in values})
    if n_different == len(set(map(_attribute, values))):
        return False
    starts = {_start(times) for times in spells(element, element)}
    return any(_start(own_times(value)) not in starts for value in values)


def _attribute(value: Element) -> str | None:
    return value.get("for", value.get("id"))


def _start(times: dict[str, str]) -> str | None:
    return times.get("timestamp", times.get("start"))
