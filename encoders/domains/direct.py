"""The direct encoding: a literal for each value, of which exactly one is true."""

from collections.abc import Container

from cpmodel.domain import Domain
from cpmodel.flat.atoms import EQ, LE, Atom
from encoders.domains.base import EncodedDomain
from encoders.formula import Formula


class DirectDomain(EncodedDomain):
    def __init__(self, formula: Formula, x: int, domain: Domain) -> None:
        super().__init__(formula, x, domain)
        self._equal = {value: formula.new_variable(Atom(x, EQ, value)) for value in domain}
        self._splits = {
            domain.min: self._equal[domain.min],
            domain.floor(domain.max - 1): -self._equal[domain.max],
        }
        formula.add(*self._equal.values())
        formula.add_at_most_one(list(self._equal.values()))

    def equal(self, value: int) -> int:
        return self._equal[value]

    def split_after(self, value: int) -> int:
        if value not in self._splits:
            split = self._splits[value] = self.formula.new_variable(Atom(self.x, LE, value))
            for member, literal in self._equal.items():
                self.formula.add(-literal, split if member <= value else -split)
        return self._splits[value]

    def decode(self, true_variables: Container[int]) -> int:
        return next(value for value, literal in self._equal.items() if literal in true_variables)
