"""The propagators waiting to run."""

from native_engine.core.arrays import grown, ints
from native_engine.core.codes import SLOW

_ABSENT = -2
_END = -1


class Agenda:
    """One first-in, first-out queue for each priority, linked through `following`."""

    def __init__(self) -> None:
        self.following = ints(0)
        self.priority = ints(0)
        self.first = ints(SLOW + 1, _END)
        self.last = ints(SLOW + 1, _END)

    def register(self, propagator: int, priority: int) -> None:
        if propagator >= len(self.following):
            self.following = grown(self.following, 2 * propagator, _ABSENT)
            self.priority = grown(self.priority, 2 * propagator)
        self.priority[propagator] = priority

    def push(self, propagator: int) -> None:
        if self.following[propagator] == _ABSENT:
            queue = self.priority[propagator]
            self.following[propagator] = _END
            if self.first[queue] == _END:
                self.first[queue] = propagator
            else:
                self.following[self.last[queue]] = propagator
            self.last[queue] = propagator

    def pop(self) -> int:
        """The most urgent propagator, or -1."""
        for queue in range(SLOW + 1):
            propagator = self.first[queue]
            if propagator != _END:
                self.first[queue] = self.following[propagator]
                self.following[propagator] = _ABSENT
                return propagator
        return -1

    def clear(self) -> None:
        while self.pop() >= 0:
            pass
