"""Delimited text: its comments and its titles."""

import re
from collections import Counter
from dataclasses import replace
from itertools import combinations

from ...errors import CyclescopeError, counted, quoted
from ...graphs.columns import edge_columns, is_noun
from ..document import Document, damaged
from .delimiter import SPELLED, detect_delimiter, name_of, option_for, split
from .ends import counts_rows
from .numbers import is_number
from .parsing import SPACES, Grid
from .table import MOST_TITLE_ROWS, Table

_SAMPLED_LINES, _SAMPLED_CHARACTERS = 300, 1 << 20
_WIDEST_ODD_ROW = 1000
_NO_ERROR = r"(?!#(?:N/A|REF!|VALUE!))"  # A spreadsheet's, in the first cell.
_COMMENT = re.compile(rf'^[ \t]*{_NO_ERROR}(?:[#%]|//|"[#%] ).*$', re.MULTILINE)
_SPACED_COMMENT = re.compile(r'^[ \t]*(?:"?[#%]+(?:[ \t].*)?|//.*)$', re.MULTILINE)
# As Markdown and databases draw them, with the fence of a block of code.
_RULE = re.compile(r"^(?:(?=.*(?:---|===|:-|\+-))[-=:+|,; \t]++|```\w*)$", re.MULTILINE)
_BRACKETED = re.compile(r"^[ \t]*+(\w*+[(\[])([^()\[\]\n]++)[)\]][.,;]?[ \t]*+$", re.MULTILINE)
_ROW = r"""[(\[{]((?:'[^'\n]*+'|"[^"\n]*+"|[^()\[\]{}])++)[)\]}][\s,]*+"""
_LIST_OF_ROWS = re.compile(
    rf"\s*+(?:\w++ *= *)?(?:[\w.]++\((?=\[))?[(\[{{]\s*+((?:{_ROW})++)[)\]}}]"
    r"(?:(?:,\s*+dtype=[\w.]++)?\))?;?\s*+"
)
_TWO_ROWS = re.compile(r"\s*+[(\[{][^()\[\]{}\n]++[)\]}][ ,]*+[(\[{]")  # On one line.
_SINGLY_QUOTED = re.compile(r"""(?<![^,;\s])'([^'"\n]*+)'(?![^,;\s])""")
# Separators of another sort: a wide gap, a spaced dash or colon, and a wide comma.
_GAPS = [re.compile(gap) for gap in (r"(?<=\S)  ++(?=\S)", " [-\u2013\u2014] |: ", "\uff0c")]
_SEARCHED_FOR_RULE = 2000
_TAG = re.compile(rf"^[ \t]*{_NO_ERROR}[#%]\w", re.MULTILINE)  # Could be a name, and no remark.
_SECOND_HASHTAG = re.compile(r'^"?#?\w[^\s,;]*[ \t,;]+"?#\w', re.MULTILINE)
_TYPED_SPACE = re.compile(r"^(\d+) +(?=\d+ *$)", re.MULTILINE)


def text_table(document: Document) -> Table:
    text, delimiter = document.text, document.options.delimiter
    if stated := re.match(r'"?sep=(.)"?\n', text):  # Excel's hint.
        text, delimiter = text[stated.end() - 1 :], delimiter or stated[1]
    if _RULE.search(text, 0, text.rfind("\n", 0, _SEARCHED_FOR_RULE) + 1):
        text = _RULE.sub("", text)
    text, comments = _without_comments(document, text)
    text = _with_double_quotes(_without_brackets(document, text))
    if delimiter is None or SPELLED.get(delimiter, delimiter) == "\t":
        text = _with_tabs(document, text)
    lines = _sample(text)
    if not lines:
        raise CyclescopeError("The file holds no edges: it has only blank lines and comments.")
    delimiter = (
        SPELLED.get(delimiter, delimiter) if delimiter else detect_delimiter(document, lines)
    )
    if len(delimiter) != 1 or not delimiter.isascii() or delimiter in '"\n\r\0':
        raise CyclescopeError(f"The delimiter must be one character, not {quoted(delimiter)}.")
    document.note(f"Cells are separated by {name_of(delimiter)}.")
    document.findings.settled["delimiter"] = option_for(delimiter)
    if delimiter == "\t" and " " in text and " " not in "".join(line.strip() for line in lines):
        # Far down a list of numbers, someone may have typed a space for a tab.
        text = _TYPED_SPACE.sub(r"\1\t", text)
    if delimiter == SPACES:
        text = _without_wordy_titles(document, re.sub(r"[ \t]#[ \t].*", "", text), lines)
        lines = _sample(text)
    grid = Grid(text, delimiter, _width(text, lines, delimiter))
    del text, document.text  # A large file's strings need the memory.
    return replace(grid.take_table(), delimiter=delimiter, comments=comments)


