"""What a solve comes to."""

import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from cpmodel.flat.solver import COMMON, Receipts

COUNTERS = ("conflicts", "decisions", "restarts", "offered", "exported", "imported", "search_ms")


class Status(Enum):
    SATISFIABLE = "SATISFIABLE"
    UNSATISFIABLE = "UNSATISFIABLE"
    OPTIMUM = "OPTIMUM FOUND"
    UNKNOWN = "UNKNOWN"
    UNSUPPORTED = "UNSUPPORTED"


class Solution(NamedTuple):
    values: Sequence[int]  # of the declared variables, by index
    objective: int | None


class Milestone(NamedTuple):
    seconds: float
    value: int
    worker: int


class Tally(NamedTuple):
    """What a worker has counted so far."""

    counters: dict[str, int]
    withheld: dict[str, int]  # clauses offered and not exported, by cause
    sizes: dict[int, int]  # clauses exported, by size
    receipts: dict[tuple[int, str], int]  # others' clauses, by producer and fate


@dataclass
class WorkerReport:
    spec: str
    seed: int
    place: int = 0  # in the line-up
    solutions: int = 0
    objective: int | None = None  # the last of its own that was the best so far
    bound: int | None = None  # the best that it proved on the objective
    failure: str | None = None
    refused: bool = False  # it failed by being too large to build
    tally: Tally = field(default_factory=lambda: Tally(dict.fromkeys(COUNTERS, 0), {}, {}, {}))
    dialect: int = COMMON
    posted: Counter[int] = field(default_factory=Counter)  # its clauses as relayed, by dialect
    missed: Receipts = field(default_factory=Receipts)  # others' clauses, never sent to it

    @property
    def counters(self) -> dict[str, int]:
        return self.tally.counters

    def __str__(self) -> str:
        return f"{self.spec} (seed {self.seed})"


@dataclass
class Result:
    workers: list[WorkerReport] = field(default_factory=list)  # empty until flattening ends
    status: Status = Status.UNKNOWN
    solution: Sequence[int] | None = None  # the declared variables' values, checked
    objective: int | None = None
    bound: int | None = None  # no solution has a better objective value
    solution_count: int = 0
    exhausted: bool = False  # the search ran to its end
    winner: WorkerReport | None = None  # who gave the last solution or the proof
    failure: str | None = None  # a fault of ours that ended the solve
    notes: list[str] = field(default_factory=list)  # for the user: which worker failed, and so on
    objectives: list[Milestone] = field(default_factory=list)
    bounds: list[Milestone] = field(default_factory=list)
    started: float = field(default_factory=time.monotonic)

    def elapsed(self) -> float:
        return time.monotonic() - self.started
