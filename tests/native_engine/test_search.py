"""Whole searches, hard enough to learn, restart and delete clauses."""

import os
import random
from itertools import combinations

import pytest

from cpmodel.domain import BOOLEAN, Domain
from cpmodel.flat import kernel
from cpmodel.flat.atoms import NE, Atom, View
from cpmodel.flat.model import FlatModel
from native_engine.build_kind import INTERPRET, is_compiled
from native_engine.search.restarts import RESTARTS
from native_engine.search.variables import HEURISTICS
from tests.support.brute_force import next_solution, solver_for, solver_solutions

pytestmark = pytest.mark.engine


def queens(n):
    lines = [kernel.AllDifferent([View(i, 1, slope * i) for i in range(n)]) for slope in (-1, 0, 1)]
    return FlatModel([Domain.between(0, n - 1)] * n, lines, n)


def test_the_build_under_test_is_the_one_asked_for():
    assert is_compiled() == (INTERPRET not in os.environ)


@pytest.mark.parametrize("restarts", RESTARTS)
@pytest.mark.parametrize("heuristic", HEURISTICS)
def test_every_option_counts_the_queens(heuristic, restarts):
    spec = f"native:var={heuristic},restarts={restarts},cutoff=2"
    assert len(solver_solutions(queens(7), spec, seed=3)) == 40


@pytest.mark.parametrize(
    ("name", "expected"),
    [("luby", [10, 10, 20, 10, 10, 20, 40, 10]), ("geometric", [10, 11, 12, 13, 14, 16, 17, 19])],
)
def test_restart_schedules(name, expected):
    runs = RESTARTS[name](10)
    assert [next(runs) for _ in expected] == expected


def test_a_proof_survives_clause_deletion():
    pigeons = 9
    clashes = [
        kernel.Clause([Atom(a, NE, hole), Atom(b, NE, hole)])
        for a, b in combinations(range(pigeons), 2)
        for hole in range(pigeons - 1)
    ]
    flat = FlatModel([Domain.between(0, pigeons - 2)] * pigeons, clashes, pigeons)
    solver = solver_for(flat, "native:var=vsids")
    assert next_solution(solver) is None
    assert solver.statistics()["conflicts"] > 4500


def test_a_planted_solution_survives_learning():
    rng, size = random.Random(5), 150
    planted, clauses = [rng.randrange(2) for _ in range(size)], []
    while len(clauses) < 4.4 * size:
        clause = kernel.Clause([Atom(x, NE, rng.randrange(2)) for x in rng.sample(range(size), 3)])
        if clause.holds(planted) and clause.holds([1 - value for value in planted]):
            clauses.append(clause)
    solver = solver_for(FlatModel([BOOLEAN] * size, clauses, size), "native", export_size=1000)
    values = next_solution(solver)
    assert all(clause.holds(values) for clause in clauses)
    lemmas = solver.export_lemmas()
    assert len(lemmas) > 20
    assert all(kernel.Clause(lemma.atoms).holds(planted) for lemma in lemmas)
