"""The time limit and the signals that end a solve early."""

import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_ALARM = 1e8


class TimeUp(BaseException):
    """Not an Exception, so that no handler of errors swallows it."""


class Stopwatch:
    """The time limit, SIGTERM and Ctrl-C all come to the same: `running` turns false."""

    def __init__(self) -> None:
        self.start = time.monotonic()
        self._interrupts = False
        self.running = True
        for number in (signal.SIGALRM, signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._stop)

    def elapsed(self) -> float:
        return time.monotonic() - self.start

    def limit(self, seconds: float) -> None:
        remaining = min(seconds - self.elapsed(), _LONGEST_ALARM)
        signal.setitimer(signal.ITIMER_REAL, max(remaining, 1e-6))

    @contextmanager
    def interrupting(self) -> Iterator[None]:
        """For work that does not look at `running` and may be dropped: it gets TimeUp."""
        self._interrupts = True
        try:
            if not self.running:
                raise TimeUp
            yield
        finally:
            self._interrupts = False

    def _stop(self, *_: object) -> None:
        self.running = False
        if self._interrupts:
            self._interrupts = False
            raise TimeUp
