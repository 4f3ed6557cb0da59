"""Constraints that place things in time, in space or in bins."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from cpmodel.constraints.base import Condition
from cpmodel.expressions import Assignment, Expr, Exprs, evaluate, evaluate_all


@dataclass(slots=True)
class NoOverlap:
    """Any two boxes lie apart along some axis. A task is a box with one axis."""

    origins: Sequence[Exprs]
    lengths: Sequence[Exprs]
    zero_ignored: bool = True  # a box with a side of length 0 may lie anywhere

    def holds(self, assignment: Assignment) -> bool:
        boxes = []
        for origin, length in zip(self.origins, self.lengths, strict=True):
            starts, sides = evaluate_all(origin, assignment), evaluate_all(length, assignment)
            if all(sides) or not self.zero_ignored:
                boxes.append([(s, s + side) for s, side in zip(starts, sides, strict=True)])
        return all(
            any(a[1] <= b[0] or b[1] <= a[0] for a, b in zip(one, other, strict=True))
            for one, other in combinations(boxes, 2)
        )


@dataclass(slots=True)
class Cumulative:
    """At every time, the heights of the running tasks sum to at most the capacity."""

    origins: Exprs
    lengths: Exprs
    heights: Exprs
    capacity: Expr

    def holds(self, assignment: Assignment) -> bool:
        columns = (evaluate_all(c, assignment) for c in (self.origins, self.lengths, self.heights))
        change: Counter[int] = Counter()
        for start, length, height in zip(*columns, strict=True):
            if length > 0:
                change[start] += height
                change[start + length] -= height
        load = peak = 0
        for time in sorted(change):
            load += change[time]
            peak = max(peak, load)
        return peak <= evaluate(self.capacity, assignment)


@dataclass(slots=True)
class BinPacking:
    """Bin `i` meets `conditions[i]`; or, given one condition, every bin in use meets it."""

    bins: Exprs
    sizes: Sequence[int]
    conditions: Condition | list[Condition]

    def holds(self, assignment: Assignment) -> bool:
        loads: Counter[int] = Counter()
        for chosen, size in zip(evaluate_all(self.bins, assignment), self.sizes, strict=True):
            loads[chosen] += size
        if isinstance(self.conditions, Condition):
            return all(self.conditions.accepts(load, assignment) for load in loads.values())
        return all(c.accepts(loads[i], assignment) for i, c in enumerate(self.conditions))
