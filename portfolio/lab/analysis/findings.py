"""All that is said about a set of runs, in the order in which it matters."""

from collections.abc import Sequence
from typing import NamedTuple

from portfolio.lab.analysis.comparison import Comparison, comparisons
from portfolio.lab.analysis.faults import Evidence
from portfolio.lab.analysis.summary import Table, summarise
from portfolio.lab.store.folder import Heading
from portfolio.lab.store.records import Record


class Findings(NamedTuple):
    title: str
    wrong: list[str]
    failed: list[str]
    comparisons: list[Comparison]
    tables: list[Table]  # one for each comparison
    machines: list[str]
    builds: list[str]

    @property
    def cautions(self) -> list[str]:
        mixed = {"machines": self.machines, "builds": self.builds}
        return [
            f"These runs come from {len(kinds)} different {what}: {'; '.join(kinds)}."
            for what, kinds in mixed.items()
            if len(kinds) > 1
        ]


def examine(records: Sequence[Record], heading: Heading, evidence: Evidence) -> Findings:
    records = sorted(records, key=lambda r: (r.instance, r.entry, r.seed))
    wrong = [_about(r, evidence.wrong[r.slot]) for r in records if r.slot in evidence.wrong]
    failed = [_about(r, r.failure) for r in records if r.failure]
    compared = comparisons(records, heading.entries, evidence)
    tables = [summarise(comparison, heading.counters) for comparison in compared]
    machines = {f"{r.machine['processor']}, {r.machine['cores']} cores" for r in records}
    builds = {_build(r.versions) for r in records if not r.configuration["command"]}
    return Findings(
        heading.title, wrong, failed, compared, tables, sorted(machines), sorted(builds)
    )


def _about(record: Record, text: str) -> str:
    return f"{record.instance}, {record.entry} (seed {record.seed}): {text}"


def _build(versions: dict[str, str]) -> str:
    commit = f" at {versions['commit']}" if "commit" in versions else ""
    return f"Clausefolio {versions['clausefolio']}{commit}, {versions['engine']}"
