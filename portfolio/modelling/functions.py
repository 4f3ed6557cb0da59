"""Functions of many operands. Each gives an expression, to compare, combine or optimise."""

from typing import Any

import numpy as np

from portfolio.modelling.expression import (
    Expression,
    Operand,
    Operands,
    integers,
    operand,
    operands,
)


def minimum(*items: Operand | Operands) -> Expression:
    return Expression("min", _some("minimum", items))


def maximum(*items: Operand | Operands) -> Expression:
    return Expression("max", _some("maximum", items))


def arg_min(items: Operands) -> Expression:
    """The first position of the least item."""
    return Expression("#arg_min", _some("arg_min", items))


def arg_max(items: Operands) -> Expression:
    """The first position of the greatest item."""
    return Expression("#arg_max", _some("arg_max", items))


def any_of(*items: Operand | Operands) -> Expression:
    return Expression("or", operands(items) or (0,))


def all_of(*items: Operand | Operands) -> Expression:
    return Expression("and", operands(items) or (1,))


def if_then_else(test: Operand, then: Operand, otherwise: Operand) -> Expression:
    return Expression("if", (operand(test), operand(then), operand(otherwise)))


def count(items: Operands, values: Operand | Operands) -> Expression:
    """How many items equal the value, or one of the values."""
    wanted = operands(values)
    return Expression("#count", (len(wanted), *wanted, *operands(items)))


def n_values(items: Operands, *, except_: int | Operands = ()) -> Expression:
    """How many distinct values the items take."""
    exempt = integers(except_)
    return Expression("#n_values", (len(exempt), *exempt, *operands(items)))


def element(items: Operands, *indexes: Operand) -> Expression:
    """`items[i]` or `items[i][j]…`, counted from 0."""
    cells: Any = np.array(list(items), object)
    if cells.ndim != len(indexes) or not cells.size:
        raise ValueError(f"{len(indexes)} indexes cannot select one item from shape {cells.shape}")
    shape = (cells.ndim, *cells.shape)
    return Expression("#element", (*shape, *map(operand, indexes), *map(operand, cells.flat)))


def _some(name: str, items: object) -> tuple[Expression | int, ...]:
    found = operands(items)
    if not found:
        raise ValueError(f"{name} needs at least one item")
    return found
