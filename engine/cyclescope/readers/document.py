"""A file on its way to becoming a graph: its bytes, the caller's options, and the notes so far."""

import codecs
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..conversion import direction_note
from ..doubts import Doubt
from ..errors import CyclescopeError, listed, quoted
from ..graph import Graph

Column = str | int

_SNIFFED_BYTES = 1 << 16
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


@dataclass
class Findings:
    """What was seen in the file. It outlasts an error, so that the app can offer the options."""

    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    choices: list[str] = field(default_factory=list)
    columns: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)  # The first few.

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
            if encoding:
                line = self.data.count(b"\n", 0, getattr(error, "start", 0)) + 1
                raise damaged(line, f"the text is not valid {encoding}") from None
            text = self._decode_code_page()
        if "\0" in text.rstrip("\0"):
            raise CyclescopeError("The file is binary, and in no format that Cyclescope knows.")
        return _with_newlines(text).lstrip("\ufeff").rstrip("\0\x1a")

    def lines(self, comment: str | tuple[str, ...] = ()) -> Iterator[tuple[int, str]]:
        """The stripped lines that hold something, with their numbers."""
        for number, raw in enumerate(re.finditer(".*\n?", self.text), 1):
            line = raw[0].strip()
            if line and not line.startswith(comment):
                yield number, line

    def choose(self, names: Sequence[str], kind: str, first: int = 0) -> int:
        """The place of the graph, sheet or member that the caller selected, or `first`."""
        wanted = None if self.chosen else self.options.select
        if not names:
            raise CyclescopeError(f"The file holds no {kind}.")
        if len(names) == 1 and (wanted is None or kind == "file"):
            return 0
        if not self.chosen:
            self.findings.choices = list(names)
        self.chosen = True
        if wanted is None:
            which = f"{quoted(names[first])}, the first with a table" if first else "the first"
            self.findings.warn(
                f"The file holds {len(names):,} of these ({kind}): {listed(names)}. "
                f"This is {which}; the option `select` chooses another."
            )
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
        self.note(f"Selected {kind} {place + 1} of {len(names):,}, {quoted(names[place])}.")
        return place

    def direction(self, stated: bool | None, why: str = "the file says so") -> bool:
        """The caller's direction, or else the file's, or else undirected."""
        directed = self.options.directed
        if directed is not None:
            differs = stated is not None and stated != directed
            why = "you asked for that" + (", though the file says otherwise" if differs else "")
        elif stated is None:
            directed, why = False, "the file does not say"
        else:
            directed = stated
        self.note(direction_note(directed, why))
        return directed

    def _declared_encoding(self) -> str | None:
        if self.options.encoding:
            try:
                b"".decode(self.options.encoding)
                "".encode(self.options.encoding)
            except (LookupError, ValueError):
                raise CyclescopeError(
                    f"There is no text encoding {quoted(self.options.encoding)}. "
                    "Try 'utf-8', 'utf-16' or 'cp1252'."
                ) from None
            return self.options.encoding
        for mark, encoding in _MARKS:
            if self.data.startswith(mark):
                return encoding
        # Without a mark, UTF-16 shows in the zero byte of each separator and digit.
        even, odd = (self.data[first:2000:2] for first in (0, 1))
        for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
            if zeros.count(0) > len(zeros) / 4 and others.count(0) < len(others) / 20:
                return encoding
        return None

    def _decode_code_page(self) -> str:
        """Single bytes map to distinct characters, so a wrong page cannot merge two vertices."""
        self.findings.warn(
            "The text is not UTF-8, and was read as Windows-1252. "
            "If names look wrong, give the option `encoding`."
        )
        table = "".join(bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(256))
        return codecs.charmap_decode(self.data, "strict", table)[0]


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


def damaged(line: int, cause: str) -> CyclescopeError:
    return CyclescopeError(f"Line {line:,}: {cause}.")


def _with_newlines(text: str) -> str:
    if "\r" not in text:
        return text
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
