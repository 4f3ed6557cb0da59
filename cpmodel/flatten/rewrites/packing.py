"""Rewrites noOverlap, cumulative and binPacking."""

from itertools import combinations

from cpmodel.constraints.base import Condition
from cpmodel.constraints.packing import BinPacking, Cumulative, NoOverlap
from cpmodel.domain import Domain
from cpmodel.errors import UnsupportedError
from cpmodel.expressions import Call, Expr, call
from cpmodel.flat import kernel
from cpmodel.flatten.builder import check_magnitude
from cpmodel.flatten.flattener import Flattener

# Beyond this many tasks, an atom for the order of each pair costs more than learning gains by it.
_MAX_PAIRED_TASKS = 150


def no_overlap(f: Flattener, c: NoOverlap) -> None:
    if len(c.origins) > _MAX_PAIRED_TASKS and len(c.origins[0]) == 1:
        starts, lengths = [start for (start,) in c.origins], [side for (side,) in c.lengths]
        if min(f.bounds(length)[0] for length in lengths) >= (0 if c.zero_ignored else 1):
            cumulative(f, Cumulative(starts, lengths, [1] * len(starts), 1))
            return
    flat = [
        [call("eq", side, 0) for side in sides if c.zero_ignored and 0 in f.domain(side)]
        for sides in c.lengths
    ]
    for i, j in combinations(range(len(c.origins)), 2):
        apart = [
            call("le", call("add", start, side), other)
            for a, b in ((i, j), (j, i))
            for start, side, other in zip(c.origins[a], c.lengths[a], c.origins[b], strict=True)
        ]
        f.require(call("or", *flat[i], *flat[j], *apart))


def cumulative(f: Flattener, c: Cumulative) -> None:
    domains = f.builder.domains
    columns = map(f.variables, (c.origins, c.lengths, c.heights))
    tasks = [kernel.Task(*task) for task in zip(*columns, strict=True)]
    if any(domains[task.height].min < 0 for task in tasks):
        raise UnsupportedError("<cumulative> with a height that may be negative")
    check_magnitude(sum(domains[task.height].max for task in tasks))
    f.require(call("ge", c.capacity, 0))
    tasks = [t for t in tasks if domains[t.length].max > 0 and domains[t.height].max > 0]
    if tasks:
        f.builder.post(kernel.Cumulative(tasks, f.variable(c.capacity)))


def bin_packing(f: Flattener, c: BinPacking) -> None:
    def load(bin_: Expr) -> Expr:
        return f.name(f.count((f.equals(chosen, bin_) for chosen in c.bins), c.sizes))

    bins = Domain.union(map(f.domain, c.bins))
    if not isinstance(c.conditions, Condition):
        for number, condition in enumerate(c.conditions):
            f.require(condition.on(load(number)))
        loads = tuple(k for op, k in c.conditions if op == "eq" and not isinstance(k, Domain))
        if len(loads) == len(c.conditions) and not bins - Domain.between(0, len(loads) - 1):
            f.require(call("eq", Call("add", loads), sum(c.sizes)))  # implied
    elif bins.size > kernel.ENUMERABLE:
        for chosen in c.bins:
            f.require(c.conditions.on(load(chosen)))
    else:
        empty_is_fine = f.atom(c.conditions.on(0))
        for number in bins:
            used = (f.equals(chosen, number) for chosen in c.bins)
            f.require(c.conditions.on(load(number)), f.builder.any_of([empty_is_fine, *used]))
