"""Through the real `minizinc`: the library against Gecode, and the flags and markers."""

import json
import os
import re
import shutil
import subprocess

import pytest

from cpmodel.formats.flatzinc.parser import CALLABLE
from cpmodel.formats.flatzinc.solution import format_solution
from tests.support.flatzinc import counted_solutions, read
from tests.support.instances import ROOT, clausefolio

pytestmark = pytest.mark.skipif(not shutil.which("minizinc"), reason="needs the program minizinc")

LIBRARY = ROOT / "portfolio" / "minizinc" / "library"
# On the standard library's decompositions, which define what each global means.
GECODE = ("--solver", "gecode", "-G", "std")
DONE = "=========="


@pytest.fixture(scope="module")
def minizinc(tmp_path_factory):
    """Runs a model in a home of its own, in which the solver has been registered."""
    home = tmp_path_factory.mktemp("a hôme")
    environment = os.environ | {"HOME": str(home)}
    assert clausefolio("register-minizinc", env=environment).returncode == 0
    (home / "portfolio.py").write_text("raise SystemExit('the wrong portfolio')")
    standard = json.loads(subprocess.check_output(["minizinc", "--config-dirs"]))["mznStdlibDir"]

    def includes(model):
        """All of globals.mzn would double the time."""
        words = sorted(set(re.findall(r"(\w+)\(", model)))
        names = [f"{word}{end}.mzn" for word in words for end in ("", "_opt", "_regexp")]
        found = [name for name in names if os.path.exists(f"{standard}/std/{name}")]
        return "".join(f'include "{name}";\n' for name in found)

    def run(model, *flags, status=0, raw=None):
        """Given `raw` solutions, it only shows them as the model compiled last asks."""
        (home / "model.mzn").write_text(includes(model) + model)
        solver = () if "--solver" in flags else ("--solver", "clausefolio")
        command = ["minizinc", *solver, *map(str, flags), "model.mzn"]
        if raw is not None:
            command = ["minizinc", "--ozn-file", "model.ozn"]
        done = subprocess.run(
            command,
            input=raw,
            capture_output=True,
            text=True,
            timeout=120,
            cwd=home,
            env=environment,
        )
        assert done.returncode == status, done.stderr
        return done.stderr if status else done.stdout

    return run


def blocks(output):
    return output.split("----------\n")[:-1]


