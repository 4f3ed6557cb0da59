"""Constraints that can state any relation: by a formula, or by listing tuples."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cpmodel.expressions import Assignment, Expr, Exprs, evaluate, evaluate_all

Rows = NDArray[np.int64]  # one tuple a row
STAR = -(2**63)  # in a row: any value


def has_row(rows: Rows, values: list[int]) -> bool:
    for column, value in enumerate(values):
        cells = rows[:, column]
        rows = rows[(cells == value) | (cells == STAR)]
    return len(rows) > 0


@dataclass(slots=True)
class Intension:
    predicate: Expr

    def holds(self, assignment: Assignment) -> bool:
        return bool(evaluate(self.predicate, assignment))


@dataclass(slots=True, eq=False)
class Extension:
    scope: Exprs
    rows: Rows
    supports: bool  # the rows are the allowed tuples; otherwise the forbidden ones

    def holds(self, assignment: Assignment) -> bool:
        return has_row(self.rows, evaluate_all(self.scope, assignment)) == self.supports
