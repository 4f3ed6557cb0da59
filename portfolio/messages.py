"""What workers and the coordinator say to each other. Each side hears it in the order sent."""

from collections.abc import Sequence
from typing import NamedTuple


class Found(NamedTuple):
    """A solution of the flat model. From the coordinator: the best so far."""

    values: Sequence[int]


class Shared(NamedTuple):
    """Learned clauses, packed. A worker sends them after every solution that they rely on."""

    batch: bytes


class Counters(NamedTuple):
    values: dict[str, int]


class Exhausted(NamedTuple):
    """No solution is left that the coordinator lacks, or that is better than its best."""


class Crashed(NamedTuple):
    cause: str


Message = Found | Shared | Counters | Exhausted | Crashed
