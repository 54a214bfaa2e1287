"""The tabs of the workspace. A new tab is a module with a `Tab`, and an entry here."""

from .counts import CountsTab
from .crossover import CrossoverTab
from .cycles import CyclesTab
from .file import FileTab
from .lesson import LessonTab
from .ranking import RankingTab
from .series import SeriesTab
from .tab import Tab
from .timed import GrowthTab, RaceTab

TABS: tuple[type[Tab], ...] = (
    CountsTab,
    CyclesTab,
    RankingTab,
    GrowthTab,
    RaceTab,
    SeriesTab,
    CrossoverTab,
    LessonTab,
    FileTab,
)
