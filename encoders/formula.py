"""Clauses over numbered Boolean variables, and the atom that each variable stands for."""

from collections.abc import Sequence

from cpmodel.flat.atoms import Atom

TRUE = 1  # a variable that a unit clause makes true
_MAX_PAIRWISE = 12


class Formula:
    """Collects what has been encoded until its owner hands it to a SAT solver."""

    def __init__(self) -> None:
        self.atoms: list[Atom | None] = [None, None]  # by variable; None if it is private
        self.clauses: list[Sequence[int]] = [[TRUE]]

    def new_variable(self, atom: Atom | None = None) -> int:
        self.atoms.append(atom)
        return len(self.atoms) - 1

    def add(self, *literals: int) -> None:
        self.clauses.append(literals)

    def add_at_most_one(self, literals: Sequence[int]) -> None:
        """Pairwise in groups, each handing on "one so far" to the next through a new variable."""
        group = list(literals[: _MAX_PAIRWISE // 2])
        rest = literals[len(group) :]
        while len(group) + len(rest) > _MAX_PAIRWISE:
            so_far = self.new_variable()
            self._add_pairwise([*group, -so_far])
            group, rest = [so_far, *rest[:4]], rest[4:]
        self._add_pairwise([*group, *rest])

    def _add_pairwise(self, literals: list[int]) -> None:
        self.clauses += [(-a, -b) for i, a in enumerate(literals) for b in literals[:i]]
