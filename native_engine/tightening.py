"""Narrows a flat model's domains by propagation, for a solver that pays for every value."""

from collections.abc import Sequence
from dataclasses import replace

from cpmodel.domain import Domain
from cpmodel.flat.kernel import Clause
from cpmodel.flat.model import FlatModel
from native_engine.loading import load
from native_engine.loading.listing import choose_listed
from native_engine.loading.options import PropagationOptions

_MANY = 20_000  # constraints, beyond which the clauses are not worth loading twice


def tightened(flat: FlatModel, incumbent: Sequence[int] | None) -> FlatModel:
    """It keeps every solution, or every one that is better than the incumbent."""
    constraints = flat.constraints
    if len(constraints) > _MANY:
        constraints = [c for c in constraints if not isinstance(c, Clause)]
    listed = choose_listed(flat.domains, constraints)
    site = load(flat.domains, constraints, listed, PropagationOptions())
    if flat.cost and incumbent is not None:
        site.add_clause([flat.cost.below(flat.cost.value(incumbent))])
    if not site.engine.propagate():
        return replace(flat, constraints=[Clause(())])
    store, domains = site.engine.store, list(flat.domains)
    for x, domain in enumerate(domains):
        low, high = store.lower[2 * x], -store.lower[2 * x + 1]
        if listed[x] and store.count[x] < domain.size:
            domains[x] = Domain.of(value for value in domain if store.has(2 * x, value))
        elif (low, high) != (domain.min, domain.max):
            domains[x] = domain & Domain.between(low, high)
    return replace(flat, domains=domains)
