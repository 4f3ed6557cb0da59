"""Conflict-driven search: propagate, then learn from the failure, restart or decide."""

from collections.abc import Iterator

from native_engine.core.codes import (
    BINARY,
    CLAUSE,
    DECISION,
    EXHAUSTED,
    IMPLIED,
    PAUSED,
    SOLVED,
    TRUE,
)
from native_engine.core.engine import Engine
from native_engine.learning.analysis import Analysis
from native_engine.learning.deletion import Deletion
from native_engine.learning.outbox import Outbox
from native_engine.search.variables.heuristic import Heuristic

_OVERRUN = 4  # how many budgets a search may spend while it waits for a restart


class Search:
    def __init__(
        self, engine: Engine, heuristic: Heuristic, runs: Iterator[int], outbox: Outbox
    ) -> None:
        self.engine = engine
        self.store = engine.store
        self.heuristic = heuristic
        self.runs = runs
        self.outbox = outbox
        self.analysis = Analysis(engine)
        self.deletion = Deletion(engine.store, engine.clauses)
        self.gamble = TRUE  # a literal to decide before all others, until the next restart
        self.conflicts = self.decisions = self.restarts = 0
        self.next_restart = next(runs)

    def run(self, budget: int) -> int:
        """Search on. It pauses at the first restart after `budget` steps, or without one later."""
        engine = self.engine
        start = engine.work()
        while engine.work() - start < _OVERRUN * budget:
            if not engine.propagate():
                if not self._learn():
                    return EXHAUSTED
            elif self.conflicts >= self.next_restart:
                self._restart()
                if engine.work() - start >= budget:
                    break
            elif not self._decide():
                return SOLVED
        return PAUSED

    def backtrack(self, level: int) -> None:
        self.engine.backtrack(level)
        self.heuristic.on_backtrack(level)

    def _decide(self) -> bool:
        self.deletion.reduce_if_due()
        literal = self.gamble if self.store.truth[self.gamble] == 0 else self.heuristic.decide()
        if literal == TRUE:
            return False
        self.decisions += 1
        self.store.open_level()
        return self.store.set_literal(literal, DECISION, 0)

    def _learn(self) -> bool:
        """Jump back to where the new clause propagates. False if the root itself has failed."""
        engine, analysis = self.engine, self.analysis
        self.conflicts += 1
        if engine.refuted or not analysis.blame_failure():
            engine.refuted = True
            return False
        analysis.derive_clause()
        self.heuristic.on_conflict(analysis.nogood)
        self.backtrack(analysis.backjump)
        self.outbox.offer(analysis.literals, analysis.size, analysis.lbd)
        asserted = analysis.literals[0]
        if analysis.size == 1:
            return self.store.set_literal(asserted, DECISION, 0)
        clause = engine.clauses.add(self.store, analysis.literals, analysis.size, analysis.lbd)
        if clause == BINARY:
            return self.store.set_literal(asserted, IMPLIED, analysis.literals[1] ^ 1)
        return self.store.set_literal(asserted, CLAUSE, clause)

    def _restart(self) -> None:
        self.backtrack(0)
        self.restarts += 1
        self.gamble = TRUE
        self.next_restart = self.conflicts + next(self.runs)
        self.heuristic.on_restart()
