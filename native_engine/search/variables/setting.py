"""What a heuristic is made from."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from cpmodel.flat.kernel import Implied, KernelConstraint
from native_engine.core.engine import Engine
from native_engine.search.values import Values


class Setting(NamedTuple):
    engine: Engine
    values: Values
    order: Sequence[int]  # every variable; ties go to the earlier
    constraints: Sequence[KernelConstraint]
    options: Any

    def scopes(self) -> list[set[int]]:
        return [set(c.variables()) for c in self.constraints if not isinstance(c, Implied)]
