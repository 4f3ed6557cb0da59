"""The table that sums up a comparison, and the sentences that go with it."""

from statistics import fmean, geometric_mean
from typing import NamedTuple

from portfolio.lab.analysis.comparison import Comparison
from portfolio.lab.analysis.noise import difference, estimate

# A run that is cut off counts these up to the limit, which says nothing about the search.
_EFFORT = {"conflicts", "decisions", "restarts", "learned", "search_ms"}


class Table(NamedTuple):
    caption: str
    header: list[str]
    rows: list[list[str]]
    footer: list[list[str]]
    notes: list[str]


def summarise(comparison: Comparison, counters: list[str]) -> Table:
    entries, count = comparison.entries, len(comparison.instances)
    notes = []
    if left_out := comparison.left_out:
        notes.append(f"Left out, until the others have run the same: {plural(left_out, 'run')}.")
    if not count:
        return Table(_caption(comparison), ["Entry"], [[entry] for entry in entries], [], notes)
    bounded = sum(best is not None for best in comparison.best_objectives)
    digits = int(any(len(rows) > 1 for rows in comparison.runs.values()))
    solved = [comparison.by_instance(entry, comparison.solved) for entry in entries]
    times = [comparison.by_instance(entry, comparison.par2) for entry in entries]
    bounds = [comparison.by_instance(entry, comparison.has_best_bound) for entry in entries]
    solvers = [sum(map(bool, shares)) for shares in zip(*solved, strict=True)]
    columns = {
        "Entry": [*entries, "virtual best"],
        f"Solved of {count:,}": [
            *(estimate(comparison.sample(e, comparison.solved)).text(digits) for e in entries),
            f"{sum(map(max, zip(*solved, strict=True))):.{digits}f}",
        ],
        "PAR2 (s)": [
            *(estimate(comparison.par2_sample(entry)).text(2) for entry in entries),
            f"{fmean(map(min, zip(*times, strict=True))):.2f}",
        ],
    }
    if bounded:
        columns[f"Best bounds of {bounded:,}"] = [
            *(
                estimate(comparison.sample(e, comparison.has_best_bound)).text(digits)
                for e in entries
            ),
            f"{sum(map(max, zip(*bounds, strict=True))):.{digits}f}",
        ]
    wins = [sum(s > 0 and n == 1 for s, n in zip(own, solvers, strict=True)) for own in solved]
    columns["Unique wins"] = [*map(str, wins), ""]
    for name in counters:
        if all(run.counter(name) is None for run in comparison.records):
            notes.append(f"No run reports {name}.")
            continue
        values, over = _counter(comparison, name)
        columns[f"{name} (on {over:,})"] = [*values, ""]
    *rows, best = map(list, zip(*columns.values(), strict=True))
    footer = [best] if len(entries) > 1 else []
    return Table(_caption(comparison), list(columns), rows, footer, _verdicts(comparison) + notes)


def verdict(comparison: Comparison, one: str, other: str) -> str:
    """On PAR2. The better of the two comes first."""
    gap = difference(comparison.par2_sample(other), comparison.par2_sample(one))
    if gap.mean < 0:
        return verdict(comparison, other, one)
    lead = f"{one} leads {other} by {gap.text(2)} s of PAR2"
    if gap.margin is None:
        return f"{lead}; one seed cannot tell that from noise."
    return f"{lead}, which is {'beyond' if gap.is_clear_of_zero else 'within'} the noise."


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _verdicts(comparison: Comparison) -> list[str]:
    leader, *others = sorted(
        comparison.entries, key=lambda e: fmean(comparison.by_instance(e, comparison.par2))
    )
    if all(len(rows) == 1 for rows in comparison.runs.values()):
        return ["With one seed, a difference cannot be told from noise."] * bool(others)
    return [
        "± is a 95% interval over the seeds.",
        *(verdict(comparison, leader, e) for e in others),
    ]


def _caption(comparison: Comparison) -> str:
    only = f" ({', '.join(comparison.only)})" if comparison.only else ""
    limits = " or ".join(f"{s:g}" for s in sorted({r.time_limit for r in comparison.records}))
    seeds = sorted({len(rows) for rows in comparison.runs.values()})
    seed_counts = " or ".join([*map(str, seeds[:-1]), plural(seeds[-1], "seed")])
    instances = plural(len(comparison.instances), "instance") + only
    return f"{instances}, {limits} s a run, {seed_counts}" if limits else instances


def _counter(comparison: Comparison, name: str) -> tuple[list[str], int]:
    """Each entry's geometric mean, over the instances where all that report it have a value."""
    shift = 0 if "/" in name else 1  # counts may be 0
    means: dict[str, dict[int, float]] = {}
    for entry in comparison.entries:
        for place, runs in enumerate(comparison.columns(entry)):
            values = [value for run in runs if (value := run.counter(name)) is not None]
            if values:
                own = means.setdefault(entry, {})
                is_cut_off = name in _EFFORT and not all(map(comparison.solved, runs))
                if not is_cut_off and fmean(values) + shift > 0:
                    own[place] = fmean(values) + shift
    common = set.intersection(*map(set, means.values())) if means else set()
    texts = {
        entry: _number(max(0, geometric_mean(own[place] for place in common) - shift))
        for entry, own in means.items()
        if common
    }
    return [texts.get(entry, "") for entry in comparison.entries], len(common)


def _number(value: float) -> str:
    return f"{value:,.{0 if value >= 100 or value < 0.005 else 1 if value >= 1 else 2}f}"
