"""What a model comes to, from `holds` alone: by exhaustive search, or as tables given to CP-SAT."""

import json
import subprocess
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

from cpmodel.check import objective_value, violations
from cpmodel.expressions import evaluate
from cpmodel.model import variables_in

MAX_COUNTED = 40  # more solutions than this are not enumerated


class Answer(NamedTuple):
    satisfiable: bool
    solutions: set | None = None  # None: too many, or the model has an objective
    optimum: int | None = None


def _at(function, scope):
    """`function` of an assignment, as one of the scope's values. None where it divides by zero."""

    @cache
    def apply(*values):
        try:
            return function(dict(zip([x.index for x in scope], values, strict=True)))
        except ZeroDivisionError:
            return None

    return apply


def brute_force(model):
    due = [[] for _ in model.variables]  # the tests whose last variable this is
    for constraint, _ in model.constraints:
        scope = variables_in(constraint)
        due[scope[-1].index if scope else 0].append((scope, _at(constraint.holds, scope)))
    found = [()]
    for x, tests in zip(model.variables, due, strict=True):
        found = [(*start, value) for start in found for value in x.domain]
        for scope, holds in tests:
            found = [values for values in found if holds(*[values[y.index] for y in scope])]
    if model.objective is None:
        return Answer(bool(found), set(found) if len(found) <= MAX_COUNTED else None)
    value_of = _at(lambda values: objective_value(model, values), model.variables)
    priced = [(value, values) for values in found if (value := value_of(*values)) is not None]
    for value, values in sorted(priced, reverse=model.objective.maximise):
        if not any(violations(model, values)):  # soft tables may forbid it
            return Answer(True, optimum=value)
    return Answer(False)


class CpSat:
    """Runs in any Python that has `ortools`. It sees tables only, so it shares no rewrite."""

    def __init__(self, python):
        command = [python, Path(__file__).with_name("cp_sat.py")]
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True)

    def __call__(self, model):
        objective = model.objective
        terms = objective.expr.args if objective else ()
        problem = {
            "domains": [list(x.domain) for x in model.variables],
            "tables": [_table(c, c.holds, lambda holds: holds) for c, _ in model.constraints],
            "terms": [_table(t, lambda at, t=t: evaluate(t, at), _is_defined) for t in terms],
            "maximise": bool(objective and objective.maximise),
            "most": MAX_COUNTED,
        }
        print(json.dumps(problem), file=self._process.stdin, flush=True)
        found, optimum = json.loads(self._process.stdout.readline())
        counted = objective is None and len(found) <= MAX_COUNTED
        return Answer(bool(found), set(map(tuple, found)) if counted else None, optimum)


def _is_defined(value):
    return value is not None


def _table(part, function, is_allowed):
    """The scope, and each allowed row followed by the function's value."""
    scope = variables_in(part)
    value_at = _at(function, scope)
    rows = [(row, value_at(*row)) for row in product(*(x.domain for x in scope))]
    return [x.index for x in scope], [[*row, int(v)] for row, v in rows if is_allowed(v)]
