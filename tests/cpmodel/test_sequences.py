"""A distance between variables in a known order is a difference."""

import pytest

from cpmodel.flat.kernel import Table
from cpmodel.flatten import flatten
from cpmodel.formats import read_model
from tests.support.brute_force import model_solutions, solver_solutions
from tests.support.instances import instance


@pytest.mark.parametrize(
    ("operator", "lengths", "linear"),
    [("lt", "0 1", True), ("ge", "0 -1", True), ("le", "0 -2", False), ("gt", "2 0", False)],
)
def test_distances(tmp_path, operator, lengths, linear):
    path = tmp_path / "ruler.xml"
    constraints = (
        "<allDifferent> dist(x[0],x[1]) dist(x[2],x[0]) dist(x[1],x[2]) </allDifferent>"
        f"<ordered><list>x[]</list><lengths>{lengths}</lengths><operator>{operator}</operator>"
        "</ordered>"
    )
    path.write_text(instance(constraints, '<array id="x" size="[3]"> -2..4 </array>'))
    model = read_model(path)
    flat = flatten(model)
    assert any(isinstance(c, Table) for c in flat.constraints) != linear
    assert solver_solutions(flat, "native") == model_solutions(model)
