"""Edges as people type them, such as `a-b, b-c` or `a->b 3`, put in a form that a reader knows."""

import csv
import io
import re

_LINK = re.compile(r"\s*(<-+>|-+>|<-+|[→←↔–—]|--+|(?<=\s)-(?=\s))\s*")
_NAME = re.compile(r"[^\s\"<>|?:=]+")
_WEIGHT = re.compile(r"\s+([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)$")
_SPACED_NAME = re.compile(r"[^\t\"<>|?:=,;+]+")

Link = tuple[str, str, str, str | None]  # A name, a dash or an arrow, a name, and a weight.


def as_file_text(text: str) -> tuple[str, bool]:
    """A table of the edges, and whether any is an arrow. Any other text stays as it is."""
    lines = [line for line in map(str.strip, text.splitlines()) if line and line[0] != "#"]
    links = _all_links(lines) or _between_spaced_names(lines)
    return _table(links) if links else (text, False)


def _between_spaced_names(lines: list[str]) -> list[Link]:
    """As in `New York - Rome`. After an arrow alone, a space may part two targets."""
    rows = [_LINK.split(line) for line in lines]
    if not all(len(row) == 3 and all(map(_SPACED_NAME.fullmatch, row[::2])) for row in rows):
        return []
    is_clear = any(" " in left or mark in "--–—" for left, mark, _ in rows)
    return [(left, mark, right, None) for left, mark, right in rows] if is_clear else []


def _all_links(lines: list[str]) -> list[Link]:
    """Nothing unless all of it is links. A bare hyphen is one only where nothing else is."""
    has_links = any(map(_LINK.search, lines))
    rows = [_items(line) for line in lines]
    chains = [_chain(item, has_links) for row in rows for item in row]
    if not all(chains):
        return []
    links = [link for chain in chains for link in chain]
    names = {name for link in links for name in (link[0], link[2])}
    if any(re.search(r"[>→].*,\s*\d+$", line) for line in lines) and names & {w for *_, w in links}:
        return []  # In `1 -> 2, 3`, the 3 is another target, as the reader of arrows knows.
    if has_links or all(len(row) == 1 for row in rows):
        return links
    # `Jean-Luc Mary-Ann` is one edge between two names, and `a-b b-c` is two that meet.
    is_two_columns = len(rows) > 1 and all(len(row) == 2 for row in rows)
    do_meet = {link[0] for link in links} & {link[2] for link in links}
    return links if do_meet and not is_two_columns else []


def _items(line: str) -> list[str]:
    """Commas part a line's links, and so do spaces, but not those beside a link or a weight."""
    items: list[str] = []
    for word in re.split(r"[,;\s]+", _LINK.sub(_tightened, line).strip(",; ")):
        if items and _WEIGHT.fullmatch(f" {word}"):
            items[-1] += f" {word}"
        else:
            items.append(word)
    return items


def _tightened(link: re.Match[str]) -> str:
    return "–" if link[1] == "-" else link[1]  # Without its spaces, it would pass for a hyphen.


def _chain(item: str, has_links: bool) -> list[Link]:
    """The links of `a -> b -> c 3`, or none if it is something else."""
    weight = _WEIGHT.search(item)
    for body, number in [(item, None), *([(item[: weight.start()], weight[1])] if weight else [])]:
        parts = _LINK.split(body)
        if len(parts) == 1 and (not has_links or body.count("-") == 1):
            parts = re.split("(-)", body)
        if len(parts) > 1 and all(map(_NAME.fullmatch, parts[::2])):
            return [
                (parts[i], parts[i + 1], parts[i + 2], number) for i in range(0, len(parts) - 1, 2)
            ]
    return []


def _table(links: list[Link]) -> tuple[str, bool]:
    is_directed = any(mark[0] in "<←↔" or mark[-1] in ">→" for _, mark, _, _ in links)
    has_weights = any(weight for *_, weight in links)
    rows = [("source", "target", "weight")]
    for left, mark, right, weight in links:
        to_left, to_right = mark[0] in "<←↔", mark[-1] in ">→↔"
        if to_right or not to_left:
            rows.append((left, right, weight or "1"))
        if is_directed and (to_left or not to_right) and (left != right or to_left != to_right):
            rows.append((right, left, weight or "1"))
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(row[: 2 + has_weights] for row in rows)
    return text.getvalue(), is_directed
