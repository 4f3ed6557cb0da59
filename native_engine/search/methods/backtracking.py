"""Chronological backtracking with binary branching (Glorian 2019, algorithms 1.6 and 1.7)."""

from typing import Any

from native_engine.core.arrays import flags, grown, ints
from native_engine.core.codes import DECISION
from native_engine.core.engine import Engine
from native_engine.learning.outbox import Outbox
from native_engine.search.methods.method import Method


class Backtracking(Method):
    """When a decision fails, its negation holds on the level above. The branch lists both kinds."""

    def __init__(self, engine: Engine, outbox: Outbox, options: Any) -> None:
        super().__init__(engine, outbox, options)
        self.decision = ints(64)
        self.refuted = flags(64)
        self.length = 0

    def on_decision(self, literal: int) -> None:
        if self.length == len(self.decision):
            self.decision = grown(self.decision, 2 * self.length)
            self.refuted = grown(self.refuted, 2 * self.length)
        self.decision[self.length] = literal
        self.refuted[self.length] = False
        self.length += 1

    def analyse(self) -> int:
        while self.refuted[self.length - 1]:
            self.length -= 1
        self.refuted[self.length - 1] = True
        self.analysis.lbd = self.store.level  # that of the nogood made of all the decisions
        return self.store.level - 1

    def resume(self) -> None:
        self.store.set_literal(self.decision[self.length - 1] ^ 1, DECISION, 0)

    def on_restart(self) -> None:
        self.take_branch()

    def take_branch(self) -> list[tuple[int, bool]]:
        """The (decision, refuted) of the branch that was given up, which is now forgotten."""
        branch = [(self.decision[i], self.refuted[i] != 0) for i in range(self.length)]
        self.length = 0
        return branch
