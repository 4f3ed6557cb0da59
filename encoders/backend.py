"""A SAT solver through PySAT. All that we rely on in PySAT, private parts included, is in here."""

import os
from collections import deque
from collections.abc import Iterable, Sequence
from functools import partial

import pysolvers
from pysat import solvers

from encoders.backends import BACKENDS
from encoders.formula import Formula
from encoders.proof import binary_lemmas, text_lemmas

_CARDINALITY_ENCODINGS = {
    "totalizer": "totalizer",
    "sorting": "sortnetwrk",
    "network": "cardnetwrk",
    "sequential": "seqcounter",
    "modulo": "kmtotalizer",
}


class Backend:
    """SIGINT must be blocked while it solves: PySAT's handler leaves the solver corrupt."""

    def __init__(self, name: str, seed: int, lemma_size: int) -> None:
        self._name = name
        self._can = BACKENDS[name]
        self._lemma_size = lemma_size if self._can.proof else 0
        tracing = {"with_proof": True} if self._lemma_size else {}
        self._solver = getattr(solvers, self._can.pysat_class)(**tracing)
        # Factoring would invent variables, and lucky guesses would be tried anew in each slice.
        self._configure(seed=seed % 2**30, factor=0, lucky=0)
        if seed > 1:
            self._configure(shuffle=1, shufflerandom=1)

    def connect(self, propagator: object) -> None:
        """Before any clause. The propagator sees a stack of levels, back at 0 for each solve."""
        self._configure(chrono=0, ilb=0, ilbassumptions=0)
        self._solver.connect_propagator(propagator)

    def observe(self, variable: int) -> None:
        """Before the first solve that has it in a clause, or it may have been eliminated."""
        self._solver.observe(variable)

    def declare(self, variables: range) -> None:
        """Lingeling aborts on a variable that was in no clause during an earlier solve."""
        if self._name == "lingeling":
            self.add_clauses((variable, -variable) for variable in variables)

    def add_clauses(self, clauses: Iterable[Sequence[int]]) -> None:
        add = self._solver.add_clause
        if self._name == "cadical195":  # the wrapper would take as long again
            add = partial(pysolvers.cadical195_add_cl, self._solver.cadical)
        deque(map(add, clauses), maxlen=0)

    def prefer(self, literals: Sequence[int]) -> None:
        if self._can.phases:
            self._solver.set_phases(literals)

    def solve(self, conflicts: int, assumptions: Sequence[int] = ()) -> bool | None:
        """Whether the clauses are satisfiable, or None if that many conflicts did not tell."""
        if not self._can.pauses:
            return bool(self._solver.solve(assumptions))
        self._solver.conf_budget(conflicts)
        answer: bool | None = self._solver.solve_limited(assumptions)
        return answer

    def model(self) -> set[int]:
        """The true variables. Only straight after a solve: after a new clause, CaDiCaL aborts."""
        return {literal for literal in self._solver.get_model() if literal > 0}

    def take_lemmas(self, max_size: int) -> list[list[int]]:
        """Short clauses derived since the last call. Only the proof trace shows them."""
        read = binary_lemmas if self._can.proof == "binary" else text_lemmas
        size = max(1, min(max_size, self._lemma_size))
        return read(self._take_trace(), size) if self._lemma_size else []

    def statistics(self) -> dict[str, int]:
        counters = self._solver.accum_stats()
        return {name: counters[name] for name in ("conflicts", "decisions", "restarts")}

    def _take_trace(self) -> bytes:
        pysolvers.flushpr(self._solver.prfp)
        descriptor = self._solver.prfile.fileno()
        trace = os.pread(descriptor, os.fstat(descriptor).st_size, 0)
        os.ftruncate(descriptor, 0)
        os.lseek(descriptor, 0, os.SEEK_SET)
        return trace

    def _configure(self, **settings: int) -> None:
        if self._name in ("cadical153", "cadical195", "cadical300"):
            self._solver.configure(settings)

    def __del__(self) -> None:
        if self._lemma_size:  # or buffered bytes land in whichever file reuses the descriptor
            pysolvers.flushpr(self._solver.prfp)
        self._solver.delete()


def count_at_most(formula: Formula, name: str, literals: list[int], limit: int) -> list[list[int]]:
    """Clauses that let at most `limit` of the literals hold, over new variables of the formula."""
    from pysat.card import CardEnc, EncType

    encoding = getattr(EncType, _CARDINALITY_ENCODINGS[name])
    encoded = CardEnc.atmost(literals, limit, top_id=formula.variable_count, encoding=encoding)
    formula.new_variables(max(0, encoded.nv - formula.variable_count))
    clauses: list[list[int]] = encoded.clauses
    return clauses
