"""Spares a server the work that Bokeh would repeat for every visitor.

A page has some 250 models of 50 properties each, most of them left at their defaults. Bokeh walks
them several times, and at every look it works out each default anew, and validates it.
"""

import gc
from collections.abc import Callable
from typing import Any

import panel as pn
from bokeh.core.property.descriptors import PropertyDescriptor
from bokeh.core.property.singletons import UndefinedType
from bokeh.core.property.wrappers import PropertyValueDict, PropertyValueList
from bokeh.settings import settings

_IMMUTABLE = (type(None), bool, int, float, str, UndefinedType)
_CONTAINERS = (PropertyValueList, PropertyValueDict)
_OBJECTS_BETWEEN_COLLECTIONS = 20_000

GetDefault = Callable[[Any, Any], Any]


def patch_bokeh() -> None:
    """It changes the whole process, so it is only for one that is Cyclescope's own."""
    settings.perform_document_validation = settings.perform_error_diagnostics = False
    descriptor: Any = PropertyDescriptor
    descriptor._get_default = cached_by_class(descriptor._get_default)
    _spare_short_lived_objects()


def _spare_short_lived_objects() -> None:
    """Make fewer of them, and look for them less often."""
    for name, parameter in pn.viewable.Viewable.param.objects(instance=False).items():
        # Each component would copy them all, in case it should alter their bounds or the like.
        parameter.per_instance = name == "name"
    gc.freeze()  # The libraries stay for good, so no collection need walk them.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


def cached_by_class(original: GetDefault) -> GetDefault:
    """Bokeh's look-up of a default, done once for each class if it is immutable or empty."""
    known: dict[tuple[type, str], object] = {}
    empty: dict[tuple[type, str], type] = {}

    def get_default(self: Any, model: Any) -> Any:
        held, key = model._unstable_default_values, (type(model), self.name)
        if self.name in (model.themed_values() or ()):
            return original(self, model)
        if self.name in held:
            return held[self.name]
        if key in known:
            return known[key]
        if key in empty:
            container = held[self.name] = empty[key]()
            container._register_owner(model, self)
            return container
        value = original(self, model)
        if isinstance(value, _IMMUTABLE) and not self.has_unstable_default(model):
            known[key] = value
        elif type(value) in _CONTAINERS and not value and self.name in held:
            empty[key] = type(value)
        return value

    return get_default
