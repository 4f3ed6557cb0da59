"""Lazy clause generation on CaDiCaL (Ohrimenko, Stuckey and Codish 2009), as a worker sees it."""

import time
from collections.abc import Sequence

from cpmodel.flat.atoms import Atom
from cpmodel.flat.kernel import Clause
from cpmodel.flat.model import FlatModel
from cpmodel.flat.solver import COMMON, Conditions, Lemma, Progress, Receipts
from encoders.backend import Cadical
from encoders.domains import encode_domain
from encoders.domains.direct import DirectDomain
from encoders.formula import TRUE, Formula
from encoders.lazy.theory import Theory
from encoders.options import SatOptions

# Each slice restarts CaDiCaL, which hurts it on satisfiable problems, so slices grow with age.
_FIRST_SLICE_CONFLICTS = 100
_SLICE_SECONDS = (0.05, 1.0)
_SLICE_SHARE_OF_AGE = 0.1


class SatSolver:
    dialect = COMMON

    def __init__(self, flat: FlatModel, options: SatOptions, conditions: Conditions) -> None:
        self._cost = flat.cost
        self._formula = Formula()
        self._domains = [
            encode_domain(options.encoding, self._formula, x, domain)
            for x, domain in enumerate(flat.domains)
        ]
        self._backend = Cadical(conditions.seed, conditions.export_size)
        lazy = [c for c in flat.constraints if not isinstance(c, Clause)]
        direct = {domain.x for domain in self._domains if isinstance(domain, DirectDomain)}
        self._theory = Theory(flat.domains, lazy, direct)
        if lazy:
            self._backend.connect(self._theory.bridge)
            self._backend.observe(TRUE)
        for constraint in flat.constraints:
            if isinstance(constraint, Clause):
                self.require(constraint.atoms)
        self._loaded_variables = TRUE + 1
        self._solution: list[int] = []
        self._imported = 0
        self._receipts = Receipts()
        self._born = time.monotonic()
        self._slice = _FIRST_SLICE_CONFLICTS

    def advance(self) -> Progress:
        self._load()
        start = time.monotonic()
        satisfiable = self._backend.solve(self._slice)
        if satisfiable is None:
            self._resize_slice(start)
            return Progress.PAUSED
        if not satisfiable:
            return Progress.EXHAUSTED
        splits = self._theory.splits()
        for atom in splits:
            self._literal(atom)
        if splits:
            return Progress.PAUSED
        model, theory = self._backend.model(), self._theory
        self._solution = [
            theory.value(domain.x) if domain.x in theory.variables else domain.decode(model)
            for domain in self._domains
        ]
        return Progress.SOLVED

    def solution(self) -> list[int]:
        return self._solution

    def require(self, atoms: Sequence[Atom]) -> None:
        self._formula.add(-TRUE, *map(self._literal, atoms))

    def improve_on(self, solution: Sequence[int]) -> None:
        assert self._cost
        self.require([self._cost.below(self._cost.value(solution))])
        self._load()
        atoms = enumerate(self._formula.atoms)
        self._backend.prefer([v if atom.holds(solution) else -v for v, atom in atoms if atom])

    def export_lemmas(self) -> list[Lemma]:
        lemmas, atoms = [], self._formula.atoms
        for clause in self._backend.take_lemmas():
            shared = [a if sat > 0 else ~a for sat in clause if (a := atoms[abs(sat)])]
            if len(shared) == len(clause):  # one that mentions a private variable stays here
                lemmas.append(Lemma(tuple(shared), 0))
        return lemmas

    def import_lemmas(self, lemmas: Sequence[Lemma]) -> None:
        for lemma in lemmas:
            self.require(lemma.atoms)
            self._receipts[lemma.producer, "imported"] += 1
        self._imported += len(lemmas)

    def receipts(self) -> Receipts:
        return self._receipts

    def statistics(self) -> dict[str, int]:
        return self._backend.statistics() | {"imported": self._imported}

    def _literal(self, atom: Atom) -> int:
        return self._domains[atom.var].literal(atom)

    def _load(self) -> None:
        """Hand over the new variables, then the new clauses."""
        formula, theory = self._formula, self._theory
        theory.bridge.on_backtrack(0)
        for variable in range(self._loaded_variables, len(formula.atoms)):
            atom = formula.atoms[variable]
            if atom and theory.concerns(atom):
                if truth := theory.link(variable, atom):
                    formula.add(truth * variable)
                else:
                    self._backend.observe(variable)
        self._loaded_variables = len(formula.atoms)
        for clause in formula.clauses:
            self._backend.add_clause(clause)
        formula.clauses.clear()

    def _resize_slice(self, start: float) -> None:
        now = time.monotonic()
        shortest, longest = _SLICE_SECONDS
        wanted = min(max(shortest, _SLICE_SHARE_OF_AGE * (now - self._born)), longest)
        self._slice = max(10, int(self._slice * min(2, wanted / max(now - start, 1e-6))))
