"""What a sharing policy is. It only chooses among true clauses, so it cannot spoil an answer."""

from collections.abc import Iterable
from typing import NamedTuple

from cpmodel.flat.solver import Lemma


class Turn(NamedTuple):
    """An occasion to share."""

    seconds: float  # of this worker's search; in a deterministic solve, counted in work
    workers: int


class Policy:
    """Each worker has a copy of its own, which may keep state. Override either method."""

    max_size: int = 30  # no longer clause is offered; lowering it later saves the solver work

    def accepts(self, lemma: Lemma) -> bool:
        return True

    def select(self, lemmas: list[Lemma], turn: Turn) -> Iterable[Lemma]:
        """Those to pass on. They were learned since the last turn, and come shortest first."""
        return filter(self.accepts, lemmas)
