"""Solutions as XCSP3 instantiations."""

import io
import re

from cpmodel.errors import InputError, ModelError
from cpmodel.expressions import Assignment, Variable
from cpmodel.formats.source import open_source
from cpmodel.formats.xcsp3.node import Node
from cpmodel.formats.xcsp3.stream import xml_events
from cpmodel.formats.xcsp3.syntax import parse_integer, tidied
from cpmodel.formats.xcsp3.variables import select
from cpmodel.limits import check_list_length
from cpmodel.model import Array, Model


def named_values(model: Model, assignment: Assignment) -> dict[str, int | str]:
    symbols = list(model.symbols)
    pairs = zip(model.variables, assignment, strict=True)
    return {x.name: symbols[value] if x.symbolic else value for x, value in pairs}


def format_instantiation(model: Model, assignment: Assignment, cost: int | None) -> str:
    names = []
    for name, entry in model.names.items():
        if isinstance(entry, Variable):
            names.append(name)
        elif all(entry.cells):
            names.append(name + "[]" * len(entry.shape))
        else:
            names += [cell.name for cell in entry.cells if cell]
    values = " ".join(map(str, named_values(model, assignment).values()))
    cost_attribute = "" if cost is None else f' cost="{cost}"'
    return (
        f'<instantiation type="solution"{cost_attribute}> '
        f"<list> {' '.join(names)} </list> <values> {values} </values> </instantiation>"
    )


def read_instantiation(model: Model, path: str) -> tuple[dict[Variable, int], int | None]:
    """The values and the claimed cost of the last instantiation in a file or a solver's output."""
    with open_source(path) as stream:
        node, lines_before = _last_instantiation(stream.read())
        try:
            cost = node.integer("cost") if "cost" in node.attributes else None
            return _values(model, node), cost
        except ModelError as error:
            error.line = lines_before + (error.line or 1)
            raise


def _last_instantiation(text: str) -> tuple[Node, int]:
    if re.search(r"^v\s.*<instantiation", text, flags=re.MULTILINE):
        text = "\n".join(line[1:] if line[:1] == "v" else "" for line in text.splitlines())
    start, end = text.rfind("<instantiation"), text.rfind("</instantiation>")
    if not 0 <= start < end:
        raise InputError("holds no complete <instantiation>")
    lines_before = text.count("\n", 0, start)
    try:
        *_, (_, root) = xml_events(io.StringIO(f"{text[start:end]}</instantiation>"))
    except InputError as error:
        raise InputError(error.cause, lines_before + (error.line or 1)) from None
    return Node(root), lines_before


def _values(model: Model, node: Node) -> dict[Variable, int]:
    cells: list[Variable | None] = []
    for name in tidied(node.child("list").text).split():
        entry = model.names.get(name)
        cells += [entry] if entry and not isinstance(entry, Array) else select(model, name).cells
        check_list_length(len(cells))
    words: list[str] = []
    for word in node.child("values").text.split():
        repeat = re.fullmatch(r"([+-]?[0-9]+|\*)x([0-9]{1,8})", word)
        check_list_length(len(words) + (int(repeat[2]) if repeat else 1))
        words += [repeat[1]] * int(repeat[2]) if repeat else [word]
    if len(words) != len(cells):  # some writers put `*` for an array's holes, some nothing
        cells = [cell for cell in cells if cell]
    if len(words) != len(cells):
        raise InputError(f"{len(cells)} variables are given {len(words)} values")
    values: dict[Variable, int] = {}
    for x, word in zip(cells, words, strict=True):
        if x is None or word == "*":
            continue
        if x.symbolic and word not in model.symbols:
            raise InputError(f"'{word}' is not a symbol of the instance")
        value = model.symbols[word] if x.symbolic else parse_integer(word)
        if values.setdefault(x, value) != value:
            raise InputError(f"{x} is given two values")
    return values
