"""What the encodings of constraints write into: a formula, and the literals of every integer."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

from cpmodel.domain import Domain
from cpmodel.flat.atoms import Atom
from cpmodel.flat.kernel import KernelConstraint
from cpmodel.flat.solver import TooLargeError
from encoders.at_most_one import AT_MOST_ONE
from encoders.domains import ENCODINGS
from encoders.domains.base import EncodedDomain
from encoders.domains.choice import unary_encodings, unary_limit
from encoders.domains.order import ChannelledDomain, OrderDomain
from encoders.formula import TRUE, Formula
from encoders.sums.terms import Term, integer_term

if TYPE_CHECKING:
    from encoders.constraints.table import Template
    from encoders.options import SatOptions

_BYTES_PER_CLAUSE = 150  # in CaDiCaL, with its watches and its share of the variables


class Encoder:
    """Sizes can be estimated at once. Clauses can be written after `create_domains`."""

    def __init__(
        self,
        domains: Sequence[Domain],
        constraints: Sequence[KernelConstraint],
        options: SatOptions,
    ) -> None:
        self.options = options
        self.memory_bytes = sys.maxsize
        self.formula = Formula()
        self.domains: list[EncodedDomain] = []
        self.up_front: list[EncodedDomain] = []  # the others get literals as they are needed
        self.unary_sum_limit = 0  # clauses, beyond which `linear=auto` takes an adder; 0 for never
        self.binary_sums: dict[Hashable, list[int]] = {}
        self.templates: dict[Hashable, Template] = {}
        self.literal = _Literals(self.domains).__getitem__
        self.term = lru_cache(maxsize=4096)(self._term)
        self._unary_limit = unary_limit(domains, constraints)
        automatic = options.encoding == "auto"
        names = unary_encodings(domains, constraints) if automatic else [options.encoding]
        for x, domain in enumerate(domains):
            self._add(x, domain, names[x if automatic else 0])

    def make_room(self, clauses: int) -> None:
        """Raises TooLargeError unless that many more would fit."""
        total = self.formula.clause_count + clauses
        if total * _BYTES_PER_CLAUSE > self.memory_bytes:
            raise TooLargeError(
                f"the encoding would take about {total:,} clauses, "
                f"which do not fit in {self.memory_bytes >> 20:,} MB"
            )

    def create_domains(self) -> None:
        for encoded in self.up_front:
            encoded.create()
        self.up_front.clear()

    def new_integer(self, low: int, high: int) -> int:
        """One of the encoder's own. No estimate has counted it, so a large one is in binary."""
        name = "order" if self.options.encoding == "auto" else self.options.encoding
        self._add(
            None, Domain.between(low, high), name if high - low < self._unary_limit else "log"
        )
        self.create_domains()
        return len(self.domains) - 1

    def domain(self, x: int) -> Domain:
        return self.domains[x].domain

    def all_unary(self, variables: Sequence[int]) -> bool:
        return all(self.domains[x].unary for x in variables)

    def at_most_one(self, literals: Sequence[int]) -> None:
        AT_MOST_ONE[self.options.amo](self.formula, literals)

    def _term(self, coefficient: int, x: int) -> Term:
        return integer_term(coefficient, x, self.domains[x])

    def _add(self, x: int | None, domain: Domain, name: str) -> None:
        options, large = self.options, domain.size > self._unary_limit
        if large and options.encoding == "auto" and not options.defers:
            name = "log"
        as_needed = options.literals == "needed" or (options.literals == "auto" and large)
        if domain.size <= 2:  # every encoding is then the same single literal
            kind: type[EncodedDomain] = ChannelledDomain
        elif as_needed and name != "log" and (options.defers or name == "order"):
            self.domains.append(OrderDomain(self.formula, x, domain, options.amo))
            return
        else:
            kind = ENCODINGS[name]
        self.domains.append(kind(self.formula, x, domain, options.amo))
        self.up_front.append(self.domains[-1])


class _Literals(dict[Atom | None, int]):
    """The literal of each atom. That of no atom is TRUE."""

    def __init__(self, domains: list[EncodedDomain]) -> None:
        super().__init__({None: TRUE})
        self._domains = domains

    def __missing__(self, atom: Atom) -> int:
        literal = self[atom] = self._domains[atom.var].literal(atom.op, atom.value)
        return literal
