"""Each consistency against its definition, and the examples of Jégou and Terrioux 2010."""

import random
from itertools import combinations, permutations, product
from math import log

import numpy as np
import pytest

from cpmodel.domain import Domain
from cpmodel.flat import kernel
from cpmodel.flat.atoms import View
from cpmodel.flat.model import FlatModel
from native_engine.consistency import CONSISTENCIES, enforce
from native_engine.consistency.network import InconsistentError, Network
from native_engine.structure.partial_trees import greedy_k_tree, saturated_k_tree
from tests.support.brute_force import kernel_solutions, solver_for
from tests.support.engines import ne
from tests.support.random_kernel import KINDS, RandomKernel, random_flat

pytestmark = pytest.mark.engine
SIZE, VALUES = 6, range(3)


def filtered(flat, consistency, width=6):
    network = Network(flat)
    try:
        enforce(network, consistency, width)
    except InconsistentError:
        return None
    return [set(domain) for domain in network.domains]


def random_network(seed):
    """The allowed pairs of each relation, and the network as a mix of tables and clauses."""
    rng, pairs = random.Random(seed), list(product(VALUES, repeat=2))
    edges = rng.sample(list(combinations(range(SIZE), 2)), 11)
    relations = {edge: set(rng.sample(pairs, rng.randint(5, 7))) for edge in edges}
    constraints = []
    for (x, y), allowed in relations.items():
        clauses = [kernel.Clause([ne(x, a), ne(y, b)]) for a, b in pairs if (a, b) not in allowed]
        table = kernel.Table((y, x), np.array([(b, a) for a, b in sorted(allowed)]))
        constraints += rng.choice([clauses, [table]])
    return relations, FlatModel([Domain.of(VALUES)] * SIZE, constraints, SIZE)


def fixed_point(domains, stays):
    while True:
        left = [{a for a in own if stays(domains, x, a)} for x, own in enumerate(domains)]
        if left == domains or not all(left):
            return left if all(left) else None
        domains = left


def compatible(relations, x, a, y, b):
    return compatible(relations, y, b, x, a) if x > y else (a, b) in relations.get((x, y), [(a, b)])


def by_definition(consistency, relations):
    def supported(domains, x, a):
        others = set(range(SIZE)) - {x}
        return all(any(compatible(relations, x, a, y, b) for b in domains[y]) for y in others)

    def survives(domains, x, a):
        return fixed_point([*domains[:x], {a}, *domains[x + 1 :]], supported)

    full = [set(VALUES)] * SIZE
    if consistency in ("ac", "sac"):
        return fixed_point(full, supported if consistency == "ac" else survives)
    if consistency == "pc":
        return left if all(left := path_consistent(relations)) else None
    build = greedy_k_tree if consistency == "sc1" else saturated_k_tree
    edges = build(SIZE, {e: -log(len(pairs) / 9) for e, pairs in relations.items()}, 2).edges
    candidates = product(VALUES, repeat=SIZE)
    solutions = [s for s in candidates if all((s[x], s[y]) in relations[x, y] for x, y in edges)]
    return [set(column) for column in zip(*solutions, strict=True)] or None


def path_consistent(relations):
    pairs = {
        (x, a, y, b)
        for (x, y), a, b in product(permutations(range(SIZE), 2), VALUES, VALUES)
        if compatible(relations, x, a, y, b)
    }
    while lost := {
        (x, a, y, b)
        for x, a, y, b in pairs
        for z in set(range(SIZE)) - {x, y}
        if not any((x, a, z, c) in pairs and (y, b, z, c) in pairs for c in VALUES)
    }:
        pairs -= lost
    return [{a for z, a, _, _ in pairs if z == x} for x in range(SIZE)]


@pytest.mark.parametrize("consistency", CONSISTENCIES)
def test_exactly_the_values_of_the_definition_are_left(consistency):
    narrowed = 0
    for seed in range(30):
        relations, flat = random_network(seed)
        expected = by_definition(consistency, relations)
        assert filtered(flat, consistency, 2) == expected, seed
        narrowed += expected not in (None, [set(VALUES)] * SIZE)
    assert narrowed > 5


@pytest.mark.parametrize("consistency", CONSISTENCIES)
def test_no_solution_is_lost(consistency):
    for seed in range(60):
        flat = random_flat(seed)
        domains = filtered(flat, consistency)
        for solution in kernel_solutions(flat.domains, flat.constraints):
            assert all(value in domain for value, domain in zip(solution, domains, strict=True))


@pytest.mark.parametrize("kind", KINDS)
def test_any_constraint_with_two_open_variables_becomes_arc_consistent(kind):
    for seed in range(15):
        rng = random.Random(seed)
        builder = RandomKernel(rng)
        constraint, domains = getattr(builder, kind)(), builder.domains
        for x in list(dict.fromkeys(constraint.variables()))[2:]:
            domains[x] = Domain.of([rng.choice(list(domains[x]))])
        for x in set(range(len(domains))) - set(constraint.variables()):
            domains[x] = Domain.of([0])
        columns = zip(*kernel_solutions(domains, [constraint]), strict=True)
        flat = FlatModel(domains, [constraint], len(domains))
        assert filtered(flat, "ac") == ([set(column) for column in columns] or None), seed


@pytest.mark.parametrize("consistency", CONSISTENCIES)
@pytest.mark.parametrize("size", [62, 63])
def test_domains_of_about_a_word(consistency, size):
    """2x = 3y in two sums, whose bounds alone would leave the values between."""
    sums = [kernel.Linear([(2 * sign, 0), (-3 * sign, 1)], [], 0) for sign in (1, -1)]
    flat = FlatModel([Domain.between(1, size)] * 2, sums, 2)
    columns = zip(*kernel_solutions(flat.domains, sums), strict=True)
    assert filtered(flat, consistency) == [set(column) for column in columns]


def test_a_relation_between_introduced_variables_too_large_to_enumerate():
    domains = [Domain.between(0, 1), Domain.between(0, 9999)]
    flat = FlatModel(domains, [kernel.Equality(0, View(1, 1, -5000), True)], 0)
    assert filtered(flat, "ac") == [{0, 1}, {5000, 5001}]


def clique(size):
    """It has one colour too few."""
    differences = [kernel.Equality(x, View(y), False) for x, y in combinations(range(size), 2)]
    return FlatModel([Domain.between(1, size - 1)] * size, differences, size)


@pytest.mark.parametrize(
    ("size", "consistency", "width", "refutes"),
    [
        (3, "ac", 1, False),  # theorem 2
        (3, "sc1", 1, False),
        (3, "sc1", 2, True),
        (3, "pc", 1, True),  # corollary 1
        (4, "pc", 1, False),  # theorem 6
        (4, "sac", 1, False),
        (4, "sc2", 2, False),
        (4, "sc1", 3, True),
    ],
)
def test_colouring_a_clique(size, consistency, width, refutes):
    assert (filtered(clique(size), consistency, width) is None) == refutes


def test_preprocessing_refutes_without_search():
    solver = solver_for(clique(5), "native:preprocess=sc1,width=4")
    assert solver.advance().name == "EXHAUSTED"
    assert solver.statistics()["decisions"] == 0


def test_preprocessing_exports_what_it_removes():
    dull = (None, [set(VALUES)] * SIZE)
    flat = next(f for _, f in map(random_network, range(30)) if filtered(f, "sac") not in dull)
    domains = list(flat.domains)
    for (atom,), *_ in solver_for(flat, "native:preprocess=sac", export_size=1).export_lemmas():
        domains[atom.var] = atom.within(domains[atom.var])
    assert list(map(set, domains)) == filtered(flat, "sac")
