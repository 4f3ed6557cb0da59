"""A campaign: named entries, each to be run on every instance with every seed."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from cpmodel.errors import InputError

DEFAULT_TIME_LIMIT = 20.0
DEFAULT_WORKERS = 2  # not the machine's cores, so that an entry means the same everywhere


@dataclass(frozen=True)
class Entry:
    """A portfolio of ours or, if it has a `command`, an outside solver."""

    name: str
    cores: int
    workers: tuple[str, ...] = ()
    sharing: str | None = None
    command: tuple[str, ...] = ()
    folder: Path | None = None  # where the command starts
    time_limit: float = DEFAULT_TIME_LIMIT
    memory_limit: int | None = None
    seeds: tuple[int, ...] = (0,)
    only: tuple[str, ...] = ()  # traits that an instance must have

    @property
    def configuration(self) -> dict[str, Any]:
        """A result holds for as long as this and the instance stay the same."""
        return {
            "workers": list(self.workers),
            "sharing": self.sharing,
            "command": list(self.command),
            "cores": self.cores,
            "time_limit": float(self.time_limit),
            "memory_limit": self.memory_limit,
            "only": list(self.only),
        }


@dataclass(frozen=True)
class Campaign:
    entries: list[Entry]
    title: str = ""
    instances: list[Path] = field(default_factory=list)
    counters: list[str] = field(default_factory=list)

    def overridden(self, **settings: Any) -> "Campaign":
        """Every entry takes those of the settings that are not None."""
        given = {name: value for name, value in settings.items() if value is not None}
        return replace(self, entries=[replace(entry, **given) for entry in self.entries])

    def chosen(self, patterns: Sequence[str]) -> list[Entry]:
        names = matching([entry.name for entry in self.entries], patterns)
        return [entry for entry in self.entries if entry.name in names]


def matching(names: Sequence[str], patterns: Sequence[str]) -> set[str]:
    """A pattern is a name, or else has wildcards. With no pattern, all match."""
    found = set() if patterns else set(names)
    for pattern in patterns:
        matches = [pattern] if pattern in names else [n for n in names if fnmatchcase(n, pattern)]
        if not matches:
            raise InputError(f"no entry is called '{pattern}'; there are: {', '.join(names)}")
        found.update(matches)
    return found
