"""Models of the real PyCSP3 package. It patches Python's own lists, so each runs in a process."""

import subprocess
import sys

SESSION = """
from pycsp3 import *
import portfolio

x = VarArray(size=[2, 2], dom=lambda i, j: None if i == j == 1 else range(3))
colour = Var(dom={"red", "blue"})
satisfy(AllDifferent(x), (x[0][0], x[0][1]) in {(0, 1), (2, ANY)}, colour != "red")
assert portfolio.solve_pycsp3(sols=ALL, workers=2) is SAT
print(n_solutions(), sorted(values(x, sol=i) for i in range(n_solutions())))
portfolio.solve_pycsp3(sols=2, workers=1)
print(n_solutions(), value(colour))

maximize(Sum(x[0] * [3, 1]) + x[0][x[1][0] % 2])
print(portfolio.solve_pycsp3(workers=["native", "sat"]), status(), bound())
print(x.values, x[0][1].value, solution().values[:4])

satisfy(x[0][0] in {1})
print(portfolio.solve_pycsp3(time_limit=0), portfolio.solve_pycsp3(workers=1), solution())
"""
ANSWERS = """\
3 [[0, 1, 2], [2, 0, 1], [2, 1, 0]]
2 blue
OPTIMUM OPTIMUM 9
[[2, 1], [0, None]] 1 [2, 1, 0, 'blue']
UNKNOWN UNSAT None
"""


def test_a_session(tmp_path):
    (tmp_path / "model.py").write_text(SESSION)
    done = subprocess.run(
        [sys.executable, "model.py"], cwd=tmp_path, capture_output=True, text=True
    )
    assert (done.stdout, done.stderr) == (ANSWERS, "")
    assert [path.name for path in tmp_path.iterdir()] == ["model.py"]
