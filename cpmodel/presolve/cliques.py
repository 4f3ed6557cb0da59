"""Variables that differ pair by pair become an all-different, which can count."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from cpmodel.flat.atoms import View
from cpmodel.flat.kernel import AllDifferent, Equality, KernelConstraint
from cpmodel.flat.model import FlatModel

_MIN_SIZE = 4
_MAX_CLIQUES = 50  # the largest, since each costs a propagator more
_MAX_EFFORT = 1_000_000  # neighbours looked at


def with_cliques(flat: FlatModel) -> FlatModel:
    neighbours: defaultdict[int, set[int]] = defaultdict(set)
    for x, y in filter(None, map(_differing, flat.constraints)):
        neighbours[x].add(y)
        neighbours[y].add(x)
    cliques = sorted(_greedy_cliques(neighbours), key=len, reverse=True)[:_MAX_CLIQUES]
    if not cliques:
        return flat
    covered = {(x, y) for clique in cliques for x in clique for y in clique}
    kept = [c for c in flat.constraints if _differing(c) not in covered]
    return replace(flat, constraints=[*kept, *(AllDifferent([*map(View, c)]) for c in cliques)])


def _differing(c: KernelConstraint) -> tuple[int, int] | None:
    if isinstance(c, Equality) and not c.equal and not c.guard and c.right == View(c.right.var):
        return c.left, c.right.var
    return None


def _greedy_cliques(neighbours: dict[int, set[int]]) -> Iterator[list[int]]:
    """From each variable, taking in the candidate that leaves the most others."""
    effort, found = 0, set[frozenset[int]]()
    for x in sorted(neighbours, key=lambda x: -len(neighbours[x])):
        clique, candidates = [x], neighbours[x]
        while candidates and effort < _MAX_EFFORT:
            effort += len(candidates) * (8 + len(candidates) // 8)
            clique.append(max((len(candidates & neighbours[y]), y) for y in candidates)[1])
            candidates = candidates & neighbours[clique[-1]]
        if len(clique) >= _MIN_SIZE and frozenset(clique) not in found:
            found.add(frozenset(clique))
            yield sorted(clique)
