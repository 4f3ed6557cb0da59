"""Constraints that tie values to positions in a list."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from cpmodel.constraints.base import Condition
from cpmodel.expressions import Assignment, Expr, Exprs, evaluate, evaluate_all

Rank = Literal["any", "first", "last"]  # which of several fitting positions an index may take


def _ranked(positions: list[int], rank: Rank) -> list[int]:
    return {"any": positions, "first": positions[:1], "last": positions[-1:]}[rank]


@dataclass(slots=True)
class Extremum:
    op: Literal["min", "max"]
    items: Exprs
    condition: Condition

    def holds(self, assignment: Assignment) -> bool:
        values = evaluate_all(self.items, assignment)
        return self.condition.accepts(min(values) if self.op == "min" else max(values), assignment)


@dataclass(slots=True)
class ExtremumIndex:
    """A position of the least or greatest item, counted from `start`, meets the condition."""

    op: Literal["min", "max"]
    items: Exprs
    condition: Condition
    rank: Rank = "any"
    start: int = 0

    def holds(self, assignment: Assignment) -> bool:
        values = evaluate_all(self.items, assignment)
        best = min(values) if self.op == "min" else max(values)
        positions = [i for i, value in enumerate(values, self.start) if value == best]
        return any(self.condition.accepts(i, assignment) for i in _ranked(positions, self.rank))


@dataclass(slots=True)
class Element:
    """The item at `index`, counted from 0, meets the condition."""

    items: Exprs
    index: Expr
    condition: Condition
    rank: Rank = "any"

    def holds(self, assignment: Assignment) -> bool:
        values = evaluate_all(self.items, assignment)
        fitting = [i for i, value in enumerate(values) if self.condition.accepts(value, assignment)]
        return evaluate(self.index, assignment) in _ranked(fitting, self.rank)


@dataclass(slots=True)
class MatrixElement:
    matrix: Sequence[Exprs]
    row: Expr
    column: Expr
    condition: Condition

    def holds(self, assignment: Assignment) -> bool:
        values = [evaluate_all(items, assignment) for items in self.matrix]
        i, j = evaluate(self.row, assignment), evaluate(self.column, assignment)
        inside = 0 <= i < len(values) and 0 <= j < len(values[i])
        return inside and self.condition.accepts(values[i][j], assignment)


@dataclass(slots=True)
class Channel:
    """`left[i] = j` implies `right[j] = i`. With lists of one length the converse follows."""

    left: Exprs
    right: Exprs

    def holds(self, assignment: Assignment) -> bool:
        left, right = evaluate_all(self.left, assignment), evaluate_all(self.right, assignment)
        return all(0 <= j < len(right) and right[j] == i for i, j in enumerate(left))


@dataclass(slots=True)
class OneHot:
    """Exactly one flag is 1: the one at `index`."""

    flags: Exprs
    index: Expr

    def holds(self, assignment: Assignment) -> bool:
        raised = [i for i, flag in enumerate(evaluate_all(self.flags, assignment)) if flag == 1]
        return raised == [evaluate(self.index, assignment)]


@dataclass(slots=True)
class Circuit:
    """The nodes that are not their own successor form one cycle, and there are some."""

    successors: Exprs
    size: Expr | None = None

    def holds(self, assignment: Assignment) -> bool:
        successor = evaluate_all(self.successors, assignment)
        members = [node for node, following in enumerate(successor) if node != following]
        if not members or sorted(successor) != list(range(len(successor))):
            return False
        length, node = 1, successor[members[0]]
        while node != members[0]:
            length, node = length + 1, successor[node]
        size = length if self.size is None else evaluate(self.size, assignment)
        return length == len(members) == size
