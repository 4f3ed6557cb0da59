"""The native solver, as a worker sees it."""

import random
import sys
from collections import deque
from collections.abc import Callable, Sequence

from cpmodel.flat.atoms import Atom
from cpmodel.flat.model import FlatModel
from cpmodel.flat.objective import cheaper_when_high
from cpmodel.flat.solver import COMMON, Conditions, Lemma, Progress, Receipts
from native_engine.build_kind import is_compiled
from native_engine.checker import Checker
from native_engine.consistency.preprocessing import preprocess
from native_engine.core.codes import FALSE, TRUE
from native_engine.custom.heuristic import custom_heuristic
from native_engine.learning.deletion_policies import DELETIONS
from native_engine.learning.outbox import Outbox
from native_engine.loading import load
from native_engine.loading.listing import choose_listed
from native_engine.loading.site import Site, slot
from native_engine.options import NativeOptions
from native_engine.search.loop import Search
from native_engine.search.methods import METHODS
from native_engine.search.restarts import RESTARTS
from native_engine.search.values import VALUES, Values
from native_engine.search.variables import HEURISTICS
from native_engine.search.variables.last_conflict import LastConflict
from native_engine.search.variables.phases import Phases
from native_engine.search.variables.setting import Setting

_STEPS_PER_SLICE = 1_000_000 if is_compiled() else 20_000  # some hundredths of a second
_MAX_WAITING_LEMMAS = 20_000


class NativeSolver:
    dialect = COMMON

    def __init__(
        self,
        flat: FlatModel,
        options: NativeOptions,
        conditions: Conditions,
        extend: Callable[[Site], Values] | None = None,
    ) -> None:
        """`extend` adds propagators to the loaded engine, and returns the value heuristic."""
        seed = conditions.seed
        self._cost = flat.cost
        entry, listed = METHODS[options.method], choose_listed(flat.domains, flat.constraints)
        site = load(flat.domains, flat.constraints, listed, options, entry.lookahead_for(options))
        engine = self._engine = site.engine
        engine.generic = options.explain == "generic"
        engine.checker = self._checker = Checker(site) if options.check == "on" else None
        self._vocabulary = site.vocabulary
        make_values = VALUES[options.value]
        self._values = (
            extend(site) if extend else make_values(engine.store, options.saving == "on", seed)
        )
        for x in cheaper_when_high(flat):
            self._values.high_first[x] = True
        for x, value in conditions.guidance.hint:
            if value in flat.domains[x]:
                self._values.best[x] = value
        setting = Setting(engine, self._values, _tie_order(flat, seed), flat.constraints, options)
        heuristic = HEURISTICS[entry.heuristic if options.var == "auto" else options.var](setting)
        if options.last_conflict:
            heuristic = LastConflict(setting, heuristic)
        if conditions.guidance.phases:
            heuristic = Phases(setting, heuristic, conditions.guidance, seed)
        self._gambles = not conditions.guidance.strict  # a gamble would come before the phases
        if chooser := conditions.guidance.chooser:
            heuristic = custom_heuristic(setting, flat.domains, chooser, heuristic)
        self._outbox = Outbox(conditions.export_size)
        if options.preprocess != "none":
            preprocess(flat, site, self._outbox, options.preprocess, options.width)
        method = entry.make(engine, self._outbox, options)
        method.prepare(site, setting)
        self._search = Search(
            engine,
            method,
            heuristic,
            RESTARTS[entry.restarts if options.restarts == "auto" else options.restarts](options),
            DELETIONS[options.deletion](engine.store, engine.clauses),
        )
        self._waiting: deque[Lemma] = deque()  # for the next restart
        self._receipts = Receipts()
        self._assumed: dict[int, Atom] = {}
        self._stride = 1
        self._exported_bound: int | None = None

    def advance(self) -> Progress:
        while self._waiting and self._engine.store.level == 0:
            self._take_in(self._waiting.popleft())
        return Progress(self._search.run(_STEPS_PER_SLICE))

    def assume(self, atoms: Sequence[Atom]) -> None:
        """Until the next call, search only where these hold. It takes `method=learn`."""
        self._search.return_to_root()
        self._assumed = {self._vocabulary.literal(atom): atom for atom in atoms}
        self._search.assumptions.replace(self._assumed)

    def core(self) -> list[Atom]:
        """Straight after EXHAUSTED: assumed atoms that no solution meets together."""
        if self._engine.refuted:
            return []
        return [self._assumed[literal] for literal in self._search.assumptions.core()]

    def solution(self) -> list[int]:
        return list(self._engine.store.lower[::2])

    def require(self, atoms: Sequence[Atom]) -> None:
        self._search.return_to_root()
        self._engine.add_clause(list(map(self._vocabulary.literal, atoms)))

    def improve_on(self, solution: Sequence[int]) -> None:
        """While solutions come easily, gamble on ever larger improvements."""
        assert self._cost
        gamble, cost = self._search.gamble, self._cost.value(solution)
        won = gamble != TRUE and self._vocabulary.atom(gamble).holds(solution)
        self._stride = 2 * self._stride if won else max(1, self._stride // 4)
        self.require([self._cost.below(cost)])
        self._search.gamble = self._vocabulary.literal(self._cost.below(cost - self._stride))
        if self._search.gamble == FALSE or not self._gambles:
            self._search.gamble, self._stride = TRUE, self._stride // 2
        self._values.follow(solution)

    def export_lemmas(self, max_size: int = sys.maxsize) -> list[Lemma]:
        atom, learned = self._vocabulary.atom, self._outbox.take()
        lemmas = [Lemma(tuple(map(atom, c)), lbd) for c, lbd in learned if len(c) <= max_size]
        if self._cost and self._outbox.max_size:
            bound = self._engine.store.root_lower[slot(self._cost)] + self._cost.offset
            if bound != self._exported_bound:
                self._exported_bound = bound
                lemmas.append(Lemma((~self._cost.below(bound),), 1))
        return lemmas

    def import_lemmas(self, lemmas: Sequence[Lemma]) -> None:
        self._waiting.extend(lemmas)
        while len(self._waiting) > _MAX_WAITING_LEMMAS:
            self._receipts[self._waiting.popleft().producer, "crowded_out"] += 1

    def receipts(self) -> Receipts:
        for origin, count in self._engine.clauses.helpful.items():
            self._receipts[origin - 1, "used"] = count
        return self._receipts

    def statistics(self) -> dict[str, int]:
        search, checker = self._search, self._checker
        checks = {"checked": checker.checked, "unchecked": checker.unchecked} if checker else {}
        return checks | {
            "conflicts": search.conflicts,
            "decisions": search.decisions,
            "restarts": search.restarts,
            "learned": search.method.learned,
            "learned_atoms": search.method.learned_atoms,
            "imported": sum(n for (_, fate), n in self._receipts.items() if fate == "imported"),
        }

    def _take_in(self, lemma: Lemma) -> None:
        engine, literals = self._engine, list(map(self._vocabulary.literal, lemma.atoms))
        if any(engine.store.truth[literal] > 0 for literal in literals):
            self._receipts[lemma.producer, "satisfied"] += 1
            return
        engine.clauses.origin = 1 + lemma.producer
        engine.add_clause(literals, lemma.lbd or len(literals))
        engine.clauses.origin = 0
        self._receipts[lemma.producer, "imported"] += 1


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
