"""`clausefolio solve`."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from cpmodel.errors import ModelError, UnsupportedError
from cpmodel.flat.model import FlatModel
from cpmodel.flatten import flatten
from cpmodel.formats.xcsp3.reader import read_xcsp3
from cpmodel.model import Model
from native_engine.build_kind import is_compiled, is_interpreting
from portfolio.cli import exits
from portfolio.cli.output import CompetitionOutput, JsonOutput, Output
from portfolio.cli.progress import ProgressLine
from portfolio.cli.statistics import refuse_unwritable, write_statistics
from portfolio.cli.stopwatch import Stopwatch, TimeUp
from portfolio.coordinator import coordinate
from portfolio.lineup import Entrant
from portfolio.referee import Referee
from portfolio.result import Result, Status, WorkerReport
from portfolio.sharing.policies import Policy


class SolveRequest(NamedTuple):
    file: str
    entrants: list[Entrant]
    policy: Policy
    print_all: bool
    count_only: bool
    stats: Path | None
    as_json: bool

    @property
    def enumerates(self) -> bool:
        return self.print_all or self.count_only


def run_solve(request: SolveRequest, stopwatch: Stopwatch) -> int:
    if request.stats:
        refuse_unwritable(request.stats)
    if not is_compiled() and not is_interpreting():
        exits.complain("warning: the engine is not compiled, and runs far slower", exits.ANSWERED)
    kind = JsonOutput if request.as_json else CompetitionOutput
    output = kind(print_all=request.print_all, count=request.enumerates)
    result = Result([WorkerReport(entrant.spec, entrant.seed) for entrant in request.entrants])
    status = exits.ANSWERED
    try:
        with stopwatch.interrupting():
            model, flat = _prepare(request, output)
    except TimeUp:
        pass
    except UnsupportedError as error:
        output.comment(f"unsupported: {error}")
        result.status, status = Status.UNSUPPORTED, exits.UNSUPPORTED
    else:
        _search(request, model, flat, result, output, stopwatch)
    for worker in result.workers:
        if worker.failure:
            output.comment(f"worker {worker.spec} (seed {worker.seed}) failed: {worker.failure}")
    output.finish(result)
    if request.stats:
        write_statistics(request.stats, result, stopwatch.elapsed())
    return exits.complain(result.failure, exits.FAILED) if result.failure else status


def _prepare(request: SolveRequest, output: Output) -> tuple[Model, FlatModel]:
    model = output.model = read_xcsp3(request.file)
    try:
        flat = flatten(model, {f for e in request.entrants for f in e.options.families()})
    except ModelError as error:
        raise error.at(file=request.file) from None
    if request.enumerates and model.objective:
        output.comment("every solution counts, whatever its objective value")
        flat = replace(flat, cost=None)
    return model, flat


def _search(
    request: SolveRequest,
    model: Model,
    flat: FlatModel,
    result: Result,
    output: Output,
    stopwatch: Stopwatch,
) -> None:
    progress = ProgressLine()

    def on_solution(result: Result) -> None:
        progress.clear()
        output.solution(result)

    def keep_going() -> bool:
        progress.show(result, stopwatch.elapsed())
        return stopwatch.running

    referee = Referee(model, flat, result, on_solution, every_solution=request.enumerates)
    coordinate(flat, request.entrants, request.policy, referee, keep_going)
    progress.clear()
