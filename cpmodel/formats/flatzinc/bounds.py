"""Bounds for `var int`: from the constraints where they imply some, and else by assumption."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from heapq import heapify, heappop, heappush
from itertools import repeat

from cpmodel.domain import MAX_MAGNITUDE, Domain, Interval
from cpmodel.expressions import Call, Variable
from cpmodel.formats.flatzinc.signatures import Item, unknowns_in
from cpmodel.formats.flatzinc.values import INFINITY, Term, Unknown
from cpmodel.ranges import hull, value_range

REACH = 2**31 - 1
FACTOR_REACH = 10**9  # a product of two stays within MAX_MAGNITUDE

_OPERATORS = {
    "int_abs": "abs",
    "int_times": "mul",
    "int_div": "div",
    "int_mod": "mod",
    "int_pow": "pow",
    "int_pow_fixed": "pow",
    "int_min": "min",
    "int_max": "max",
}
_Finding = tuple[Term, Interval]


def bound_all(unknowns: Sequence[Unknown], items: Sequence[Item]) -> list[Unknown]:
    """Make every domain finite. Returns the variables for which that took an assumption."""
    unbounded = [x for x in unknowns if _open_ends(x)]
    if not unbounded:
        return []
    _infer(items)
    assumed = [x for x in unbounded if _open_ends(x)]
    products = (item for item in items if item.name in ("int_times", "int_div", "int_mod"))
    factors = {x for item in products for x in item.args[:2]}
    for x in assumed:
        reach, low, high = FACTOR_REACH if x in factors else REACH, x.domain.min, x.domain.max
        x.domain &= Domain.between(
            min(high, 0) - reach if low == -INFINITY else low,
            max(low, 0) + reach if high == INFINITY else high,
        )
    return assumed


def _open_ends(x: Unknown) -> int:
    return (x.domain.min == -INFINITY) + (x.domain.max == INFINITY)


def _infer(items: Sequence[Item]) -> None:
    """A constraint is looked at again only when an open end has closed, and short ones first."""
    watchers: dict[Unknown, list[tuple[int, int]]] = defaultdict(list)
    for at, item in enumerate(items):
        scope = list(unknowns_in(item.args))
        for unbounded in filter(_open_ends, scope):
            watchers[unbounded].append((len(scope), at))
    queued = {entry for entries in watchers.values() for entry in entries}
    queue = list(queued)
    heapify(queue)
    while queue:
        queued.remove(entry := heappop(queue))
        for x, (low, high) in _findings(items[entry[1]]):
            if isinstance(x, int) or x not in watchers:
                continue
            before = _open_ends(x)
            x.domain &= Domain.between(
                low if abs(low) <= MAX_MAGNITUDE else -INFINITY,
                high if abs(high) <= MAX_MAGNITUDE else INFINITY,
            )
            if _open_ends(x) < before:
                for woken in set(watchers[x]) - queued:
                    queued.add(woken)
                    heappush(queue, woken)


def _range(term: Term) -> Interval:
    return (term, term) if isinstance(term, int) else (term.domain.min, term.domain.max)


def _findings(item: Item) -> Iterator[_Finding]:
    name, args = item.name, item.args
    if name in ("int_lin_le", "int_lin_eq") and len(args[0]) == len(args[1]):
        yield from _linear(args[0], args[1], args[2], both_ways=name == "int_lin_eq")
    elif name in ("int_le", "int_lt", "int_eq", "bool2int"):
        equation = name in ("int_eq", "bool2int")
        yield from _linear((1, -1), args, -(name == "int_lt"), both_ways=equation)
    elif name == "int_plus":
        yield from _linear((1, 1, -1), args, 0, both_ways=True)
    elif name == "set_in" and args[1]:
        yield args[0], (args[1].min, args[1].max)
    elif name in _OPERATORS:
        operands = (Variable(0, "", Domain.between(*_range(x))) for x in args[:-1])
        yield args[-1], value_range(Call(_OPERATORS[name], tuple(operands)))
    elif name in ("array_int_element", "array_var_int_element") and args[1]:
        yield args[0], (1, len(args[1]))
        yield args[2], hull(*map(_range, args[1]))
    elif name == "clausefolio_element2d" and args[4]:
        yield args[5], hull(*map(_range, args[4]))
    elif name in ("array_int_minimum", "array_int_maximum") and args[1]:
        yield args[0], hull(*map(_range, args[1]))
    elif name == "fzn_table_int" and args[1]:
        yield from zip(args[0], repeat((min(args[1]), max(args[1]))))
    elif name == "clausefolio_bin_packing_load":
        total = sum(map(abs, args[3]))
        yield from zip(args[0], repeat((-total, total)))
    elif name == "fzn_count_eq":
        yield args[2], (0, len(args[0]))
    elif name in ("fzn_nvalue", "fzn_among"):
        yield args[0], (0, len(args[1]))
    elif name == "fzn_global_cardinality":
        yield from zip(args[2], repeat((0, len(args[0]))))


def _linear(
    factors: Sequence[int], terms: Sequence[Term], bound: int, *, both_ways: bool
) -> Iterator[_Finding]:
    """From `Σ factor·term ≤ bound`, or with `=`."""
    least = [min(a * end for end in _range(x)) for a, x in zip(factors, terms, strict=True)]
    slack = bound - sum(least)
    for a, x, own in zip(factors, terms, least, strict=True):
        if a:
            limit = (slack + own) // abs(a)
            yield x, (-INFINITY, limit) if a > 0 else (-limit, INFINITY)
    if both_ways:
        yield from _linear([-a for a in factors], terms, -bound, both_ways=False)
