"""The compiled classes that call back. Python code cannot override a compiled method."""

from collections.abc import Callable, Iterable

from native_engine.core.codes import SLOW, TRUE
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.learning.nogood import Nogood
from native_engine.search.variables.heuristic import Heuristic
from native_engine.search.variables.setting import Setting

_STEPS_PER_CALL = 1000


class PropagatorHook(Propagator):
    """`run` is given the cause for its changes. They get the generic explanation."""

    def __init__(self, scope: Iterable[int], run: Callable[[int], bool]) -> None:
        super().__init__(scope, SLOW)
        self.run = run
        self.effort = _STEPS_PER_CALL

    def propagate(self, store: Store) -> bool:
        return self.run(self.id)


class HeuristicHook(Heuristic):
    """`choose` gives an undecided literal, or TRUE to leave the decision to `inner`."""

    def __init__(self, setting: Setting, choose: Callable[[], int], inner: Heuristic) -> None:
        super().__init__(setting)
        self.choose = choose
        self.inner = inner

    def decide(self) -> int:
        self.engine.steps += _STEPS_PER_CALL
        literal = self.choose()
        return self.inner.decide() if literal == TRUE else literal

    def on_conflict(self, nogood: Nogood) -> None:
        self.inner.on_conflict(nogood)

    def on_backtrack(self, level: int) -> None:
        self.inner.on_backtrack(level)

    def on_restart(self) -> None:
        self.inner.on_restart()
