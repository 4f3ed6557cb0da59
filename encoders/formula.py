"""Clauses over numbered Boolean variables, and the atom that each variable stands for."""

from collections.abc import Hashable, Iterable, Sequence

from cpmodel.flat.atoms import Atom

TRUE = 1  # a variable that a unit clause makes true
FALSE = -TRUE


class Formula:
    """Collects what has been encoded until its owner takes it."""

    def __init__(self) -> None:
        self.atoms: list[Atom | None] = [None, None]  # by variable; None if it is auxiliary
        self.clauses: list[Sequence[int]] = [[TRUE]]
        self.named: dict[Hashable, int] = {}  # auxiliary variables, by what they mean
        self._taken = 0

    @property
    def variable_count(self) -> int:
        return len(self.atoms) - 1

    @property
    def clause_count(self) -> int:
        return self._taken + len(self.clauses)

    def new_variable(self, atom: Atom | None = None) -> int:
        self.atoms.append(atom)
        return len(self.atoms) - 1

    def new_variables(self, count: int) -> range:
        self.atoms += [None] * count
        return range(len(self.atoms) - count, len(self.atoms))

    def add(self, *literals: int) -> None:
        self.clauses.append(literals)

    def extend(self, clauses: Iterable[Sequence[int]], guard: int = TRUE) -> None:
        self.clauses += clauses if guard == TRUE else [(-guard, *clause) for clause in clauses]

    def take(self) -> list[Sequence[int]]:
        clauses, self.clauses = self.clauses, []
        self._taken += len(clauses)
        return clauses
