"""A question, as the app and the command line put it, and the library's terms for it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import cyclescope as cs
from cyclescope import for_apps

from .fields import CONDITIONS, EDGES, FIELDS, VERTEX, VERTICES, Fields
from .modes import COMMAND_MODES, Mode
from .unsigned import without_unsigned, without_unsigned_in_python

if TYPE_CHECKING:
    from cyclescope.for_apps import Controls, Query


@dataclass(frozen=True)
class Question(Fields):
    @property
    def kind(self) -> Mode:
        return COMMAND_MODES[self.mode]

    @property
    def can_be_estimated(self) -> bool:
        return self.kind.has_estimate and self.weight is None

    def given(self, names: tuple[str, ...]) -> dict[str, Any]:
        """Those of these fields that are set."""
        return {name: value for name in names if (value := getattr(self, name)) is not None}

    def for_mode(self, mode: str) -> Question:
        """The same cycles, with all their conditions, asked in another mode."""
        shared = {"through", "source", "target", "sign"} & {*COMMAND_MODES[mode].fields}
        own = self.given((*CONDITIONS, *shared))
        if "sign" in own or "signs_in" in own:
            own |= self.given(("skip_unsigned",))
        if self.through is not None and "through" not in own:
            own["all_of"] = tuple(dict.fromkeys((self.through, *own.get("all_of", ()))))
        return Question(mode, self.max_length, self.oriented, **own)

    def has_arrows(self, graph: cs.Graph) -> bool:
        """Time order gives even undirected edges a way round."""
        return bool(graph.directed or (self.time is not None and not self.any_order))

    def longest(self, graph: cs.Graph) -> int:
        """The greatest length that it asks for."""
        return self.max_length or max(graph.n_vertices - self.kind.paths, 1)

    def keywords(self) -> dict[str, Any]:
        """For the mode's function, but for its controls."""
        for name in self.kind.required:
            if getattr(self, name) is None:
                raise cs.CyclescopeError(FIELDS[name].missing)
        keywords = self.given(self.kind.fields)
        keywords |= {end: own for end, own in self._ends().items() if end in keywords}
        if self.sign is not None:
            keywords |= {k: v for k, v in self.kind.with_sign.items() if k not in keywords}
        if own := self._conditions():  # Then those that have a keyword read better beside them.
            short = {name: keywords.pop(name) for name in CONDITIONS if name in keywords}
            keywords["where"] = cs.Where(**own, **short)
        return keywords | ({"oriented": True} if self.oriented else {})

    def _ends(self) -> dict[str, Any]:
        """To the library, a tuple is one name."""
        ends = self.given(("source", "target")).items()
        return {end: list(own) if isinstance(own, tuple) else own for end, own in ends}

    def _conditions(self) -> dict[str, Any]:
        """The arguments of a `Where`, for those that the mode's function has no keyword for."""
        own = self.given(tuple(name for name in CONDITIONS if name not in self.kind.fields))
        if own.pop("any_order", None):
            own["ordered"] = False
        if self.negative and self.positive:
            raise cs.CyclescopeError("Nothing is both negative and positive.")
        for name, sign in (("negative", -1), ("positive", 1)):
            if own.pop(name, None):
                own["sign"] = (own.pop("signs_in", "weight"), sign)
        return own

    def query(self) -> Query:
        kind, own, ends = self.kind, self.keywords(), self._ends()
        where = for_apps.joined(
            own.get("where"), **self.given(("through", "chordless", "time", "window"))
        )
        shortest = self.max_length if kind.is_matrix else self.min_length
        return for_apps.Query(
            self.max_length, where, 1 if shortest is None else shortest, kind.paths,
            ends.get("source"), ends.get("target"),
            self.oriented, self.weight, self.sign, bool(self.skip_unsigned), kind.tally, self.label,
        )  # fmt: skip

    @property
    def _skips_beforehand(self) -> bool:
        """Whether unsigned edges are to go, and the mode's function has no keyword for that."""
        has_keyword = "skip_unsigned" in self.kind.fields
        return bool(self.skip_unsigned) and self.signs_in is not None and not has_keyword

    @property
    def drops_unsigned(self) -> bool:
        """Whether they then leave the graph first. A count of rings needs them in it."""
        return self._skips_beforehand and not (self.rings and self.kind.gives_counts)

    def ask(self, graph: cs.Graph, controls: Controls) -> Any:
        options: dict[str, Any] = {"method": self.method, "time_limit": self.time_limit}
        options = vars(controls) | options
        if self.drops_unsigned:
            graph = without_unsigned(graph, self.query())
        elif self._skips_beforehand:
            return for_apps.count(graph, self.query(), for_apps.Controls(**options))
        return self.kind.function(graph, self.max_length, **self.keywords(), **options)

    def ask_timed(self, graph: cs.Graph, max_length: int, controls: Controls) -> cs.Counts:
        """The same question for a timed run, which sets the length and the method."""
        timed, listener = self.kind.timed, controls.progress
        assert timed is not None
        if listener is not None:
            controls = replace(
                controls, progress=lambda p: listener(replace(p, result=timed(p.result)))
            )
        return timed(
            replace(self, max_length=max_length, method=controls.method).ask(graph, controls)
        )

    def forecast(
        self, graph: cs.Graph, controls: Controls, of_every_method: bool = False
    ) -> dict[str, float]:
        """Each method's expected seconds, quickest first. Empty where there is no forecast."""
        query = self.query()
        if not self.kind.is_exact:
            return {}
        asked = (graph, query, replace(controls, method=self.method), of_every_method)
        if self.kind.compares:
            own = {k: v for k, v in self.keywords().items() if k in ("samples", "model")}
            return for_apps.forecast_comparison(*asked, **own)
        return for_apps.forecast_query(*asked)

    def named_as_in(self, graph: cs.Graph) -> Question:
        """The page holds names as text. This has the graph's own, such as numbers."""
        names = {str(name): name for name in graph.names}

        def spelled(own: Any) -> Any:
            return tuple(map(spelled, own)) if isinstance(own, tuple) else names.get(own, own)

        naming = tuple(n for n, own in FIELDS.items() if own.holds in (VERTEX, VERTICES, EDGES))
        return replace(self, **{name: spelled(own) for name, own in self.given(naming).items()})

    def python(self, graph: cs.Graph, target: str) -> list[str]:
        """The lines that ask it of a variable named `graph`, and leave the answer in `target`."""
        named = self.named_as_in(graph)
        method = {"method": self.method} if self.method != "auto" else {}
        if self._skips_beforehand and not self.drops_unsigned:
            usual = vars(for_apps.Query())
            own = {k: v for k, v in vars(named.query()).items() if v != usual[k]}
            query, controls = _call("for_apps.Query", **own), _call("for_apps.Controls", **method)
            call = _call("for_apps.count", "graph", query, controls)
            return ["from cyclescope import for_apps", f"{target} = {call}"]
        before = without_unsigned_in_python(self.query()) if self.drops_unsigned else []
        function = f"cs.{self.kind.function_name}"
        call = _call(function, "graph", repr(self.max_length), **named.keywords(), **method)
        return [*before, f"{target} = {call}"]


def _call(function: str, /, *arguments: str, **keywords: Any) -> str:
    texts = (f"{k}={'cs.' * (k == 'where')}{value!r}" for k, value in keywords.items())
    return f"{function}({', '.join([*arguments, *texts])})"
