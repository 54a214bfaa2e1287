"""Spares a server the work that Bokeh would repeat for every visitor.

A page has some 300 models of 50 properties each, which Bokeh walks several times. At every look it
works out each default anew, and validates it. That was a third of what a visitor cost.
"""

import gc
from typing import Any

from bokeh.core.property.descriptors import PropertyDescriptor
from bokeh.core.property.singletons import UndefinedType
from bokeh.settings import settings

_IMMUTABLE = (type(None), bool, int, float, str, UndefinedType)
_UNKNOWN = object()
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


def economise() -> None:
    """It changes the whole process, so it is only for one that is Cyclescope's own."""
    settings.perform_document_validation = False
    for name, quicker in shortcuts().items():
        setattr(PropertyDescriptor, name, quicker)
    gc.freeze()  # The libraries stay for good, so no collection need walk them.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


def shortcuts() -> dict[str, Any]:
    """Methods for Bokeh's descriptors, which remember what holds for a whole class of models."""
    bokehs: dict[str, Any] = dict(vars(PropertyDescriptor))
    if not bokehs.keys() >= {"_get_default", "has_unstable_default"}:
        return {}  # Another version of Bokeh is only slower.
    unstable: dict[tuple[type, str], bool] = {}
    defaults: dict[tuple[type, str], object] = {}

    def has_unstable_default(self: Any, model: Any) -> bool:
        if (key := (type(model), self.name)) not in unstable:
            unstable[key] = bokehs["has_unstable_default"](self, model)
        return unstable[key]

    def get_default(self: Any, model: Any) -> Any:
        if self.name in (vars(model).get("__themed_values__") or ()):
            return bokehs["_get_default"](self, model)
        value = defaults.get(key := (type(model), self.name), _UNKNOWN)
        if value is _UNKNOWN:
            value = bokehs["_get_default"](self, model)
            if isinstance(value, _IMMUTABLE) and not self.has_unstable_default(model):
                defaults[key] = value
        return value

    return {"_get_default": get_default, "has_unstable_default": has_unstable_default}
