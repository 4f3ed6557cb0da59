"""The commands and their flags."""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, NoReturn

import typer

from cpmodel.errors import InputError, UnsupportedError
from portfolio.cli import exits
from portfolio.cli.check import check_solution
from portfolio.cli.solve import SolveRequest, run_solve
from portfolio.lineup import WORKER_KINDS, line_up
from portfolio.sharing.policies import DEFAULT_POLICY, POLICIES
from portfolio.specs import SpecError, describe, parse_spec

app = typer.Typer(
    help="A parallel constraint solver for XCSP3.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

Instance = Annotated[
    str, typer.Argument(metavar="FILE", help="An XCSP3 file, plain or compressed; - for stdin.")
]
_SPEC_HELP = "\n".join(
    ["\b\nWorker specs:", *describe(WORKER_KINDS), "\n\b\nSharing policies:", *describe(POLICIES)]
)


@app.command(epilog=_SPEC_HELP)
def solve(
    context: typer.Context,
    file: Instance,
    time_limit: Annotated[
        float | None, typer.Option(min=0, metavar="SECONDS", help="Wall time from the start.")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Default: one a core, or one a spec.")
    ] = None,
    worker: Annotated[
        list[str] | None, typer.Option(metavar="SPEC", help="A worker to run. Repeat for more.")
    ] = None,
    sharing: Annotated[
        str, typer.Option(metavar="POLICY", help="Which learned clauses the workers trade.")
    ] = DEFAULT_POLICY,
    seed: Annotated[int, typer.Option(min=0, metavar="N", help="Varies the search.")] = 0,
    print_all: Annotated[bool, typer.Option("--all", help="Print every solution.")] = False,
    count: Annotated[bool, typer.Option("--count", help="Count the solutions.")] = False,
    stats: Annotated[
        Path | None, typer.Option(metavar="FILE.json", help="Write each worker's counters.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Solve an instance and print the checked answer."""
    if print_all and count:
        raise typer.BadParameter("--all counts too; give one of --all and --count")
    if time_limit is not None:
        if not time_limit >= 0:
            raise typer.BadParameter("--time-limit is not a number")
        context.obj.limit(time_limit)

    def run() -> int:
        entrants, policy = line_up(worker or [], workers, seed), parse_spec(sharing, POLICIES)
        request = SolveRequest(file, entrants, policy, print_all, count, stats, as_json)
        return run_solve(request, context.obj)

    _exit_with(run)


@app.command()
def check(
    context: typer.Context,
    file: Instance,
    solution: Annotated[
        str, typer.Argument(metavar="SOLUTION", help="An <instantiation>, or a solver's output.")
    ],
) -> None:
    """Check a solution against an instance. The exit status is 1 if it is wrong."""
    _exit_with(lambda: check_solution(file, solution, context.obj))


def _exit_with(command: Callable[[], int]) -> NoReturn:
    try:
        status = command()
        sys.stdout.flush()
    except (InputError, SpecError) as error:
        status = exits.complain(error, exits.BAD_INPUT)
    except UnsupportedError as error:
        status = exits.complain(f"unsupported: {error}", exits.UNSUPPORTED)
    except MemoryError:
        status = exits.complain("out of memory", exits.FAILED)
    except BrokenPipeError:  # the reader has seen all that it wanted
        status = exits.ANSWERED
    os._exit(status)  # freeing a large model object by object takes seconds