X = "array[1..4] of var 0..3: x; var 0..4: n;"
SHIFTED = "array[3..6] of var 2..7: x;"
TASKS = "array[1..3] of var 0..2: s; array[1..3] of var 0..2: d;"
BOXES = "array[1..2] of var 0..2: x; array[1..2] of var 0..1: y; array[1..2] of var 0..2: w;"
BITS = "array[1..3] of var bool: a; array[1..2] of var bool: b;"
GRID = "var -1..3: i; var 0..4: j; var 0..9: r;"
DIAGRAM = "x[1..2], 3, [1,2,2], 4, [1,1,2,3], [{0,1},%s,{1,3},{0}], [2,3,0,0]"
# The constraint that must arrive whole, the declarations, and what is asked of them.
WHOLE = [
    ("fzn_all_different_int", X, "all_different([x[i] + i | i in 1..4]) /\\ n = 0"),
    (
        "fzn_alldifferent_except",
        X,
        "alldifferent_except_0(x) /\\ alldifferent_except([n,x[1]], {1})",
    ),
    ("fzn_all_equal_int", X, "all_equal(x)"),
    ("fzn_table_int", X, "table(x, [|0,1,2,3|3,3,1,0|9,1,1,1|])"),
    ("fzn_table_bool", BITS, "table(a, [|true,false,true|false,false,true|])"),
    ("fzn_lex_less_int", X, "lex_less(x[1..2], [x[3],x[4],n])"),
    ("fzn_lex_lesseq_int", X, "lex_lesseq([x[3],x[4],n], x[1..2])"),
    ("fzn_lex_less_bool", BITS, "lex_less(a, b)"),
    ("fzn_lex_lesseq_bool", BITS, "lex_lesseq(b, a)"),
    ("fzn_value_precede_chain_int", X, "value_precede_chain([2,0,3], x) /\\ value_precede(1,2,x)"),
    *(
        (f"fzn_count_{op}", X, f"count_{op}(x[1..3], x[4], n)")
        for op in ("eq", "neq", "lt", "leq", "gt", "geq")
    ),
    ("fzn_among", X, "among(n, x, {0,2})"),
    ("fzn_nvalue", X, "nvalue(n, x)"),
    ("fzn_global_cardinality", X, "global_cardinality_closed(x, [0,1,3], [n,1,x[1]])"),
    ("fzn_global_cardinality_low_up", X, "global_cardinality(x, [0,1], [1,0], [2,1])"),
    (
        "clausefolio_arg_max",
        SHIFTED,
        "arg_max(x) = x[3] /\\ arg_max([i: x[i] > 3 | i in 3..6]) = 3",
    ),
    ("clausefolio_arg_min", SHIFTED, "arg_min(x) = arg_max(x) - 1 + arg_min([v > 3 | v in x])"),
    ("clausefolio_circuit", SHIFTED, "circuit(x)"),
    ("clausefolio_subcircuit", SHIFTED, "subcircuit(x)"),
    ("clausefolio_inverse", SHIFTED + "array[2..5] of var 0..9: y;", "inverse(x, y)"),
    ("clausefolio_automaton", X, "regular(x, 2, 2, [|1,2|1,0|], 1, {2})"),
    ("clausefolio_automaton", X, "regular(x, 2, 0..1, array2d(1..2, 0..1, [1,2,1,0]), 1, 1..2)"),
    ("clausefolio_automaton", X, "regular_nfa(x, 2, 2, [|{1,2},{1}|{},{2}|], 1, {2})"),
    ("clausefolio_automaton", X, "regular_nfa(x, 1, 2..3, array2d(1..1, 2..3, [{1},{1}]), 1, {1})"),
    ("clausefolio_automaton", X, 'regular(x, "1* (2|3)+") /\\ n = 0'),
    ("clausefolio_automaton", X, f"mdd({DIAGRAM % '{2}'})"),
    ("clausefolio_automaton", X, f"mdd_nondet({DIAGRAM % '{1,2}'})"),
    ("fzn_cumulative", TASKS, "cumulative(s, d, [1,2,d[1]], 3)"),
    ("fzn_cumulative", "array[1..3] of var opt 0..2: s;", "cumulative(s, [2,1,2], [1,2,1], 2)"),
    ("fzn_cumulative", "array[2..4] of var opt 0..3: s;", "disjunctive(s, [2:2, 3:1, 4:2])"),
    ("fzn_disjunctive", TASKS, "disjunctive(s, d)"),
    ("fzn_disjunctive_strict", TASKS, "disjunctive_strict(s, d)"),
    ("fzn_diffn", BOXES, "diffn(x, y, w, [2,2])"),
    ("fzn_diffn_nonstrict", BOXES, "diffn_nonstrict(x, y, w, [2,2])"),
    ("fzn_bin_packing", X, "bin_packing(4, x, [3,2,2,0])"),
    ("clausefolio_bin_packing_capa", X, "bin_packing_capa([3,4], x, [3,2,2,0])"),
    ("clausefolio_bin_packing_load", X, "bin_packing_load(array1d(2..3, [n,3]), x, [1,2,2,0])"),
    ("clausefolio_element2d", GRID, "array2d(0..1, 2..4, [4,1,8,8,0,3])[i, j] = r"),
    ("clausefolio_element2d", GRID, "r = 2 \\/ array2d(0..1, 2..3, [r,1,i,j])[i, j] = 1"),
    ("clausefolio_element2d", GRID, "[|r > 1, true|i = 2, r < 5|][i, j]"),
    (
        "array_int_element",
        GRID,
        "let { any: t = array2d(0..1, 2..4, 1..6) } in t[1,j] + t[i,3] > r",
    ),
    ("array_int_maximum", X, "max(x) - min(x) = n"),
]
DECOMPOSED = [
    (
        "array[0..2] of var opt 0..2: s; array[0..1] of var 0..2: d;",
        "alternative(s[0], d[0], s[1..2], [d[1], 2])",
    ),
    ("array[0..2] of var opt 1..2: s; var int: d;", "alternative(s[0], d, s[1..2], [1, 3])"),
    (GRID, "array3d(0..1, 1..2, 2..4, [k * k mod 7 | k in 1..12])[i, r, j] > 1"),
    (X, "(all_different(x) \\/ count(x, 1) = n) /\\ not lex_less(x[1..2], x[3..4])"),
    (X, "nvalue(n, x) xor (arg_max(x) = 2 \\/ among(1, x, {3}))"),
    (X, "table(x[1..2], [|0,1|2,2|]) <-> (n > 1 /\\ alldifferent_except_0(x))"),
    (TASKS, "cumulative(s, d, [1,2,2], 3) != disjunctive(s, d)"),
    ("var -7..7: a; var -3..3: b; var -3..3: c;", "a div b = c \\/ a mod b = c"),
    (
        "var 0..3: a; var -2..2: b; var -9..9: c;",
        "c = pow(b, 3) + abs(a * b) - if a > 1 then b else 1 endif",
    ),
    ("var set of 1..4: s; var set of 2..5: t;", "card(s intersect t) = 1 /\\ not (s subset t)"),
    ("array[1..2] of var set of 1..3: s; var 1..2: i;", "all_disjoint(s) /\\ 2 in s[i]"),
    ("var set of 1..2: s; var 1..2: i; var 1..2: j;", "[|s, {1}|{}, {2}|][i, j] = {1}"),
    ("array[1..3] of var opt 1..3: x;", "all_different(x) /\\ sum(x) < 5"),
    ("var int: a; var int: b;", "a + b = 7 /\\ a - b in -3..3 /\\ a >= 0 /\\ b >= 0"),
]