def _width(text: str, lines: list[str], delimiter: str) -> int:
    """Every row is padded to the widest, so one far wider than the rest is refused here."""
    widths = [len(split(line, delimiter)) for line in lines]
    width, usual = max(widths), sorted(widths)[(len(widths) - 1) // 2]
    is_alone = len(lines) == 1 and len(text) < 2 * len(lines[0])
    if width > _WIDEST_ODD_ROW and (width > 10 * usual or is_alone):
        line = text.count("\n", 0, text.index(lines[widths.index(width)])) + 1
        raise damaged(line, f"it has {width:,} cells, far more than any edge or other row")
    return width


def _sample(text: str) -> list[str]:
    start = first.start() if (first := re.search(r"[^\n]", text)) else len(text)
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
    n_tags = 0 if has_hashtags else len(_TAG.findall(text))
    text, count = pattern.subn("", text)
    if above:
        document.findings.leave_out(f"Skipped {counted(len(above), 'comment line')} at the top.")
    if count > len(above):
        skipped = f"Skipped {counted(count - len(above), 'line')} among the rows, as comments."
        if n_tags > sum(bool(_TAG.match(line)) for line in above):
            document.findings.warn(f"{skipped} A name that starts with # or % needs quotes.")
        else:
            document.findings.leave_out(skipped)
    return text, tuple(above)


def _without_brackets(document: Document, text: str) -> str:
    """Programs print a row as '(a, b)', '[a, b],' or 'edge(a, b).', or a whole list of such."""
    if whole := _LIST_OF_ROWS.fullmatch(f"[{text}]" if _TWO_ROWS.match(text) else text):
        document.note("The text is a list of rows in brackets, each of which counts as a line.")
        return "\n".join(row.replace("\n", " ").strip() for row in re.findall(_ROW, whole[1]))
    if not _BRACKETED.search(text, 0, _SAMPLED_CHARACTERS >> 4):
        return text
    openings = {match and match[1] for match in map(_BRACKETED.fullmatch, _sample(text))}
    if len(openings) > 1 or None in openings:
        return text
    document.note("Each row stands in brackets.")
    return _BRACKETED.sub(r"\2", text)


def _with_double_quotes(text: str) -> str:
    """Python and SQL put single quotes round text."""
    lines = _sample(text)
    firsts = filter(None, map(_SINGLY_QUOTED.match, lines))
    is_quoted = 2 * sum(first[0] != first.string for first in firsts) > len(lines)
    return _SINGLY_QUOTED.sub(r'"\1"', text) if is_quoted else text


def _with_tabs(document: Document, text: str) -> str:
    """In 'Ann Lee - Bo Wu', the spaces would cut names that come whole at both ends."""
    lines = [line.strip() for line in _sample(text)]
    if len(lines) < 2 or any("\t" in line for line in lines):
        return text
    for gap in _GAPS:
        rows = [gap.split(line) for line in lines]
        if len(rows[0]) < 2 or len(set(map(len, rows))) > 1:
            continue
        pairs = combinations(map(set, list(zip(*rows, strict=True))[:4]), 2)
        names = {name for one, other in pairs for name in one & other}
        is_spaced = any(re.fullmatch(r"[^,;|]*[^\W\d][^,;|]*", n) and " " in n for n in names)
        if is_spaced or (names and " " not in gap.pattern):
            document.note(f"Gaps such as {quoted(gap.findall(lines[0])[0])} were taken as tabs.")
            return gap.sub("\t", text)
    return text


def _without_wordy_titles(document: Document, text: str, lines: list[str]) -> str:
    """Between spaces, a sentence splits like a row, and shows only in its number of words."""
    widths = [len(split(line, SPACES)) for line in lines]
    usual = Counter(reversed(widths)).most_common(1)[0][0]
    n_titles = widths.index(usual)
    if not 0 < n_titles <= MOST_TITLE_ROWS or set(widths[n_titles:]) != {usual}:
        return text
    known = {word for line in lines[n_titles:] for word in line.split()[:2]}
    titles = []
    for line in lines[:n_titles]:
        words = split(line, SPACES)
        is_edge = words[0] in known or (len(words) < usual and words[-1] in known)
        if len(words) > 1 and (is_edge or all(map(is_number, words))):
            break
        if len(words) == usual - 1 > 1 and _is_short_header(words, lines[n_titles:]):
            break
        titles.append(line)
        text = text.replace(line, "", 1)
    if titles:
        document.findings.leave_out(
            f"Skipped {counted(len(titles), 'title row')}, from {quoted(titles[0])}."
        )
    for line in titles:
        if len(words := line.split()) <= 2 * usual and any(
            word in known and not is_number(word) for word in words
        ):
            document.findings.warn(
                f"{quoted(line)} was skipped as a title, but it names a vertex. If it is an edge, "
                "put quotes round the names that hold spaces."
            )
    return text


def _is_short_header(words: list[str], rows: list[str]) -> bool:
    """R writes no title above its row names."""
    is_quoted = all(word.startswith('"') for word in words)
    is_numbered = counts_rows([row.split()[0] for row in rows])
    return bool(is_quoted or is_numbered or edge_columns(words) or all(map(is_noun, words)))
