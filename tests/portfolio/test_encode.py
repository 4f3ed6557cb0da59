"""`encode` writes DIMACS that another SAT solver solves, and `check` reads that model."""

import json

import pytest
from pysat.formula import CNF
from pysat.solvers import Glucose4

from tests.support.instances import ROOT, clausefolio

EXAMPLES = ROOT / "examples"
QUEENS = EXAMPLES / "queens.xml"


def encoded(folder, instance, *flags):
    result = clausefolio("encode", instance, "-o", folder / "out.cnf", *flags)
    assert result.returncode == 0, result.stderr
    return CNF(from_file=str(folder / "out.cnf")), result.stdout


def checked(folder, instance, text):
    (folder / "model").write_text(text)
    return clausefolio("check", instance, folder / "model", "--map", folder / "out.cnf.map.json")


@pytest.mark.parametrize("encoding", ["auto", "direct", "order", "both", "log"])
def test_round_trip(tmp_path, encoding):
    instance = EXAMPLES / "workshop.xml"
    formula, table = encoded(tmp_path, instance, "--encoding", encoding)
    header = (tmp_path / "out.cnf").read_text().split("\n")[0].split()
    assert header[2:] == table.split()[-2:]
    assert int(header[3]) == len(formula.clauses)
    with Glucose4(bootstrap_with=formula) as solver:
        assert solver.solve()
        literals = " ".join(map(str, solver.get_model()))
    for text in f"c by glucose\ns SATISFIABLE\nv {literals}\nv 0\n", f"SAT\n{literals} 0\n":
        assert checked(tmp_path, instance, text).stdout.startswith("OK")


def test_the_map_names_the_literals_and_the_formula_has_the_same_solutions(tmp_path):
    formula, _ = encoded(tmp_path, QUEENS, "--encoding", "direct", "--options", "amo=pairwise")
    first = json.loads((tmp_path / "out.cnf.map.json").read_text())["variables"][0]
    assert (first["name"], first["atoms"][0]) == ("q[0]", [2, "=", 0])
    with Glucose4(bootstrap_with=formula) as solver:
        assert len({tuple(model[:65]) for model in solver.enum_models()}) == 92


@pytest.mark.parametrize(
    ("text", "status", "message"),
    [
        ("v 2 10 18 26 34 42 50 58 0\n", 1, "INVALID"),
        ("v 2 3 0\n", 1, "q[0] has no value"),
        ("s UNSATISFIABLE\n", 2, "line 1: the SAT solver found no model"),
        ("c\nv 1 x\n", 2, "line 2: a model consists of integers"),
    ],
)
def test_wrong_models(tmp_path, text, status, message):
    encoded(tmp_path, QUEENS, "--encoding", "direct")
    result = checked(tmp_path, QUEENS, text)
    assert result.returncode == status
    assert message in result.stdout + result.stderr


def test_refusals_leave_no_file(tmp_path):
    for flags, message in (
        (["--encoding", "oder"], "did you mean order"),
        (["--map", tmp_path / "out.cnf"], "three"),
    ):
        result = clausefolio("encode", QUEENS, "-o", tmp_path / "out.cnf", *flags)
        assert (result.returncode, [*tmp_path.iterdir()]) == (2, [])
        assert message in result.stderr
