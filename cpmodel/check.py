"""The solution check. It uses the model alone, so it shares no mistake with a solver."""

from collections.abc import Iterator

from cpmodel.expressions import Assignment, evaluate
from cpmodel.model import Model


def violations(model: Model, assignment: Assignment) -> Iterator[str]:
    """Each reason why `assignment` is no solution."""
    strays = [x for x in model.variables if assignment[x.index] not in x.domain]
    if strays:
        yield from (f"{x} = {assignment[x.index]} is outside its domain" for x in strays)
        return
    for constraint, origin in model.constraints:
        try:
            if not constraint.holds(assignment):
                yield f"{origin} does not hold"
        except ZeroDivisionError:
            yield f"{origin} divides by zero"
    try:
        objective_value(model, assignment)
    except ZeroDivisionError:
        yield "the objective divides by zero"


def objective_value(model: Model, assignment: Assignment) -> int | None:
    return evaluate(model.objective.expr, assignment) if model.objective else None
