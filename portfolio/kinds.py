"""The kinds of worker: the options of each, and the solver that it drives."""

import re
from functools import partial
from typing import NamedTuple

from cpmodel.flat.model import FlatModel
from cpmodel.flat.narrowed import Narrowed
from cpmodel.flat.solver import Conditions, Solver
from cpmodel.flatten import keep_only
from encoders.options import SatOptions
from native_engine.options import NativeOptions
from native_engine.solver import NativeSolver
from native_engine.weighted.options import WeightedOptions
from portfolio.rotation import Rotation
from portfolio.specs import parse_spec

SolverOptions = NativeOptions | SatOptions | WeightedOptions
WORKER_KINDS: dict[str, type[SolverOptions]] = {
    "native": NativeOptions,
    "sat": SatOptions,
    "weighted": WeightedOptions,
}
_BETWEEN_MEMBERS = re.compile(rf"\+(?=\s*(?:{'|'.join(WORKER_KINDS)})\b)")  # values have + too


class Turns(NamedTuple):
    """Solvers that share one worker, spelt `first+second`."""

    members: list[SolverOptions]

    def families(self) -> frozenset[str]:
        return frozenset().union(*(member.families() for member in self.members))


WorkerOptions = SolverOptions | Turns


def parse_worker(spec: str) -> WorkerOptions:
    members = [parse_spec(part, WORKER_KINDS) for part in _BETWEEN_MEMBERS.split(spec)]
    return members[0] if len(members) == 1 else Turns(members)


def make_solver(flat: FlatModel, options: WorkerOptions, conditions: Conditions) -> Solver:
    if isinstance(options, Turns):
        makers = [partial(make_solver, flat, member) for member in options.members]
        return Rotation(flat.cost, makers, conditions)
    own = keep_only(flat, options.families())
    solver = _solver_of_kind(own, options, conditions)
    return solver if own is flat else Narrowed(solver, own, len(flat.domains))


def _solver_of_kind(flat: FlatModel, options: SolverOptions, conditions: Conditions) -> Solver:
    if isinstance(options, NativeOptions):
        return NativeSolver(flat, options, conditions)
    if isinstance(options, WeightedOptions):
        from native_engine.weighted.solver import weighted_solver

        return weighted_solver(flat, options, conditions)
    from encoders.solver import SatSolver  # only a SAT worker pays for loading PySAT

    return SatSolver(flat, options, conditions)
