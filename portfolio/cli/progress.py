"""A live table of the workers on standard error, when that is a terminal."""

from __future__ import annotations

import os
import sys
import time
from contextlib import suppress
from typing import TYPE_CHECKING

from portfolio.result import Result, WorkerReport

if TYPE_CHECKING:
    from rich.console import RenderableType
    from rich.live import Live

_PERIOD_SECONDS = 0.5
_REST_PER_DRAWING = 100  # times what it cost
_OTHER_LINES = 4  # the summary, the heading, "more workers" and the cursor's


class LiveView:
    """A solve that ends within the first period draws nothing, and never loads Rich."""

    def __init__(self) -> None:
        self._due = _PERIOD_SECONDS if sys.stderr.isatty() else float("inf")
        self._live: Live | None = None

    def show(self, result: Result) -> None:
        if result.elapsed() < self._due:
            return
        self._due = result.elapsed() + _PERIOD_SECONDS
        if not _in_foreground():
            return
        from rich.console import Console
        from rich.live import Live

        start = time.thread_time()
        if self._live is None:
            self._live = Live(
                console=Console(stderr=True, markup=False, emoji=False, highlight=False),
                auto_refresh=False,
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self._live.start()
            self._live.console.show_cursor()  # a kill would leave it hidden
        self._live.update(_picture(result, self._live.console.size.height), refresh=True)
        rest = min(_REST_PER_DRAWING * (time.thread_time() - start), 4 * _PERIOD_SECONDS)
        self._due = max(self._due, result.elapsed() + rest)

    def clear(self) -> None:
        """Before anything else is printed."""
        if self._live:
            self._live.stop()
            self._live = None


def _in_foreground() -> bool:
    with suppress(OSError):
        return os.tcgetpgrp(sys.stderr.fileno()) == os.getpgrp()
    return True


def _picture(result: Result, height: int) -> RenderableType:
    from rich.console import Group
    from rich.table import Table

    if not result.workers:
        return f"{result.elapsed():.1f} s: reading and flattening"
    optimising = result.objective is not None or result.bound is not None
    summary = f"{result.elapsed():.1f} s: solutions {result.solution_count:,}"
    headings = ["conflicts", "out", "in"]
    if optimising:
        summary += f", best {_number(result.objective)}, bound {_number(result.bound)}"
        headings += ["best", "bound"]
    table = Table(box=None, pad_edge=False)
    table.add_column("worker", no_wrap=True, max_width=30)
    table.add_column("state", no_wrap=True)
    for heading in headings:
        table.add_column(heading, justify="right", no_wrap=True)
    shown = result.workers[: max(1, height - _OTHER_LINES)]
    for worker in shown:
        counts = [worker.counters.get(name, 0) for name in ("conflicts", "exported", "imported")]
        numbers = [*counts, worker.objective, worker.bound][: len(headings)]
        style = "red" if worker.failure else None
        table.add_row(worker.spec, _state(worker), *map(_number, numbers), style=style)
    hidden = len(result.workers) - len(shown)
    return Group(summary, table, *([f"and {hidden} more workers"] if hidden else []))


def _state(worker: WorkerReport) -> str:
    if worker.failure:
        return "failed"
    return "searching" if worker.counters["search_ms"] or worker.solutions else "loading"


def _number(value: int | None) -> str:
    return "-" if value is None else f"{value:,}"
