"""The one way to solve a model: flatten it, line up the workers, coordinate them, and check.

It prints nothing and leaves signal handlers alone, so any thread of any program may call it.
"""

import time
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import replace

from cpmodel.flat.model import FlatModel
from cpmodel.flatten import flatten
from cpmodel.model import Model
from portfolio.coordinator import coordinate
from portfolio.interruptible import StoppedError, run_interruptibly
from portfolio.lineup import families_wanted, line_up
from portfolio.referee import Referee
from portfolio.result import Result, Solution, WorkerReport
from portfolio.settings import Settings
from portfolio.worker import Job


def solve(
    model: Model, settings: Settings, on_solution: Callable[[Solution], object] = lambda _: None
) -> Result:
    result = Result()
    with closing(solutions(model, settings, result)) as found:
        for solution in found:
            on_solution(solution)
    return result


def solutions(model: Model, settings: Settings, result: Result) -> Generator[Solution, None, None]:
    """Each new or better solution, checked. `result` is kept up to date all along.

    Closing or dropping the generator ends the workers. A model that cannot be flattened raises
    ModelError; a fault of the workers raises nothing, and is left in `result.failure`.
    """
    start = time.monotonic()

    def keep_going() -> bool:
        limit = settings.time_limit
        return not settings.stop() and (limit is None or time.monotonic() - start < limit)

    try:
        flat = run_interruptibly(lambda: _flat_model(model, settings), keep_going)
    except StoppedError:
        return
    entrants = line_up(settings.specs, settings.workers, settings.seed, flat)
    result.workers = [WorkerReport(entrant.spec, entrant.seed) for entrant in entrants]
    job = Job(flat, settings.policy(), settings.guidance, settings.worker_setup)
    referee = Referee(model, flat, result, every_solution=settings.every_solution)
    yield from coordinate(job, entrants, referee, keep_going)


def _flat_model(model: Model, settings: Settings) -> FlatModel:
    flat = flatten(model, families_wanted(settings.specs))
    return replace(flat, cost=None) if settings.every_solution else flat
