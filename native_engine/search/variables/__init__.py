"""Heuristics that choose the next decision."""

from native_engine.search.variables.alternation import Alternation
from native_engine.search.variables.heuristic import Heuristic
from native_engine.search.variables.vsids import Vsids
from native_engine.search.variables.weighted import DomOverActivity, DomOverWdeg

HEURISTICS: dict[str, type[Heuristic]] = {
    "auto": Alternation,
    "vsids": Vsids,
    "dom/wdeg": DomOverWdeg,
    "dom/activity": DomOverActivity,
}
