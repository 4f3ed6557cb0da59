"""Which part of a solution a neighbourhood keeps."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from random import Random
from typing import NamedTuple

from cpmodel.flat.atoms import EQ, Atom
from cpmodel.flat.kernel import Implied, Linear
from cpmodel.flat.model import FlatModel

# Lists variables, with repeats or strangers allowed, in the order in which to set them free.
Order = Callable[[Sequence[int], Sequence[int], Random], Iterable[int]]
_MIN_GROUP = 6
_MAX_GROUPS = 4
_RUN = 8  # about how many neighbours come free together


class Shape(NamedTuple):
    """Keeps the values of the group or, if there are `orders`, which of each pair comes first."""

    group: Sequence[int]
    order: Order
    orders: Sequence[tuple[Atom, int, int]] = ()

    def kept(self, best: Sequence[int], share: float, random: Random) -> list[Atom]:
        members, free = set(self.group), set[int]()
        wanted = max(2, round(share * len(members)))
        for x in islice(self.order(self.group, best, random), 50 * len(members)):
            if x in members:
                free.add(x)
                if len(free) == wanted:
                    break
        if self.orders:
            return [
                a for a, x, y in self.orders if x not in free and y not in free and a.holds(best)
            ]
        return [Atom(x, EQ, best[x]) for x in self.group if x not in free]


def shapes_of(flat: FlatModel) -> list[Shape]:
    """Keeping a variable that only records a cost would pin that cost. No rule tells those from
    decisions, so each of the first arrays is a group, and the search finds out.
    """
    cost = flat.cost.var if flat.cost else None
    groups = [
        [x for x in array if flat.domains[x].size > 1 and x != cost]
        for array in (*flat.arrays, range(flat.declared))
    ]
    groups = [group for group in groups if len(group) >= _MIN_GROUP]
    related = _Related(flat)
    shapes = []
    for group in [*groups[:-1][:_MAX_GROUPS], *groups[-1:]] if len(groups) != 2 else groups[:2]:
        orders: list[Order] = [_at_random, _in_runs, related.by_constraint, related.by_distance]
        if any(flat.domains[x].size > 2 for x in group):
            orders.append(_by_value)
        if all(0 <= flat.domains[x].min <= flat.domains[x].max < len(group) for x in group):
            orders.append(_along_successors)
        shapes += [Shape(group, order) for order in orders]
    pairs = [
        (c.guard, c.terms[0][1], c.terms[1][1])
        for c in flat.constraints
        if isinstance(c, Linear) and c.guard and len(c.terms) in (2, 3)
    ]
    if len(pairs) >= _MIN_GROUP:
        timed = sorted({x for _, *both in pairs for x in both})
        shapes += [Shape(timed, order, pairs) for order in (_at_random, _by_value, _in_runs)]
    return shapes


def _at_random(group: Sequence[int], best: Sequence[int], random: Random) -> Iterable[int]:
    return random.sample(group, len(group))


def _in_runs(group: Sequence[int], best: Sequence[int], random: Random) -> Iterator[int]:
    length = random.choice([_RUN // 2, _RUN, 4 * _RUN, len(group)])
    while True:
        start = random.randrange(len(group))
        yield from (group[at % len(group)] for at in range(start, start + length))


def _by_value(group: Sequence[int], best: Sequence[int], random: Random) -> Iterator[int]:
    """A window in time, or the contents of a few bins."""
    return _in_runs(sorted(group, key=best.__getitem__), best, random)


def _along_successors(group: Sequence[int], best: Sequence[int], random: Random) -> Iterator[int]:
    while True:
        x = random.choice(group)
        for _ in range(random.randint(2, 2 * _RUN)):
            yield x
            x = group[best[x]]


class _Related:
    def __init__(self, flat: FlatModel) -> None:
        self._scopes: defaultdict[int, list[list[int]]] = defaultdict(list)
        for c in flat.constraints:
            scope = [x for x in c.variables() if flat.domains[x].size > 1]
            for x in () if isinstance(c, Implied) else scope:
                self._scopes[x].append(scope)

    def by_constraint(
        self, group: Sequence[int], best: Sequence[int], random: Random
    ) -> Iterator[int]:
        """Whole scopes."""
        while True:
            x = random.choice(group)
            scope = random.choice(self._scopes[x] or [[x]])
            yield from scope if 2 * len(scope) < len(group) else [x]

    def by_distance(
        self, group: Sequence[int], best: Sequence[int], random: Random
    ) -> Iterator[int]:
        """Outward from one variable, through the constraints that are not on nearly all."""
        reached = [random.choice(group)]
        seen = set(reached)
        while True:
            at = random.randrange(len(reached))
            x = reached[at]
            yield x
            scope = random.choice(self._scopes[x] or [[x]])
            near = random.choice(scope if 2 * len(scope) < len(group) else group)
            if near not in seen:
                seen.add(near)
                reached.append(near)
