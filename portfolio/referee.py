"""Decides what the workers' claims amount to. No solution counts until it has been checked."""

from array import array
from collections.abc import Sequence

from cpmodel.check import objective_value, violations
from cpmodel.flat.model import FlatModel
from cpmodel.model import Model
from portfolio.result import Result, Solution, Status, WorkerReport


class Referee:
    def __init__(
        self,
        model: Model,
        flat: FlatModel,
        result: Result,
        *,
        every_solution: bool,
    ) -> None:
        self.result = result
        self.done = False
        self.best: Sequence[int] | None = None  # over all flat variables, when optimising
        self._model = model
        self._flat = flat
        self._every_solution = every_solution
        self._seen: set[bytes] = set()

    def on_found(self, worker: WorkerReport, values: Sequence[int]) -> Solution | None:
        """The solution, if it is right, and new or better."""
        solution, result = values[: self._flat.declared], self.result
        if not self._is_news(values, solution):
            return None
        if fault := self._fault(values, solution):
            self.abandon(f"{worker.spec} (seed {worker.seed}) gave a wrong solution: {fault}")
            return None
        result.status, result.solution, result.winner = Status.SATISFIABLE, solution, worker
        result.objective = objective_value(self._model, solution)
        result.solution_count += 1
        worker.solutions += 1
        if self._flat.cost:
            self.best = values
        elif not self._every_solution:
            self.done = True
        return Solution(solution, result.objective)

    def on_exhausted(self, worker: WorkerReport) -> None:
        result = self.result
        self.done = result.exhausted = True
        result.winner = worker
        if result.solution is None:
            result.status = Status.UNSATISFIABLE
        elif self._flat.cost:
            result.status = Status.OPTIMUM

    def abandon(self, cause: str) -> None:
        self.done = True
        self.result.failure = cause

    def _is_news(self, values: Sequence[int], solution: Sequence[int]) -> bool:
        if cost := self._flat.cost:
            return self.best is None or cost.value(values) < cost.value(self.best)
        known = len(self._seen)
        self._seen.add(array("q", solution).tobytes())
        return len(self._seen) > known

    def _fault(self, values: Sequence[int], solution: Sequence[int]) -> str | None:
        fault = next(violations(self._model, solution), None)
        objective, cost = self._model.objective, self._flat.cost
        if fault is None and objective and cost:
            claimed = -cost.value(values) if objective.maximise else cost.value(values)
            if claimed != objective_value(self._model, solution):
                return f"its objective value is not {claimed}"
        return fault
