"""guard → Σ weight·term ≤ bound, by bounds."""

from collections.abc import Iterable, Sequence

from native_engine.core.arrays import ints_of, longs_of
from native_engine.core.explanation import Explanation
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions

_GUARD = -1  # the hint for refuting the guard; any other hint is a term's position


class Linear(Propagator):
    """A term is a slot or, written `~literal`, a literal that counts 1. Weights are positive.

    The slack, which is the bound less the least possible sum, is kept up to date in a cell.
    Terms are sorted by their span, and only one whose span exceeds the slack can be pruned.
    """

    def __init__(
        self,
        store: Store,
        scope: Iterable[int],
        terms: Sequence[tuple[int, int]],
        bound: int,
        guard: int,
    ) -> None:
        super().__init__(scope)
        lower = store.lower
        spans = [
            weight if term < 0 else weight * -(lower[term] + lower[term ^ 1])
            for weight, term in terms
        ]
        order = sorted(range(len(terms)), key=spans.__getitem__, reverse=True)
        self.weights = longs_of([terms[k][0] for k in order])
        self.terms = ints_of([terms[k][1] for k in order])
        self.spans = longs_of([spans[k] for k in order])
        self.bound = bound
        self.guard = guard
        self.slack = 0
        self.effort = 1 + len(terms) // 4

    def attach(self, store: Store, wake: Subscriptions) -> None:
        slack = self.bound
        for i in range(len(self.terms)):
            term = self.terms[i]
            if term >= 0:
                slack -= self.weights[i] * store.lower[term]
                wake.on_lower(term, i)
            elif store.truth[~term] > 0:
                slack -= self.weights[i]
            else:
                wake.on_literal(~term, i)
        self.slack = store.new_cells(1, slack)
        wake.on_literal(self.guard)

    def notify(self, store: Store, tag: int, gain: int) -> bool:
        if store.truth[self.guard] < 0:
            return False  # the guard stays false for as long as this change stands
        slack = store.cells[self.slack] - self.weights[tag] * gain
        store.set_cell(self.slack, slack)
        return slack < (self.spans[0] if store.truth[self.guard] > 0 else 0)

    def propagate(self, store: Store) -> bool:
        return self.prune(store, store.cells[self.slack])

    def prune(self, store: Store, slack: int) -> bool:
        if slack < 0:
            return store.set_literal(self.guard ^ 1, self.id, _GUARD)
        if store.truth[self.guard] <= 0:
            return True
        for i in range(len(self.terms)):
            if self.spans[i] <= slack:
                break
            term = self.terms[i]
            if term < 0:
                if store.truth[~term] == 0:
                    store.set_literal(~term ^ 1, self.id, i)
            elif self.weights[i] * (-store.lower[term ^ 1] - store.lower[term]) > slack:
                store.raise_lower(
                    term ^ 1, -store.lower[term] - slack // self.weights[i], self.id, i
                )
        return True

    def explain(self, why: Explanation) -> None:
        """Had the conclusion been false, the sum would be too large, with `spare` to give away."""
        spare = -self.bound - 1
        for i in range(len(self.terms)):
            term = self.terms[i]
            if term >= 0:
                spare += self.weights[i] * (1 - why.need if i == why.hint else why.lower(term))
            elif i == why.hint or why.was_true(~term):
                spare += self.weights[i]
        if why.hint != _GUARD:
            why.add_literal(self.guard)
        for i in range(len(self.terms) - 1, -1, -1):
            term, weight = self.terms[i], self.weights[i]
            if i == why.hint:
                continue
            if term >= 0:
                bound = why.lower(term)
                if weight <= spare:
                    relaxed = min(spare // weight, bound - why.store.root_lower[term])
                    spare -= weight * relaxed
                    bound -= relaxed
                why.add_bound(term, bound)
            elif why.was_true(~term) and not why.is_given(~term):
                if weight <= spare:
                    spare -= weight
                else:
                    why.add_literal(~term)
