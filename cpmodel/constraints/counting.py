"""Constraints that sum or count."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from cpmodel.constraints.base import Condition
from cpmodel.expressions import Assignment, Exprs, evaluate_all


@dataclass(slots=True)
class Sum:
    items: Exprs
    coefficients: Exprs
    condition: Condition

    def holds(self, assignment: Assignment) -> bool:
        values = evaluate_all(self.items, assignment)
        factors = evaluate_all(self.coefficients, assignment)
        total = sum(factor * value for factor, value in zip(factors, values, strict=True))
        return self.condition.accepts(total, assignment)


@dataclass(slots=True)
class Count:
    items: Exprs
    values: Exprs
    condition: Condition

    def holds(self, assignment: Assignment) -> bool:
        wanted = set(evaluate_all(self.values, assignment))
        count = sum(value in wanted for value in evaluate_all(self.items, assignment))
        return self.condition.accepts(count, assignment)


@dataclass(slots=True)
class NValues:
    items: Exprs
    condition: Condition
    exempt: frozenset[int] = frozenset()

    def holds(self, assignment: Assignment) -> bool:
        distinct = set(evaluate_all(self.items, assignment)) - self.exempt
        return self.condition.accepts(len(distinct), assignment)


@dataclass(slots=True)
class IncreasingNValues:
    """The items never decrease, and the number of their distinct values meets the condition."""

    items: Exprs
    condition: Condition

    def holds(self, assignment: Assignment) -> bool:
        values = evaluate_all(self.items, assignment)
        return self.condition.accepts(len(set(values)), assignment) and values == sorted(values)


@dataclass(slots=True)
class Cardinality:
    """Each value occurs as often as its condition asks. If `closed`, no other value occurs."""

    items: Exprs
    values: Exprs
    occurrences: Sequence[Condition]
    closed: bool = False

    def holds(self, assignment: Assignment) -> bool:
        counts = Counter(evaluate_all(self.items, assignment))
        values = evaluate_all(self.values, assignment)
        if self.closed and not set(counts) <= set(values):
            return False
        demands = zip(values, self.occurrences, strict=True)
        return all(condition.accepts(counts[value], assignment) for value, condition in demands)
