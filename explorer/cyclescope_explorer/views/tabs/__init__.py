"""The tabs of the workspace. A new tab is a module with a `Tab`, and an entry here."""

from .counts import CountsTab
from .experiments import CrossoverTab, SeriesTab
from .file import FileTab
from .lesson import LessonTab
from .tab import Tab
from .timed import GrowthTab, RaceTab

TABS: tuple[type[Tab], ...] = (
    CountsTab,
    GrowthTab,
    RaceTab,
    SeriesTab,
    CrossoverTab,
    LessonTab,
    FileTab,
)
