"""Rewrites formulas, tables and automata."""

import numpy as np

from cpmodel.constraints.generic import Extension, Intension, Rows
from cpmodel.constraints.languages import Regular
from cpmodel.domain import Domain
from cpmodel.flatten.flattener import Flattener
from cpmodel.flatten.grid import within


def intension(f: Flattener, c: Intension) -> None:
    f.require(c.predicate)


def extension(f: Flattener, c: Extension) -> None:
    f.tables.post(f.variables(c.scope), c.rows, supports=c.supports)


def regular(f: Flattener, c: Regular) -> None:
    """A variable for the state after each letter, and a table of transitions between them."""
    arcs, finals = _numbered(c)
    word = f.variables(c.word)
    layers, states = [], np.array([0])
    for letter in word:
        usable = np.isin(arcs[:, 0], states) & within(arcs[:, 1], f.builder.domains[letter])
        layers.append(arcs[usable])
        states = layers[-1][:, 2]
    after = f.builder.new_variable(Domain.of(finals.intersection(states.tolist())))
    for letter, layer in zip(reversed(word), reversed(layers), strict=True):
        useful = layer[within(layer[:, 2], f.builder.domains[after]), 0]
        before = f.builder.new_variable(Domain.of(set(useful.tolist())))
        f.tables.post([before, letter, after], arcs)
        after = before


def _numbered(c: Regular) -> tuple[Rows, set[int]]:
    """Rows (state, letter, next state) with the start as state 0, and the final states."""
    numbers = {c.start: 0}

    def number(state: str) -> int:
        return numbers.setdefault(state, len(numbers))

    arcs = [
        (number(state), letter, number(target))
        for state, out in c.transitions.items()
        for letter, targets in out.items()
        for target in targets
    ]
    return np.array(arcs, np.int64).reshape(-1, 3), set(map(number, sorted(c.finals)))
