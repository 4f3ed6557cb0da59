"""The file that `--stats` writes."""

import json
from pathlib import Path

from portfolio.files import write_whole
from portfolio.result import Result

FORMAT_VERSION = 1


def write_statistics(path: Path, result: Result, seconds: float) -> None:
    workers = [
        {
            "spec": w.spec,
            "seed": w.seed,
            **w.counters,
            "solutions": w.solutions,
            "failure": w.failure,
        }
        for w in result.workers
    ]
    statistics = {
        "format_version": FORMAT_VERSION,
        "status": result.status.value,
        "objective": result.objective,
        "seconds": round(seconds, 3),
        "winner": result.winner.spec if result.winner else None,
        "workers": workers,
    }
    write_whole(path, json.dumps(statistics, indent=2) + "\n")
