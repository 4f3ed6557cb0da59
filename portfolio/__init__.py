"""Clausefolio's Python API: build or load a `Model`, and `solve` it. See docs/python.md.

The names in `__all__` are public, and the modules below are not. Each name is imported when it is
first used, since every command and every worker passes through here.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from portfolio.modelling.public import *  # noqa: F403
else:

    def __getattr__(name):
        if name == "__all__" or not (name.startswith("_") or _is_module(name)):
            public = import_module("portfolio.modelling.public")
            if name == "__all__" or name in public.__all__:
                return globals().setdefault(name, getattr(public, name))
        raise AttributeError(f"module 'portfolio' has no attribute '{name}'")

    def __dir__():
        return __getattr__("__all__")

    def _is_module(name):
        """`from portfolio import cli` asks here first."""
        from importlib.util import find_spec

        return name.isidentifier() and find_spec(f"portfolio.{name}") is not None
