"""Sums of weighted variables and atoms."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from cpmodel.domain import Domain
from cpmodel.flat.atoms import Atom, View


class LinearForm:
    """`constant + Σ coefficient·term`. A term is a variable, or an atom that counts 1 if true."""

    __slots__ = ("constant", "terms")

    def __init__(self, constant: int = 0, terms: dict[int | Atom, int] | None = None) -> None:
        self.constant = constant
        self.terms = terms or {}  # no coefficient is 0

    def add(self, other: LinearForm, factor: int = 1) -> LinearForm:
        """Add in place."""
        self.constant += factor * other.constant
        for term, coefficient in other.terms.items():
            if total := self.terms.get(term, 0) + factor * coefficient:
                self.terms[term] = total
            else:
                self.terms.pop(term, None)
        return self

    def scaled(self, factor: int, plus: int = 0) -> LinearForm:
        return LinearForm(plus).add(self, factor)

    def bounds(self, domains: Sequence[Domain]) -> tuple[int, int]:
        low = high = self.constant
        for term, coefficient in self.terms.items():
            if isinstance(term, Atom):
                a, b = 0, coefficient
            else:
                a, b = coefficient * domains[term].min, coefficient * domains[term].max
            low, high = low + min(a, b), high + max(a, b)
        return low, high

    def as_views(self) -> list[View] | None:
        """Views that sum to the form, if it has terms and all are variables weighted ±1."""
        views = [View(x, c) for x, c in self.terms.items() if isinstance(x, int) and abs(c) == 1]
        if not views or len(views) != len(self.terms):
            return None
        return [views[0]._replace(offset=self.constant), *views[1:]]

    def key(self) -> Hashable:
        return self.constant, frozenset(self.terms.items())
