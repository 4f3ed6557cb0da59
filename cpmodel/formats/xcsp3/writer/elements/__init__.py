"""For each model constraint, the function that yields the elements which state it."""

from collections.abc import Callable, Iterable
from typing import Any, get_type_hints

from cpmodel.formats.xcsp3.writer.elements import comparison, connection, counting, generic, packing
from cpmodel.formats.xcsp3.writer.spelling import Spelling

_FUNCTIONS: tuple[Callable[[Spelling, Any], Iterable[str]], ...] = (
    generic.intension,
    generic.regular,
    comparison.all_different,
    comparison.distinct_lists,
    comparison.all_equal,
    comparison.ordered,
    comparison.lex,
    comparison.precedence,
    counting.weighted_sum,
    counting.count,
    counting.n_values,
    counting.increasing_n_values,
    counting.cardinality,
    connection.extremum,
    connection.extremum_index,
    connection.list_element,
    connection.matrix_element,
    connection.channel,
    connection.one_hot,
    connection.circuit,
    packing.no_overlap,
    packing.cumulative,
    packing.bin_packing,
)
WRITERS = {get_type_hints(write)["c"]: write for write in _FUNCTIONS}
