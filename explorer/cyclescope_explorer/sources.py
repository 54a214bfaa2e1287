"""Where a graph comes from, and how Python would get it again."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import cyclescope as cs
from cyclescope.readers import File, load, read_file
from cyclescope.readers.document import Findings, ReadOptions
from cyclescope.samples import catalogue

FIRST_SAMPLE = "les-miserables"
_IO = "import io"


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    python: str
    make: Callable[[], cs.Graph] | None = None
    file: File | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    vertex_table: File | None = None
    imports: str = ""  # What `python` needs besides Cyclescope.
    about: str = ""
    length: int | None = None
    address: dict[str, str] = field(default_factory=dict)
    """What a link must hold to bring the graph back. Empty for a file."""

    @classmethod
    def of_sample(cls, name: str) -> "Source":
        if name not in catalogue():
            cs.sample_graph(name)
        sample = catalogue()[name]
        return cls(
            sample.title,
            f"cs.sample_graph({name!r})",
            lambda: cs.sample_graph(name),
            about=f"{sample.notice} Source: {sample.source}",
            length=sample.length,
            address={"sample": name},
        )

    @classmethod
    def of_object(cls, obj: object) -> "Source":
        graph = cs.as_graph(obj)
        return cls("Your graph", "cs.as_graph(your_graph)", lambda: graph)

    @classmethod
    def of_file(
        cls, file: File, options: ReadOptions | None = None, vertex_table: File | None = None
    ) -> "Source":
        options = options or ReadOptions()
        keywords = vars(options) | {"vertex_table": vertex_table and vertex_table.name}
        arguments = [repr(file.name), *(f"{k}={v!r}" for k, v in keywords.items() if v is not None)]
        python = f"cs.read_graph({', '.join(arguments)})"
        return cls(file.name, python, file=file, options=options, vertex_table=vertex_table)

    @classmethod
    def of_text(cls, text: str, options: ReadOptions | None = None) -> "Source":
        source = cls.of_file(File("Typed edges", text.encode("utf-8", "replace")), options)
        return replace(
            source,
            python=source.python.replace("'Typed edges'", f"io.StringIO({text!r})", 1),
            imports=_IO,
        )

    @classmethod
    def of_path(cls, path: str, options: ReadOptions, vertex_table: str | None) -> "Source":
        return cls.of_file(
            load(path), options, None if vertex_table is None else load(vertex_table)
        )

    def reread(self, options: ReadOptions, vertex_table: File | None) -> "Source":
        assert self.file is not None
        if self.imports == _IO and vertex_table is None:
            return self.of_text(self.file.data.decode(), options)
        return self.of_file(self.file, options, vertex_table)

    def read(self, findings: Findings) -> cs.Graph:
        if self.file is not None:
            return read_file(self.file, self.options, findings, self.vertex_table)
        assert self.make is not None
        return self.make()
