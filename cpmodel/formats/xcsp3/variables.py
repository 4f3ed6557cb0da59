"""Declarations of variables and arrays, and references to them."""

import math
import re
from collections.abc import Iterable
from itertools import product

from cpmodel.domain import Domain
from cpmodel.errors import InputError, ModelError, UnsupportedError
from cpmodel.expressions import Variable
from cpmodel.formats.xcsp3.node import Node
from cpmodel.formats.xcsp3.syntax import parse_domain, parse_integer, parse_interval, tidied
from cpmodel.limits import check_variable_count
from cpmodel.model import Array, Model

_CELLS_PER_DECLARATION = 100
_NAME = re.compile(r"[^\W\d]\w*")
_REFERENCE = re.compile(r"(\w+)((?:\[[^\[\]]*\])+)")


def declare_all(model: Model, nodes: Iterable[Node]) -> None:
    """Large arrays wait until all are counted, so that too many are refused at no cost."""
    waiting: list[tuple[Node, tuple[int, ...]]] = []
    count = 0
    for node in nodes:
        shape = _shape(node) if node.tag == "array" else ()
        waiting.append((node, shape))
        count += math.prod(shape)
        check_variable_count(count)
        if count - len(model.variables) <= _CELLS_PER_DECLARATION * len(waiting):
            _declare_waiting(model, waiting)
    _declare_waiting(model, waiting)


def _declare_waiting(model: Model, waiting: list[tuple[Node, tuple[int, ...]]]) -> None:
    for node, shape in waiting:
        try:
            _declare(model, node, shape)
        except ModelError as error:
            raise error.at(line=node.line) from None
    waiting.clear()


def _declare(model: Model, node: Node, shape: tuple[int, ...]) -> None:
    if node.tag not in ("var", "array"):
        raise UnsupportedError(f"<{node.tag}> inside <variables>")
    name = node.attribute("id")
    if not _NAME.fullmatch(name):
        raise InputError(f"'{name}' is not a valid identifier")
    if name in model.names:
        raise InputError(f"{name} is declared twice")
    symbolic = node.choice("type", ("integer", "symbolic"), "integer") == "symbolic"
    if "as" in node.attributes:
        domains, symbolic = _borrowed_domains(model, node.attribute("as"), shape)
    elif shape and node.children:
        domains = _mixed_domains(model, node, name, shape, symbolic)
    else:
        domains = [_domain(model, node.text, symbolic)] * math.prod(shape)
    suffixes = map("".join, product(*([f"[{i}]" for i in range(size)] for size in shape)))
    cells = [
        None if domain is None else model.new_variable(name + suffix, domain, symbolic=symbolic)
        for suffix, domain in zip(suffixes, domains, strict=True)
    ]
    model.names[name] = Array(shape, cells) if shape or cells[0] is None else cells[0]
    node.refuse_unread()


def select(model: Model, reference: str) -> Array:
    """The cells that `x[2..4][]` names. The shape leaves out the axes given by a single index."""
    match = _REFERENCE.fullmatch(reference)
    array = model.names.get(match[1]) if match else None
    if match is None or not isinstance(array, Array):
        if reference in model.names:
            raise InputError(f"{reference} is an array and needs indexes")
        raise InputError(f"{reference} is not a declared variable")
    shape, offsets = _offsets(reference, match[2], array.shape)
    return Array(shape, [array.cells[offset] for offset in offsets])


def _offsets(
    reference: str, brackets: str, shape: tuple[int, ...]
) -> tuple[tuple[int, ...], list[int]]:
    indexes = brackets[1:-1].split("][")
    if len(indexes) != len(shape):
        raise InputError(f"{reference} indexes an array of {len(shape)} dimensions")
    kept, offsets = [], [0]
    for index, size in zip(indexes, shape, strict=True):
        low, high = parse_interval(index) if index else (0, size - 1)
        if not 0 <= low <= high < size:
            raise InputError(f"{reference} is outside its array, of size {list(shape)}")
        if not index or ".." in index:
            kept.append(high - low + 1)
        offsets = [offset * size + i for offset in offsets for i in range(low, high + 1)]
    return tuple(kept), offsets


def _shape(node: Node) -> tuple[int, ...]:
    size = "".join(node.attribute("size").split())
    if not re.fullmatch(r"(\[\+?0*[1-9][0-9]*\])+", size):
        raise InputError(f"'{size}' is not an array size such as [3][4]")
    if node.integer("startIndex") != 0:
        raise UnsupportedError("an <array> whose startIndex is not 0")
    return tuple(map(parse_integer, size[1:-1].split("][")))


def _domain(model: Model, text: str, symbolic: bool) -> Domain:
    if symbolic:
        domain = Domain.of(model.symbols.setdefault(s, len(model.symbols)) for s in text.split())
    else:
        domain = parse_domain(text)
    if not domain:
        raise InputError("a domain has no value")
    return domain


def _borrowed_domains(
    model: Model, lender: str, shape: tuple[int, ...]
) -> tuple[list[Domain | None], bool]:
    source = model.names.get(lender)
    if source is None:
        raise InputError(f'as="{lender}" names no earlier variable or array')
    cells = [source] if isinstance(source, Variable) else source.cells
    domains = [cell.domain if cell else None for cell in cells]
    if len(set(domains)) == 1:
        domains = domains[:1] * math.prod(shape)
    elif isinstance(source, Array) and source.shape != shape:
        raise InputError(f"{lender} has mixed domains and another size")
    return domains, any(cell.symbolic for cell in cells if cell)


def _mixed_domains(
    model: Model, node: Node, name: str, shape: tuple[int, ...], symbolic: bool
) -> list[Domain | None]:
    given: dict[int, Domain] = {}
    others = None
    for child in node.all("domain"):
        try:
            domain = _domain(model, child.text, symbolic)
            for reference in tidied(child.attribute("for")).split():
                match = _REFERENCE.fullmatch(reference)
                if reference == "others":
                    others = domain
                elif match is None or match[1] != name:
                    raise InputError(f"{reference} is not a cell of {name}")
                else:
                    for offset in _offsets(reference, match[2], shape)[1]:
                        if given.setdefault(offset, domain) != domain:
                            raise InputError(f"{reference} is given two domains")
        except InputError as error:
            raise error.at(line=child.line) from None
    return [given.get(offset, others) for offset in range(math.prod(shape))]
