"""Declarations of parameters and variables."""

import math
import re
from typing import NamedTuple

from cpmodel.domain import BOOLEAN, Domain
from cpmodel.errors import InputError, UnsupportedError
from cpmodel.formats.flatzinc.syntax import annotations, members, quoted
from cpmodel.formats.flatzinc.values import (
    NO_FLOATS,
    UNBOUNDED,
    Numbers,
    Scope,
    Sets,
    Term,
    Unknown,
    Value,
)
from cpmodel.limits import check_variable_count

_DECLARATION = re.compile(
    r"(?:array\s*\[([^][]*)\]\s*of\b)?([^:]*+):\s*+([^\W\d]\w*+)([^=]*+)(?:=(.*))?", re.DOTALL
)
_TYPE = re.compile(r"\s*(var\b\s*)?(set\s+of\b)?(.*)", re.DOTALL)
_NO_SET_VARIABLES = (
    "set variables in FlatZinc; `minizinc --solver clausefolio` turns them into Booleans"
)


class Shown(NamedTuple):
    """A name that the file wants printed with each solution."""

    name: str
    axes: list[Domain] | None  # None for what is no array
    cells: list[Term | Domain]
    boolean: bool


class _Type(NamedTuple):
    variable: bool
    is_set: bool
    domain: Domain
    boolean: bool


class _Marks(NamedTuple):
    introduced: bool
    shown: bool
    axes: list[Domain] | None


class Declarations:
    def __init__(self) -> None:
        self.scope = Scope()
        self.unknowns: list[Unknown] = []
        self.shown: list[Shown] = []
        self.contradiction: int | None = None  # a line where a value lies outside its type
        self._types: dict[str, _Type] = {}  # a large file repeats a few spellings
        self._marks: dict[str, _Marks] = {}

    def declare(self, statement: str, line: int) -> None:
        match = _DECLARATION.fullmatch(statement)
        if match is None:
            raise InputError(f"{quoted(statement)} is not FlatZinc; is it a MiniZinc model?")
        indexes, type_text, name, marks_text, given = match.groups()
        if name in self.scope:
            raise InputError(f"{name} is declared twice")
        kind = self._types.get(type_text) or self._read_type(type_text)
        marks = self._marks.get(marks_text) or self._read_marks(marks_text)
        length = None if indexes is None else self._length(indexes)
        value: Value
        if given is not None:
            value = self.scope[given]
            self._check(name, value, kind, length, line)
        elif not kind.variable:
            raise InputError(f"the parameter {name} has no value")
        elif kind.is_set:
            raise UnsupportedError(_NO_SET_VARIABLES)
        else:
            check_variable_count(len(self.unknowns) + (length or 1))
            names = [name] if length is None else [f"{name}_{i + 1}" for i in range(length)]
            new = [Unknown(each, kind.domain, marks.introduced, line) for each in names]
            self.unknowns += new
            value = new[0] if length is None else list[Term](new)
        self.scope[name] = value
        if marks.shown:
            self._show(name, value, marks.axes, kind.boolean)

    def _read_type(self, text: str) -> _Type:
        match = _TYPE.fullmatch(text)
        assert match
        base = match[3].strip()
        if base == "float":
            raise UnsupportedError(NO_FLOATS)
        domain = BOOLEAN if base == "bool" else UNBOUNDED if base == "int" else self.scope[base]
        if not isinstance(domain, Domain):
            raise InputError(f"{quoted(text)} is not a type")
        self._types[text] = _Type(bool(match[1]), bool(match[2]), domain, base == "bool")
        return self._types[text]

    def _read_marks(self, text: str) -> _Marks:
        found = dict(annotations(text))
        axes = None
        if "output_array" in found:
            ranges = self.scope[",".join(found["output_array"])]
            if not isinstance(ranges, Sets):
                raise InputError("output_array needs a list of index ranges")
            axes = list(ranges)
        shown = "output_var" in found or axes is not None
        self._marks[text] = _Marks("var_is_introduced" in found, shown, axes)
        return self._marks[text]

    def _length(self, indexes: str) -> int:
        places = self.scope[indexes] if len(members(indexes)) == 1 else None
        if not isinstance(places, Domain) or places != Domain.between(1, places.size):
            raise InputError(f"an array is indexed 1..n, and not by {quoted(indexes)}")
        return places.size

    def _check(self, name: str, value: Value, kind: _Type, length: int | None, line: int) -> None:
        """A variable that is given another name takes on that name's domain too."""
        cells = value if isinstance(value, list | tuple) else [value]
        if (cells is value) != (length is not None):
            raise InputError(f"{name} is {'not ' * (length is None)}an array, unlike its value")
        if length is not None and length != len(cells):
            raise InputError(f"{name} has {length} places and {len(cells)} values")
        if cells and isinstance(cells[0], Domain) != kind.is_set:
            raise InputError(f"{name} is {'not ' * (not kind.is_set)}a set, unlike its value")
        if not kind.variable and isinstance(value, list | Unknown):
            raise InputError(f"the parameter {name} is given a variable")
        if kind.domain is UNBOUNDED:
            return
        for cell in set(cells) if isinstance(value, Numbers) else cells:
            if isinstance(cell, Unknown):
                if cell.domain is not kind.domain:
                    cell.domain &= kind.domain
            elif cell - kind.domain if isinstance(cell, Domain) else cell not in kind.domain:
                self.contradiction = line

    def _show(self, name: str, value: Value, axes: list[Domain] | None, boolean: bool) -> None:
        cells = list(value) if isinstance(value, list | tuple) else [value]
        if isinstance(value, list | tuple) != (axes is not None):
            raise InputError("output_array is for arrays, and output_var for all else")
        if math.prod(axis.size for axis in axes or ()) != len(cells):
            raise InputError(
                f"the ranges of output_array do not fit the {len(cells)} items of {name}"
            )
        self.shown.append(Shown(name, axes, cells, boolean))
