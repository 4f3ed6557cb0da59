"""The options of a `native` worker."""

from dataclasses import dataclass

from cpmodel.options import option
from native_engine.search.restarts import RESTARTS
from native_engine.search.variables import HEURISTICS


@dataclass(frozen=True)
class NativeOptions:
    var: str = option("auto", "how to choose decisions", HEURISTICS)
    restarts: str = option("luby", "the restart schedule", RESTARTS)
    cutoff: int = option(50, "conflicts in the first run", range(1, 10**9 + 1))
