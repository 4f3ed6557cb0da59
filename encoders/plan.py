"""Decides, from estimates, which constraints become clauses and which stay with propagators."""

from collections.abc import Sequence
from typing import NamedTuple

from cpmodel.flat.kernel import Clause, Implied, KernelConstraint
from cpmodel.flat.solver import TooLargeError
from encoders.constraints import FAMILIES
from encoders.encoder import Encoder

_BUDGET = 600_000  # clauses; a much larger formula propagates more slowly than the propagators
_CHEAP = 200  # for one constraint, once not all of them fit
_UNARY_SUM_LIMITS = (30_000, 3_000, 300)


class Plan(NamedTuple):
    eager: list[KernelConstraint]
    lazy: list[KernelConstraint]
    clauses: int  # an estimate


def plan(e: Encoder, constraints: Sequence[KernelConstraint], memory_bytes: int) -> Plan:
    """Implied constraints are for propagators, and are left out unless all are propagated."""
    clauses: list[KernelConstraint] = [c for c in constraints if isinstance(c, Clause)]
    fixed = len(clauses) + sum(domain.size() for domain in e.up_front)
    rest: list[KernelConstraint] = [c for c in constraints if not isinstance(c, Clause)]
    if e.options.lazy == "all":
        eager, lazy, size = Plan([], rest, 0)
    else:
        eager, lazy, size = _divide(e, [c for c in rest if not isinstance(c, Implied)])
    e.memory_bytes = memory_bytes
    e.make_room(fixed + size)
    return Plan(clauses + eager, lazy, fixed + size)


def _divide(e: Encoder, constraints: Sequence[KernelConstraint]) -> Plan:
    lazy = [c for c in constraints if type(c) not in FAMILIES]
    known = [c for c in constraints if type(c) in FAMILIES]
    if not e.options.defers:
        if lazy:
            raise TooLargeError("a user's propagator has no encoding: it takes lazy=auto or all")
        for e.unary_sum_limit in _UNARY_SUM_LIMITS:
            if (total := sum(FAMILIES[type(c)].size(e, c) for c in known)) <= _BUDGET:
                break
        return Plan(known, [], total)
    sizes = [FAMILIES[type(c)].size(e, c) for c in known]
    threshold = _affordable(sizes)
    lazy += [c for c, size in zip(known, sizes, strict=True) if size > threshold]
    eager = [c for c, size in zip(known, sizes, strict=True) if size <= threshold]
    return Plan(eager, lazy, sum(size for size in sizes if size <= threshold))


def _affordable(sizes: Sequence[int]) -> int:
    """The size up to which constraints are encoded. One propagator already slows the solver."""
    spent = 0
    for size in sorted(sizes):
        spent += size
        if spent > _BUDGET:
            return min(size - 1, _CHEAP)
    return _BUDGET
