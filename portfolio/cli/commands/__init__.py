"""One module for each command. All load at every start, so each imports its work only when run."""

from importlib import import_module
from pkgutil import iter_modules

from portfolio.cli.app import app

__all__ = ["app"]

for _command in iter_modules(__path__):
    import_module(f"{__name__}.{_command.name}")
