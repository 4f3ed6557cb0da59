"""The file that `--stats` writes."""

import json
import os
from pathlib import Path

from cpmodel.errors import InputError
from portfolio.result import Result

FORMAT_VERSION = 1


def refuse_unwritable(path: Path) -> None:
    """Before the solve, so that its outcome is not lost."""
    if path.is_dir():
        raise InputError("cannot be written: it is a folder").at(file=str(path))
    if not _is_special(path):
        _write(_draft(path), "", path)
        _draft(path).unlink()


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
    text = json.dumps(statistics, indent=2) + "\n"
    if _is_special(path):
        _write(path, text, path)
    else:  # whole or not at all
        _write(_draft(path), text, path)
        _draft(path).replace(path.resolve())


def _is_special(path: Path) -> bool:
    """A pipe or a device, which must be written to and not replaced."""
    return path.exists() and not path.is_file()


def _draft(path: Path) -> Path:
    target = path.resolve()
    return target.with_name(f".{target.name}.{os.getpid()}")


def _write(file: Path, text: str, shown: Path) -> None:
    try:
        file.write_text(text)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}").at(file=str(shown)) from None
