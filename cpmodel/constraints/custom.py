"""A constraint whose meaning and filtering are a user's Python functions."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from cpmodel.expressions import Assignment, Exprs, evaluate_all

Test = Callable[[list[int]], object]  # of the scope's values
Filter = Callable[[list[Any]], object]  # narrows the scope's domains, or returns False


@dataclass(slots=True)
class Custom:
    scope: Exprs
    test: Test
    filter: Filter | None

    def holds(self, assignment: Assignment) -> bool:
        return bool(self.test(evaluate_all(self.scope, assignment)))
