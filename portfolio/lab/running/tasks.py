"""The two kinds of work: to look an instance over, and to run an entry on it."""

import json
from dataclasses import dataclass
from datetime import UTC, datetime

from portfolio.lab.planning.campaign import Entry
from portfolio.lab.planning.instances import Instance
from portfolio.lab.running.site import PYTHON, Site
from portfolio.lab.running.solvers import run_ours, run_outside
from portfolio.lab.store.records import Profile, Record, Slot


@dataclass(frozen=True)
class Survey:
    instance: Instance
    flattened: bool
    time_limit: float
    cores = 1

    def perform(self, site: Site) -> Profile:
        program = [*PYTHON, "-m", "portfolio.lab.planning.traits"]
        lines, ending = site.read([*program, str(site.file), str(self.flattened)], self.time_limit)
        found = {"fault": str(ending)} if ending.exit_code else json.loads(lines[-1])
        return Profile(self.instance.sha256, self.flattened, **found)


@dataclass(frozen=True)
class Run:
    entry: Entry
    instance: Instance
    seed: int
    profile: Profile

    @property
    def cores(self) -> int:
        return self.entry.cores

    @property
    def slot(self) -> Slot:
        return self.entry.name, self.instance.name, self.seed

    def perform(self, site: Site) -> Record:
        run = run_outside if self.entry.command else run_ours
        answer, transcript, ending, statistics = run(self.entry, self.seed, site)
        proved = answer.status in ("UNSATISFIABLE", "OPTIMUM FOUND") or (
            answer.status == "SATISFIABLE" and answer.objective is None
        )
        solver = {"solver": transcript.version} if transcript.version else {}
        return Record(
            *self.slot,
            status=answer.status,
            solved=proved and not answer.wrong and ending.seconds <= self.entry.time_limit,
            seconds=round(ending.seconds, 3),
            objective=answer.objective,
            sense=self.profile.sense,
            wrong=answer.wrong,
            failure=answer.failure and answer.failure.replace(str(site.file), self.instance.name),
            cpu_seconds=round(ending.cpu_seconds, 3),
            peak_mb=ending.peak_mb,
            trajectory=transcript.trajectory(answer.objective, ending.seconds),
            statistics=statistics,
            sha256=self.instance.sha256,
            configuration=self.entry.configuration,
            versions=site.versions | solver,
            machine=site.machine,
            finished=datetime.now(UTC).isoformat(timespec="seconds"),
        )


Task = Survey | Run
