"""A user's choice of decisions, in front of any heuristic."""

from collections.abc import Callable, Sequence

from cpmodel import domain
from cpmodel.flat.atoms import EQ, LE, Atom
from native_engine.core.codes import TRUE
from native_engine.core.store import Store
from native_engine.custom.domain import Domain
from native_engine.custom.failure import UserCodeError
from native_engine.custom.hooks import HeuristicHook
from native_engine.search.variables.heuristic import Heuristic
from native_engine.search.variables.setting import Setting

Chooser = Callable[[Callable[[int], Domain]], Atom | None]  # given each variable's domain


def custom_heuristic(
    setting: Setting, declared: Sequence[domain.Domain], chooser: Chooser, inner: Heuristic
) -> Heuristic:
    store = setting.engine.store

    def choose() -> int:
        try:
            decision = chooser(lambda x: Domain(store, x, declared[x], None))
        except Exception as error:
            raise UserCodeError.about(error) from error
        return TRUE if decision is None else _literal(store, decision)

    return HeuristicHook(setting, choose, inner)


def _literal(store: Store, atom: Atom) -> int:
    """For an open atom. On an interval, it takes two decisions to reach an inner value."""
    x, op, value = atom
    if op >= LE:
        return store.rung(2 * x, value + 1) ^ (op == LE)
    if store.count[x]:
        return store.value_literal(2 * x, value) ^ (op != EQ)
    from_below = value > store.lower[2 * x]
    toward = store.rung(2 * x, value) if from_below else store.rung(2 * x + 1, -value)
    return toward ^ (op != EQ)
