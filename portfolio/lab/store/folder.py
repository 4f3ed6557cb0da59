"""The folder of a study. Its runs never mix two versions of an entry or of an instance."""

import fcntl
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from cpmodel.errors import InputError
from portfolio.lab.store.journal import Journal, naming_failures
from portfolio.lab.store.records import Profile, Record, Slot


@dataclass
class Heading:
    """How the results are to be shown."""

    title: str = ""
    counters: list[str] = field(default_factory=list)
    entries: list[str] = field(default_factory=list)


class Current(NamedTuple):
    """The configuration of each entry and the hash of each instance, by name."""

    configurations: Mapping[str, dict[str, Any]]
    hashes: Mapping[str, str]

    def outdates(self, record: Record) -> bool:
        configuration = self.configurations.get(record.entry, record.configuration)
        sha256 = self.hashes.get(record.instance, record.sha256)
        return (configuration, sha256) != (record.configuration, record.sha256)

    def covers(self, record: Record) -> bool:
        named = record.entry in self.configurations and record.instance in self.hashes
        return named and not self.outdates(record)


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.runs = Journal(path / "runs.jsonl", Record)
        self.csv = path / "runs.csv"
        self.profiles = Journal(path / "instances.jsonl", Profile)
        self._superseded = Journal(path / "superseded.jsonl", Record)
        self._heading = Journal(path / "study.json", Heading)

    def claim(self) -> None:
        """Makes the folder, and keeps other writers out until this process ends."""
        with naming_failures(self.path, "written"):
            self.path.mkdir(parents=True, exist_ok=True)
            lock = os.open(self.path / ".lock", os.O_CREAT | os.O_WRONLY, 0o666)
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError("another compare is writing here").at(
                    file=str(self.path)
                ) from None

    def is_csv_stale(self) -> bool:
        runs, csv = (p.stat().st_mtime_ns if p.exists() else 0 for p in (self.runs.path, self.csv))
        return runs > 0 and runs >= csv

    def heading(self) -> Heading:
        return next(iter(self._heading.read()), Heading())

    def set_heading(self, heading: Heading) -> None:
        entries = list(dict.fromkeys(heading.entries + self.heading().entries))
        self._heading.rewrite([replace(heading, entries=entries)])

    def resume(self, current: Current, *, rerun: bool) -> tuple[dict[Slot, Record], int]:
        """The runs that stand, and how many were set aside. Those come back if they fit again."""
        standing, outdated = {}, []
        for record in self.runs.read(mend=True):
            if rerun and current.covers(record):
                outdated.append(replace(record, withdrawn=True))
            elif current.outdates(record):
                outdated.append(record)
            else:
                standing[record.slot] = record
        earlier, aside, returning = self._superseded.read(mend=True), [], []
        for record in earlier:
            if record.withdrawn or record.slot in standing or not current.covers(record):
                aside.append(record)
            elif rerun:
                aside.append(replace(record, withdrawn=True))
            else:
                standing[record.slot] = record
                returning.append(record)
        if outdated or aside != earlier:
            self._move(list(standing.values()), aside + outdated, returning)
        return standing, len(outdated)

    def _move(self, runs: list[Record], aside: list[Record], returning: Sequence[Record]) -> None:
        """In this order, every record is in some file at every moment."""
        self._superseded.rewrite([*aside, *returning])
        self.runs.rewrite(runs)
        if returning:
            self._superseded.rewrite(aside)
