"""Brings a folder up to date with a campaign: what has no record yet is run."""

from collections.abc import Callable, Iterator, Sequence

from cpmodel.errors import InputError
from portfolio.lab.planning.campaign import Campaign, Entry
from portfolio.lab.planning.instances import Instance
from portfolio.lab.planning.traits import GOALS
from portfolio.lab.running.pool import Pool
from portfolio.lab.running.tasks import Run, Survey
from portfolio.lab.store.folder import Current, Folder, Heading
from portfolio.lab.store.records import Record


class Experiment:
    """Only the `chosen` entries run. What the folder holds of the others joins the results."""

    def __init__(
        self,
        campaign: Campaign,
        chosen: Sequence[Entry],
        instances: Sequence[Instance],
        folder: Folder,
        *,
        rerun: bool,
    ) -> None:
        self._campaign = campaign
        self._chosen = chosen
        self._instances = instances
        self._folder = folder
        folder.claim()
        self._profiles = {profile.sha256: profile for profile in folder.profiles.read(mend=True)}
        self._records, self.set_aside = folder.resume(self._current(chosen), rerun=rerun)
        names = [entry.name for entry in campaign.entries]
        folder.set_heading(Heading(campaign.title, campaign.counters, names))

    def surveys(self) -> list[Survey]:
        """Those that are due. Flattening is slow, and only a choice by constraint needs it."""
        flattened = any(trait not in GOALS for entry in self._chosen for trait in entry.only)
        limit = max(entry.time_limit for entry in self._chosen)
        known = {
            sha256
            for sha256, profile in self._profiles.items()
            if profile.flattened >= flattened and not profile.fault
        }
        due = {i.sha256: i for i in self._instances if i.sha256 not in known}
        return [Survey(instance, flattened, limit) for instance in due.values()]

    def refusals(self) -> list[InputError]:
        """An instance is left out if it is malformed, or if its kind matters and is not known."""
        kind_matters = any(entry.only for entry in self._chosen)
        return [
            InputError(profile.fault, profile.line).at(file=str(instance.path))
            for instance in self._instances
            if (profile := self._profiles[instance.sha256]).fault
            if profile.malformed or (kind_matters and not profile.traits)
        ]

    def runs(self) -> list[Run]:
        """Entries take turns, so that they are comparable whenever the campaign is stopped."""
        seeds = dict.fromkeys(seed for entry in self._chosen for seed in entry.seeds)
        profiles = [(instance, self._profiles[instance.sha256]) for instance in self._instances]
        return [
            Run(entry, instance, seed, profile)
            for seed in seeds
            for instance, profile in profiles
            for entry in self._chosen
            if seed in entry.seeds and not profile.malformed
            if all(trait in profile.traits for trait in entry.only)
        ]

    def is_done(self, run: Run) -> bool:
        return run.slot in self._records

    def perform(
        self, tasks: Sequence[Survey] | Sequence[Run], pool: Pool, keep_going: Callable[[], bool]
    ) -> Iterator[object]:
        """Yields each result once it is on the disk."""
        for result in pool.perform(tasks, keep_going):
            if isinstance(result, Record):
                self._folder.runs.append([result])
                self._records[result.slot] = result
            else:
                self._folder.profiles.append([result] * (not result.fault))
                self._profiles[result.sha256] = result
            yield result

    def all_records(self) -> list[Record]:
        return list(self._records.values())

    def own_records(self) -> list[Record]:
        """Those of the campaign's entries and seeds, on these instances."""
        current = self._current(self._campaign.entries)
        seeds = {entry.name: entry.seeds for entry in self._campaign.entries}
        return [r for r in self._records.values() if current.covers(r) and r.seed in seeds[r.entry]]

    def _current(self, entries: Sequence[Entry]) -> Current:
        configurations = {entry.name: entry.configuration for entry in entries}
        return Current(configurations, {i.name: i.sha256 for i in self._instances})
