"""A file on its way to becoming a graph: its bytes, the caller's options, and the notes so far."""

import codecs
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from ..doubts import Doubt
from ..errors import CyclescopeError, listed, quoted
from ..graphs.adjacency import direction_note
from ..graphs.graph import Graph

Column = str | int

_SNIFFED_BYTES = 1 << 16
_FILLED_LINE = re.compile(r"\S.*")
_XML_ENCODING = re.compile(
    rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf-?(?:8|16|32))([\w-]+)""", re.I
)
_NOT_FOR_FILES = ("punycode", "idna")
# Windows writes these supersets under the plain names.
_SUPERSETS = {"shift_jis": "cp932", "gb2312": "gb18030", "euc_kr": "cp949", "big5": "cp950"}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True)
class ReadOptions:
    """What the caller settles. None leaves it to the file."""

    directed: bool | None = None
    format: str | None = None
    source: Column | None = None
    target: Column | None = None
    weight: Column | None = None
    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    select: str | int | None = None
    two_sided: bool | None = None
    footer: bool | None = None
    keep_zeros: bool | None = None
    day_first: bool | None = None
    ignore_case: bool | None = None
    types: tuple[tuple[str, str], ...] | None = None  # Pairs of a column and its type.


def type_pairs(types: object) -> tuple[tuple[str, str], ...] | None:
    if types is not None and not isinstance(types, Mapping):
        raise CyclescopeError(f"`types` maps columns to their types, and is not {quoted(types)}.")
    return tuple((str(column), str(kind)) for column, kind in types.items()) if types else None


@dataclass
class Findings:
    """What was seen in the file. It outlasts an error, so that the app can offer the options."""

    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    choices: list[str] = field(default_factory=list)
    columns: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)  # The first few.
    types: dict[str, str] = field(default_factory=dict)  # Of the edges' columns, by title.
    left_out: list[str] = field(default_factory=list)
    settled: dict[str, Any] = field(default_factory=dict)  # The options that repeat the reading.
    direction_is_presumed: bool = False  # Neither the file nor the caller says.

    def leave_out(self, note: str) -> None:
        """For a note on rows, columns or edges of the file that are not in the graph."""
        self.notes.append(note)
        self.left_out.append(note)

    def warn(self, doubt: Doubt | str) -> None:
        """Plain text is for a doubt that no option settles."""
        self.notes.append(str(doubt))
        self.doubts.append(Doubt(doubt) if isinstance(doubt, str) else doubt)


@dataclass
class Document:
    name: str
    data: bytes
    options: ReadOptions
    findings: Findings
    chosen: bool = False  # Whether `select` has been used up.

    @property
    def suffix(self) -> str:
        return self.name.rpartition(".")[2].lower() if "." in self.name else ""

    def note(self, note: str) -> None:
        self.findings.notes.append(note)

    @cached_property
    def head(self) -> str:
        """The start of the text, loosely decoded, for recognising the format."""
        start = self.data[:_SNIFFED_BYTES]
        text = start.decode(self._declared_encoding() or "utf-8", "replace")
        return _with_newlines(text).lstrip("\ufeff")

    @cached_property
    def text(self) -> str:
        """The whole text, with every line ending in a newline."""
        encoding = self._declared_encoding()
        try:
            text = self.data.decode(encoding or "utf-8")
        except UnicodeError as error:
            text = self._decode_superset(encoding, error) if encoding else self._decode_code_page()
        if "\0" in text.rstrip("\0"):
            raise CyclescopeError("The file is binary, and in no format that Cyclescope knows.")
        return _with_newlines(text).lstrip("\ufeff").rstrip("\0\x1a")

    def lines(self, comment: str | tuple[str, ...] = ()) -> Iterator[tuple[int, str]]:
        """The stripped lines that hold something, with their numbers."""
        number, position = 1, 0
        for match in _FILLED_LINE.finditer(self.text):
            number += self.text.count("\n", position, match.start())
            position = match.end()
            if not match[0].startswith(comment):
                yield number, match[0].rstrip()

    def first_lines(self, comment: str | tuple[str, ...] = ()) -> Iterator[str]:
        """Likewise for the whole lines of the head, without numbers."""
        stop = self.head.rfind("\n") + 1 if len(self.data) > _SNIFFED_BYTES else 0
        for match in _FILLED_LINE.finditer(self.head, 0, stop or len(self.head)):
            if not match[0].startswith(comment):
                yield match[0].rstrip()

    def choose(self, names: Sequence[str], kind: str, likely: Sequence[int] | None = None) -> int:
        """The place of the graph, sheet or member that the caller selected, or the first likely.

        Names whose places are not `likely` can be selected, and raise no doubt.
        """
        can_select = not self.chosen
        wanted = self.options.select if can_select else None
        if not names:
            raise CyclescopeError(f"The file holds no {kind}.")
        if len(names) == 1 and (wanted is None or kind == "file"):
            return 0
        if can_select:
            self.findings.choices = list(names)
        if wanted is None:
            first, *rivals = likely or range(len(names))
            if rivals:
                cause = (
                    f"The file holds {len(rivals) + 1:,} of these ({kind}): "
                    f"{listed([names[place] for place in (first, *rivals)])}. "
                    f"This is {quoted(names[first]) if first else 'the first'}."
                )
                other = names[rivals[0]]
                doubt = Doubt(
                    cause, f"Read {quoted(other)}", {"select": other}, {"select": names[first]}
                )
                self.findings.warn(doubt if can_select else cause)
            # An archive's only graph leaves `select` free for the choices inside it.
            if can_select and (rivals or kind != "file"):
                self.chosen, self.findings.settled["select"] = True, names[first]
            return first
        if isinstance(wanted, str) and wanted in names:
            place = names.index(wanted)
        elif str(wanted).isdecimal() and 1 <= int(wanted) <= len(names):
            place = int(wanted) - 1
        else:
            raise CyclescopeError(
                f"There is no {kind} {quoted(wanted)}. Select one of {listed(names)}, "
                f"or a number from 1 to {len(names):,}."
            )
        self.chosen, self.findings.settled["select"] = True, names[place]
        self.note(f"Selected {kind} {place + 1} of {len(names):,}, {quoted(names[place])}.")
        return place

    def direction(self, stated: bool | None, why: str = "the file says so") -> bool:
        """The caller's direction, or else the file's, or else undirected."""
        directed = self.options.directed
        if directed is not None:
            differs = stated is not None and stated != directed
            why = "you asked for that" + (", though the file says otherwise" if differs else "")
        elif stated is None:
            directed, why = False, f"the {'file' if self.name else 'table'} does not say"
        else:
            directed = stated
        self.findings.direction_is_presumed = self.options.directed is None and stated is None
        self.findings.settled["directed"] = directed
        self.note(direction_note(directed, why))
        return directed

    def _declared_encoding(self) -> str | None:
        if self.options.encoding:
            return _known_encoding(self.options.encoding)
        for mark, encoding in _MARKS:
            if self.data.startswith(mark):
                return encoding
        if declared := _XML_ENCODING.match(self.data[:200]):
            name = declared[1].decode().lower().removeprefix("x-")
            return _known_encoding({"windows-31j": "cp932"}.get(name, name))
        # Without a mark, UTF-16 shows in the zero byte of each separator and digit.
        even, odd = (self.data[first:2000:2] for first in (0, 1))
        for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
            if zeros.count(0) > len(zeros) / 4 and others.count(0) < len(others) / 20:
                return encoding
        return None

    def _decode_superset(self, encoding: str, error: UnicodeError) -> str:
        if superset := _SUPERSETS.get(codecs.lookup(encoding).name):
            with suppress(UnicodeError):
                return self.data.decode(superset)
        line = self.data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise damaged(line, f"the text is not valid {encoding}") from None

    def _decode_code_page(self) -> str:
        """Single bytes map to distinct characters, so a wrong page cannot merge two vertices."""
        is_whole = not re.search(rb"[\x81\x8d\x8f\x90\x9d]", self.data)  # Gaps in Windows-1252.
        self.findings.settled["encoding"] = encoding = "cp1252" if is_whole else "latin-1"
        self.findings.warn(
            Doubt(
                "The text is not UTF-8, and was read as Windows-1252. Names may look wrong.",
                "Read as Mac Roman",
                {"encoding": "mac_roman"},
                {"encoding": encoding},
            )
        )
        table = "".join(bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(256))
        return codecs.charmap_decode(self.data, "strict", table)[0]


class Member(NamedTuple):
    """One of a file's many graphs, still unread."""

    name: str
    read: Callable[[Document], Graph]


def read_chosen(document: Document, members: Sequence[Member], kind: str) -> Graph:
    return members[document.choose([member.name for member in members], kind)].read(document)


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    suffixes: tuple[str, ...]
    read: Callable[[Document], Graph]
    recognises: Callable[[Document], Any] = lambda _: False
    """Whether the content is unmistakably in this format."""
    trusts_suffix: Callable[["Document"], Any] = lambda _: False
    """Whether content that is not unmistakable could be, given that the suffix says so."""
    members: Callable[[Document], list[Member]] | None = None
    """For a format that may hold thousands of graphs."""


def damaged(line: int, cause: str) -> CyclescopeError:
    return CyclescopeError(f"Line {line:,}: {cause}.")


def _known_encoding(name: str) -> str:
    with suppress(LookupError, ValueError):
        "".encode(name)
        if codecs.lookup(name).name not in _NOT_FOR_FILES:
            return name
    raise CyclescopeError(
        f"There is no text encoding {quoted(name)}. Try 'utf-8', 'utf-16' or 'cp1252'."
    )


def _with_newlines(text: str) -> str:
    if "\r" not in text:
        return text
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
