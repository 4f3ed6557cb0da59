"""A global constraint that waits for its model."""

from collections.abc import Callable
from typing import Any, NoReturn

from cpmodel.constraints import base
from cpmodel.expressions import Expr

NO_TRUTH_VALUE = """a constraint has no truth value before it is solved. Write
    (a) & (b), (a) | (b), ~(a)      for  a and b, a or b, not a  (mind the parentheses)
    (a < b) & (b < c)               for  a < b < c
    a.implies(b), if_then_else(…)   for  if
    x.is_in(values)                 for  x in values
    portfolio.minimum, maximum, any_of, all_of   for  min, max, any, all
    result[a]                       for  its value in a solution"""


class Constraint:
    """It goes straight into `Model.add`, and cannot be part of an expression."""

    def __init__(self, name: str, kind: Callable[..., base.Constraint], *fields: Any) -> None:
        """`fields` are those of `kind`. Operands may stand in them, in tuples of any depth."""
        self._name = name
        self._kind = kind
        self._fields = fields
        self._also: list[Any] = []  # expressions that must hold with it

    def _lowered(self, lower: Callable[[Any], Expr]) -> base.Constraint:
        return self._kind(*map(lower, self._fields))

    def _refuse(self, *_: object) -> NoReturn:
        raise TypeError(
            f"{self._name} is a global constraint, which cannot be part of an expression: "
            "pass it to Model.add on its own"
        )

    __and__ = __rand__ = __or__ = __ror__ = __xor__ = __rxor__ = __invert__ = implies = _refuse

    def __bool__(self) -> NoReturn:
        raise TypeError(NO_TRUTH_VALUE)

    def __repr__(self) -> str:
        return f"{self._name}(…)"
