"""Says whether some of the members have a solution. One solver learns from all the questions."""

import time
from collections.abc import Callable, Sequence

from cpmodel.flat.solver import Conditions, Progress
from cpmodel.flatten.switchable import Switchable
from cpmodel.model import Model
from native_engine.options import NativeOptions
from native_engine.solver import NativeSolver
from portfolio.explaining.members import Member
from portfolio.explaining.witness import Witness

_RELOAD_RATIO = 2  # a solver is built anew once it holds this many members for each one in play


class OutOfTimeError(Exception):
    """The deadline has passed."""


class WrongSolutionError(RuntimeError):
    """A fault of ours."""


class SelfRefutingError(Exception):
    """There is no solution whichever members are on. See `Oracle.self_refuting`."""


class Oracle:
    """Members go by their numbers."""

    def __init__(
        self,
        model: Model,
        members: Sequence[Member],
        deadline: float,
        on_core: Callable[[list[int]], None],
    ) -> None:
        self._model = model
        self._members = members
        self._deadline = deadline
        self._on_core = on_core
        self._witness = Witness(model, members)
        self._load(range(len(members)))

    def core(self, numbers: Sequence[int]) -> list[int] | None:
        """Those of the members that refute each other, or None if all have a checked solution."""
        self._check_time()
        if self._witness.meets(numbers):
            return None
        core = self._solve(numbers)
        if core is None and not self._witness.meets(numbers):
            raise WrongSolutionError("a solution found on the way to the conflict is wrong")
        if core == []:
            raise SelfRefutingError
        if core:
            self._on_core(core)
        return core

    def confine(self, numbers: Sequence[int]) -> None:
        """No other member will be asked about again."""
        if _RELOAD_RATIO * len(numbers) <= len(self._switches):
            self._load(numbers)

    def self_refuting(self) -> list[int]:
        """After SelfRefutingError: a member with no solution alone, or none if the top is 0."""
        suspects = list(self._switches) if self._model.top > 0 else []
        while len(suspects) > 1:
            self._on_core(suspects)
            half = len(suspects) // 2
            self._load(suspects[:half])
            suspects = suspects[half:] if self._solve([]) is None else suspects[:half]
        return suspects

    def _load(self, numbers: Sequence[int]) -> None:
        switchable = Switchable(self._model)
        self._switches = {}
        for k in numbers:
            self._check_time()
            self._switches[k] = switchable.add(*self._members[k])
        self._solver = NativeSolver(switchable.finish(), NativeOptions(), Conditions())

    def _solve(self, numbers: Sequence[int]) -> list[int] | None:
        solver, switches, on = self._solver, self._switches, set(numbers)
        off = [~switch for k, switch in switches.items() if k not in on]
        solver.assume([*(switches[k] for k in numbers), *off])
        while (progress := solver.advance()) is Progress.PAUSED:
            self._check_time()
        if progress is Progress.SOLVED:
            self._witness.become(solver.solution())
            return None
        needed = set(solver.core())
        return [k for k in numbers if switches[k] in needed]

    def _check_time(self) -> None:
        if time.monotonic() >= self._deadline:
            raise OutOfTimeError
