"""CaDiCaL through PySAT. All that we rely on in PySAT, private parts included, is in here."""

import os
from collections.abc import Sequence

import pysolvers
from pysat.solvers import Cadical195

from encoders.proof import short_lemmas


class Cadical:
    """SIGINT must be blocked while it solves: PySAT's handler leaves the solver corrupt."""

    def __init__(self, seed: int, lemma_size: int) -> None:
        self._lemma_size = lemma_size
        self._solver = Cadical195(with_proof=lemma_size > 0)
        self._solver.configure({"seed": seed % 2**30})

    def connect(self, propagator: object) -> None:
        """Before any clause. The propagator sees a stack of levels, back at 0 for each solve."""
        self._solver.configure({"chrono": 0, "ilb": 0, "ilbassumptions": 0, "lucky": 0})
        self._solver.connect_propagator(propagator)

    def observe(self, variable: int) -> None:
        """Before it is in any clause, or it may have been eliminated."""
        self._solver.observe(variable)

    def add_clause(self, literals: Sequence[int]) -> None:
        self._solver.add_clause(literals)

    def prefer(self, literals: Sequence[int]) -> None:
        self._solver.set_phases(literals)

    def solve(self, conflicts: int) -> bool | None:
        """Whether the clauses are satisfiable, or None if that many conflicts did not tell."""
        self._solver.conf_budget(conflicts)
        answer: bool | None = self._solver.solve_limited()
        return answer

    def model(self) -> set[int]:
        """The true variables. Only straight after a solve: after a new clause, CaDiCaL aborts."""
        return {literal for literal in self._solver.get_model() if literal > 0}

    def take_lemmas(self) -> list[list[int]]:
        """The short clauses derived since the last call. Only the proof trace shows them."""
        if not self._lemma_size:
            return []
        pysolvers.flushpr(self._solver.prfp)
        descriptor = self._solver.prfile.fileno()
        trace = os.pread(descriptor, os.fstat(descriptor).st_size, 0)
        os.ftruncate(descriptor, 0)
        os.lseek(descriptor, 0, os.SEEK_SET)
        return short_lemmas(trace, self._lemma_size)

    def statistics(self) -> dict[str, int]:
        counters = self._solver.accum_stats()
        return {name: counters[name] for name in ("conflicts", "decisions", "restarts")}

    def __del__(self) -> None:
        if self._lemma_size:  # or buffered bytes land in whichever file reuses the descriptor
            pysolvers.flushpr(self._solver.prfp)
        self._solver.delete()
