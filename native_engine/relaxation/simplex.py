"""HiGHS's dual simplex, kept warm between changes of bounds."""

from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from native_engine.relaxation.program import Program

Vector = NDArray[np.float64]
_SETTINGS: dict[str, Any] = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "simplex_strategy": 1,
}
_MAX_ITERATIONS = 2000  # in one call; the next goes on from there


class Matrix(NamedTuple):
    """Rows `low ≤ sum ≤ high`, exact. One without a `low` has None there."""

    starts: list[int]
    columns: list[int]
    entries: list[int]
    lows: list[int | None]
    highs: list[int]


def matrix_of(program: Program) -> Matrix:
    """A row and its opposite become one."""
    matrix, rows = Matrix([0], [], [], [], []), dict(program.rows)
    while rows:
        row, high = rows.popitem()
        opposite = rows.pop(tuple((column, -a) for column, a in row), None)
        matrix.columns.extend(column for column, _ in row)
        matrix.entries.extend(a for _, a in row)
        matrix.starts.append(len(matrix.columns))
        matrix.lows.append(None if opposite is None else -opposite)
        matrix.highs.append(high)
    return matrix


class Simplex:
    """After a solve, a positive multiplier asks for a row's upper side."""

    def __init__(self, matrix: Matrix, costs: Vector) -> None:
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        for name, setting in (_SETTINGS | {"simplex_iteration_limit": _MAX_ITERATIONS}).items():
            self._highs.setOptionValue(name, setting)
        count, everything = len(costs), np.arange(len(costs), dtype=np.int32)
        self._highs.addVars(count, np.zeros(count), np.zeros(count))
        self._highs.changeColsCost(count, everything, costs)
        self._highs.addRows(
            len(matrix.highs),
            np.array([-np.inf if low is None else low for low in matrix.lows], float),
            np.array(matrix.highs, float),
            len(matrix.columns),
            np.array(matrix.starts[:-1], np.int32),
            np.array(matrix.columns, np.int32),
            np.array(matrix.entries, float),
        )
        self.values: Vector = np.zeros(count)
        self.multipliers: Vector = np.zeros(len(matrix.highs))
        self.objective = 0.0
        self.iterations = 0
        self.optimal = False

    def basis(self) -> list[int]:
        """The basic column at each place, or a negative number for a row."""
        basic: list[int] = self._highs.getBasicVariables()[1].tolist()
        return basic

    def inverse_row(self, place: int) -> Vector:
        """The multipliers that give a row of the tableau."""
        multipliers: Vector = self._highs.getBasisInverseRow(place)[1]
        return multipliers

    def stop_above(self, objective: float) -> None:
        self._highs.setOptionValue("objective_bound", objective)

    def solve(self, columns: Any, lows: Any, highs: Any) -> None:
        """With new bounds on these columns."""
        self._highs.changeColsBounds(len(columns), *map(np.asarray, (columns, lows, highs)))
        self._highs.run()
        status = self._highs.getModelStatus()
        self.iterations = self._highs.getInfoValue("simplex_iteration_count")[1]
        self.optimal = status == highspy.HighsModelStatus.kOptimal
        if status == highspy.HighsModelStatus.kInfeasible:
            self.multipliers = -self._highs.getDualRay()[2]
            return
        solution = self._highs.getSolution()
        self.multipliers = -np.array(solution.row_dual)
        if self.optimal:
            self.values = np.array(solution.col_value)
            self.objective = self._highs.getObjectiveValue()
