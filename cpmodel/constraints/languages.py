"""Constraints given by an automaton. A decision diagram is an automaton without cycles."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from cpmodel.expressions import Assignment, Exprs, evaluate_all

Transitions = Mapping[str, Mapping[int, Sequence[str]]]  # state → value → next states


@dataclass(slots=True)
class Regular:
    """The word is accepted by an automaton, which may be nondeterministic."""

    word: Exprs
    transitions: Transitions
    start: str
    finals: frozenset[str]

    def holds(self, assignment: Assignment) -> bool:
        states = {self.start}
        for value in evaluate_all(self.word, assignment):
            states = {t for s in states for t in self.transitions.get(s, {}).get(value, ())}
        return not states.isdisjoint(self.finals)
