"""Items by decaying activity, the most active first."""

from native_engine.core.arrays import floats, grown, ints

_RESCALE_AT = 1e100


class ActivityHeap:
    """Instead of decaying every activity, later bumps weigh more."""

    def __init__(self, decay: float) -> None:
        self.activity = floats(0)
        self.place = ints(0)  # in `items`, or -1
        self.items = ints(0)
        self.size = 0
        self.increment = 1.0
        self.decay = decay

    def reserve(self, count: int) -> None:
        if count > len(self.place):
            self.activity = grown(self.activity, 2 * count)
            self.place = grown(self.place, 2 * count, -1)
            self.items = grown(self.items, 2 * count)

    def bump(self, item: int) -> None:
        """Raise its activity. An item bumped for the first time joins the heap."""
        first_time = self.activity[item] == 0
        self.activity[item] += self.increment
        if self.place[item] >= 0:
            self._rise(item, self.place[item])
        elif first_time:
            self.insert(item)

    def age(self) -> None:
        self.increment /= self.decay
        if self.increment > _RESCALE_AT:
            for item in range(len(self.activity)):
                self.activity[item] /= _RESCALE_AT
            self.increment /= _RESCALE_AT

    def insert(self, item: int) -> None:
        if self.place[item] < 0:
            self.size += 1
            self._rise(item, self.size - 1)

    def pop(self) -> None:
        """Remove `items[0]`."""
        self.place[self.items[0]] = -1
        self.size -= 1
        if self.size == 0:
            return
        item, at = self.items[self.size], 0
        while 2 * at + 1 < self.size:
            child = 2 * at + 1
            if child + 1 < self.size and self._above(self.items[child + 1], self.items[child]):
                child += 1
            if not self._above(self.items[child], item):
                break
            self._put(self.items[child], at)
            at = child
        self._put(item, at)

    def _rise(self, item: int, at: int) -> None:
        while at > 0 and self._above(item, self.items[(at - 1) >> 1]):
            self._put(self.items[(at - 1) >> 1], at)
            at = (at - 1) >> 1
        self._put(item, at)

    def _above(self, item: int, other: int) -> bool:
        return self.activity[item] > self.activity[other]

    def _put(self, item: int, at: int) -> None:
        self.items[at] = item
        self.place[item] = at
