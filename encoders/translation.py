"""Lemmas between one formula's literals and the atoms that workers share."""

from collections.abc import Sequence
from dataclasses import replace
from zlib import crc32

from cpmodel.flat.atoms import GT, LE, Atom
from cpmodel.flat.solver import COMMON, Lemma
from encoders.encoder import Encoder

_SPARE_VARIABLES = 2000  # for atoms that only other workers use, besides a tenth of its own


class Translation:
    """Made once the model is encoded. Encoding is repeatable, so a solver with the same options
    has the same auxiliary variables so far. In their dialect, variable v is the atom `x > 0` with
    x = v + the number of integers.
    """

    def __init__(self, encoder: Encoder, integers: int) -> None:
        self._encoder = encoder
        self._integers = integers
        formula = encoder.formula
        self._alike = formula.variable_count
        self._variable_limit = self._alike + self._alike // 10 + _SPARE_VARIABLES
        shape = replace(encoder.options, backend="cadical195"), self._alike, formula.clause_count
        self.dialect = 1 + crc32(repr(shape).encode()) % 2**30

    def lemma(self, clause: Sequence[int]) -> Lemma | None:
        """None, if no other solver could read it."""
        atoms, dialect = [], COMMON
        for literal in clause:
            atom = self._encoder.formula.atoms[abs(literal)]
            if atom:
                atoms.append(atom if literal > 0 else ~atom)
            elif abs(literal) <= self._alike:
                atoms.append(Atom(self._integers + abs(literal), GT if literal > 0 else LE, 0))
                dialect = self.dialect
            else:
                return None
        return Lemma(tuple(atoms), 0, dialect)

    def clause(self, lemma: Lemma) -> list[int] | None:
        """None, if it lacks a literal and has defined too many already. A fact always passes."""
        encoder, integers = self._encoder, self._integers
        if lemma.dialect not in (COMMON, self.dialect):
            return None
        if len(lemma.atoms) > 1 and encoder.formula.variable_count > self._variable_limit:
            shared = (atom for atom in lemma.atoms if atom.var < integers)
            if not all(encoder.domains[x].knows(op, value) for x, op, value in shared):
                return None
        return [
            encoder.literal(atom)
            if atom.var < integers
            else (atom.var - integers) * (1 if atom.op == GT else -1)
            for atom in lemma.atoms
        ]
