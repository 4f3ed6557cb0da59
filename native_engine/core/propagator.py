"""What the engine asks of a propagator."""

from collections.abc import Iterable

from native_engine.core.arrays import ints_of
from native_engine.core.codes import FAST
from native_engine.core.explanation import Explanation
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions


class Propagator:
    """A subclass must provide `propagate`, and fail once its variables are fixed to a violation.

    One that is `optional` repeats what others enforce, so the engine may skip it while it finds
    little.
    """

    def __init__(self, scope: Iterable[int], priority: int = FAST) -> None:
        self.scope = ints_of(scope)  # variables
        self.priority = priority
        self.optional = False
        self.pairwise = False  # it acts as binary constraints, each of which checks forward
        self.effort = 1  # roughly what one run costs, in steps of the engine
        self.id = -1  # the cause of its changes; set by the engine

    def attach(self, store: Store, wake: Subscriptions) -> None:
        """Called once, at the root, to subscribe and to claim cells."""
        for i in range(len(self.scope)):
            wake.on_domain(2 * self.scope[i])

    def notify(self, store: Store, tag: int, gain: int) -> bool:
        """A tagged subscription fired, a bound having risen by `gain`. Return whether to run."""
        return True

    def propagate(self, store: Store) -> bool:
        """Return False as soon as a change to the store does."""
        raise NotImplementedError

    def explain(self, why: Explanation) -> None:
        """Add premises that, with the constraint, imply one of this propagator's events."""
        self.explain_generically(why)

    def explain_generically(self, why: Explanation) -> None:
        """All that the scope had lost (Glorian 2019, algorithm 6.5). It suits any propagator."""
        for i in range(len(self.scope)):
            why.add_domain(self.scope[i])
