"""Spares a server the work that Bokeh and Panel would repeat for every visitor.

A page has some 250 models of 50 properties each, most of them left at their defaults. Bokeh walks
them several times, and at every look it works out each default anew, and validates it.
"""

import gc
from collections.abc import Callable
from typing import Any

import panel as pn
from bokeh.core.has_props import HasProps
from bokeh.core.property.descriptors import PropertyDescriptor
from bokeh.core.property.singletons import UndefinedType
from bokeh.core.property.wrappers import PropertyValueDict, PropertyValueList
from bokeh.model import util
from bokeh.settings import settings
from panel.io.resources import Resources

_IMMUTABLE = (type(None), bool, int, float, str, UndefinedType)
_CONTAINERS = (PropertyValueList, PropertyValueDict)
_UNKNOWN = object()
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


def patch_bokeh() -> None:
    """It changes the whole process, so it is only for one that is Cyclescope's own."""
    settings.perform_document_validation = settings.perform_error_diagnostics = False
    for owner, name, quicker in SHORTCUTS:
        if hasattr(owner, name):  # A version without it is only slower.
            setattr(owner, name, quicker(getattr(owner, name)))
    for name, parameter in pn.viewable.Viewable.param.objects(instance=False).items():
        # Each component would copy them all, in case it should alter their bounds or the like.
        parameter.per_instance = name == "name"
    gc.freeze()  # The libraries stay for good, so no collection need walk them.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


def _themed(model: Any) -> Any:
    return vars(model).get("__themed_values__") or {}


def _held(model: Any) -> set[str]:
    """The properties whose values are the model's own, and not its class's."""
    return {*model._property_values, *model._unstable_default_values, *_themed(model)}


def _stability_by_class(bokehs: Any) -> Any:
    known: dict[tuple[type, str], bool] = {}

    def has_unstable_default(self: Any, model: Any) -> bool:
        if (key := (type(model), self.name)) not in known:
            known[key] = bokehs(self, model)
        return known[key]

    return has_unstable_default


def _defaults_by_class(bokehs: Any) -> Any:
    known: dict[tuple[type, str], object] = {}
    empty: dict[tuple[type, str], type] = {}

    def get_default(self: Any, model: Any) -> Any:
        held, key = model._unstable_default_values, (type(model), self.name)
        if self.name in _themed(model):
            return bokehs(self, model)
        if self.name in held:
            return held[self.name]
        if key in empty:
            container = held[self.name] = empty[key]()
            container._register_owner(model, self)
            return container
        value = known.get(key, _UNKNOWN)
        if value is _UNKNOWN:
            value = bokehs(self, model)
            if isinstance(value, _IMMUTABLE) and not self.has_unstable_default(model):
                known[key] = value
            elif type(value) in _CONTAINERS and not value and self.name in held:
                empty[key] = type(value)
        return value

    return get_default


def _values_that_are_held(bokehs: Any) -> Any:
    def query(self: Any, wanted: Any, *, include_defaults: bool = True, **more: Any) -> Any:
        if include_defaults:
            return bokehs(self, wanted, **more)
        held = _held(self)
        return bokehs(self, lambda p: p.name in held and wanted(p), include_defaults=False, **more)

    return query


def _references_that_are_held(bokehs: Any) -> Any:
    def visit(value: Any, visitor: Any) -> None:
        if not isinstance(value, HasProps):
            bokehs(value, visitor)
            return
        held = _held(value)
        for name in value.properties_with_refs():
            if name in held:
                own = getattr(value, name)
                if type(own) not in _CONTAINERS or own:
                    util.visit_value_and_its_immediate_references(own, visitor)

    return visit


def _files_listed_once(panels: Any) -> Any:
    """Panel asks the disk about each class of component that there is."""
    known: dict[tuple[str, str, str], list[str]] = {}

    def extra_resources(self: Any, resources: list[str], kind: str) -> None:
        if (key := (self.mode, pn.state.rel_path, kind)) not in known:
            panels(self, known.setdefault(key, []), kind)
        resources += [file for file in known[key] if file not in resources]

    return extra_resources


SHORTCUTS: tuple[tuple[object, str, Callable[[Any], Any]], ...] = (
    (PropertyDescriptor, "has_unstable_default", _stability_by_class),
    (PropertyDescriptor, "_get_default", _defaults_by_class),
    (HasProps, "query_properties_with_values", _values_that_are_held),
    (util, "visit_immediate_value_references", _references_that_are_held),
    (Resources, "extra_resources", _files_listed_once),
)
