"""What a user says about how to search. It never changes the solutions."""

from collections.abc import Sequence
from typing import NamedTuple


class Phase(NamedTuple):
    """Fix these variables next. The two choices are named as in MiniZinc's `int_search`."""

    variables: Sequence[int]
    variable_choice: str
    value_choice: str


class Guidance(NamedTuple):
    """Variables go by their numbers, which the flat model keeps."""

    hint: Sequence[tuple[int, int]] = ()  # (variable, the value to try first)
    phases: Sequence[Phase] = ()
