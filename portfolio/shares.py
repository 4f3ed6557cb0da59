"""How much of a worker's time each of its solvers deserves."""

from typing import NamedTuple

_GREATEST = 4.0
_LEAST = 0.25
_SOON = 3  # times the run so far, and some seconds more
_SECONDS_MORE = 2
_NEVER = 300  # times as long as that
_TRIAL_SECONDS = 0.45  # the first guesses are wild, before there is a good bound


class Standing(NamedTuple):
    momentum: float  # from 0 to 1: whether it has lately found solutions
    gap_closed: float  # from 0 to 1, if the best lower bound is its own
    seconds_left: float | None  # its own guess
    seconds_spent: float


def share(standing: Standing, age: float) -> float:
    """1 for a solver of which nothing is known."""
    momentum, gap_closed, left, spent = standing
    soon, base = _SOON * (age + _SECONDS_MORE), 1.0
    if left is not None and left < soon:
        base = _GREATEST
    elif left is not None and left > _NEVER * soon and spent > _TRIAL_SECONDS:
        base = _LEAST
    return base + (_GREATEST - base) * max(momentum, gap_closed**2)
