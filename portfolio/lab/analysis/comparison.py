"""Entries side by side, on the instances that all of them have run."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from statistics import fmean

from portfolio.lab.analysis.faults import Evidence
from portfolio.lab.analysis.noise import Sample
from portfolio.lab.store.records import Record

Measure = Callable[[Record], float]


class Comparison:
    """An entry counts with the seeds that it has on every one of these instances."""

    def __init__(self, records: Sequence[Record], order: Sequence[str], evidence: Evidence) -> None:
        self.only: list[str] = records[0].configuration["only"]
        self.wrong, self._best = evidence
        grid: dict[str, dict[int, dict[str, Record]]] = defaultdict(lambda: defaultdict(dict))
        for record in records:
            grid[record.entry][record.seed][record.instance] = record
        self.entries = [name for name in dict.fromkeys([*order, *sorted(grid)]) if name in grid]
        fullest = [max(own.values(), key=len) for own in grid.values()]
        common = set.intersection(*map(set, fullest))
        self.instances = sorted(common)
        # For each entry a row for each seed, and in it a run for each instance.
        self.runs = {
            entry: [
                [own[instance] for instance in self.instances]
                for _, own in sorted(grid[entry].items())
                if common <= own.keys()
            ]
            for entry in self.entries
        }
        self.records = [r for rows in self.runs.values() for row in rows for r in row]
        self.left_out = len(records) - len(self.records)
        self.best_objectives = [self.best_objective(r) for r in self.runs[self.entries[0]][0]]

    def solved(self, record: Record) -> bool:
        return record.solved and record.slot not in self.wrong

    def par2(self, record: Record) -> float:
        return record.seconds if self.solved(record) else 2 * record.time_limit

    def best_objective(self, record: Record) -> int | None:
        best = self._best.get(record.sha256)
        return best.objective if best else None

    def has_best_bound(self, record: Record) -> bool:
        is_sound = record.objective is not None and record.slot not in self.wrong
        return is_sound and record.objective == self.best_objective(record)

    def sample(self, entry: str, measure: Measure) -> Sample:
        return [[*map(measure, row)] for row in self.runs[entry]]

    def by_instance(self, entry: str, measure: Measure) -> list[float]:
        """The mean over the seeds, for each instance."""
        return [fmean(map(measure, runs)) for runs in self.columns(entry)]

    def columns(self, entry: str) -> list[tuple[Record, ...]]:
        """For each instance, the entry's runs on it."""
        return list(zip(*self.runs[entry], strict=True))

    def par2_sample(self, entry: str) -> Sample:
        """Each row adds up to the PAR2 of its seed."""
        return self.sample(entry, lambda record: self.par2(record) / len(self.instances))


def comparisons(
    records: Sequence[Record], order: Sequence[str], evidence: Evidence
) -> list[Comparison]:
    """Entries are compared if they are meant for the same kind of instance."""
    places = {name: place for place, name in enumerate(order)}
    groups = defaultdict(list)
    for record in sorted(records, key=lambda r: places.get(r.entry, len(places))):
        groups[tuple(record.configuration["only"])].append(record)
    return [Comparison(group, order, evidence) for group in groups.values()]
