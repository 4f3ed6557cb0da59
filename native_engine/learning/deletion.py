"""Keeps the database of learned clauses small."""

from array import array

from native_engine.core.clauses import Clauses
from native_engine.core.codes import BINARY, CLAUSE, CURSOR, HEADER, PERMANENT, RANK, SIZE, USES
from native_engine.core.store import Store

_FIRST_LIMIT = 4000
_LIMIT_STEP = 300
_LAST_LIMIT = 30_000  # so that memory stays level in a long search
_DELETED = -1


class Deletion:
    """When there are too many clauses, the half with the least merit goes."""

    def __init__(self, store: Store, clauses: Clauses) -> None:
        self.store = store
        self.clauses = clauses
        self.limit = _FIRST_LIMIT

    def reduce_if_due(self) -> None:
        if self.clauses.deletable > self.limit:
            self._condemn(self._median_merit())
            self._spare_reasons()
            self._compact()
            self.limit = max(min(self.limit, _LAST_LIMIT), self.clauses.deletable) + _LIMIT_STEP

    def merit(self, clause: int) -> float:
        raise NotImplementedError

    def _score(self, clause: int) -> float:
        """Ties go to the younger clause."""
        return self.merit(clause) + 1e-6 * clause / self.clauses.used

    def _median_merit(self) -> float:
        arena, merits = self.clauses.arena, array("d")
        clause = 0
        while clause < self.clauses.used:
            if arena[clause + RANK] != PERMANENT:
                merits.append(self._score(clause))
            clause += HEADER + arena[clause + SIZE]
        return sorted(merits)[len(merits) // 2]

    def _condemn(self, threshold: float) -> None:
        """From here to the end of compaction, CURSOR says where a clause goes."""
        arena = self.clauses.arena
        clause = 0
        while clause < self.clauses.used:
            if arena[clause + RANK] != PERMANENT and self._score(clause) < threshold:
                arena[clause + CURSOR] = _DELETED
            arena[clause + USES] >>= 1
            clause += HEADER + arena[clause + SIZE]

    def _spare_reasons(self) -> None:
        store = self.store
        for event in range(store.size):
            if store.event_cause[event] == CLAUSE:
                self.clauses.arena[store.event_hint[event] + CURSOR] = 0

    def _compact(self) -> None:
        store, arena = self.store, self.clauses.arena
        clause = used = 0
        while clause < self.clauses.used:
            length = HEADER + arena[clause + SIZE]
            if arena[clause + CURSOR] == _DELETED:
                self.clauses.deletable -= 1
            else:
                arena[clause + CURSOR] = used
                used += length
            clause += length
        for event in range(store.size):
            if store.event_cause[event] == CLAUSE:
                store.event_hint[event] = arena[store.event_hint[event] + CURSOR]
        self._redirect_watches()
        clause = 0
        while clause < self.clauses.used:
            length, target = HEADER + arena[clause + SIZE], arena[clause + CURSOR]
            if target != _DELETED:
                for i in range(length):
                    arena[target + i] = arena[clause + i]
                arena[target + CURSOR] = 2
            clause += length
        self.clauses.used = used

    def _redirect_watches(self) -> None:
        watches, arena = self.clauses.watches, self.clauses.arena
        for literal in range(len(watches.start)):
            kept = watches.start[literal]
            for at in range(watches.start[literal], watches.end[literal], 2):
                clause = watches.data[at + 1]
                if clause == BINARY or arena[clause + CURSOR] != _DELETED:
                    watches.data[kept] = watches.data[at]
                    watches.data[kept + 1] = clause if clause == BINARY else arena[clause + CURSOR]
                    kept += 2
            watches.end[literal] = kept
