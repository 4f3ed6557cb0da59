"""The constraints that every engine must implement.

A constraint with a `guard` only has to hold when that atom does.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from cpmodel.constraints import connection, custom, packing
from cpmodel.constraints.generic import Rows, has_row
from cpmodel.expressions import Assignment
from cpmodel.flat.atoms import Atom, View

# Up to this size, a rewrite may treat a domain one value at a time.
ENUMERABLE = 4096


def _idle(guard: Atom | None, assignment: Assignment) -> bool:
    return guard is not None and not guard.holds(assignment)


@dataclass(slots=True)
class Clause:
    atoms: Sequence[Atom]

    def variables(self) -> list[int]:
        return [atom.var for atom in self.atoms]

    def holds(self, assignment: Assignment) -> bool:
        return any(atom.holds(assignment) for atom in self.atoms)


@dataclass(slots=True)
class Linear:
    """Σ coefficient·variable + Σ weight·[atom] ≤ bound. Weights are positive."""

    terms: Sequence[tuple[int, int]]
    indicators: Sequence[tuple[int, Atom]]
    bound: int
    guard: Atom | None = None

    def variables(self) -> list[int]:
        guard = [self.guard.var] if self.guard else []
        return [x for _, x in self.terms] + [atom.var for _, atom in self.indicators] + guard

    def holds(self, assignment: Assignment) -> bool:
        total = sum(coefficient * assignment[x] for coefficient, x in self.terms)
        total += sum(weight for weight, atom in self.indicators if atom.holds(assignment))
        return _idle(self.guard, assignment) or total <= self.bound


@dataclass(slots=True)
class Equality:
    """`left = right` or, if not `equal`, `left ≠ right`, for two distinct variables."""

    left: int
    right: View
    equal: bool
    guard: Atom | None = None

    def variables(self) -> list[int]:
        return [self.left, self.right.var] + ([self.guard.var] if self.guard else [])

    def holds(self, assignment: Assignment) -> bool:
        same = assignment[self.left] == self.right.value(assignment)
        return _idle(self.guard, assignment) or same == self.equal


@dataclass(slots=True, eq=False)
class Table:
    """The allowed rows, over distinct variables. A column with a star has an enumerable domain."""

    scope: Sequence[int]
    rows: Rows

    def variables(self) -> list[int]:
        return list(self.scope)

    def holds(self, assignment: Assignment) -> bool:
        return has_row(self.rows, [assignment[x] for x in self.scope])


@dataclass(slots=True)
class Element:
    """`items[index] = result`. The index's domain lies within the list."""

    index: int
    items: Sequence[int]
    result: int

    def variables(self) -> list[int]:
        return [self.index, *self.items, self.result]

    def holds(self, assignment: Assignment) -> bool:
        return assignment[self.items[assignment[self.index]]] == assignment[self.result]


@dataclass(slots=True)
class AllDifferent:
    """With `exempt` values, which may repeat, the domains are enumerable."""

    items: Sequence[View]
    exempt: frozenset[int] = frozenset()

    def variables(self) -> list[int]:
        return [item.var for item in self.items]

    def holds(self, assignment: Assignment) -> bool:
        values = [item.value(assignment) for item in self.items]
        return all(values.count(value) == 1 for value in set(values) - self.exempt)


@dataclass(slots=True)
class Maximum:
    items: Sequence[View]
    result: View

    def variables(self) -> list[int]:
        return [view.var for view in (*self.items, self.result)]

    def holds(self, assignment: Assignment) -> bool:
        return max(item.value(assignment) for item in self.items) == self.result.value(assignment)


@dataclass(slots=True)
class Product:
    left: int
    right: int
    result: int

    def variables(self) -> list[int]:
        return [self.left, self.right, self.result]

    def holds(self, assignment: Assignment) -> bool:
        return assignment[self.left] * assignment[self.right] == assignment[self.result]


class Task(NamedTuple):
    start: int
    length: int
    height: int


@dataclass(slots=True)
class Cumulative:
    """Heights and the capacity are never negative."""

    tasks: Sequence[Task]
    capacity: int

    def variables(self) -> list[int]:
        return [x for task in self.tasks for x in task] + [self.capacity]

    def holds(self, assignment: Assignment) -> bool:
        starts, lengths, heights = ([assignment[task[i]] for task in self.tasks] for i in range(3))
        return packing.Cumulative(starts, lengths, heights, assignment[self.capacity]).holds(())


@dataclass(slots=True)
class Circuit:
    """As in the model: one cycle, and self-loops elsewhere. Domains hold node numbers only."""

    successors: Sequence[int]

    def variables(self) -> list[int]:
        return list(self.successors)

    def holds(self, assignment: Assignment) -> bool:
        return connection.Circuit([assignment[x] for x in self.successors]).holds(())


@dataclass(slots=True)
class Custom:
    """A user's constraint. It has no encoding, so every engine runs it as a propagator."""

    scope: Sequence[int]
    test: custom.Test
    filter: custom.Filter | None

    def variables(self) -> list[int]:
        return list(self.scope)

    def holds(self, assignment: Assignment) -> bool:
        return bool(self.test([assignment[x] for x in self.scope]))


Primitive = (
    Clause
    | Linear
    | Equality
    | Table
    | Element
    | AllDifferent
    | Maximum
    | Product
    | Cumulative
    | Circuit
    | Custom
)
