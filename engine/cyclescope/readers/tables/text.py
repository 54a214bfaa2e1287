"""Delimited text: its comments, its titles and its delimiter."""

import csv
import re
from collections import Counter
from dataclasses import replace

from ...errors import CyclescopeError, counted, quoted
from ..document import Document
from .numbers import is_number
from .parsing import SPACES, Grid
from .table import MOST_TITLE_ROWS, Table

_DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", SPACES: "spaces"}
_SPELLED = {"tab": "\t", "\\t": "\t", "space": SPACES, "comma": ",", "semicolon": ";"}
_SAMPLED_LINES, _SAMPLED_CHARACTERS = 300, 1 << 20
_COMMENT = re.compile(r'^[ \t]*(?:[#%]|//|"[#%] ).*$', re.MULTILINE)
_SPACED_COMMENT = re.compile(r'^[ \t]*(?:"?[#%]+(?:[ \t].*)?|//.*)$', re.MULTILINE)
_SECOND_HASHTAG = re.compile(r'^"?#?\w[^\s,;]*[ \t,;]+"?#\w', re.MULTILINE)
_TYPED_SPACE = re.compile(r"^(\d+) +(?=\d+ *$)", re.MULTILINE)
_WORD = re.compile(r'"(?:[^"]|"")*"|\S+')


def text_table(document: Document) -> Table:
    text, delimiter = document.text, document.options.delimiter
    if stated := re.match(r'"?sep=(.)"?\n', text):  # Excel's hint.
        text, delimiter = text[stated.end() - 1 :], delimiter or stated[1]
    text, comments = _without_comments(document, text)
    lines = _sample(text)
    if not lines:
        raise CyclescopeError("The file holds no edges: it has only blank lines and comments.")
    delimiter = _SPELLED.get(delimiter, delimiter) if delimiter else _detect_delimiter(lines)
    if len(delimiter) != 1 or not delimiter.isascii() or delimiter in '"\n\r\0':
        raise CyclescopeError(f"The delimiter must be one character, not {quoted(delimiter)}.")
    document.note(f"Cells are separated by {_DELIMITERS.get(delimiter, quoted(delimiter))}.")
    if delimiter == "\t" and " " in text and " " not in "".join(line.strip() for line in lines):
        # Far down a list of numbers, someone may have typed a space for a tab.
        text = _TYPED_SPACE.sub(r"\1\t", text)
    if delimiter == SPACES:
        text = _without_wordy_titles(document, re.sub(r"[ \t]#[ \t].*", "", text), lines)
        lines = _sample(text)
    width = max(len(_split(line, delimiter)) for line in lines)
    grid = Grid(text, delimiter, width)
    del text, document.text  # A large file's strings need the memory.
    return replace(grid.take_table(), delimiter=delimiter, comments=comments)


def _sample(text: str) -> list[str]:
    start = len(text) - len(text.lstrip("\n"))
    stop = text.find("\n", start + _SAMPLED_CHARACTERS)
    lines = text[start : stop if stop > 0 else None].split("\n")
    return [line for line in lines if line.strip(" \t,;")][:_SAMPLED_LINES]


def _without_comments(document: Document, text: str) -> tuple[str, tuple[str, ...]]:
    """Comment lines are blanked, so that the others keep their numbers."""
    if not any(mark in text for mark in ("#", "%", "//")):
        return text, ()
    lines = _sample(text)
    tagged = sum(bool(re.match(r"#\w", line)) for line in lines)
    has_hashtags = tagged > max(0.8 * len(lines), 2) or _SECOND_HASHTAG.search("\n".join(lines))
    pattern = _SPACED_COMMENT if has_hashtags else _COMMENT
    above = []
    for line in lines:
        if not pattern.match(line):
            break
        above.append(line.strip())
    text, count = pattern.subn("", text)
    if above:
        document.note(f"Skipped {counted(len(above), 'comment line')} at the top.")
    if count > len(above):
        document.findings.warn(
            f"Skipped {counted(count - len(above), 'line')} among the rows, as comments. "
            "A name that starts with # or % needs quotes."
        )
    return text, tuple(above)


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == SPACES:
        return _WORD.findall(line)
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return line.split(delimiter)


def _detect_delimiter(lines: list[str]) -> str:
    def share(delimiter: str) -> float:
        rows = [_split(line.strip(), delimiter) for line in lines]
        # A tab after each comma is padding.
        splits = [len(row) > 1 and not row[0].endswith((",", ";")) for row in rows]
        n_titles = min(splits.index(True), len(splits) // 2) if any(splits) else 0
        return sum(splits) / (len(splits) - 0.99 * n_titles)

    best = max((d for d in _DELIMITERS if d != SPACES), key=lambda d: round(share(d), 1))
    if share(best) <= 0.5:
        return SPACES
    body = lines[len(lines) // 2 :]
    words = [line.split() for line in body]
    if len({len(row) for row in words}) == 1 and len(words[0]) > 1:
        if best == "," and all("," not in "".join(row[:2]) and is_number(row[-1]) for row in words):
            return SPACES  # The commas are decimal marks.
        is_mixed = any(" " in cell.strip() for line in body for cell in line.split("\t"))
        if best == "\t" and is_mixed and all(is_number(word) for row in words for word in row):
            return SPACES
    if best == "\t" and len({len(line.split()) for line in lines}) == 1 and share(best) < 1:
        return SPACES
    return best


def _without_wordy_titles(document: Document, text: str, lines: list[str]) -> str:
    """Between spaces, a sentence splits like a row, and shows only in its number of words."""
    widths = [len(_split(line, SPACES)) for line in lines]
    usual = Counter(reversed(widths)).most_common(1)[0][0]
    n_titles = widths.index(usual)
    if not 0 < n_titles <= MOST_TITLE_ROWS or set(widths[n_titles:]) != {usual}:
        return text
    known = {word for line in lines[n_titles:] for word in line.split()[:2]}
    titles = []
    for line in lines[:n_titles]:
        words = _split(line, SPACES)
        if len(words) > 1 and (words[0] in known or all(map(is_number, words))):
            break
        titles.append(line)
        text = text.replace(line, "", 1)
    if titles:
        document.note(f"Skipped {counted(len(titles), 'title row')}, from {quoted(titles[0])}.")
    return text
