"""The two ways in which a user's file can be refused."""

import re
from typing import Self

_LONG_WORD = re.compile(r"(\S{200})\S{20,}")


class ModelError(Exception):
    """A cause, and where it lies. Outer layers add the place as the error passes them."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        cause = _LONG_WORD.sub(r"\1…", cause)  # it may quote megabytes of a file
        super().__init__(cause)
        self.cause = cause
        self.line = line
        self.file: str | None = None

    def at(self, *, line: int | None = None, file: str | None = None) -> Self:
        self.line = self.line or line
        self.file = self.file or file
        return self

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.file, f"line {self.line}" if self.line else None]))
        return f"{place}: {self.cause}" if place else self.cause


class InputError(ModelError):
    """The input is malformed."""


class UnsupportedError(ModelError):
    """The input may be valid, but lies beyond what Clausefolio solves."""
