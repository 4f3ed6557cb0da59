"""Improves a flat model, once, before the workers start. Variables keep their numbers."""

from cpmodel.flat.model import FlatModel
from cpmodel.presolve.clashes import without_clashing_rows
from cpmodel.presolve.cliques import with_cliques
from cpmodel.presolve.dominance import without_dominated_values
from cpmodel.presolve.precedences import with_chains_tightened


def presolve(flat: FlatModel, *, keep_every_solution: bool = False) -> FlatModel:
    """Otherwise it keeps one at least, and the best cost."""
    flat = without_clashing_rows(with_cliques(with_chains_tightened(flat)))
    return flat if keep_every_solution else without_dominated_values(flat)
