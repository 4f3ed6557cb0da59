"""An order over keys that change little between uses."""

from native_engine.core.arrays import ints_of, longs


class SortedKeys:
    """Fill `key`, call `sort`, and `order` lists the positions by increasing key."""

    def __init__(self, length: int) -> None:
        self.key = longs(length)
        self.order = ints_of(range(length))

    def sort(self) -> None:
        """Insertion sort, from the previous order."""
        for i in range(1, len(self.order)):
            moving, at = self.order[i], i
            key = self.key[moving]
            while at > 0 and self.key[self.order[at - 1]] > key:
                self.order[at] = self.order[at - 1]
                at -= 1
            self.order[at] = moving
