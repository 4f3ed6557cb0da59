"""The constraints that are left to propagators, and their tie to the SAT solver's variables."""

from collections.abc import Iterator, Sequence

from cpmodel.flat.atoms import EQ, LE, Atom
from cpmodel.flat.kernel import KernelConstraint
from encoders.domains.base import EncodedDomain
from encoders.formula import TRUE
from encoders.lazy.bridge import Bridge
from native_engine.core import codes
from native_engine.loading import load
from native_engine.loading.listing import choose_listed
from native_engine.loading.options import PropagationOptions

_FIRST_SPLITS = 256  # for a variable in binary
_MAX_WANTED = 50_000  # literals made because explanations missed them


class Theory:
    def __init__(self, encoded: Sequence[EncodedDomain], lazy: Sequence[KernelConstraint]) -> None:
        self._encoded = encoded
        self._variables = {x for constraint in lazy for x in constraint.variables()}
        domains = [each.domain for each in encoded]
        self._listed = choose_listed(domains, lazy)
        for x in self._variables:
            self._listed[x] |= encoded[x].by_value
        site = load(domains, lazy, self._listed, PropagationOptions())
        engine, self._vocabulary = site.engine, site.vocabulary
        engine.propagate()
        self._store = engine.store
        self._granted = 0
        self.bridge = Bridge(engine)
        self.bridge.mirror.link(TRUE, codes.TRUE)

    def first_atoms(self) -> Iterator[Atom]:
        """Bits mean nothing to a propagator, so a variable in binary needs some bounds as well."""
        for x in sorted(self._variables):
            domain = self._encoded[x].domain
            step = 1 + (domain.max - domain.min) // _FIRST_SPLITS
            if not self._encoded[x].unary:
                yield from (Atom(x, LE, value) for value in range(domain.min, domain.max, step))

    def concerns(self, atom: Atom) -> bool:
        """Observing a SAT variable slows the solver, so it is done only where it tells us more."""
        return atom.var in self._variables and (atom.op != EQ or self._listed[atom.var])

    def link(self, variable: int, atom: Atom) -> int:
        """At the root. Returns the atom's truth if it is settled there, as 1 or -1, or else 0."""
        literal = self._vocabulary.literal(atom)
        if self._store.truth[literal] == 0:
            self.bridge.mirror.link(variable, literal)
        return self._store.truth[literal]

    def take_wanted(self) -> list[Atom]:
        """Bounds that explanations had to reason past, for want of a literal (thesis, 4.3)."""
        wanted = self.bridge.mirror.wanted
        atoms = [
            Atom(slot >> 1, LE, -bound if slot & 1 else bound - 1)
            for slot, bound in sorted(wanted)[: max(0, _MAX_WANTED - self._granted)]
        ]
        atoms = [
            a
            for a in atoms
            if self._encoded[a.var].by_bound and not self._encoded[a.var].knows(LE, a.value)
        ]
        wanted.clear()
        self._granted += len(atoms)
        return atoms

    def splits(self, values: list[int]) -> list[Atom]:
        """Atoms that divide the domains which the last model left open. None, if it is whole.

        `values` are those that the clauses give. Where they allow any in a range, ours is put in.
        """
        atoms = []
        for x in sorted(self._variables):
            low, high = self._store.lower[2 * x], -self._store.lower[2 * x + 1]
            if self._encoded[x].unary and low == high:
                values[x] = low
            elif low < high or low != values[x]:
                atoms += [Atom(x, LE, (low + high) // 2), Atom(x, LE, low), Atom(x, LE, low - 1)]
        return atoms
