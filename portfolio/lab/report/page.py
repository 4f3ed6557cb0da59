"""One HTML file that holds its data, its scripts and Plotly. Names reach it only as JSON."""

import json
import re
from importlib.resources import files
from statistics import fmean
from typing import Any

from plotly.offline import get_plotlyjs  # type: ignore[import-untyped]

from portfolio.lab.analysis.comparison import Comparison
from portfolio.lab.analysis.findings import Findings
from portfolio.lab.analysis.summary import Table, verdict
from portfolio.lab.exports import latex, markdown
from portfolio.lab.report import figures
from portfolio.lab.report.traffic import traffic
from portfolio.lab.store.records import Record

_SCRIPTS = ("elements.js", "plots.js", "instances.js", "page.js")
_MOST_POINTS = 200_000  # of all objectives over time together
_SHORT = {"UNSATISFIABLE": "unsat", "SATISFIABLE": "sat", "OPTIMUM FOUND": "optimal"}


def page(findings: Findings) -> str:
    data = {
        **{name: getattr(findings, name) for name in ("title", "wrong", "failed", "cautions")},
        "setting": [*findings.machines, *findings.builds],
        "exports": {"summary.tex": latex(findings), "summary.md": markdown(findings)},
        "comparisons": list(map(_comparison, findings.comparisons, findings.tables)),
    }
    parts = {
        "style": _resource("page.css"),
        "plotly": get_plotlyjs(),
        "script": "\n".join(map(_resource, _SCRIPTS)),
        "data": json.dumps(data, default=vars, separators=(",", ":")).replace("<", r"\u003c"),
    }
    return re.sub(r"\{\{(\w+)\}\}", lambda slot: parts[slot[1]], _resource("page.html"))


def _comparison(comparison: Comparison, table: Table) -> dict[str, Any]:
    head = {"table": table._asdict(), "instances": comparison.instances}
    if not comparison.instances:
        return head | {"entries": []}
    sizes = [figures.encoding_size(comparison, counter) for counter in figures.SIZES]
    names = comparison.entries
    return head | {
        "entries": [_entry(comparison, name) for name in names],
        "senses": [run.sense for run in comparison.runs[names[0]][0]],
        "cactus": figures.cactus(comparison),
        "bestBounds": figures.best_bounds(comparison),
        "sizes": [figure for figure in sizes if figure],
        "verdicts": [[verdict(comparison, a, b) for b in names[:n]] for n, a in enumerate(names)],
    }


def _entry(comparison: Comparison, name: str) -> dict[str, Any]:
    rows = comparison.runs[name]
    points = max(2, _MOST_POINTS // len(comparison.records))
    return {
        "name": name,
        "colour": figures.colour_of(comparison, name),
        "configuration": rows[0][0].configuration,
        "seeds": [row[0].seed for row in rows],
        "versions": sorted({run.versions.get("solver", "") for row in rows for run in row} - {""}),
        "times": figures.times(comparison, name),
        "cells": [_cell(comparison, runs, points) for runs in comparison.columns(name)],
        "traffic": traffic(comparison, name),
    }


def _cell(comparison: Comparison, runs: tuple[Record, ...], points: int) -> dict[str, Any]:
    """One entry on one instance. Objectives are text, as JavaScript rounds large integers."""
    sound = [run for run in runs if run.slot not in comparison.wrong]
    values = [run.objective for run in sound if run.objective is not None]
    solved = [run for run in runs if comparison.solved(run)]
    if len(sound) < len(runs):
        state = "wrong"
    elif solved:
        state = _SHORT[solved[0].status]
    elif values:
        state = "open"
    elif any(run.failure for run in runs):
        state = "failed"
    else:
        state = "unsupported" if runs[0].status == "UNSUPPORTED" else "timeout"
    times = [round(max(comparison.par2(run), figures.SHORTEST_SECONDS), 3) for run in runs]
    return {
        "state": state,
        "solved": len(solved),
        "seconds": round(fmean(run.seconds for run in solved), 3) if solved else None,
        "span": [min(times), max(times)],
        "objective": str(min(values, key=runs[0].cost)) if values else None,
        "best": any(map(comparison.has_best_bound, runs)),
        "courses": [_course(run, points) for run in sound if run.trajectory],
    }


def _course(run: Record, points: int) -> list[tuple[float, int]]:
    """Its improvements, and then its end."""
    *earlier, last = run.trajectory
    return [*earlier[:: 1 + len(earlier) // points], last, (run.seconds, last[1])]


def _resource(name: str) -> str:
    return files("portfolio.lab.report").joinpath(name).read_text(encoding="utf-8")
