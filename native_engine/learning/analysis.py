"""First-UIP conflict analysis over generalised nogoods (Glorian 2019, sections 4.1 and 4.2)."""

from native_engine.core.arrays import grown, ints, longs
from native_engine.core.codes import BLAMED, CLAUSE, USES
from native_engine.core.engine import Engine
from native_engine.learning.minimiser import Minimiser
from native_engine.learning.nogood import Nogood


class Analysis:
    """Leaves a clause in `literals`: the first is the one to assert at level `backjump`."""

    def __init__(self, engine: Engine, minimisation: int) -> None:
        self.engine = engine
        self.store = engine.store
        self.nogood = Nogood(engine.store)
        self.minimiser = Minimiser(engine, self.nogood, minimisation)
        self.literals = ints(64)
        self.size = self.backjump = self.lbd = 0
        self.level_seen = longs(0)
        self.round = 0

    def blame_failure(self) -> bool:
        """Start a nogood from the engine's failure. False if the root alone is to blame."""
        why = self.engine.why
        self.engine.explain_failure()
        level = 0  # may lie below the current one, if a propagator was late
        for i in range(why.count):
            level = max(level, self.store.event_level[why.events[i]])
        self.nogood.reset(level)
        self._blame_premises()
        self.nogood.failure_size = self.nogood.blamed_size = self.nogood.touched_size
        return level > 0

    def derive_clause(self) -> None:
        """The blamed events never all hold, and that stays so as the latest is replaced by its
        premises. Once a single one is left on the conflict's level, its negation can be asserted.
        """
        store, nogood = self.store, self.nogood
        event = store.size
        while True:
            event -= 1
            if nogood.mark[event] != BLAMED:
                continue
            if nogood.open == 1:
                break
            nogood.open -= 1
            if store.event_cause[event] == CLAUSE:
                self.engine.clauses.arena[store.event_hint[event] + USES] += 1
            self.engine.explain(event, nogood.need[event])
            self._blame_premises()
        nogood.blamed_size = nogood.touched_size
        self.minimiser.minimise(event)
        self._write_clause(event)

    def _blame_premises(self) -> None:
        why = self.engine.why
        for i in range(why.count):
            self.nogood.blame(why.events[i], why.needs[i])
        self.engine.steps += why.count
        why.count = 0

    def _write_clause(self, last: int) -> None:
        nogood = self.nogood
        self.size = nogood.size + 1
        if self.size > len(self.literals):
            self.literals = grown(self.literals, 2 * self.size)
        if nogood.level >= len(self.level_seen):
            self.level_seen = grown(self.level_seen, 2 * nogood.level)
        self.round += 1
        self.backjump, self.lbd = 0, 1
        self.literals[0] = nogood.literal(last) ^ 1
        for i in range(nogood.size):
            literal = nogood.literal(nogood.members[i]) ^ 1
            level = self.store.event_level[nogood.members[i]]
            self.literals[i + 1] = literal
            if level > self.backjump:  # the second watch must be the last to become false
                self.backjump = level
                self.literals[i + 1] = self.literals[1]
                self.literals[1] = literal
            if self.level_seen[level] != self.round:
                self.level_seen[level] = self.round
                self.lbd += 1
