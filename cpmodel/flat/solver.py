"""What a solver of flat models offers to the worker that drives it."""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple, Protocol

from cpmodel.flat.atoms import Atom


class Progress(Enum):
    PAUSED = 0
    SOLVED = 1
    EXHAUSTED = 2  # no solution meets the flat model and all that was added


class Lemma(NamedTuple):
    """A learned clause."""

    atoms: tuple[Atom, ...]
    lbd: int  # 0 if the producer does not know it


class Solver(Protocol):
    def advance(self) -> Progress:
        """Search for a short while."""

    def solution(self) -> list[int]:
        """The value of every variable, straight after SOLVED."""

    def require(self, atoms: Sequence[Atom]) -> None:
        """Add a clause for good."""

    def improve_on(self, solution: Sequence[int]) -> None:
        """Allow only solutions that cost less than this one."""

    def export_lemmas(self) -> list[Lemma]:
        """Short clauses learned since the last call. They follow from all that was added."""

    def import_lemmas(self, lemmas: Sequence[Lemma]) -> None:
        """Offer clauses that the solver may use, and forget again."""

    def statistics(self) -> dict[str, int]:
        """Counters, among them `conflicts` and `imported`."""
