"""Typed arrays. Compiled modules bind them to C memory; interpreted, they yield plain numbers."""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    Ints = array[int]
    Floats = array[float]
else:
    Ints = Floats = array

Number = TypeVar("Number", int, float)


def flags(length: int) -> Ints:
    return array("b", bytes(length))


def ints(length: int, fill: int = 0) -> Ints:
    return array("i", [fill]) * length


def longs(length: int, fill: int = 0) -> Ints:
    return array("q", [fill]) * length


def floats(length: int, fill: float = 0.0) -> Floats:
    return array("d", [fill]) * length


def ints_of(values: Iterable[int]) -> Ints:
    return array("i", values)


def longs_of(values: Iterable[int]) -> Ints:
    return array("q", values)


def grown(old: array[Number], length: int, fill: int = 0) -> array[Number]:
    """A longer copy."""
    view = memoryview(old)
    new: array[Any] = array(view.format, [fill]) * length
    memoryview(new)[: len(view)] = view
    return new
