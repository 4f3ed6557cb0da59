"""Reads lower bounds on the cost out of a solver's unit lemmas."""

from collections.abc import Iterable

from cpmodel.flat.model import FlatModel
from cpmodel.flat.solver import COMMON, Lemma


class CostFloor:
    def __init__(self, flat: FlatModel) -> None:
        assert flat.cost
        self._cost = flat.cost
        self._left = flat.domains[flat.cost.var]  # the values that no unit has excluded
        self._reported: int | None = None

    def raised_by(self, lemmas: Iterable[Lemma], best_cost: int | None) -> int | None:
        """The bound, if it has risen. Lemmas say nothing of costs from `best_cost` upward."""
        for atoms, _, dialect, _ in lemmas:
            if len(atoms) == 1 and atoms[0].var == self._cost.var and dialect == COMMON:
                self._left = atoms[0].within(self._left)
        known = [self._cost.values(self._left).min] if self._left.size else []
        bound = min(known if best_cost is None else [*known, best_cost], default=None)
        if bound is None or (self._reported is not None and bound <= self._reported):
            return None
        self._reported = bound
        return bound
