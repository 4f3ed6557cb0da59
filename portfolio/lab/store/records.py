"""What is stored of an instance and of a run."""

from dataclasses import dataclass, field
from typing import Any

Slot = tuple[str, str, int]  # entry, instance and seed: a folder has at most one run for each
_NOT_COUNTERS = {"spec", "seed", "bound", "withheld", "sizes", "failure"}


@dataclass
class Profile:
    """What reading an instance showed."""

    sha256: str
    flattened: bool  # whether `traits` includes its kinds of constraint
    sense: str | None = None  # "min" or "max"
    traits: list[str] = field(default_factory=list)
    malformed: bool = False
    fault: str | None = None
    line: int | None = None


@dataclass
class Record:
    entry: str
    instance: str
    seed: int
    status: str
    solved: bool  # proved, within the limit
    seconds: float
    objective: int | None  # of the checked solution
    sense: str | None
    wrong: str | None  # why the solution was refused
    failure: str | None  # why there is no answer
    cpu_seconds: float
    peak_mb: int
    trajectory: list[tuple[float, int]]  # the time and the value of each `o` line
    statistics: dict[str, Any]
    sha256: str
    configuration: dict[str, Any]
    versions: dict[str, str]
    machine: dict[str, Any]
    finished: str
    withdrawn: bool = False  # by `--rerun`

    @property
    def slot(self) -> Slot:
        return self.entry, self.instance, self.seed

    @property
    def time_limit(self) -> float:
        return float(self.configuration["time_limit"])

    @property
    def has_solution(self) -> bool:
        return self.status in ("SATISFIABLE", "OPTIMUM FOUND") and not self.wrong

    def cost(self, objective: int) -> int:
        """Lower is better."""
        return -objective if self.sense == "max" else objective

    @property
    def counter_names(self) -> list[str]:
        names = dict.fromkeys(name for worker in self._workers for name in worker)
        return [name for name in names if name not in _NOT_COUNTERS]

    def counter(self, name: str) -> float | None:
        """The sum over the workers that report it, or for `a/b` the ratio of two sums."""
        if "/" in name:
            above, below = (self.counter(part.strip()) for part in name.split("/", 1))
            return above / below if above is not None and below else None
        values = [w[name] for w in self._workers if type(w.get(name)) in (int, float)]
        return sum(values) if values else None

    @property
    def _workers(self) -> list[dict[str, Any]]:
        return self.statistics.get("workers") or []
