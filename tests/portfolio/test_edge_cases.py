"""The corners of XCSP3 that solvers get wrong, counted by each worker and by the portfolio."""

import pytest

from cpmodel.flatten import flatten
from cpmodel.formats.xcsp3.reader import read_xcsp3
from native_engine.search.methods import METHODS
from tests.support.brute_force import SOLVER_SPECS, solver_solutions
from tests.support.instances import EDGE_COUNTS, clausefolio


@pytest.mark.engine
@pytest.mark.parametrize(
    "spec", [*SOLVER_SPECS, *(f"native:method={name}" for name in METHODS if name != "learn")]
)
@pytest.mark.parametrize("path", EDGE_COUNTS, ids=lambda path: path.stem)
def test_one_solver(path, spec):
    assert len(solver_solutions(flatten(read_xcsp3(str(path))), spec)) == EDGE_COUNTS[path]


@pytest.mark.parametrize("path", EDGE_COUNTS, ids=lambda path: path.stem)
def test_the_portfolio(path):
    output = clausefolio("solve", path, "--count", "--workers", 2).stdout
    assert output.endswith(f"SATISFIABLE\nd FOUND SOLUTIONS {EDGE_COUNTS[path]}\n")
