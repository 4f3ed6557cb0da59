"""Constraints that an engine may have decomposed for it. `family` names each in worker specs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from cpmodel.constraints import comparison, connection, packing
from cpmodel.constraints.generic import Rows, has_row
from cpmodel.expressions import Assignment
from cpmodel.flat.kernel.soft import SoftTables


def values(variables: Sequence[int], assignment: Assignment) -> list[int]:
    return [assignment[x] for x in variables]


@dataclass(slots=True)
class Lex:
    family: ClassVar = "lex"
    small: Sequence[int]
    large: Sequence[int]
    strict: bool

    def variables(self) -> list[int]:
        return [*self.small, *self.large]

    def holds(self, assignment: Assignment) -> bool:
        small, large = values(self.small, assignment), values(self.large, assignment)
        return small < large if self.strict else small <= large


@dataclass(slots=True)
class Precedence:
    """If `later` occurs, `earlier` occurs before it."""

    family: ClassVar = "precedence"
    items: Sequence[int]
    earlier: int
    later: int

    def variables(self) -> list[int]:
        return list(self.items)

    def holds(self, assignment: Assignment) -> bool:
        word = values(self.items, assignment)
        return comparison.Precedence(word, [self.earlier, self.later]).holds(())


@dataclass(slots=True)
class Channel:
    """Two lists of one length are each other's inverse. Domains hold positions only."""

    family: ClassVar = "channel"
    left: Sequence[int]
    right: Sequence[int]

    def variables(self) -> list[int]:
        return [*self.left, *self.right]

    def holds(self, assignment: Assignment) -> bool:
        left, right = values(self.left, assignment), values(self.right, assignment)
        return connection.Channel(left, right).holds(())


@dataclass(slots=True, eq=False)
class Diagram:
    """The word spells a path from the first layer's one state through every layer.

    A layer's rows are (state, letter, next state), and each lies on some such path.
    """

    family: ClassVar = "regular"
    word: Sequence[int]
    layers: Sequence[Rows]

    def variables(self) -> list[int]:
        return list(self.word)

    def holds(self, assignment: Assignment) -> bool:
        states = set(self.layers[0][:, 0].tolist())
        for letter, arcs in zip(values(self.word, assignment), self.layers, strict=True):
            states = {t for s, label, t in arcs.tolist() if s in states and label == letter}
        return bool(states)


@dataclass(slots=True, eq=False)
class Conflicts:
    """The forbidden rows, distinct and without stars, over distinct enumerable variables."""

    family: ClassVar = "conflicts"
    scope: Sequence[int]
    rows: Rows

    def variables(self) -> list[int]:
        return list(self.scope)

    def holds(self, assignment: Assignment) -> bool:
        return not has_row(self.rows, values(self.scope, assignment))


class Box(NamedTuple):
    x: int
    y: int
    width: int
    height: int


@dataclass(slots=True)
class Boxes:
    """No two rectangles overlap. Their sides are positive."""

    family: ClassVar = "boxes"
    boxes: Sequence[Box]

    def variables(self) -> list[int]:
        return [x for box in self.boxes for x in box]

    def holds(self, assignment: Assignment) -> bool:
        boxes = [values(box, assignment) for box in self.boxes]
        return packing.NoOverlap([b[:2] for b in boxes], [b[2:] for b in boxes]).holds(())


Structured = Lex | Precedence | Channel | Diagram | Conflicts | Boxes | SoftTables
