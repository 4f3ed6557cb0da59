"""`clausefolio filter`, and the generator of random binary problems."""

import subprocess
import sys

import pytest

from cpmodel.formats import read_model
from tests.support.brute_force import model_solutions
from tests.support.instances import ROOT, clausefolio, instance, pigeons

CHAIN = instance(
    "<intension>or(eq(x[0],add(x[1],3)),lt(add(x[0],3),x[1]))</intension>"
    "<sum><list>x[]</list><condition>(le,5)</condition></sum><intension>ne(c,red)</intension>",
    '<array id="x" size="[3]"> 0..4 </array><var id="c" type="symbolic"> red green </var>',
)


def test_losses_are_printed_and_the_filtered_file_has_the_same_solutions(write, tmp_path):
    path, out = write(CHAIN), tmp_path / "out.xml"
    assert clausefolio("filter", path, "-o", out).stdout.splitlines() == [
        "x[0] loses 1..2",
        "x[1] loses 2..3",
        "c loses red",
        "REMOVED 5 of 17 values",
    ]
    assert list(read_model(out).variables[0].domain) == [0, 3, 4]
    assert model_solutions(read_model(out)) == model_solutions(read_model(path))


def test_a_binary_consistency_says_what_it_leaves_out(write):
    assert clausefolio("filter", write(CHAIN), "--consistency", "pc").stdout.startswith(
        "c pc uses binary constraints only: 1 pair of variables; "
        "the other constraints are left out\n"
    )


def test_an_inconsistent_instance_leaves_the_output_alone(write, tmp_path):
    out = tmp_path / "out.xml"
    run = clausefolio("filter", write(pigeons(4)), "--consistency", "sc2", "--width", 3, "-o", out)
    assert (run.returncode, run.stdout.splitlines()[-1], out.exists()) == (0, "INCONSISTENT", False)


def test_the_time_limit_ends_it(write):
    flags = ["--consistency", "sc1", "--width", 29, "--time-limit", 2]
    run = clausefolio("filter", write(pigeons(30)), *flags)
    assert run.returncode == 0
    assert "c stopped" in run.stdout


@pytest.mark.parametrize(
    ("flags", "status", "message"),
    [
        (["--consistency", "gac"], 2, "choose from: ac, sac"),
        (["--width", "3"], 2, "--width is for"),
        (["-o", "."], 2, "it is a folder"),
        (["--consistency", "pc"], 3, "instance.xml: path consistency on more than 10,000"),
    ],
)
def test_refusals(write, flags, status, message):
    chain = "<ordered><list>x[]</list><operator>le</operator></ordered>"
    path = write(instance(chain, '<array id="x" size="[101]"> 1..100 </array>'))
    run = clausefolio("filter", path, *flags)
    assert run.returncode == status
    assert message in run.stderr


def test_the_generator_keeps_to_its_class(write):
    command = [sys.executable, ROOT / "scripts" / "random_binary.py", "6", "4", "15", "7"]
    model = read_model(write(subprocess.run(command, capture_output=True, check=True).stdout))
    assert [x.domain.size for x in model.variables] == [4] * 6
    assert len({frozenset(c.scope) for c, _ in model.constraints}) == 15
    for c, _ in model.constraints:
        assert (len(set(c.scope)), len(set(map(tuple, c.rows))), c.supports) == (2, 7, False)
