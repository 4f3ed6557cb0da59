"""One worker's end of the clause exchange."""

from array import array
from collections.abc import Iterable

from cpmodel.flat.atoms import Atom
from cpmodel.flat.solver import Lemma

_ATOMS_PER_BATCH = 1500
_MEMORY = 200_000  # clauses remembered, against duplicates


class Exchange:
    """A batch is 64-bit integers: for each clause its size, its LBD, then (var, op, value)s."""

    def __init__(self) -> None:
        self.exported = 0
        self._seen: set[int] = set()  # hashes: a collision only drops a clause

    def pack(self, lemmas: Iterable[Lemma]) -> bytes:
        """The shortest of those that this worker has neither sent nor received."""
        words, room = array("q"), _ATOMS_PER_BATCH
        for atoms, lbd, *_ in sorted(lemmas, key=lambda lemma: len(lemma.atoms)):
            if len(atoms) > max(room, 1):
                break
            if self._is_new(atoms):
                words.extend([len(atoms), lbd, *(part for atom in atoms for part in atom)])
                room -= len(atoms)
                self.exported += 1
        return words.tobytes()

    def unpack(self, batch: bytes) -> list[Lemma]:
        """Those that this worker has neither sent nor received before."""
        lemmas, words = [], iter(array("q", batch))
        for size in words:
            lbd = next(words)
            atoms = tuple(Atom(next(words), next(words), next(words)) for _ in range(size))
            if self._is_new(atoms):
                lemmas.append(Lemma(atoms, lbd))
        return lemmas

    def _is_new(self, atoms: tuple[Atom, ...]) -> bool:
        if len(self._seen) >= _MEMORY:
            self._seen.clear()
        known = len(self._seen)
        self._seen.add(hash(frozenset(atoms)))
        return len(self._seen) > known
