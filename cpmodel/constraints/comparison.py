"""Constraints that compare the members of a list with each other."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from cpmodel.expressions import OPERATORS, Assignment, Exprs, evaluate_all


@dataclass(slots=True)
class AllDifferent:
    items: Exprs
    exempt: frozenset[int] = frozenset()

    def holds(self, assignment: Assignment) -> bool:
        values = [v for v in evaluate_all(self.items, assignment) if v not in self.exempt]
        return len(set(values)) == len(values)


@dataclass(slots=True)
class DistinctLists:
    lists: Sequence[Exprs]
    exempt: frozenset[tuple[int, ...]] = frozenset()

    def holds(self, assignment: Assignment) -> bool:
        tuples = [tuple(evaluate_all(items, assignment)) for items in self.lists]
        counted = [values for values in tuples if values not in self.exempt]
        return len(set(counted)) == len(counted)


@dataclass(slots=True)
class AllEqual:
    items: Exprs
    exempt: frozenset[int] = frozenset()

    def holds(self, assignment: Assignment) -> bool:
        return len(set(evaluate_all(self.items, assignment)) - self.exempt) <= 1


@dataclass(slots=True)
class Ordered:
    """`items[i] + lengths[i]` compares by `op` with `items[i + 1]`."""

    items: Exprs
    lengths: Exprs
    op: str

    def holds(self, assignment: Assignment) -> bool:
        values = evaluate_all(self.items, assignment)
        steps = zip(pairwise(values), evaluate_all(self.lengths, assignment), strict=True)
        return all(OPERATORS[self.op].apply(a + length, b) for (a, b), length in steps)


@dataclass(slots=True)
class Lex:
    lists: Sequence[Exprs]
    op: str

    def holds(self, assignment: Assignment) -> bool:
        words = [evaluate_all(items, assignment) for items in self.lists]
        return all(OPERATORS[self.op].apply(a, b) for a, b in pairwise(words))


@dataclass(slots=True)
class Precedence:
    """Each of `values` first occurs after the one before it. If `covered`, all of them occur."""

    items: Exprs
    values: Sequence[int]
    covered: bool = False

    def holds(self, assignment: Assignment) -> bool:
        word = evaluate_all(self.items, assignment)
        if self.covered and not set(self.values) <= set(word):
            return False
        return all(a in word[: word.index(b)] for a, b in pairwise(self.values) if b in word)
