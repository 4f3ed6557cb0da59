"""The native solver, as a worker sees it."""

import random
from collections import deque
from collections.abc import Sequence

from cpmodel.flat.atoms import Atom
from cpmodel.flat.model import FlatModel
from cpmodel.flat.objective import cheaper_when_high
from cpmodel.flat.solver import Lemma, Progress
from native_engine.build_kind import is_compiled
from native_engine.core.codes import FALSE, TRUE
from native_engine.learning.outbox import Outbox
from native_engine.listing import choose_listed
from native_engine.loader import load
from native_engine.options import NativeOptions
from native_engine.search.loop import Search
from native_engine.search.restarts import RESTARTS
from native_engine.search.values import Values
from native_engine.search.variables import HEURISTICS

_STEPS_PER_SLICE = 1_000_000 if is_compiled() else 20_000  # some hundredths of a second
_MAX_WAITING_LEMMAS = 20_000


class NativeSolver:
    def __init__(
        self, flat: FlatModel, options: NativeOptions, seed: int, export_size: int
    ) -> None:
        self._cost = flat.cost
        listed = choose_listed(flat.domains, flat.constraints)
        self._engine, self._vocabulary = load(flat.domains, flat.constraints, listed)
        self._values = Values(self._engine.store)
        for x in cheaper_when_high(flat):
            self._values.high_first[x] = True
        heuristic = HEURISTICS[options.var](self._engine, self._values, _tie_order(flat, seed))
        self._outbox = Outbox(export_size)
        runs = RESTARTS[options.restarts](options.cutoff)
        self._search = Search(self._engine, heuristic, runs, self._outbox)
        self._waiting: deque[Lemma] = deque(maxlen=_MAX_WAITING_LEMMAS)  # for the next restart
        self._imported = 0
        self._stride = 1

    def advance(self) -> Progress:
        while self._waiting and self._engine.store.level == 0:
            atoms, lbd = self._waiting.popleft()
            self._engine.add_clause(list(map(self._vocabulary.literal, atoms)), lbd or len(atoms))
            self._imported += 1
        return Progress(self._search.run(_STEPS_PER_SLICE))

    def solution(self) -> list[int]:
        return list(self._engine.store.lower[::2])

    def require(self, atoms: Sequence[Atom]) -> None:
        self._search.backtrack(0)
        self._engine.add_clause(list(map(self._vocabulary.literal, atoms)))

    def improve_on(self, solution: Sequence[int]) -> None:
        """While solutions come easily, gamble on ever larger improvements."""
        assert self._cost
        gamble, cost = self._search.gamble, self._cost.value(solution)
        won = gamble != TRUE and self._vocabulary.atom(gamble).holds(solution)
        self._stride = 2 * self._stride if won else max(1, self._stride // 4)
        self.require([self._cost.below(cost)])
        self._search.gamble = self._vocabulary.literal(self._cost.below(cost - self._stride))
        if self._search.gamble == FALSE:
            self._search.gamble, self._stride = TRUE, self._stride // 2
        self._values.follow(solution)

    def export_lemmas(self) -> list[Lemma]:
        atom = self._vocabulary.atom
        return [Lemma(tuple(map(atom, literals)), lbd) for literals, lbd in self._outbox.take()]

    def import_lemmas(self, lemmas: Sequence[Lemma]) -> None:
        self._waiting.extend(lemmas)

    def statistics(self) -> dict[str, int]:
        search = self._search
        return {
            "conflicts": search.conflicts,
            "decisions": search.decisions,
            "restarts": search.restarts,
            "imported": self._imported,
        }


def _tie_order(flat: FlatModel, seed: int) -> list[int]:
    """The user's variables, as declared for seed 0 and otherwise shuffled; then ours; the cost."""
    declared = list(range(flat.declared))
    if seed:
        random.Random(seed).shuffle(declared)
    order = [*declared, *range(flat.declared, len(flat.domains))]
    if flat.cost:
        order.remove(flat.cost.var)
        order.append(flat.cost.var)
    return order
