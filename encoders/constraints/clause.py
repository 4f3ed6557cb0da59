"""A clause of atoms is a clause of their literals."""

from cpmodel.flat.kernel import Clause
from encoders.encoder import Encoder
from encoders.formula import FALSE


def size(e: Encoder, c: Clause) -> int:
    return 1


def encode(e: Encoder, c: Clause) -> None:
    e.formula.clauses.append([*map(e.literal, c.atoms)] or [FALSE])
