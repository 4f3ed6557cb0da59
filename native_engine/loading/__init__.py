"""Builds an engine from kernel constraints."""

from collections.abc import Sequence

from cpmodel.domain import Domain
from cpmodel.flat.kernel import Clause, Implied, KernelConstraint, Structured
from native_engine.core.codes import FULL_LOOKAHEAD, NO_LOOKAHEAD
from native_engine.loading.options import PropagationOptions
from native_engine.loading.primitive import primitive_propagators
from native_engine.loading.site import Site
from native_engine.loading.whole import whole_propagators

_WHOLE = Structured | Implied


def load(
    domains: Sequence[Domain],
    constraints: Sequence[KernelConstraint],
    listed: list[bool],
    options: PropagationOptions,
    lookahead: int = FULL_LOOKAHEAD,
) -> Site:
    site = Site(domains, listed, options, lookahead)
    for c in constraints:
        if type(c) is Clause and lookahead != NO_LOOKAHEAD:  # by far the most, in a large model
            site.add_clause(c.atoms)
            continue
        if isinstance(c, _WHOLE):
            propagators = whole_propagators(site, c)
        else:
            propagators = primitive_propagators(site, c)
        for propagator in propagators:
            site.engine.add_propagator(propagator)
            site.constraint_of[propagator.id] = c
    return site
