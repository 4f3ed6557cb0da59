"""Constraints that restate what a decomposition enforces, so that an engine can see it whole."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from cpmodel.constraints import packing
from cpmodel.expressions import Assignment
from cpmodel.flat.kernel.primitive import Cumulative
from cpmodel.flat.kernel.structured import values


@dataclass(slots=True)
class Cardinality:
    """Each of the distinct `counted` values occurs at most its limit. Domains are enumerable."""

    family: ClassVar = "cardinality"
    items: Sequence[int]
    counted: Sequence[int]
    limits: Sequence[int]

    def variables(self) -> list[int]:
        return [*self.items, *self.limits]

    def holds(self, assignment: Assignment) -> bool:
        word, limits = values(self.items, assignment), values(self.limits, assignment)
        return all(word.count(v) <= limit for v, limit in zip(self.counted, limits, strict=True))


@dataclass(slots=True)
class NValues:
    """The items take at most `limit` distinct values."""

    family: ClassVar = "nvalues"
    items: Sequence[int]
    limit: int

    def variables(self) -> list[int]:
        return [*self.items, self.limit]

    def holds(self, assignment: Assignment) -> bool:
        return len(set(values(self.items, assignment))) <= assignment[self.limit]


@dataclass(slots=True)
class IncreasingNValues:
    """The items never decrease, and take `count` distinct values. Domains are enumerable."""

    family: ClassVar = "increasing"
    items: Sequence[int]
    count: int

    def variables(self) -> list[int]:
        return [*self.items, self.count]

    def holds(self, assignment: Assignment) -> bool:
        word = values(self.items, assignment)
        return word == sorted(word) and len(set(word)) == assignment[self.count]


@dataclass(slots=True)
class Disjunctive:
    """No two tasks overlap. Starts are distinct variables, and lengths positive constants."""

    family: ClassVar = "disjunctive"
    starts: Sequence[int]
    lengths: Sequence[int]

    def variables(self) -> list[int]:
        return list(self.starts)

    def holds(self, assignment: Assignment) -> bool:
        starts = [[start] for start in values(self.starts, assignment)]
        return packing.NoOverlap(starts, [[length] for length in self.lengths]).holds(())


@dataclass(slots=True)
class BinPacking:
    """Bin i holds at most `limits[i]`. Sizes are positive constants; domains hold bins only."""

    family: ClassVar = "binpacking"
    bins: Sequence[int]
    sizes: Sequence[int]
    limits: Sequence[int]

    def variables(self) -> list[int]:
        return [*self.bins, *self.limits]

    def holds(self, assignment: Assignment) -> bool:
        room = values(self.limits, assignment)
        for chosen, size in zip(values(self.bins, assignment), self.sizes, strict=True):
            room[chosen] -= size
        return min(room) >= 0


@dataclass(slots=True)
class Projection:
    """Rectangles that lie apart, seen along one axis as tasks on a resource."""

    family: ClassVar = "projections"
    load: Cumulative

    def variables(self) -> list[int]:
        return self.load.variables()

    def holds(self, assignment: Assignment) -> bool:
        return self.load.holds(assignment)


Implied = Cardinality | NValues | IncreasingNValues | Disjunctive | BinPacking | Projection
