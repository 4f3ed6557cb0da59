"""Builds an engine from kernel constraints."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

from cpmodel.domain import Domain
from cpmodel.flat import kernel
from cpmodel.flat.atoms import GT, LE, Atom, View
from cpmodel.flat.kernel import KernelConstraint
from native_engine.core.engine import Engine
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.propagators.distinct_values import DistinctValues
from native_engine.propagators.element import Element
from native_engine.propagators.equal import Equal
from native_engine.propagators.hall_intervals import HallIntervals
from native_engine.propagators.linear import Linear
from native_engine.propagators.maximum import Maximum
from native_engine.propagators.not_equal import NotEqual
from native_engine.propagators.product import Product
from native_engine.propagators.row_masks import RowMasks, row_masks
from native_engine.propagators.subtours import Subtours
from native_engine.propagators.table import Table
from native_engine.propagators.timetable import Timetable
from native_engine.vocabulary import Vocabulary


def load(
    domains: Sequence[Domain], constraints: Sequence[KernelConstraint], listed: list[bool]
) -> tuple[Engine, Vocabulary]:
    loader = _Loader(domains, listed)
    for constraint in constraints:
        for propagator in loader.propagators(constraint):
            loader.engine.add_propagator(propagator)
    return loader.engine, loader.vocabulary


def _slot(view: View) -> int:
    return 2 * view.var + (view.sign < 0)


class _Loader:
    def __init__(self, domains: Sequence[Domain], listed: list[bool]) -> None:
        self._domains = domains
        self._listed = listed
        self._masks: dict[Hashable, RowMasks] = {}
        self.engine = Engine(Store(domains, listed))
        self.vocabulary = Vocabulary(self.engine)
        for x, domain in enumerate(domains):
            for left, right in () if listed[x] else domain.gaps():
                self._add_clause([Atom(x, LE, left), Atom(x, GT, right - 1)])

    def propagators(self, c: KernelConstraint) -> Iterator[Propagator]:
        """The propagators for a constraint. What is best said in clauses is added at once."""
        literal = self.vocabulary.literal
        match c:
            case kernel.Clause():
                self._add_clause(c.atoms)
            case kernel.Linear():
                terms = [(abs(a), 2 * x + (a < 0)) for a, x in c.terms]
                terms += [(weight, ~literal(atom)) for weight, atom in c.indicators]
                yield Linear(self.engine.store, c.variables(), terms, c.bound, literal(c.guard))
            case kernel.Equality():
                kind = Equal if c.equal else NotEqual
                yield kind(
                    c.variables(), 2 * c.left, _slot(c.right), c.right.offset, literal(c.guard)
                )
            case kernel.Table():
                yield Table(c.scope, self._row_masks(c))
            case kernel.Element():
                yield Element(c.index, c.items, c.result)
            case kernel.AllDifferent():
                yield from self._all_different(c.items, c.exempt, with_bounds=not c.exempt)
            case kernel.Maximum():
                offsets = [item.offset - c.result.offset for item in c.items]
                yield Maximum(list(map(_slot, c.items)), offsets, _slot(c.result))
            case kernel.Product():
                yield Product(c.left, c.right, c.result)
            case kernel.Cumulative():
                yield Timetable(c.tasks, c.capacity)
            case kernel.Circuit():
                views = [View(x) for x in c.successors]
                self._add_clause([~view.equals(node) for node, view in enumerate(views)])
                yield from self._all_different(views, frozenset(), with_bounds=False)
                yield Subtours(c.successors)

    def _add_clause(self, atoms: Sequence[Atom]) -> None:
        self.engine.add_clause(list(map(self.vocabulary.literal, atoms)))

    def _row_masks(self, table: kernel.Table) -> RowMasks:
        domains = [self._domains[x] for x in table.scope]
        key = (id(table.rows), *domains)
        if key not in self._masks:
            self._masks[key] = row_masks(table.rows, domains)
        return self._masks[key]

    def _all_different(
        self, items: Sequence[View], exempt: frozenset[int], *, with_bounds: bool
    ) -> Iterator[Propagator]:
        listed = [item for item in items if self._listed[item.var]]
        yield DistinctValues(list(map(_slot, listed)), [item.offset for item in listed], exempt)
        if len(listed) == len(items) and not exempt:
            self._use_every_value(items)
        for side in (items, [-item for item in items]) if with_bounds else ():
            hall = HallIntervals(list(map(_slot, side)), [item.offset for item in side])
            hall.optional = len(listed) == len(items)
            yield hall

    def _use_every_value(self, items: Sequence[View]) -> None:
        """With no more values than items, each value is taken by one of them."""
        takers: defaultdict[int, list[Atom]] = defaultdict(list)
        for item in items:
            for value in self._domains[item.var]:
                takers[item.sign * value + item.offset].append(View(item.var).equals(value))
            if len(takers) > len(items):
                return
        for atoms in takers.values() if len(takers) == len(items) else [[]]:
            self._add_clause(atoms)
