"""The native engine as an external propagator. PySAT calls the public methods."""

from encoders.formula import TRUE
from encoders.lazy.mirror import Mirror
from native_engine.core.codes import DECISION
from native_engine.core.engine import Engine


class Bridge:
    """The store follows the SAT solver level by level.

    After a failure the store stands still, and `failure` is offered as a clause until the SAT
    solver has left the level where it arose.
    """

    def __init__(self, engine: Engine) -> None:
        engine.keeps_root_events = True
        self.engine = engine
        self.store = engine.store
        self.mirror = Mirror(engine)
        self.failure: list[int] = []
        self.facts: list[int] = []  # fixed above the root: the store must get them again
        self.marks: list[tuple[int, int]] = []  # for each level left: told_count and reported
        self.reported = 0  # the first event that the SAT solver has not been offered

    def on_assignment(self, sat: int, fixed: bool = False) -> None:
        self.mirror.hold(sat, fixed)
        if fixed and self.marks:
            self.facts.append(sat)
        self._apply(sat)

    def on_new_level(self) -> None:
        # The SAT solver may decide before it has asked for a fixed point. What we find now is
        # reported a level late, and so again after each return to this level.
        self.marks.append((self.mirror.told_count, self.reported))
        if self._settle():
            self.store.open_level()

    def on_backtrack(self, level: int) -> None:
        if level >= len(self.marks):
            return
        told, self.reported = self.marks[level]
        del self.marks[level:]
        self.mirror.forget(told)
        if level < self.store.level:
            self.engine.backtrack(level)
            self.failure = []
        for sat in self.facts:
            self._apply(sat)
        if level == 0:
            self.facts.clear()

    def propagate(self) -> list[int]:
        implied = []
        if self._settle():
            for event in range(self.reported, self.store.size):
                sat = self.mirror.news(event)
                if sat:
                    implied.append(sat)
            self.reported = self.store.size
        return implied

    def provide_reason(self, sat: int) -> list[int]:
        return self.mirror.reason(sat)

    def check_model(self, model: list[int]) -> bool:
        """The store keeps the model's bounds until the next solve. Some may not be fixed yet."""
        for sat in model:
            self.mirror.hold(sat, False)
            self._apply(sat)
        return self._settle()

    def add_clause(self) -> list[int]:
        return self.failure

    def decide(self) -> int:
        return 0

    def _apply(self, sat: int) -> None:
        if not self.failure and not self.store.set_literal(self.mirror.native(sat), DECISION, sat):
            self._fail()

    def _settle(self) -> bool:
        if not self.failure and not self.engine.propagate():
            self._fail()
        return not self.failure

    def _fail(self) -> None:
        # To PySAT an empty list means "no clause", so every failure includes the false literal.
        self.failure = [-TRUE] if self.store.level == 0 else [*self.mirror.conflict(), -TRUE]
