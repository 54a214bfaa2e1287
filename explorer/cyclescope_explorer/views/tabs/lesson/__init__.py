"""How the sieve works, one group of vertices at a time, on a graph small enough to follow."""

from .sketch import Sketch
from .tab import LessonTab

__all__ = ["LessonTab", "Sketch"]
