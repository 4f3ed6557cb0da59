"""Spells out the engine's inferences in atoms, so that they can be checked from outside."""

from cpmodel.flat.atoms import EQ, GT, LE, NE, Atom
from native_engine.core.codes import DECISION, FALSE
from native_engine.core.engine import Engine
from native_engine.learning.analysis import Analysis


class Audit:
    """Each inference is given as a nogood: atoms that, with the root's facts, cannot all hold."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.store = engine.store

    def nogood(self, event: int, need: int, first_premise: int) -> list[Atom]:
        """The premises that have just been given for an event, and its denied conclusion."""
        premises = self._premises(event, first_premise)
        is_failure = self.store.event_slot[event] < 0 and self.store.event_literal[event] == FALSE
        return premises if is_failure else [*premises, ~self._atom(event, need)]

    def nogoods(self, event: int) -> list[list[Atom]]:
        """Has an event explained: for a bound, in full and at its weakest."""
        store = self.store
        if store.event_cause[event] == DECISION:
            return []
        nogoods = []
        needs = {store.event_new[event], store.event_old[event] + 1}
        for need in needs if store.event_slot[event] >= 0 else [0]:
            self.engine.why.count = 0
            self.engine.explain(event, need)
            nogoods.append(self.nogood(event, need, 0))
        return nogoods

    def failure(self) -> list[Atom]:
        """The nogood behind the failure that the engine has just met."""
        self.engine.explain_failure()
        return self._premises(self.store.size, 0)

    def learned(self, minimisation: int) -> list[int]:
        """The literals of the clause that this failure teaches."""
        analysis = Analysis(self.engine, minimisation)
        if not analysis.blame_failure():
            return []
        analysis.derive_clause()
        return [analysis.literals[i] for i in range(analysis.size)]

    def root_facts(self, x: int) -> list[Atom]:
        store = self.store
        facts = [
            Atom(x, GT, store.root_lower[2 * x] - 1),
            Atom(x, LE, -store.root_lower[2 * x + 1]),
        ]
        for entry in range(store.first_entry[x], store.first_entry[x + 1]):
            if self.engine.why.is_given(store.entry_literal[entry] ^ 1):
                facts.append(Atom(x, NE, store.entry_value[entry]))
        for literal in range(2, store.literal_count if store.count[x] == 0 else 0):
            is_value_literal = store.slot_of[literal] >> 1 == x and store.stronger[literal] < 0
            if is_value_literal and self.engine.why.is_given(literal):
                facts.append(Atom(x, NE if literal & 1 else EQ, store.bound_of[literal]))
        return facts

    def _premises(self, event: int, first: int) -> list[Atom]:
        store, why, atoms = self.store, self.engine.why, []
        for i in range(first, why.count):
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
