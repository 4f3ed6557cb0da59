"""One line of progress on standard error, when that is a terminal."""

import sys

from portfolio.result import Result

_PERIOD_SECONDS = 0.5
_ERASE_LINE = "\r\x1b[K"


class ProgressLine:
    def __init__(self) -> None:
        self._due = _PERIOD_SECONDS if sys.stderr.isatty() else float("inf")
        self._visible = False

    def show(self, result: Result, elapsed: float) -> None:
        if elapsed < self._due:
            return
        self._due, self._visible = elapsed + _PERIOD_SECONDS, True
        conflicts, shared = (
            sum(worker.counters[name] for worker in result.workers)
            for name in ("conflicts", "exported")
        )
        text = f"{conflicts:,} conflicts, {shared:,} shared, {result.solution_count:,} solutions"
        print(f"{_ERASE_LINE}{elapsed:.1f} s: {text}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._visible:
            self._visible = False
            print(_ERASE_LINE, end="", file=sys.stderr, flush=True)
