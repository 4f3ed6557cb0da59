"""A solver that skips symmetric solutions, among others that do not."""

import sys
from collections.abc import Callable, Sequence

from cpmodel.flat.atoms import Atom
from cpmodel.flat.model import FlatModel
from cpmodel.flat.narrowed import Narrowed
from cpmodel.flat.solver import Lemma, Solver

Maker = Callable[[FlatModel], Solver]


class Unsymmetric(Narrowed):
    """What the others prove holds for its solutions too. Of what it proves, only bounds on the
    cost hold for theirs.
    """

    def __init__(self, flat: FlatModel, leaders: FlatModel, make: Maker) -> None:
        super().__init__(make(leaders), leaders, len(flat.domains))
        self._flat, self._make = flat, make
        self._skips = True
        self._best: Sequence[int] | None = None

    def require(self, atoms: Sequence[Atom]) -> None:
        """Such a clause ends the symmetries, so the search starts again with all solutions."""
        if self._skips:
            super().__init__(self._make(self._flat), self._flat, len(self._flat.domains))
            self._skips = False
            if self._best is not None:
                self.improve_on(self._best)
        super().require(atoms)

    def improve_on(self, solution: Sequence[int]) -> None:
        self._best = solution
        super().improve_on(solution)

    def export_lemmas(self, max_size: int = sys.maxsize) -> list[Lemma]:
        if not self._skips:
            return super().export_lemmas(max_size)
        cost = self._flat.cost
        units = super().export_lemmas(min(max_size, 1))
        return [lemma for lemma in units if cost and lemma.atoms[0].var == cost.var]
