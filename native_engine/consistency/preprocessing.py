"""A consistency before search. What it removes is true for everyone, and so is exported."""

from contextlib import suppress

from cpmodel.errors import UnsupportedError
from cpmodel.flat.model import FlatModel
from native_engine.consistency import enforce
from native_engine.consistency.network import InconsistentError, Network
from native_engine.core.arrays import ints_of
from native_engine.core.codes import FALSE
from native_engine.learning.outbox import Outbox
from native_engine.loading.site import Site


def preprocess(flat: FlatModel, site: Site, outbox: Outbox, consistency: str, width: int) -> None:
    network = Network(flat)
    try:
        with suppress(UnsupportedError):  # the search can do without
            enforce(network, consistency, width)
    except InconsistentError:
        site.add_clause([])
        return
    for atom in network.losses():
        literal = site.vocabulary.literal(atom)
        if literal > FALSE:
            outbox.offer(ints_of([literal]), 1, 1)
        site.engine.add_clause([literal])
