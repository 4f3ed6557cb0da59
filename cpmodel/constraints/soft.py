"""Cost functions: they put a price on each tuple where a constraint would allow or forbid it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cpmodel.constraints.generic import Rows
from cpmodel.domain import MAX_MAGNITUDE
from cpmodel.expressions import Assignment, Exprs, evaluate_all

Costs = NDArray[np.int64]
FORBIDDEN = MAX_MAGNITUDE  # costs run from 0 to this, which no solution can afford


@dataclass(slots=True, eq=False)
class SoftTable:
    """Row i costs `costs[i]`, and any other tuple `default`. Of equal rows the last one counts.

    Rows hold no star. With an empty scope and no row, the table is the constant `default`.
    """

    scope: Exprs
    rows: Rows
    costs: Costs
    default: int

    def cost(self, assignment: Assignment) -> int:
        costs = self.costs[(self.rows == evaluate_all(self.scope, assignment)).all(axis=1)]
        return int(costs[-1]) if len(costs) else self.default
