"""The library's options as flags and as fields, and its messages in the words of each."""

import ast
import os
import re
import shlex
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from cyclescope.for_apps import Doubt

from .fields import FIELDS, flag_of


@dataclass(frozen=True)
class Option:
    label: str
    flag: str
    """With a slash, the flags for True and for False."""
    help: str = ""
    metavar: str | None = None
    choices: Mapping[str, Any] = field(default_factory=dict)
    """The page's word for each usual value. Empty where the file supplies the choices."""


class _FormatNames(Mapping[str, str]):
    """The readers are imported only when a page offers them: a help text does without."""

    def __iter__(self) -> Iterator[str]:
        from cyclescope.for_apps import FORMATS

        return iter(FORMATS)

    def __getitem__(self, name: str) -> str:
        return {own: own for own in self}[name]

    def __len__(self) -> int:
        return sum(1 for _ in self)


_ENCODINGS = ("utf-8", "utf-16", "cp1250", "cp1251", "cp1252", "cp932", "gbk", "mac-roman")
_TYPES = ("name", "number", "money", "date", "sign", "category", "names")

READING = {
    "source": Option("Source column", "--source-column", "By title, or number from 1.", "COLUMN"),
    "target": Option("Target column", "--target-column", "Likewise.", "COLUMN"),
    "weight": Option("Weight column", "--weight-column", "Likewise.", "COLUMN"),
    "directed": Option(
        "Direction",
        "--directed/--undirected",
        "Overrule the file.",
        choices={"directed": True, "undirected": False},
    ),
    "header": Option(
        "Header",
        "--header/--no-header",
        "Whether row 1 holds titles.",
        choices={"first row": True, "none": False},
    ),
    "footer": Option(
        "Footer",
        "--footer/--no-footer",
        "Whether the last row is no edge, as with a total.",
        choices={"last row": True, "none": False},
    ),
    "format": Option(
        "Format",
        "--input-format",
        "Such as edgelist, matrix or gml.",
        "NAME",
        _FormatNames(),
    ),
    "two_sided": Option(
        "Sides",
        "--two-sided/--one-sided",
        "Whether rows and columns, or the two ends, are different kinds of vertex.",
        choices={"two-sided": True, "one-sided": False},
    ),
    "keep_zeros": Option(
        "Rows of weight 0",
        "--keep-zeros/--drop-zeros",
        "Whether rows of weight 0 are edges.",
        choices={"are edges": True, "are dropped": False},
    ),
    "day_first": Option(
        "Dates",
        "--day-first/--month-first",
        "Whether 3/4/2024 is in April.",
        choices={"day first": True, "month first": False},
    ),
    "ignore_case": Option(
        "Case of names",
        "--ignore-case/--match-case",
        "Whether Ann and ANN are one vertex.",
        choices={"ignored": True, "matters": False},
    ),
    "types": Option(
        "Type",
        "--type",
        f"A column's type: {', '.join(_TYPES[:-1])} or {_TYPES[-1]}. Repeatable.",
        "COLUMN:TYPE",
        {name: name for name in _TYPES},
    ),
    "delimiter": Option(
        "Delimiter",
        "--delimiter",
        "Or tab, or space.",
        "CHARACTER",
        {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "bar": "|"},
    ),
    "decimal": Option(
        "Decimal mark",
        "--decimal",
        "The decimal mark: . or ,",
        "MARK",
        {"point": ".", "comma": ","},
    ),
    "encoding": Option(
        "Encoding", "--encoding", "Such as cp1251.", "NAME", {name: name for name in _ENCODINGS}
    ),
    "select": Option("Select", "--select", "A graph or sheet, by name or number.", "NAME"),
}
FILTER = Option(
    "Filter",
    "--filter",
    'Keep only such records: "amount>=1000", "date<=2024-06-30", "kind=a,b" or "kind!=a". '
    "Repeatable.",
    "CONDITION",
)
_ASKING = {name: Option(own.label, flag_of(name)) for name, own in FIELDS.items()}
_OPTIONS = (
    _ASKING
    | READING
    | {
        "through": Option("Cycles through a vertex", "--through"),
        "limit": Option("Limit", "--limit"),
        "ordered": Option("Any order", "--any-order"),
        "merge_edges": Option("Merge parallel records", "--parallel"),
        "vertex_table": Option("Add a table of vertex attributes", "--vertex-table"),
    }
)

