"""Tree decompositions, made from an order of elimination."""

from collections.abc import Sequence
from itertools import accumulate, chain
from typing import NamedTuple

from native_engine.core.arrays import ints_of
from native_engine.structure.elimination import Elimination, Step

_MAX_WIDTH = 100  # the part of a graph that is denser than this stays in the root


class Cluster(NamedTuple):
    own: list[int]  # the variables that no cluster above it has
    separator: list[int]  # those that it shares with its parent
    parent: int


def eliminate(count: int, scopes: Sequence[Sequence[int]], width: int) -> list[Step]:
    starts = ints_of(accumulate(map(len, scopes), initial=0))
    return Elimination(count, ints_of(chain.from_iterable(scopes)), starts, width).steps()


def decompose(
    variables: Sequence[int], scopes: Sequence[Sequence[int]], max_separator: int
) -> list[Cluster]:
    return clusters_of(variables, eliminate(len(variables), scopes, _MAX_WIDTH), max_separator)


def clusters_of(
    variables: Sequence[int], steps: Sequence[Step], max_separator: int
) -> list[Cluster]:
    """In preorder, with the variables of each in the order given. The root has those that no step
    eliminates. A cluster with too large a separator joins its parent.
    """
    home, turn = [0] * len(variables), [len(steps)] * len(variables)
    for number, (x, _) in enumerate(steps):
        turn[x] = number
    clusters, sizes = [Cluster([], [], 0)], [len(variables) - len(steps)]
    for x, later in reversed(steps):
        parent = home[min(later, key=turn.__getitem__)] if later else 0
        if len(later) == sizes[parent] or len(later) > max_separator:
            home[x] = parent
            sizes[parent] += 1
        else:
            home[x] = len(clusters)
            clusters.append(Cluster([], later, parent))
            sizes.append(len(later) + 1)
    for x in variables:
        clusters[home[x]].own.append(x)
    return _in_preorder(clusters)


def _in_preorder(clusters: Sequence[Cluster]) -> list[Cluster]:
    children: list[list[int]] = [[] for _ in clusters]
    for number in range(len(clusters) - 1, 0, -1):
        children[clusters[number].parent].append(number)
    ordered: list[Cluster] = []
    stack = [(0, 0)]
    while stack:
        number, parent = stack.pop()
        stack += [(child, len(ordered)) for child in children[number]]
        ordered.append(clusters[number]._replace(parent=parent))
    return ordered
