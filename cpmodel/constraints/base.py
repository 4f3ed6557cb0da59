"""What all constraints have in common."""

from typing import NamedTuple, Protocol

from cpmodel.domain import Domain
from cpmodel.expressions import OPERATORS, Assignment, Expr, Member, call, evaluate


class Constraint(Protocol):
    def holds(self, assignment: Assignment) -> bool: ...


class Condition(NamedTuple):
    """A test on a computed value: a comparison with an expression, or `in` or `notin` a domain."""

    op: str
    operand: Expr | Domain

    def accepts(self, value: int, assignment: Assignment) -> bool:
        if isinstance(self.operand, Domain):
            return (value in self.operand) == (self.op == "in")
        return bool(OPERATORS[self.op].apply(value, evaluate(self.operand, assignment)))

    def on(self, subject: Expr) -> Expr:
        """The same test as an expression."""
        if isinstance(self.operand, Domain):
            member = Member(subject, self.operand)
            return member if self.op == "in" else call("not", member)
        return call(self.op, subject, self.operand)
