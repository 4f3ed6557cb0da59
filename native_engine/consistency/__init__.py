"""Consistencies that remove values before any search, for `filter` and `native:preprocess=`."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from native_engine.consistency.network import Network

CONSISTENCIES = ("ac", "sac", "pc", "sc1", "sc2")
STRUCTURAL = ("sc1", "sc2")
BINARY_ONLY = ("pc", *STRUCTURAL)
DEFAULT_WIDTH = 6
MAX_WIDTH = 100


def enforce(network: "Network", consistency: str, width: int = DEFAULT_WIDTH) -> None:
    """Narrow the network's domains, which lose no solution even if this is interrupted."""
    from native_engine.consistency import arc, path, structural
    from native_engine.structure.partial_trees import greedy_k_tree, saturated_k_tree

    network.apply_unary()
    match consistency:
        case "ac":
            arc.enforce_arc(network)
        case "sac":
            arc.enforce_singleton_arc(network)
        case "pc":
            path.enforce_path(network)
        case "sc1":
            structural.enforce_structural(network, greedy_k_tree, width)
        case "sc2":
            structural.enforce_structural(network, saturated_k_tree, width)
        case _:
            raise ValueError(f"'{consistency}' is no consistency")
