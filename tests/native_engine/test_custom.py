"""Users' propagators, on every kind of worker, against brute force."""

import random
from itertools import product

import pytest

from cpmodel.constraints.custom import Custom
from cpmodel.domain import Domain
from cpmodel.flatten import flatten
from cpmodel.model import Model
from native_engine.checker import WrongExplanationError
from tests.support.brute_force import (
    model_solutions,
    next_solution,
    solver_for,
    solver_solutions,
)
from tests.support.random_models import RandomModel

pytestmark = pytest.mark.engine
WORKERS = ["native", "sat:encoding=direct", "sat:encoding=order,lazy=all"]
SPECS = [*WORKERS, "native:check=on", "native:method=fc", "native:method=incng,cutoff=1"]


def supported_values(holds):
    """Full arc consistency, through each way to narrow a domain."""

    def propagate(domains):
        assert all(len(d) == len(list(d)) and d.min in d and d.max + 1 not in d for d in domains)
        rows = [row for row in product(*domains) if holds(list(row))]
        for domain, column in zip(domains, zip(*rows, strict=True), strict=False):
            if len(set(column)) == 1:
                domain.fix(column[0])
            domain.at_least(min(column))
            for value in domain:
                if value not in column:
                    domain.remove(value)
        return bool(rows)

    return propagate


@pytest.mark.parametrize("spec", SPECS)
def test_solutions(spec):
    for seed in range(25):
        maker = RandomModel(random.Random(seed))
        for salt in range(3):

            def holds(values, salt=salt):
                return hash((salt, *values)) % 3 > 0

            scope = [maker.expression(0) for _ in range(3)]
            maker.model.add(Custom(scope, holds, supported_values(holds) if salt else None))
        assert solver_solutions(flatten(maker.model), spec) == model_solutions(maker.model)


@pytest.mark.parametrize("spec", WORKERS)
def test_huge_domains_with_holes(spec):
    model, domain = Model(), Domain([(0, 1), (10**9 - 2, 2 * 10**9)])
    scope = [model.new_variable(name, domain) for name in "xy"]

    def propagate(domains):
        for one, other in (domains, domains[::-1]):
            one.at_most(10**9 - other.min)
            one.at_least(10**9 - other.max)
            one.at_least(-(10**30))
            assert 5 not in one

    model.add(Custom(scope, lambda values: sum(values) == 10**9, propagate))
    expected = {(0, 10**9), (1, 10**9 - 1), (10**9, 0), (10**9 - 1, 1)}
    assert solver_solutions(flatten(model), spec) == expected


def test_checked_mode_catches_a_filter_that_removes_too_much():
    model = Model()
    scope = [model.new_variable(name, Domain.between(0, 2)) for name in "xy"]
    model.add(Custom(scope, lambda _: True, lambda domains: not domains[0].is_fixed))
    with pytest.raises(WrongExplanationError):
        next_solution(solver_for(flatten(model), "native:check=on"))
