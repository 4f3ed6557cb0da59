"""What the search asks of a heuristic."""

from collections.abc import Sequence

from native_engine.core.engine import Engine
from native_engine.learning.nogood import Nogood
from native_engine.search.values import Values


class Heuristic:
    """`order` lists every variable, and breaks ties."""

    def __init__(self, engine: Engine, values: Values, order: Sequence[int]) -> None:
        self.engine = engine
        self.store = engine.store
        self.values = values

    def decide(self) -> int:
        """An undecided literal, or TRUE once every variable is fixed."""
        raise NotImplementedError

    def on_conflict(self, nogood: Nogood) -> None:
        """Called after the analysis, before the trail is undone."""

    def on_backtrack(self, level: int) -> None:
        """Called whenever the search has gone back."""

    def on_restart(self) -> None:
        """Called at the root, between two runs."""
