"""NumPy arrays of expressions."""

import operator
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np

from portfolio.modelling import functions
from portfolio.modelling.constraint import NO_TRUTH_VALUE
from portfolio.modelling.expression import Expression

# NumPy's own loops over objects would ask these for a truth value.
_CELLWISE: dict[np.ufunc, Callable[..., Any]] = {
    np.less: operator.lt,
    np.less_equal: operator.le,
    np.greater: operator.gt,
    np.greater_equal: operator.ge,
    np.equal: operator.eq,
    np.not_equal: operator.ne,
    np.minimum: functions.minimum,
    np.maximum: functions.maximum,
    np.logical_and: functions.all_of,
    np.logical_or: functions.any_of,
    np.logical_xor: operator.xor,
    np.logical_not: lambda cell: ~functions.any_of(cell),
}
_FOLDS = (np.minimum, np.maximum, np.logical_and, np.logical_or)


class Array(np.ndarray[Any, np.dtype[Any]]):
    """Slices, broadcasts and reduces as NumPy does. An index may also be an expression."""

    def __getitem__(self, key: Any) -> Any:
        parts = key if isinstance(key, tuple) else (key,)
        chosen = [part for part in parts if isinstance(part, Expression)]
        if not chosen:
            return super().__getitem__(key)
        rest = tuple(slice(None) if isinstance(part, Expression) else part for part in parts)
        return functions.element(super().__getitem__(rest), *chosen)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        return apply_ufunc(ufunc, method, inputs, options)

    def __bool__(self) -> NoReturn:
        raise TypeError(NO_TRUTH_VALUE)


def array_of(cells: list[Any], shape: tuple[int, ...]) -> Array:
    return np.fromiter(cells, object, len(cells)).reshape(shape).view(Array)


def apply_ufunc(ufunc: np.ufunc, method: str, inputs: Any, options: dict[str, Any]) -> Any:
    options.pop("dtype", None)
    if "out" in options:
        options["out"] = tuple(map(np.asarray, options["out"]))
    if ufunc in _CELLWISE:
        identity: dict[str, Any] = {"identity": ufunc.identity} if ufunc in _FOLDS else {}
        ufunc = np.frompyfunc(_CELLWISE[ufunc], ufunc.nin, 1, **identity)
    # `astype` makes Python's integers of NumPy's, whose operators would lead back here.
    result = getattr(ufunc, method)(*(np.asarray(x).astype(object) for x in inputs), **options)
    return result.view(Array) if isinstance(result, np.ndarray) else result
