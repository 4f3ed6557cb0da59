"""Ways to go from one solution to a better one, or to the proof that there is none."""

from native_engine.optimising.cores import CoreGuided
from native_engine.optimising.descent import Descent
from native_engine.optimising.neighbourhoods import NeighbourhoodSearch

OPTIMISERS: dict[str, type[Descent]] = {
    "descent": Descent,
    "lns": NeighbourhoodSearch,
    "cores": CoreGuided,
}
