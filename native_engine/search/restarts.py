"""Restart schedules: the number of conflicts allowed to each run in turn."""

from collections.abc import Callable, Iterator
from itertools import count


def luby(unit: int) -> Iterator[int]:
    """1 1 2 1 1 2 4 … times the unit (Luby, Sinclair and Zuckerman 1993)."""
    for index in count(1):
        for doubling in range((index & -index).bit_length()):
            yield unit << doubling


def geometric(unit: int) -> Iterator[int]:
    """Each run is a tenth longer than the one before."""
    return (int(unit * 1.1**run) for run in count())


RESTARTS: dict[str, Callable[[int], Iterator[int]]] = {"luby": luby, "geometric": geometric}
