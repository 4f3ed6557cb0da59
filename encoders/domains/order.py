"""The order encoding: literals `x ≤ v`, each implying the next."""

from bisect import bisect_left
from collections.abc import Container

from cpmodel.domain import Domain
from cpmodel.flat.atoms import EQ, LE, Atom
from encoders.domains.base import EncodedDomain
from encoders.formula import TRUE, Formula


class OrderDomain(EncodedDomain):
    """It starts with no literal. Each new one is chained to its two neighbours."""

    def __init__(self, formula: Formula, x: int, domain: Domain) -> None:
        super().__init__(formula, x, domain)
        self._values: list[int] = []
        self._splits: list[int] = []
        self._equal: dict[int, int] = {}

    def equal(self, value: int) -> int:
        if value not in self._equal:
            at_most, at_least = self.at_most(value), -self.at_most(value - 1)
            if TRUE in (at_most, at_least):
                return at_least if at_most == TRUE else at_most
            equal = self._equal[value] = self.formula.new_variable(Atom(self.x, EQ, value))
            self.formula.add(-equal, at_most)
            self.formula.add(-equal, at_least)
            self.formula.add(equal, -at_most, -at_least)
        return self._equal[value]

    def split_after(self, value: int) -> int:
        at = bisect_left(self._values, value)
        if self._values[at : at + 1] != [value]:
            split = self.formula.new_variable(Atom(self.x, LE, value))
            if at > 0:
                self.formula.add(-self._splits[at - 1], split)
            if at < len(self._splits):
                self.formula.add(-split, self._splits[at])
            self._values.insert(at, value)
            self._splits.insert(at, split)
        return self._splits[at]

    def decode(self, true_variables: Container[int]) -> int:
        at = bisect_left(self._splits, True, key=true_variables.__contains__)
        return self._values[at] if at < len(self._values) else self.domain.max


def full_order(formula: Formula, x: int, domain: Domain) -> OrderDomain:
    encoded = OrderDomain(formula, x, domain)
    for value in domain:
        encoded.at_most(value)
    return encoded
