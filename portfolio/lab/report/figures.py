"""Figures as plain data. The page draws them with Plotly, and `paper` with Matplotlib."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import cycle
from statistics import fmean

from portfolio.lab.analysis.comparison import Comparison
from portfolio.lab.store.records import Record

# Okabe and Ito's colours, which stay apart for colour-blind readers, and four of Paul Tol's.
COLOURS = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"),
    *("#332288", "#999933", "#882255", "#117733"),
)
SIZES = {"clauses": "Clauses", "variables": "SAT variables", "encode_ms": "Encoding time (ms)"}
SHORTEST_SECONDS = 0.001  # a logarithmic axis has no zero
_MOST_STEPS = 400


@dataclass
class Series:
    """`low` and `high` span the seeds."""

    name: str
    colour: str
    x: Sequence[float]
    y: Sequence[float]
    low: Sequence[float] = ()
    high: Sequence[float] = ()
    labels: Sequence[str] = ()
    dashed: bool = False


@dataclass
class Figure:
    """The x axis is logarithmic. Under "steps" the y axis is not."""

    kind: str  # "steps", "points", or "square": points about a diagonal
    x_title: str
    y_title: str
    series: list[Series] = field(default_factory=list)


def colour_of(comparison: Comparison, entry: str) -> str:
    return COLOURS[comparison.entries.index(entry) % len(COLOURS)]


def cactus(comparison: Comparison) -> Figure:
    def solved_at(record: Record) -> float | None:
        return record.seconds if comparison.solved(record) else None

    figure = Figure("steps", "Time (s)", "Instances solved", _tallies(comparison, solved_at))
    if len(comparison.entries) > 1:
        best = _tally("virtual best", "#666666", _virtual_best(comparison), _end(comparison))
        figure.series.append(replace(best, low=(), high=(), dashed=True))
    return figure


def best_bounds(comparison: Comparison) -> Figure | None:
    def reached_at(record: Record) -> float | None:
        if not comparison.has_best_bound(record):
            return None
        return record.trajectory[-1][0] if record.trajectory else record.seconds

    if all(best is None for best in comparison.best_objectives):
        return None
    title = "Instances at the best known value"
    return Figure("steps", "Time (s)", title, _tallies(comparison, reached_at))


def scatter(comparison: Comparison, one: str, other: str) -> Figure:
    x, y = (times(comparison, entry) for entry in (one, other))
    series = Series("", COLOURS[0], x, y, labels=comparison.instances)
    return Figure("square", f"{one} (s)", f"{other} (s)", [series])


def encoding_size(comparison: Comparison, counter: str) -> Figure | None:
    figure = Figure("points", SIZES[counter], "PAR2 time (s)")
    for entry in comparison.entries:
        points = [
            (round(fmean(sizes), 1), seconds, runs[0].instance)
            for runs, seconds in zip(
                comparison.columns(entry), times(comparison, entry), strict=True
            )
            if (sizes := [size for run in runs if (size := run.counter(counter))])
        ]
        if points:
            x, y, labels = zip(*points, strict=True)
            figure.series.append(Series(entry, colour_of(comparison, entry), x, y, labels=labels))
    return figure if figure.series else None


def times(comparison: Comparison, entry: str) -> list[float]:
    means = comparison.by_instance(entry, comparison.par2)
    return [max(round(seconds, 3), SHORTEST_SECONDS) for seconds in means]


def _virtual_best(comparison: Comparison) -> list[list[float]]:
    """On each instance, the times of the entry with the lowest PAR2, dealt out to the seeds."""
    seeds: list[list[float]] = [[] for _ in range(max(map(len, comparison.runs.values())))]
    for rivals in zip(*map(comparison.columns, comparison.entries), strict=True):
        runs = min(rivals, key=lambda runs: fmean(map(comparison.par2, runs)))
        for moments, run in zip(seeds, cycle(runs)):
            moments += [run.seconds] * comparison.solved(run)
    return seeds


def _tallies(comparison: Comparison, moment: Callable[[Record], float | None]) -> list[Series]:
    series, end = [], _end(comparison)
    for entry, rows in comparison.runs.items():
        moments = [[t for run in row if (t := moment(run)) is not None] for row in rows]
        series.append(_tally(entry, colour_of(comparison, entry), moments, end))
    return series


def _tally(name: str, colour: str, seeds: list[list[float]], end: float) -> Series:
    """How many of each seed's moments have passed, as time goes on."""
    seeds = [sorted(moments) for moments in seeds]
    steps = sorted({max(t, SHORTEST_SECONDS) for moments in seeds for t in moments})
    steps = [*steps[:: 1 + len(steps) // _MOST_STEPS], *steps[-1:], max([end, *steps[-1:]])]
    counts = [[0], *([bisect_right(moments, t) for moments in seeds] for t in steps)]
    series = Series(name, colour, [steps[0], *steps], [round(fmean(n), 2) for n in counts])
    if len(seeds) > 1:
        series.low, series.high = [*map(min, counts)], [*map(max, counts)]
    return series


def _end(comparison: Comparison) -> float:
    """When the last run stopped."""
    return max(SHORTEST_SECONDS, *(min(r.seconds, r.time_limit) for r in comparison.records))
