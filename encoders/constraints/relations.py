"""Clauses for a set of allowed rows. A cell is a literal, and one of each column's is true."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, product
from math import prod

Row = tuple[int, ...]
Columns = Sequence[Sequence[int]]
Clauses = Iterator[Sequence[int]]
Arc = tuple[int, int, int]  # node, cell, next node
ANY = 0
_TINY = 64  # combinations


def support(rows: Sequence[Row], columns: Columns, fresh: Iterator[int]) -> Clauses:
    """Each value needs a partner (Gent 2002) or, beyond two columns, a row (Bacchus 2007)."""
    if len(columns) == 2:
        yield from _completions(rows, columns)
        return
    chosen = [next(fresh) for _ in rows]
    for at, column in enumerate(columns):
        yield from _tie(chosen, [row[at] for row in rows], column)


def conflict(rows: Sequence[Row], columns: Columns, fresh: Iterator[int]) -> Clauses:
    """A clause against each shortest prefix that no row has."""
    pending: list[tuple[Row, Sequence[Row]]] = [((), rows)]
    while pending:
        denied, matching = pending.pop()
        if not matching:
            yield denied
        elif all(any(row[len(denied) :]) for row in matching):
            by_cell = defaultdict(list)
            for row in matching:
                by_cell[row[len(denied)]].append(row)
            pending += [((*denied, -c), by_cell[c] + by_cell[ANY]) for c in columns[len(denied)]]


def mdd(rows: Sequence[Row], columns: Columns, fresh: Iterator[int]) -> Clauses:
    """A variable for each node and arc of the reduced diagram (Abío et al. 2016)."""
    return _paths(_layers(rows, len(columns)), columns, fresh)


def by_shape(rows: Sequence[Row], columns: Columns, fresh: Iterator[int]) -> Clauses:
    sizes = [len(column) for column in columns]
    if len(sizes) > 2 and prod(sizes) <= _TINY:
        return conflict(rows, columns, fresh)
    if len(sizes) == 3 and sum(a * b for a, b in combinations(sizes, 2)) <= 8 * len(rows):
        return _completions(rows, columns)
    if len(sizes) > 3:
        layers = _layers(rows, len(sizes))
        if 4 * sum(map(len, layers)) < len(rows) * len(sizes):
            return _paths(layers, columns, fresh)
    return support(rows, columns, fresh)


def _completions(rows: Sequence[Row], columns: Columns) -> Clauses:
    """For each column: the values of all the others leave it only these."""
    if not all(map(all, rows)):
        spelt = (
            product(*([c] if c else all_ for c, all_ in zip(row, columns, strict=True)))
            for row in rows
        )
        rows = sorted({row for some in spelt for row in some})
    for at, column in enumerate(columns):
        allowed = defaultdict(list)
        for row in rows:
            allowed[row[:at] + row[at + 1 :]].append(row[at])
        for others in product(*columns[:at], *columns[at + 1 :]):
            cells = dict.fromkeys(allowed.get(others, ()))
            if len(cells) < len(column):
                yield (*[-cell for cell in others], *cells)


def _tie(choices: Sequence[int], cells: Sequence[int], column: Sequence[int]) -> Clauses:
    """Each choice implies its cell, and each literal of the column needs a choice that fits."""
    fitting = defaultdict(list)
    for choice, cell in zip(choices, cells, strict=True):
        fitting[cell].append(choice)
    yield from [(-choice, cell) for choice, cell in zip(choices, cells, strict=True) if cell]
    yield from [(-literal, *fitting[literal], *fitting[ANY]) for literal in column]


def _layers(rows: Sequence[Row], arity: int) -> list[list[Arc]]:
    """From the last column back, prefixes with the same completions become one node."""
    node_of, layers = dict.fromkeys(rows, 0), []
    for _ in range(arity):
        arcs_of = defaultdict(list)
        for prefix, node in node_of.items():
            arcs_of[prefix[:-1]].append((prefix[-1], node))
        nodes: dict[tuple[tuple[int, int], ...], int] = {}
        node_of = {
            p: nodes.setdefault(tuple(sorted(arcs)), len(nodes)) for p, arcs in arcs_of.items()
        }
        layers.append([(node, *arc) for arcs, node in nodes.items() for arc in arcs])
    return layers[::-1]


def _paths(layers: Sequence[Sequence[Arc]], columns: Columns, fresh: Iterator[int]) -> Clauses:
    before = [next(fresh)]
    yield before
    for arcs, column in zip(layers, columns, strict=True):
        taken = [next(fresh) for _ in arcs]
        after = [next(fresh) for _ in {target for _, _, target in arcs}]
        yield from _tie(taken, [before[source] for source, _, _ in arcs], before)
        yield from _tie(taken, [cell for _, cell, _ in arcs], column)
        yield from _tie(taken, [after[target] for _, _, target in arcs], after)
        before = after


RELATIONS: dict[str, Callable[[Sequence[Row], Columns, Iterator[int]], Clauses]] = {
    "auto": by_shape,
    "support": support,
    "conflict": conflict,
    "mdd": mdd,
}
