"""The flags of `clausefolio register-minizinc`."""

from pathlib import Path
from typing import Annotated

import typer

from portfolio.cli import exits
from portfolio.cli.app import app, exit_with


@app.command()
def register_minizinc(
    folder: Annotated[
        Path | None,
        typer.Option(
            metavar="PATH", help="A folder on MZN_SOLVER_PATH. Default: ~/.minizinc/solvers."
        ),
    ] = None,
) -> None:
    """Make `minizinc --solver clausefolio` work."""

    def run() -> int:
        from portfolio.minizinc.registration import register

        print(f"Wrote {register(folder)}")
        return exits.ANSWERED

    exit_with(run)
