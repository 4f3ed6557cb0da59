"""`clausefolio solve`."""

from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from cpmodel.errors import ModelError, UnsupportedError
from cpmodel.formats.xcsp3.reader import read_xcsp3
from cpmodel.model import Model
from native_engine.build_kind import is_compiled, is_interpreting
from portfolio.cli import exits
from portfolio.cli.output import CompetitionOutput, JsonOutput, Output
from portfolio.cli.progress import ProgressLine
from portfolio.cli.statistics import write_statistics
from portfolio.cli.stopwatch import Stopwatch, TimeUp
from portfolio.files import refuse_unwritable
from portfolio.result import Result, Status
from portfolio.settings import Settings
from portfolio.solving import solutions


class SolveRequest(NamedTuple):
    file: str
    settings: Settings
    print_all: bool
    stats: Path | None
    as_json: bool


def run_solve(request: SolveRequest, stopwatch: Stopwatch) -> int:
    if request.stats:
        refuse_unwritable(request.stats)
    if not is_compiled() and not is_interpreting():
        exits.complain("warning: the engine is not compiled, and runs far slower", exits.ANSWERED)
    kind = JsonOutput if request.as_json else CompetitionOutput
    output = kind(print_all=request.print_all, count=request.settings.every_solution)
    result = Result()
    status = exits.ANSWERED
    try:
        with stopwatch.interrupting():
            model = output.model = read_xcsp3(request.file)
        _search(request, model, result, output, stopwatch)
    except TimeUp:
        pass
    except UnsupportedError as error:
        output.comment(f"unsupported: {error}")
        result.status, status = Status.UNSUPPORTED, exits.UNSUPPORTED
    output.finish(result)
    if request.stats:
        write_statistics(request.stats, result, stopwatch.elapsed())
    return exits.complain(result.failure, exits.FAILED) if result.failure else status


def _search(
    request: SolveRequest, model: Model, result: Result, output: Output, stopwatch: Stopwatch
) -> None:
    progress = ProgressLine()

    def stop() -> bool:
        progress.show(result, stopwatch.elapsed())
        return not stopwatch.running

    if request.settings.every_solution and model.objective:
        output.comment("every solution counts, whatever its objective value")
    try:
        with closing(solutions(model, replace(request.settings, stop=stop), result)) as found:
            for _ in found:
                progress.clear()
                output.solution(result)
    except ModelError as error:
        raise error.at(file=request.file) from None
    finally:
        progress.clear()
    for note in result.notes:
        output.comment(note)
