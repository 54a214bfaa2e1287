"""The explorer's views. A new tab is a module with a `Tab`, and an entry here."""

from .counts_tab import CountsTab
from .experiment_tabs import CrossoverTab, SeriesTab
from .file_tab import FileTab
from .lesson_tab import LessonTab
from .tab import Tab
from .timed_tabs import GrowthTab, RaceTab

TABS: tuple[type[Tab], ...] = (
    CountsTab,
    GrowthTab,
    RaceTab,
    SeriesTab,
    CrossoverTab,
    LessonTab,
    FileTab,
)
