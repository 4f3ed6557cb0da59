"""Spells out the engine's inferences in atoms, so that they can be checked from outside."""

from cpmodel.flat.atoms import EQ, GT, LE, NE, Atom
from native_engine.core.codes import DECISION
from native_engine.core.engine import Engine


class Audit:
    """Each inference is given as a nogood: atoms that, with the root domains, cannot all hold."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.store = engine.store

    def nogoods(self, event: int) -> list[list[Atom]]:
        """Its premises and its denied conclusion: for a bound, in full and at its weakest."""
        store = self.store
        if store.event_cause[event] == DECISION:
            return []
        nogoods = []
        needs = {store.event_new[event], store.event_old[event] + 1}
        for need in needs if store.event_slot[event] >= 0 else [0]:
            self.engine.why.count = 0
            self.engine.explain(event, need)
            nogoods.append([*self._premises(event), ~self._atom(event, need)])
        return nogoods

    def failure(self) -> list[Atom]:
        """The nogood behind the failure that the engine has just met."""
        self.engine.explain_failure()
        return self._premises(self.store.size)

    def _premises(self, event: int) -> list[Atom]:
        store, why, atoms = self.store, self.engine.why, []
        for i in range(why.count):
            premise, need = why.events[i], why.needs[i]
            overdrawn = store.event_slot[premise] >= 0 and need > store.event_new[premise]
            if not 0 <= premise < event or overdrawn:
                raise AssertionError(f"event {event} is explained by what did not yet hold")
            atoms.append(self._atom(premise, need))
        return atoms

    def _atom(self, event: int, need: int) -> Atom:
        store, x = self.store, self.store.variable_of(event)
        slot, literal = store.event_slot[event], store.event_literal[event]
        if slot < 0:
            return Atom(x, NE if literal & 1 else EQ, store.bound_of[literal])
        return Atom(x, LE, -need) if slot & 1 else Atom(x, GT, need - 1)
