"""A user's model, solved in this process."""

from cpmodel.flatten import flatten
from tests.support.brute_force import solver_solutions


def solutions_of(model, variables):
    """Sorted. A hidden variable that the others did not determine would show as a repeat."""
    found = solver_solutions(flatten(model._core), "native")
    return sorted(tuple(values[x._core.index] for x in variables) for values in found)
