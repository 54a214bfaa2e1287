"""The boxes that a page is laid out in. `assets/frame.css` gives each its place, by its name."""

from typing import Any

from .parts import asset, column

_STYLESHEET = asset("frame.css")


def part(name: str, *contents: Any) -> Any:
    return column(*contents, css_classes=name.split(), stylesheets=[_STYLESHEET])
