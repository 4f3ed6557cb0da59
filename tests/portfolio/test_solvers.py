"""Every kind of solver against brute force."""

from dataclasses import replace

import pytest

from cpmodel.domain import Domain
from cpmodel.flat import kernel
from cpmodel.flat.atoms import NE, Atom, View
from cpmodel.flat.model import FlatModel
from tests.support.brute_force import (
    SOLVER_SPECS,
    STRONGEST,
    WEAKEST,
    kernel_solutions,
    solver_optimum,
    solver_solutions,
)
from tests.support.random_kernel import random_flat

pytestmark = pytest.mark.engine


@pytest.mark.parametrize("spec", [*SOLVER_SPECS, STRONGEST, WEAKEST])
def test_solutions_and_optima(spec):
    for seed in range(120):
        flat = random_flat(seed)
        expected = kernel_solutions(flat.domains, flat.constraints)
        assert solver_solutions(flat, spec, seed) == expected, seed
        cost = View(seed % 4, 1 if seed % 2 else -1, 7)
        best = min(map(cost.value, expected), default=None)
        assert solver_optimum(replace(flat, cost=cost), spec) == best, seed


def test_sat_solver_with_literals_made_on_demand():
    for seed in range(120):
        flat = random_flat(seed)
        assert solver_solutions(flat, "sat:lazy=all,literals=needed") == kernel_solutions(
            flat.domains, flat.constraints
        )


@pytest.mark.parametrize("spec", [*SOLVER_SPECS, "sat", "sat:encoding=log"])
def test_a_billion_values_cost_nothing(spec):
    huge = Domain([(0, 10**9)])
    constraints = [
        kernel.Linear([(1, 0), (1, 1)], [], 1_500_000_000),
        kernel.Linear([(-1, 0), (-1, 1)], [], -1_500_000_000),
        kernel.Linear([(-1, 0)], [], -999_999_998),
        kernel.Clause([Atom(0, NE, 999_999_999)]),
    ]
    found = solver_solutions(FlatModel([huge, huge], constraints, 2), spec)
    assert found == {(999_999_998, 500_000_002), (1_000_000_000, 500_000_000)}
