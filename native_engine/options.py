"""The options of a `native` worker."""

from dataclasses import dataclass

from cpmodel.options import option
from native_engine.consistency import CONSISTENCIES, DEFAULT_WIDTH, MAX_WIDTH
from native_engine.learning.deletion_policies import DELETIONS
from native_engine.learning.transitions import TRANSITION_FINDERS
from native_engine.loading.options import PropagationOptions
from native_engine.optimising import OPTIMISERS
from native_engine.search.methods import LOOKAHEADS, METHODS
from native_engine.search.methods.method import MINIMISATIONS
from native_engine.search.methods.partial_states.recording import EXTRACTIONS
from native_engine.search.restarts import RESTARTS
from native_engine.search.values import VALUES
from native_engine.search.variables import HEURISTICS

_SWITCH = ("on", "off")
_LEARNING = ("none", "shallow", "deep")
_WIDTHS = range(1, MAX_WIDTH + 1)
_COUNT = range(1, 10**9 + 1)


@dataclass(frozen=True)
class SearchOptions:
    method: str = option("learn", "what becomes of a failure", METHODS)
    var: str = option("auto", "which variable to decide", ("auto", *HEURISTICS))
    branch: str = option("all", "which variables the heuristic scores", ("all", "declared"))
    ties: str = option("seed", "the order that breaks its ties", ("seed", "declared"))
    last_conflict: int = option(0, "how many failed variables come first", range(101))
    period: int = option(10_000, "var=trust: conflicts between its decisions", _COUNT)
    value: str = option("auto", "which value to try", VALUES)
    saving: str = option("on", "try the best solution's value, then the last one, first", _SWITCH)
    restarts: str = option("auto", "the restart schedule", ("auto", *RESTARTS))
    cutoff: int = option(50, "conflicts in the first run", _COUNT)
    growth: int = option(10, "restarts=geometric: percent more in each run", range(1, 1001))
    margin: int = option(15, "restarts=lbd: percent above the mean that ends a run", range(1001))
    explain: str = option("specific", "which explanations to use", ("specific", "generic"))
    minimise: str = option("explanation", "method=learn: how far to shorten clauses", MINIMISATIONS)
    deletion: str = option("activity/lbd", "which learned clauses to keep", DELETIONS)
    shrink: str = option(
        "none", "method=nld or incng, learning=deep: how to minimise", TRANSITION_FINDERS
    )
    negatives: str = option("off", "method=incng: combine a sequence's refutations", _SWITCH)
    alphas: str = option("off", "method=incng: combine sequences with one alpha", _SWITCH)
    pivots: str = option("off", "method=incng: combine sequences over a pivot variable", _SWITCH)
    extract: str = option("proof+justification", "method=ips: the operators", EXTRACTIONS)
    separator: int = option(12, "method=btd: the most variables in a separator", _WIDTHS)
    lookahead: str = option("none", "method=gaschnig, graph or cbj: the propagation", LOOKAHEADS)
    learning: str = option("none", "method=gaschnig, graph or cbj: dead ends' nogoods", _LEARNING)
    preprocess: str = option("none", "a consistency before search", ("none", *CONSISTENCIES))
    width: int = option(DEFAULT_WIDTH, "preprocess=sc1 or sc2: the treewidth", _WIDTHS)
    optimise: str = option("descent", "method=learn: how to reach the optimum", OPTIMISERS)
    relaxation: str = option("off", "where to solve a linear relaxation", ("off", "root", "on"))
    symmetry: str = option("off", "look for symmetries, and break them", _SWITCH)
    check: str = option("off", "try every explanation by brute force", _SWITCH)


@dataclass(frozen=True)
class NativeOptions(PropagationOptions, SearchOptions):
    @property
    def optimiser(self) -> str:
        return self.optimise if self.method == "learn" else "descent"

    @property
    def relaxes(self) -> bool:
        return self.relaxation != "off" and self.method in ("learn", "mac", "nld", "incng")
