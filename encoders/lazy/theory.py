"""The constraints that are left to propagators, and their tie to the SAT solver's variables."""

from collections.abc import Sequence

from cpmodel.domain import Domain
from cpmodel.flat.atoms import EQ, LE, Atom
from cpmodel.flat.kernel import KernelConstraint
from encoders.formula import TRUE
from encoders.lazy.bridge import Bridge
from native_engine.core import codes
from native_engine.loading import load
from native_engine.loading.listing import choose_listed
from native_engine.loading.options import PropagationOptions


class Theory:
    def __init__(
        self, domains: Sequence[Domain], constraints: Sequence[KernelConstraint], direct: set[int]
    ) -> None:
        """The variables in `direct` have a SAT literal for each value."""
        self.variables = {x for constraint in constraints for x in constraint.variables()}
        self._listed = choose_listed(domains, constraints)
        for x in direct & self.variables:
            self._listed[x] = True
        site = load(domains, constraints, self._listed, PropagationOptions())
        engine, self._vocabulary = site.engine, site.vocabulary
        engine.propagate()
        self._store = engine.store
        self.bridge = Bridge(engine)
        self.bridge.mirror.link(TRUE, codes.TRUE)

    def concerns(self, atom: Atom) -> bool:
        """Observing a SAT variable slows the solver, so it is done only where it tells us more."""
        return atom.var in self.variables and (atom.op != EQ or self._listed[atom.var])

    def link(self, variable: int, atom: Atom) -> int:
        """At the root. Returns the atom's truth if it is settled there, as 1 or -1, or else 0."""
        literal = self._vocabulary.literal(atom)
        if self._store.truth[literal] == 0:
            self.bridge.mirror.link(variable, literal)
        return self._store.truth[literal]

    def value(self, x: int) -> int:
        return self._store.lower[2 * x]

    def splits(self) -> list[Atom]:
        """Atoms that divide the domains which the last model left open. None, if it is whole."""
        atoms = []
        for x in self.variables:
            low, high = self._store.lower[2 * x], -self._store.lower[2 * x + 1]
            if low < high:
                atoms += [Atom(x, LE, (low + high) // 2), Atom(x, LE, low)]
        return atoms
