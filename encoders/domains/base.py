"""What every domain encoding provides."""

from abc import ABC, abstractmethod
from collections.abc import Container

from cpmodel.domain import Domain
from cpmodel.flat.atoms import LE, Atom
from encoders.formula import TRUE, Formula


class EncodedDomain(ABC):
    """Any atom on the variable has a literal, which clauses define the first time it is needed."""

    def __init__(self, formula: Formula, x: int, domain: Domain) -> None:
        self.formula = formula
        self.x = x
        self.domain = domain

    def literal(self, atom: Atom) -> int:
        _, op, value = atom
        if op < LE:
            positive = self.equal(value) if value in self.domain else -TRUE
        else:
            positive = self.at_most(value)
        return -positive if op & 1 else positive

    def at_most(self, value: int) -> int:
        if not self.domain.min <= value < self.domain.max:
            return TRUE if value >= self.domain.max else -TRUE
        return self.split_after(self.domain.floor(value))

    @abstractmethod
    def equal(self, value: int) -> int:
        """The literal `x = value`, for a member."""

    @abstractmethod
    def split_after(self, value: int) -> int:
        """The literal `x ≤ value`, for any member but the last."""

    @abstractmethod
    def decode(self, true_variables: Container[int]) -> int:
        """A value that agrees with a model of the clauses."""
