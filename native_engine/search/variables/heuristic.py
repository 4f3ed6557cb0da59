"""What the search asks of a heuristic."""

from native_engine.learning.nogood import Nogood
from native_engine.search.variables.setting import Setting


class Heuristic:
    def __init__(self, setting: Setting) -> None:
        self.engine = setting.engine
        self.store = setting.engine.store
        self.values = setting.values

    def decide(self) -> int:
        """An undecided literal, or TRUE once every variable is fixed."""
        raise NotImplementedError

    def on_conflict(self, nogood: Nogood) -> None:
        """Called after the analysis, before the trail is undone."""

    def on_backtrack(self, level: int) -> None:
        """Called whenever the search has gone back."""

    def on_restart(self) -> None:
        """Called at the root, between two runs."""
