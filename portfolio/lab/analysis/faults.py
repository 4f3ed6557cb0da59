"""Runs that are wrong. A checked solution is the evidence against any claim that denies it."""

from collections.abc import Sequence
from typing import NamedTuple

from portfolio.lab.store.records import Record, Slot


class Evidence(NamedTuple):
    """What all the runs in a folder establish."""

    wrong: dict[Slot, str]
    best: dict[str, Record]  # for the hash of each instance, a run with the best solution


def weigh(records: Sequence[Record]) -> Evidence:
    best = _best_solutions(records)
    wrong = {}
    for record in records:
        witness = best.get(record.sha256)
        if cause := record.wrong or (witness and _contradiction(record, witness)):
            wrong[record.slot] = cause
    return Evidence(wrong, best)


def _best_solutions(records: Sequence[Record]) -> dict[str, Record]:
    best: dict[str, Record] = {}
    for record in records:
        if record.has_solution and _beats(record, best.setdefault(record.sha256, record)):
            best[record.sha256] = record
    return best


def _beats(one: Record, other: Record) -> bool:
    if one.objective is None or other.objective is None or not (one.sense and other.sense):
        return False
    return one.cost(one.objective) < one.cost(other.objective)


def _contradiction(record: Record, witness: Record) -> str | None:
    finder = f"{witness.entry} (seed {witness.seed})"
    if record.status == "UNSATISFIABLE":
        return f"says UNSATISFIABLE, which contradicts the solution of {finder}"
    if record.status == "OPTIMUM FOUND" and _beats(witness, record):
        claim = f"says that {record.objective} is optimal"
        return f"{claim}, which contradicts the solution of {finder} with {witness.objective}"
    return None
