"""Options as users spell them: the fields of a dataclass, each with its help and its range."""

from collections.abc import Collection
from dataclasses import field
from typing import TypeVar

T = TypeVar("T", str, int)


class OptionError(ValueError):
    """Options that cannot work together. The message says what would."""


def option(default: T, help_text: str, allowed: Collection[T]) -> T:
    return field(default=default, metadata={"help": help_text, "allowed": allowed})