def _solutions_agree(minizinc, declarations, constraint):
    """Ours are found in this process. Both lists go through MiniZinc's own output step."""
    model = f"{declarations} constraint {constraint};"
    text = minizinc(model, "--compile", "--output-fzn-to-stdout", "--ozn", "model.ozn")
    flatzinc = read(text)
    raw = "".join(
        format_solution(flatzinc.outputs, values) + "----------\n"
        for values in counted_solutions(flatzinc.model)
    )
    expected = blocks(minizinc(model, *GECODE, "-a"))
    assert expected
    assert sorted(blocks(minizinc(model, raw=raw))) == sorted(expected)
    return text


@pytest.mark.parametrize(("whole", "declarations", "constraint"), WHOLE)
def test_globals_pass_through_whole(minizinc, whole, declarations, constraint):
    assert f"constraint {whole}(" in _solutions_agree(minizinc, declarations, constraint)


@pytest.mark.parametrize(("declarations", "constraint"), DECOMPOSED)
def test_what_minizinc_takes_apart(minizinc, declarations, constraint):
    _solutions_agree(minizinc, declarations, constraint)


def test_the_reader_knows_all_that_the_library_passes():
    text = "".join(path.read_text() for path in LIBRARY.iterdir())
    passed = set(re.findall(r"predicate (\w+)\([^()]*\);", text))
    known = {name for name, _ in CALLABLE}
    assert {name for name in passed - known if "float" not in name} == set()
    assert {name for name in known - passed if name.startswith(("fzn", "clausefolio"))} == set()


QUEENS = """include "globals.mzn"; array[1..6] of var 1..6: q;
constraint forall(k in -1..1)(all_different([q[i] + k * i | i in 1..6]));
solve :: int_search(q, input_order, indomain_max) satisfy;"""
KNAPSACK = """array[1..6] of var 0..2: take;
constraint sum(i in 1..6)([4,7,3,9,5,6][i] * take[i]) <= 23;
solve :: int_search(take, input_order, indomain_min)
  maximize sum(i in 1..6)([5,9,3,13,6,8][i] * take[i]);"""
PIGEONS = (
    "array[1..30] of var 1..%d: p; constraint forall(i, j in 1..30 where i < j)"
    "(abs(p[i] - p[j]) > 0);"
)


@pytest.mark.parametrize(
    ("model", "flags"),
    [
        (QUEENS, ""),
        (QUEENS, "-a"),
        (QUEENS, "-n 2"),
        (QUEENS, "-n 9"),
        (KNAPSACK, ""),
        (KNAPSACK, "-a"),
    ],
    ids=lambda text: text[:20],
)
def test_one_worker_prints_what_gecode_prints(minizinc, model, flags):
    assert minizinc(model, *flags.split()) == minizinc(model, *GECODE, *flags.split())


@pytest.mark.parametrize("flags", ["-f -r 7", "-p 3", "--worker sat --sharing none"])
def test_annotations_as_advice(minizinc, flags):
    output = minizinc(QUEENS, "-a", "--non-unique", *flags.split())
    assert len(blocks(output)) == len(set(blocks(output))) == 4
    assert output.endswith(DONE + "\n")


def test_intermediate_solutions_and_statistics(minizinc):
    output = minizinc(KNAPSACK, "-i", "-s", "--json-stream", "--output-objective")
    messages = [json.loads(line) for line in output.splitlines()]
    figures = {k: v for message in messages for k, v in message.get("statistics", {}).items()}
    assert sum(message["type"] == "solution" for message in messages) == figures["solutions"] > 1
    assert figures["objective"] == 32
    assert {"type": "status", "status": "OPTIMAL_SOLUTION"} in messages


def test_markers(minizinc):
    unsatisfiable = "array[1..4] of var 1..3: x; constraint all_different(x);"
    assert minizinc(unsatisfiable) == "=====UNSATISFIABLE=====\n"
    assert minizinc(PIGEONS % 29, "-t", 1000) == "=====UNKNOWN=====\n"
    assert minizinc(PIGEONS % 30 + "solve minimize max(p);", "-t", 5000).endswith("-" * 10 + "\n")


def test_floats_are_refused(minizinc):
    assert "floats" in minizinc("var 0.0..1.0: f; constraint f * f > 0.5;", status=1)


def test_the_example(minizinc):
    model = "".join((ROOT / "examples" / f"delivery.{end}").read_text() for end in ("mzn", "dzn"))
    ours = minizinc(model, "-p", 2)
    assert ours.endswith(DONE + "\n")
    assert ours.split(":")[0] == minizinc(model, *GECODE).split(":")[0]


def test_registering_elsewhere(tmp_path):
    assert clausefolio("register-minizinc", "--folder", tmp_path / "new").returncode == 0
    environment = os.environ | {"MZN_SOLVER_PATH": str(tmp_path / "new"), "HOME": str(tmp_path)}
    assert b"Clausefolio" in subprocess.check_output(["minizinc", "--solvers"], env=environment)
    blocked = clausefolio("register-minizinc", "--folder", tmp_path / "new" / "clausefolio.msc")
    assert (blocked.returncode, "cannot be made" in blocked.stderr) == (2, True)
