"""What visitors share, what they never do, and that the server's patch of Bokeh changes nothing."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from bokeh.core.property.descriptors import PropertyDescriptor, UnsetValueError
from bokeh.document import Document
from bokeh.models import Div, GlyphRenderer
from bokeh.themes import built_in_themes

from cyclescope_explorer.serving.bokeh_patches import cached_by_class
from cyclescope_explorer.session.jobs import Job, Resources
from cyclescope_explorer.session.shared_cache import FOR_GOOD, SharedCache
from cyclescope_explorer.session.sources import Source
from cyclescope_explorer.session.state import State
from cyclescope_explorer.views.shell import Session
from sessions import opened


def visit(resources, source, **settings):
    state = opened(source, State(resources), **{"max_length": 5} | settings)
    return state.instance.opened.scene, state.answers["counts"].result


def test_visitors_share_a_sample_and_its_opening_counts_but_only_for_the_same_question():
    resources = Resources()
    scene, counts = visit(resources, Source.of_sample("petersen"))
    same_scene, same_counts = visit(resources, Source.of_sample("petersen"))
    assert scene is same_scene and counts is same_counts and counts[5] == 12
    assert visit(resources, Source.of_sample("petersen"), oriented=True)[1][5] == 24
    assert visit(resources, Source.of_sample("petersen"), cuts=(scene.names[:2],))[1][5] == 8
    directed = Source.of_sample("petersen").with_options(directed=True)
    assert visit(resources, directed)[0].graph.directed


def test_a_file_is_shared_only_if_the_server_shows_it_to_all():
    teachers, pupils = Source.of_text("a b\nb c\nc a"), Source.of_text("a b\nb c\nc d\nd a")
    resources = Resources(shared_cache=SharedCache(teachers))
    assert visit(resources, teachers)[1] is visit(resources, teachers)[1]
    first, second = visit(resources, pupils), visit(resources, pupils)
    assert first[0] is not second[0] and first[1] is not second[1]
    assert list(first[1].values()) == [0, 0, 0, 1, 0]


def test_those_who_arrive_together_wait_for_one_of_them():
    shared_cache, source, made, together = (
        SharedCache(),
        Source.of_sample("grid"),
        [],
        threading.Barrier(6),
    )

    def make():
        threading.Event().wait(0.1)
        made.append(object())
        return made[-1]

    def arrive(_):
        together.wait()
        return shared_cache.get(source, "it", make, lambda _: FOR_GOOD, lambda: None)

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(arrive, range(6))) == made * 6


def test_what_one_visitor_stopped_is_not_passed_on():
    resources = Resources()
    instance = opened(Source.of_sample("petersen"), State(resources)).instance
    stopped = Job(resources)
    stopped.cancel.set()
    assert instance.shared("it", lambda: "cut short", stopped) == "cut short"
    assert instance.shared("it", lambda: "whole", Job(resources)) == "whole"


def cache_defaults(monkeypatch):
    cached = cached_by_class(PropertyDescriptor._get_default)
    monkeypatch.setattr(PropertyDescriptor, "_get_default", cached)


def test_cached_defaults_give_every_model_the_values_that_bokeh_would(monkeypatch):
    session, document = Session(), Document(theme=built_in_themes["dark_minimal"])
    opened(Source.of_sample("factions"), session.state, max_length=4)
    document.add_root(session.view("page").get_root(document))

    def sent():
        models = list(document.models)
        values = [model.properties_with_values(include_undefined=True) for model in models]
        references = [sorted(other.id for other in model.references()) for model in models]
        return repr(values), references, repr(document.to_json(deferred=False))

    wanted = sent()
    cache_defaults(monkeypatch)
    assert sent() == sent() == wanted


def test_with_cached_defaults_each_model_has_empty_lists_of_its_own(monkeypatch):
    cache_defaults(monkeypatch)
    first, second, third = Div(), Div(), Div()
    changes = []
    second.on_change("css_classes", lambda attr, old, new: changes.append(list(new)))
    second.css_classes.append("wide")
    assert changes == [["wide"]]
    assert (first.css_classes, second.css_classes, third.css_classes) == ([], ["wide"], [])


def test_with_cached_defaults_a_required_value_is_still_missed(monkeypatch):
    cache_defaults(monkeypatch)
    for renderer in (GlyphRenderer(), GlyphRenderer()):
        with pytest.raises(UnsetValueError):
            _ = renderer.glyph
        with pytest.raises(UnsetValueError):
            renderer.properties_with_values(include_defaults=False)
