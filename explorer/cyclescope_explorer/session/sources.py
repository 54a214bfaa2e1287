"""Where a graph comes from, and how Python would get it again."""

import inspect
import warnings
import zlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import cyclescope as cs
from cyclescope.for_apps import File, Findings, ReadOptions, catalogue, load, read_file

from ..answers.options import merged_options
from .typed import as_file_text

FIRST_SAMPLE = "les-miserables"
TYPED = "typed"  # The key of the typed edges, whatever they are.
_OBJECT_OPTIONS = frozenset(inspect.signature(cs.as_graph).parameters)


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    expression: str
    """In Python: the file's path, or the object that `make` gives."""
    make: Callable[[], object] | None = None
    file: File | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    vertex_table: File | None = None
    is_converted: bool = False  # Whether `make` gives a Graph.
    imports: str = ""  # What `expression` needs besides Cyclescope.
    about: str = ""
    length: int | None = None
    address: dict[str, str] = field(default_factory=dict)
    """What a link must hold to bring the graph back. Empty for a file."""
    checksum: int = 0  # Of a file.
    typed: str | None = None  # The text from the page that its file was made of.
    is_molecule: bool = False  # Of a sample. A file's format tells.

    @classmethod
    def of_sample(cls, name: str) -> "Source":
        if name not in catalogue():
            cs.sample_graph(name)
        sample = catalogue()[name]
        return cls(
            sample.title,
            f"cs.sample_graph({name!r})",
            lambda: cs.sample_graph(name),
            is_converted=True,
            about=f"{sample.notice} Source: {sample.source}",
            length=sample.length,
            address={"sample": name},
            is_molecule=sample.is_molecule,
        )

    @classmethod
    def of_object(cls, obj: object) -> "Source":
        """The object itself is kept: once undirected, a graph forgets which end came first."""
        kept = list(obj) if isinstance(obj, Iterator) else obj
        return cls("Your graph", "your_graph", lambda: kept, is_converted=isinstance(obj, cs.Graph))

    @classmethod
    def of_file(
        cls, file: File, options: ReadOptions | None = None, vertex_table: File | None = None
    ) -> "Source":
        options = options or ReadOptions()
        checksum = zlib.crc32(file.data, zlib.crc32(ascii(file.name).encode()))
        return cls(file.name, repr(file.name), None, file, options, vertex_table, checksum=checksum)

    @classmethod
    def of_text(cls, typed: str) -> "Source":
        text, has_arrows = as_file_text(typed)
        file = File("Typed edges", text.encode("utf-8", "replace"))
        source = cls.of_file(file, ReadOptions(directed=has_arrows or None))
        return replace(
            source, expression=f"io.StringIO({text!r})", imports="import io", typed=typed
        )

    def retyped(self, typed: str) -> "Source":
        """Other typed edges, with the options that were chosen for these."""
        implied = Source.of_text(self.typed or "").given
        chosen = {name: own for name, own in self.given.items() if implied.get(name) != own}
        return replace(Source.of_text(typed).with_options(**chosen), vertex_table=self.vertex_table)

    @classmethod
    def of_path(cls, path: str, options: ReadOptions, vertex_table: str | None) -> "Source":
        return cls.of_file(
            load(path), options, None if vertex_table is None else load(vertex_table)
        )

    @property
    def key(self) -> str:
        """Tells one visitor's graphs apart, however each is read."""
        if self.typed is not None:
            return TYPED
        return " ".join(self.address.values()) or f"{self.checksum:08x}"

    @property
    def reading_key(self) -> tuple[object, ...]:
        """Equal for sources that give the same graph."""
        table = self.vertex_table and zlib.crc32(self.vertex_table.data)
        return self.key, self.checksum, self.options, table

    @property
    def keywords(self) -> dict[str, Any]:
        """All that was chosen about its reading."""
        return self.given | ({"vertex_table": self.vertex_table.name} if self.vertex_table else {})

    @property
    def python(self) -> str:
        keywords = self.keywords
        if self.is_converted and not keywords:
            return self.expression
        arguments = [self.expression, *(f"{name}={value!r}" for name, value in keywords.items())]
        return f"cs.{'as_graph' if self.file is None else 'read_graph'}({', '.join(arguments)})"

    def can_reread(self, options: Mapping[str, Any]) -> bool:
        """A Graph no longer holds what it was read from."""
        return self.file is not None or (
            not self.is_converted and options.keys() <= _OBJECT_OPTIONS
        )

    def with_options(self, **options: Any) -> "Source":
        return replace(self, options=ReadOptions(**merged_options(self.given, options)))

    def read(self, findings: Findings) -> cs.Graph:
        if self.file is not None:
            return read_file(self.file, self.options, findings, self.vertex_table)
        assert self.make is not None
        # The page shows the doubts. A filter that stays is safe among threads, as a context is not.
        warnings.filterwarnings("ignore", category=cs.CyclescopeWarning, module=__name__)
        return cs.as_graph(self.make(), **self.given)

    @property
    def given(self) -> dict[str, Any]:
        """The options that are set, as the library's keywords."""
        options = vars(self.options) | {"types": dict(self.options.types or ()) or None}
        return {name: value for name, value in options.items() if value is not None}
