"""What a heuristic is made from."""

from collections.abc import Sequence
from typing import Any, NamedTuple, get_args

from cpmodel.flat.kernel import Implied, KernelConstraint, SoftTables
from native_engine.core.engine import Engine
from native_engine.search.values import Values

_UNCOUNTED = frozenset([*get_args(Implied), SoftTables])


class Setting(NamedTuple):
    engine: Engine
    values: Values
    order: Sequence[int]  # every variable; ties go to the earlier
    constraints: Sequence[KernelConstraint]
    options: Any
    scored: int  # so many of the first in `order` get a score; the others come last

    def scopes(self) -> list[set[int]]:
        soft = [t.scope for c in self.constraints if isinstance(c, SoftTables) for t in c.tables]
        hard = [c.variables() for c in self.constraints if type(c) not in _UNCOUNTED]
        return list(map(set, [*hard, *soft]))
