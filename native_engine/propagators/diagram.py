"""Regular and MDD constraints on a layered graph, explained as in Gange et al. 2011."""

from collections.abc import Iterable, Sequence

from native_engine.core.arrays import flags, ints_of
from native_engine.core.codes import FALSE, MEDIUM
from native_engine.core.explanation import Explanation
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions

_NO_PATH = -1  # the hint of a failure; any other is the label that was removed


class Diagram(Propagator):
    """Arcs and labels are numbered layer by layer. Node 0 is the root, and node 1 the end.

    A label is a letter in one layer, and stands while its literal is not false.
    """

    def __init__(
        self,
        scope: Iterable[int],
        arcs: Sequence[tuple[int, int, int]],
        labels: Sequence[tuple[int, int]],
    ) -> None:
        """Arcs are (node, label, next node), and labels (layer, literal)."""
        super().__init__(scope, MEDIUM)
        self.source = ints_of([arc[0] for arc in arcs])
        self.label = ints_of([arc[1] for arc in arcs])
        self.target = ints_of([arc[2] for arc in arcs])
        self.layer = ints_of([label[0] for label in labels])
        self.literal = ints_of([label[1] for label in labels])
        nodes = 2 + max([arc[0] for arc in arcs])
        self.reached = flags(nodes)
        self.finishes = flags(nodes)
        self.standing = flags(len(labels))
        self.marked = flags(len(labels))
        self.effort = 1 + len(arcs) // 3

    def attach(self, store: Store, wake: Subscriptions) -> None:
        for label in range(len(self.literal)):
            wake.on_literal(self.literal[label] ^ 1)

    def propagate(self, store: Store) -> bool:
        for label in range(len(self.literal)):
            self.standing[label] = store.truth[self.literal[label]] >= 0
        self._find_finishers()
        if not self.finishes[0]:
            return store.set_literal(FALSE, self.id, _NO_PATH)
        for arc in range(len(self.source)):
            label, target = self.label[arc], self.target[arc]
            if self.reached[self.source[arc]] and self.standing[label] and self.finishes[target]:
                self.reached[target] = self.marked[label] = True
        for label in range(len(self.literal)):
            if not self.marked[label] and not store.set_literal(
                self.literal[label] ^ 1, self.id, label
            ):
                return False
        return True

    def _find_finishers(self) -> None:
        """Mark the nodes with a standing path to the end, and clear all other marks."""
        for node in range(len(self.reached)):
            self.reached[node] = node == 0
            self.finishes[node] = node == 1
        for label in range(len(self.marked)):
            self.marked[label] = False
        for arc in range(len(self.source) - 1, -1, -1):
            if self.standing[self.label[arc]] and self.finishes[self.target[arc]]:
                self.finishes[self.source[arc]] = True

    def explain(self, why: Explanation) -> None:
        """Assume the label. From the root down, blame the lost labels that would open a path."""
        own_layer = -1 if why.hint == _NO_PATH else self.layer[why.hint]
        for label in range(len(self.literal)):
            if self.layer[label] == own_layer:
                self.standing[label] = label == why.hint
            else:
                self.standing[label] = not why.was_true(self.literal[label] ^ 1)
        self._find_finishers()
        start = 0
        while start < len(self.source):
            layer, end = self.layer[self.label[start]], start
            while end < len(self.source) and self.layer[self.label[end]] == layer:
                label = self.label[end]
                opens = self.reached[self.source[end]] and self.finishes[self.target[end]]
                if opens and layer != own_layer and not self.marked[label]:
                    self.marked[label] = True
                    why.add_literal(self.literal[label] ^ 1)
                end += 1
            for arc in range(start, end):
                label = self.label[arc]
                passable = label == why.hint if layer == own_layer else not self.marked[label]
                if passable and self.reached[self.source[arc]]:
                    self.reached[self.target[arc]] = True
            start = end
