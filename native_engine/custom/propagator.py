"""A user's constraint as a propagator."""

from collections.abc import Sequence

from cpmodel import domain
from cpmodel.flat.kernel import Custom
from native_engine.core.codes import FALSE
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.custom.domain import Domain, WipeOutError
from native_engine.custom.hooks import PropagatorHook


def custom_propagator(store: Store, declared: Sequence[domain.Domain], c: Custom) -> Propagator:
    """The test has the last word once the scope is fixed, so the filter may be a weak one."""

    def run(cause: int) -> bool:
        domains = [Domain(store, x, declared[x], cause) for x in c.scope]
        if all(d.is_fixed for d in domains):
            consistent = bool(c.test([d.min for d in domains]))
        else:
            try:
                verdict = c.filter(domains) if c.filter else None
            except WipeOutError:
                return False
            consistent = verdict is None or bool(verdict)
        return consistent or store.set_literal(FALSE, cause, 0)

    return PropagatorHook(c.scope, run)
