"""Who shared clauses with whom, and how many of them were used."""

from collections import Counter
from dataclasses import dataclass
from itertools import zip_longest

from portfolio.lab.analysis.comparison import Comparison


@dataclass
class Traffic:
    """Clauses that went from the worker of each row to that of each column, over all runs."""

    workers: list[str]
    imported: list[list[int | None]]
    captions: list[list[str]]


def traffic(comparison: Comparison, entry: str) -> Traffic | None:
    totals: dict[tuple[int, int], Counter[str]] = {}
    runs = [run for row in comparison.runs[entry] for run in row]
    for flow in (flow for run in runs for flow in run.statistics.get("traffic", [])):
        counts = {k: flow[k] for k in ("exported", "imported", "used") if flow[k] is not None}
        totals.setdefault((flow["producer"], flow["consumer"]), Counter()).update(counts)
    if not totals:
        return None
    lineups = [[w["spec"] for w in run.statistics.get("workers", [])] for run in runs]
    seats = zip_longest(*filter(None, lineups))
    specs = [seat[0] if len(set(seat)) == 1 else "by instance" for seat in seats]
    cells = [[totals.get((a, b)) for b in range(len(specs))] for a in range(len(specs))]
    return Traffic(
        [f"{place}. {spec}" for place, spec in enumerate(specs, 1)],
        [[cell["imported"] if cell else None for cell in row] for row in cells],
        [[_caption(cell) if cell else "" for cell in row] for row in cells],
    )


def _caption(counts: Counter[str]) -> str:
    share = f" ({counts['used'] / counts['imported']:.0%})" if counts["imported"] else ""
    used = f"{counts['used']:,} used{share}" if "used" in counts else "use not measured"
    return f"{counts['exported']:,} sent\n{counts['imported']:,} imported\n{used}"
