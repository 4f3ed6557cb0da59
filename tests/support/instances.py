"""XCSP3 text for tests, and the command that solves it."""

import subprocess
import sys
from itertools import combinations
from pathlib import Path

ROOT = Path(__file__).parents[2]
COMMAND = str(Path(sys.executable).with_name("clausefolio"))
_EDGE = ROOT / "tests" / "edge"
_ROWS = [line.split() for line in (_EDGE / "counts.tsv").read_text().splitlines()[1:]]
EDGE_COUNTS = {_EDGE / f"{name}.xml": int(count) for name, count in _ROWS}
THREE_VARIABLES = '<array id="x" size="[3]"> 0..2 </array>'


def instance(constraints, variables=THREE_VARIABLES, objective=""):
    """The variables stand on line 2, the constraints from line 3 and the objective after them."""
    return (
        f'<instance format="XCSP3" type="{"COP" if objective else "CSP"}">\n'
        f"<variables>{variables}</variables>\n<constraints>{constraints}</constraints>\n"
        + (f"<objectives>{objective}</objectives>" if objective else "")
        + "</instance>"
    )


def pigeons(count, *, optimise=False):
    """Far too hard to finish for 30 pigeons, since presolve sees no all-different in distances.

    As an optimisation, solutions are easy to find.
    """
    pairs = "".join(f"<args>p[{a}] p[{b}]</args>" for a, b in combinations(range(count), 2))
    return instance(
        f"<group><intension>gt(dist(%0,%1),0)</intension>{pairs}</group>",
        f'<array id="p" size="[{count}]"> 1..{count if optimise else count - 1} </array>',
        '<minimize type="maximum"> p[] </minimize>' if optimise else "",
    )


def clausefolio(*arguments, **options):
    return subprocess.run(
        [COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=120, **options
    )


def lines_of(output, kind):
    return [line[2:] for line in output.splitlines() if line.startswith(f"{kind} ")]
