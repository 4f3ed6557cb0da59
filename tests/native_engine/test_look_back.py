"""The look-back methods fail exactly as often as the algorithms of Savourey's course."""

import random
from itertools import combinations, product

import pytest

from cpmodel.domain import Domain
from cpmodel.flat import kernel
from cpmodel.flat.atoms import View
from cpmodel.flat.model import FlatModel
from tests.support.brute_force import next_solution, solver_for
from tests.support.engines import ne

pytestmark = pytest.mark.engine
STATIC = "var=lexico,saving=off,restarts=none"
RED, BLUE, GREEN, TEAL = range(4)


def by_the_course(method, domains, forbidden):
    """The first solution or None, and how many values were found inconsistent."""
    size, failures, i = len(domains), 0, 0
    ancestors = [{k for k, _, x, _ in forbidden if x == later} for later in range(size)]
    values, untried, blamed = ([None] * size for _ in range(3))
    entered = True
    while 0 <= i < size:
        if entered:
            untried[i], blamed[i] = list(domains[i]), set(ancestors[i] if method == "graph" else ())
        entered = False
        while untried[i] and not entered:
            values[i] = untried[i].pop(0)
            clash = next((k for k in range(i) if (k, values[k], i, values[i]) in forbidden), None)
            entered = clash is None
            failures += not entered
            if not entered:
                blamed[i].add(clash)
            elif method == "gaschnig":
                blamed[i].add(i - 1)
        if entered:
            i += 1
        else:
            dead_end, i = i, max(blamed[i], default=-1)
            if i >= 0:
                blamed[i] |= blamed[dead_end] - {i}
    return (values if i == size else None), failures


def colouring(domains, edges):
    constraints = [kernel.Equality(x, View(y), False) for x, y in edges]
    return FlatModel([Domain.of(colours) for colours in domains], constraints, len(domains))


def run(flat, method, options=STATIC):
    solver = solver_for(flat, f"native:method={method},{options}", export_size=99)
    return next_solution(solver), solver.statistics()["conflicts"], solver


@pytest.mark.parametrize("method", ["gaschnig", "graph", "cbj"])
def test_the_same_values_fail_as_in_the_course(method):
    jumped = 0
    for seed in range(40):
        rng, domains = random.Random(seed), [range(3)] * 9
        forbidden = {
            (x, a, y, b)
            for x, y in rng.sample(list(combinations(range(9), 2)), 14)
            for a, b in rng.sample(list(product(range(3), repeat=2)), 3)
        }
        clauses = [kernel.Clause([ne(x, a), ne(y, b)]) for x, a, y, b in sorted(forbidden)]
        rng.shuffle(clauses)
        flat = FlatModel([Domain.of(values) for values in domains], clauses, 9)
        solution, failures, _ = run(flat, method)
        assert (solution, failures) == by_the_course(method, domains, forbidden), seed
        jumped += failures < run(flat, "bt")[1]
    assert jumped > 20


def test_a_dead_end_jumps_over_the_variables_that_it_does_not_rest_on():
    """The colouring of seven variables. Red, blue, blue, blue, green, red leaves x7 no colour."""
    two, other = [RED, BLUE], [BLUE, GREEN]
    domains = [[RED, BLUE, GREEN], other, two, two, other, [RED, GREEN, TEAL], two]
    edges = [(0, 1), (0, 2), (0, 3), (0, 6), (1, 5), (2, 6), (3, 4), (3, 6), (4, 5), (4, 6)]
    runs = [run(colouring(domains, edges), method) for method in ("bt", "gaschnig", "cbj")]
    assert [solution for solution, _, _ in runs] == [[GREEN, BLUE, RED, RED, GREEN, RED, BLUE]] * 3
    assert runs[0][1] > runs[1][1] > runs[2][1]


@pytest.mark.parametrize(
    ("method", "learning", "variables"),
    [("graph", "shallow", [0, 1]), ("cbj", "shallow", [0]), ("graph", "deep", [0])],
)
def test_the_nogood_learned_at_a_dead_end(method, learning, variables):
    """The graph cannot tell that the colour of the second variable is beside the point."""
    domains = [[RED, TEAL], [TEAL, TEAL + 1], [RED, BLUE, GREEN], [BLUE, GREEN], [BLUE, GREEN]]
    flat = colouring(domains, [(0, 2), (1, 2), (2, 3), (3, 4), (2, 4)])
    solution, _, solver = run(flat, method, f"{STATIC},learning={learning}")
    assert solution[:3] == [TEAL, TEAL, RED]
    scopes = [sorted({atom.var for atom in lemma.atoms}) for lemma in solver.export_lemmas()]
    assert next(scope for scope in scopes if max(scope) < 2) == variables


def test_learning_spares_a_subtree_that_would_be_searched_again():
    def failures(learning):
        graphs = [random.Random(s).sample(list(combinations(range(13), 2)), 26) for s in range(8)]
        flats = [colouring([range(3)] * 13, edges) for edges in graphs]
        return sum(run(flat, "graph", f"{STATIC},learning={learning}")[1] for flat in flats)

    assert failures("none") > failures("shallow") > failures("deep")
