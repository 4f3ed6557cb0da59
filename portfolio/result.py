"""What a solve comes to."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

COUNTERS = ("conflicts", "decisions", "restarts", "imported", "exported", "search_ms")


class Status(Enum):
    SATISFIABLE = "SATISFIABLE"
    UNSATISFIABLE = "UNSATISFIABLE"
    OPTIMUM = "OPTIMUM FOUND"
    UNKNOWN = "UNKNOWN"
    UNSUPPORTED = "UNSUPPORTED"


class Solution(NamedTuple):
    values: Sequence[int]  # of the declared variables, by index
    objective: int | None


@dataclass
class WorkerReport:
    spec: str
    seed: int
    solutions: int = 0
    failure: str | None = None
    counters: dict[str, int] = field(default_factory=lambda: dict.fromkeys(COUNTERS, 0))


@dataclass
class Result:
    workers: list[WorkerReport] = field(default_factory=list)  # empty until flattening ends
    status: Status = Status.UNKNOWN
    solution: Sequence[int] | None = None  # the declared variables' values, checked
    objective: int | None = None
    solution_count: int = 0
    exhausted: bool = False  # the search ran to its end
    winner: WorkerReport | None = None  # who gave the last solution or the proof
    failure: str | None = None  # a fault of ours that ended the solve
    notes: list[str] = field(default_factory=list)  # for the user: which worker failed, and so on
