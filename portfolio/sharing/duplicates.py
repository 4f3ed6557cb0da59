"""Remembers the clauses seen lately, in bounded memory."""

from cpmodel.flat.solver import Lemma

_GENERATION = 50_000


def fingerprint(lemma: Lemma) -> int:
    """The same for any order of atoms. A collision only drops a clause."""
    values = sum([2 * atom.value for atom in lemma.atoms])  # -1 and -2 alone hash alike
    return hash((frozenset(lemma.atoms), values, lemma.dialect))


class Recent:
    """Two generations, so that forgetting the old never forgets the latest."""

    def __init__(self) -> None:
        self._young: set[int] = set()
        self._old: set[int] = set()

    def __contains__(self, key: int) -> bool:
        return key in self._young or key in self._old

    def add(self, key: int) -> None:
        if len(self._young) >= _GENERATION:
            self._old, self._young = self._young, set()
        self._young.add(key)