_ANY = object()  # The value of an option that a message names without one.
_TEXT = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_VALUE = rf"{_TEXT}|True|False|-?\d+|\{{(?:{_TEXT}|[\d:, ])+\}}"
_NAME = "|".join(_OPTIONS)
_SETTING = re.compile(rf"`({_NAME})=({_VALUE})`")
_MENTION = re.compile(
    rf"(?<!\w)'[^']*'(?!\w)"  # A user's own text, which stays as it is.
    rf"|(?P<verb>[Gg]ive the options? )?(?:"
    rf"(?P<together>{_SETTING.pattern}(?:(?:,| and) {_SETTING.pattern})*)"
    rf"|`(?P<name>{_NAME})`(?:,? as (?P<either>(?:{_VALUE})(?: or (?:{_VALUE}))*))?)"
)
_SPELLED_DELIMITERS = {"\t": "tab", " ": "space"}


def with_flags(message: str, is_asking: bool = False) -> str:
    """The library names its options in backquotes. In a terminal they are flags.

    `source`, `target` and `weight` are columns while a file is read, and afterwards the question's.
    """
    known = _OPTIONS | _ASKING if is_asking else _OPTIONS
    return _reworded(message, lambda options: flags(options, known))


def in_page(message: str) -> str:
    """In a page they are fields."""
    return _reworded(message, _fields, verb="choose ")


def names(message: str, options: Iterable[str]) -> bool:
    return any(f"`{name}{end}" in message for name in options for end in "`=")


def doubt_with_flags(doubt: Doubt) -> str:
    """The flags end the line, so that no full stop is pasted with them."""
    cause = with_flags(doubt.cause)
    return f"{cause} To {action_of(doubt)}, add {flags(doubt.other)}" if doubt.other else cause


def action_of(doubt: Doubt) -> str:
    return doubt.action[:1].lower() + doubt.action[1:]


def merged_options(options: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Types change column by column, and a type of None leaves its column to the file again."""
    types = {
        str(column): kind
        for own in (options, changes)
        for column, kind in dict(own.get("types") or ()).items()
    }
    pairs = tuple((column, kind) for column, kind in types.items() if kind is not None)
    return {**options, **changes, "types": pairs or None}


def flags(options: Mapping[str, Any], known: Mapping[str, Option] = _OPTIONS) -> str:
    given = ((name, value) for name, value in options.items() if value is not None)
    return " ".join(_flag(name, known[name].flag.split("/"), value) for name, value in given)


def _flag(name: str, spellings: list[str], value: Any) -> str:
    if value is _ANY:
        return " or ".join(spellings)
    if isinstance(value, bool):
        return spellings[0 if value else -1]
    if name == "types" and not isinstance(value, str):
        words = [f"{column}:{kind}" for column, kind in dict(value).items()]
    else:
        words = [_SPELLED_DELIMITERS.get(value, value) if name == "delimiter" else str(value)]
    return " ".join(f"{spellings[0]} {shell_word(word)}" for word in words)


def shell_word(word: str) -> str:
    if os.name == "nt":
        return word if re.fullmatch(r"[\w.-]+", word) else '"' + word.replace('"', '""') + '"'
    if word.isprintable():
        return shlex.quote(word)
    # A title may hold a line break, which only an escape can show.
    escapes = (
        chr(byte) if 32 <= byte < 127 and byte not in b"'\\" else f"\\{byte:03o}"
        for byte in word.encode("utf-8", "replace")
    )
    return f"$'{''.join(escapes)}'"


def _fields(options: Mapping[str, Any]) -> str:
    fields: list[str] = []
    for name, value in options.items():
        if name == "types" and isinstance(value, dict):
            fields += (f"{type_label(column)}: {kind}" for column, kind in value.items())
        else:
            fields.append(_field(_OPTIONS[name], value))
    return " and ".join(f"“{text}”" for text in fields)


def type_label(column: str) -> str:
    return f"{READING['types'].label} of {column}"


def _field(option: Option, value: Any) -> str:
    word = next((word for word, choice in option.choices.items() if choice == value), value)
    return option.label if value is _ANY or word is True else f"{option.label}: {word}"


def _reworded(message: str, spell: Callable[[Mapping[str, Any]], str], verb: str = "") -> str:
    def reword(found: re.Match[str]) -> str:
        if found["together"]:
            settings = _SETTING.findall(found["together"])
            text = spell({name: _literal(value) for name, value in settings})
        elif found["name"]:
            values = [_literal(value) for value in re.findall(_VALUE, found["either"] or "")]
            text = " or ".join(spell({found["name"]: value}) for value in values or [_ANY])
        else:
            return found[0]
        said = found["verb"] or ""
        if said and verb:
            said = verb.capitalize() if said[0].isupper() else verb
        return said + text

    return _MENTION.sub(reword, message)


def _literal(text: str) -> Any:
    try:
        return ast.literal_eval(text)
    except (ValueError, SyntaxError):
        return text
