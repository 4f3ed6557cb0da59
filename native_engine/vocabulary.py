"""Translates between the shared atoms and one engine's literals."""

from cpmodel.flat.atoms import EQ, GT, LE, Atom
from native_engine.core.codes import FALSE, TRUE
from native_engine.core.engine import Engine


class Vocabulary:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._store = engine.store
        self._on_intervals: dict[tuple[int, int], int] = {}

    def literal(self, atom: Atom | None) -> int:
        """At the root only, since the literal may have to be defined. No atom is TRUE."""
        if atom is None:
            return TRUE
        x, op, value = atom
        if op >= LE:
            return self._store.rung(2 * x, value + 1) ^ (op == LE)
        if self._store.count[x]:
            return self._store.value_literal(2 * x, value) ^ (op != EQ)
        if (x, value) not in self._on_intervals:
            self._on_intervals[x, value] = self._define(x, value)
        return self._on_intervals[x, value] ^ (op != EQ)

    def atom(self, literal: int) -> Atom:
        store, positive = self._store, literal & ~1
        x, bound = store.slot_of[positive] >> 1, store.bound_of[positive]
        atom = Atom(x, GT, bound - 1) if store.stronger[positive] >= 0 else Atom(x, EQ, bound)
        return ~atom if literal & 1 else atom

    def _define(self, x: int, value: int) -> int:
        at_least, at_most = self._store.rung(2 * x, value), self._store.rung(2 * x + 1, -value)
        if FALSE in (at_least, at_most):
            return FALSE
        if TRUE in (at_least, at_most):
            return at_least ^ at_most
        equal = self._store.new_value_literal(x, value)
        self._engine.add_clause([equal ^ 1, at_least])
        self._engine.add_clause([equal ^ 1, at_most])
        self._engine.add_clause([equal, at_least ^ 1, at_most ^ 1])
        return equal
