"""One HTML file with the answer, its plots and its settings, which opens with no network."""

import html
from dataclasses import replace
from typing import Any

import holoviews as hv
import pandas as pd
from bokeh.embed import components
from bokeh.resources import Resources

import cyclescope as cs

from ..answers.options import in_page
from ..answers.wording import table_cells
from ..plots import plot_race
from ..plots.network import network_figure
from ..session.spotlight import Spotlight
from ..session.state import Answer, State
from .answers import headline, plots_of, sentence, table_of, with_comparison
from .parts import STYLESHEET, escaped
from .picture import background, foreground, lit_route

_MOST_ROWS = 5000
_PAGE = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><title>Cyclescope: {title}</title>
<style>{style}
body {{ font-family: sans-serif; max-width: 820px; margin: 2em auto;
  --line: #ccc; --tint: #eee }}</style>
{library}</head><body>
<h1>{title}</h1><p>{summary}</p><p class="text">{headline}</p>
<p class="text total">{sentence}</p>
{doubts}{drawing}{plots}{table}
<h2>Settings</h2>{settings}
<h2>How the graph was read</h2><ul>{notes}</ul>
<h2>In Python</h2><div class="text code">{code}</div>
{script}</body></html>
"""


def as_report(
    state: State, answer: Answer, settings: dict[str, Any], code: str, lit: Spotlight | None = None
) -> str:
    instance, scene = answer.instance, answer.instance.opened.scene
    route, caption = [], ""
    if lit and lit.routes and lit.scene.graph is scene.graph:
        scene, route, caption = lit.scene, lit_route(lit), lit.caption
    below, above = background(state, scene, instance, bool(route)), foreground(state, scene, route)
    figure = network_figure(below.marks | above.marks, height=520, sizing_mode="stretch_width")
    captions = filter(None, [below.text, caption, above.text])
    beside, race = state.beside, state.answers.get("race")
    plots = plots_of(answer, beside=beside)
    if race and race.status.is_finished and _is_of_one_question(race, answer):
        plots.append(plot_race(race.result.to_frame()))
    javascript, boxes = components([figure, *(hv.render(plot, backend="bokeh") for plot in plots)])
    table = with_comparison(table_of(answer), answer, beside)
    cut = (
        f"<p>The first {_MOST_ROWS:,} of {len(table):,} rows.</p>"
        if len(table) > _MOST_ROWS
        else ""
    )
    status = replace(answer.status, is_out_of_date=not state.is_up_to_date(answer))
    doubts = instance.graph.doubts
    notes = [note for note in instance.graph.notes if note not in map(str, doubts)]
    return _PAGE.format(
        title=escaped(instance.title),
        style=STYLESHEET,
        library=Resources(mode="inline", components=["bokeh", "bokeh-gl"]).render_js(),
        summary=escaped(f"{instance.summary}. {scene.caption}"),
        headline=headline(answer, status),
        sentence=escaped(sentence(answer)),
        doubts="".join(
            f'<p class="text caution"><b>In doubt.</b> {escaped(in_page(str(doubt)))}</p>'
            for doubt in doubts
        ),
        drawing=boxes[0] + "".join(f'<p class="text">{escaped(text)}</p>' for text in captions),
        plots="".join(f"<div>{box}</div>" for box in boxes[1:]),
        table=_table(table.head(_MOST_ROWS), not isinstance(answer.result, cs.Estimates)) + cut,
        settings=_table(
            pd.DataFrame(
                [(k, str(v)) for k, v in settings.items() if k != "doubts"],
                columns=["setting", "value"],
            ),
            True,
        ),
        notes="".join(f"<li>{escaped(in_page(note))}</li>" for note in notes),
        code=html.escape(code),
        script=javascript,
    )


def _is_of_one_question(race: Answer, answer: Answer) -> bool:
    question = replace(race.question, method=answer.question.method)
    return (race.instance, question) == (answer.instance, answer.question)


def _table(frame: pd.DataFrame, is_exact: bool) -> str:
    return pd.DataFrame(table_cells(frame, is_exact), columns=frame.columns).to_html(
        index=False, border=0
    )
