"""Long runs of tuples: the rows of a table and the transitions of an automaton."""

import io
from collections.abc import Mapping

import numpy as np

from cpmodel.constraints.generic import STAR, Rows
from cpmodel.constraints.languages import Transitions
from cpmodel.domain import MAX_MAGNITUDE
from cpmodel.errors import InputError, UnsupportedError
from cpmodel.formats.xcsp3.syntax import Group, parse_integer, parse_trees

_TO_LINES = str.maketrans("()\n\r\t", " \n   ")


def parse_rows(text: str, arity: int, symbols: Mapping[str, int]) -> Rows:
    rows = None if symbols else _plain_rows(text, arity)
    if rows is not None:
        return rows
    cells = [
        [STAR if word == "*" else _value(word, symbols) for word in words]
        for words in _word_tuples(text, arity)
    ]
    return np.array(cells, dtype=np.int64).reshape(-1, arity)


def parse_transitions(text: str, symbols: Mapping[str, int]) -> Transitions:
    transitions: dict[str, dict[int, list[str]]] = {}
    for state, label, target in _word_tuples(text, 3):
        transitions.setdefault(state, {}).setdefault(_value(label, symbols), []).append(target)
    return transitions


def _plain_rows(text: str, arity: int) -> Rows | None:
    """The fast path, for integers and stars. On None the slow path reads or names the fault."""
    count = text.count("(")
    if count == 0 or count != text.count(")") or str(-STAR) in text:
        return None
    lines = text.translate(_TO_LINES).replace("*", str(STAR)).strip()
    if not lines:
        return None
    try:
        rows = np.loadtxt(io.StringIO(lines), np.int64, comments=None, delimiter=",", ndmin=2)
    except ValueError:
        return None
    # The absolute value of STAR wraps around to STAR.
    return rows if rows.shape == (count, arity) and np.abs(rows).max() <= MAX_MAGNITUDE else None


def _word_tuples(text: str, arity: int) -> list[list[str]]:
    found = []
    for number, tree in enumerate(parse_trees(text), 1):
        if not isinstance(tree, Group) or tree.head:
            raise InputError(f"tuple {number} is not in parentheses")
        words = [item for item in tree.items if isinstance(item, str) and ".." not in item]
        if len(words) != len(tree.items):
            raise UnsupportedError(f"tuple {number}, which holds a set, range or expression")
        if len(words) != arity:
            raise InputError(f"tuple {number} has {len(words)} values, not {arity}")
        found.append(words)
    return found


def _value(word: str, symbols: Mapping[str, int]) -> int:
    return symbols[word] if word in symbols else parse_integer(word)
