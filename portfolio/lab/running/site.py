"""What a task is given on the machine where it runs."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from portfolio.lab.running.process import Ending, Limits, run_limited

PYTHON = (sys.executable, "-P")
CLAUSEFOLIO = (*PYTHON, "-c", "from portfolio.cli.main import main; main()")
_READING_SECONDS = 300


class Site(NamedTuple):
    file: Path  # a copy of the instance, in a scratch folder
    machine: dict[str, Any]
    versions: dict[str, str]

    def memory_for(self, cores: int) -> int:
        """The share of the memory, in MB, that goes with so many cores."""
        return int(self.machine["memory_mb"] * min(1, cores / self.machine["cores"]))

    def read(self, command: Sequence[str], time_limit: float) -> tuple[list[str], Ending]:
        """Runs a program of ours that reads the instance. It has at least as long as a solver."""
        lines: list[str] = []
        limits = Limits(max(time_limit, _READING_SECONDS), self.machine["memory_mb"])
        ending = run_limited(command, limits, self.file.parent, lambda line, _: lines.append(line))
        return lines, ending
