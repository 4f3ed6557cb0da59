"""The cost functions of a weighted problem, as one structured constraint."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from cpmodel.constraints.generic import Rows
from cpmodel.constraints.soft import FORBIDDEN, Costs, SoftTable
from cpmodel.expressions import Assignment


class CostTable(NamedTuple):
    """Distinct rows in lexical order, over distinct variables. None of them costs `default`."""

    scope: Sequence[int]
    rows: Rows
    costs: Costs
    default: int

    def levels(self) -> list[int]:
        """The costs that a solution may pay, in increasing order."""
        return sorted({*self.costs.tolist(), self.default} - {FORBIDDEN})

    def cost(self, assignment: Assignment) -> int:
        values = [assignment[x] for x in self.scope]
        return SoftTable(values, self.rows, self.costs, self.default).cost(())


@dataclass(slots=True, eq=False)
class SoftTables:
    """The costs sum to `total`. Scopes have enumerable domains, and no sum of levels overflows."""

    family: ClassVar = "soft"
    tables: Sequence[CostTable]
    total: int

    def variables(self) -> list[int]:
        return [*dict.fromkeys(x for table in self.tables for x in table.scope), self.total]

    def holds(self, assignment: Assignment) -> bool:
        return sum(table.cost(assignment) for table in self.tables) == assignment[self.total]
