"""A worker process: it drives one solver and talks to the coordinator between slices."""

import gc
import socket
import time
from array import array
from collections.abc import Callable
from typing import NamedTuple

from cpmodel.flat.atoms import NE, Atom
from cpmodel.flat.model import FlatModel
from cpmodel.flat.solver import Conditions, Progress, Solver
from cpmodel.guidance import Guidance
from portfolio.channel import Channel
from portfolio.kinds import make_solver
from portfolio.lineup import Entrant
from portfolio.messages import Counters, Crashed, Exhausted, Found, Message, Shared
from portfolio.sharing.exchange import Exchange
from portfolio.sharing.policies import Policy


class Job(NamedTuple):
    """Without a cost, a worker goes on to further solutions until it is stopped."""

    flat: FlatModel
    policy: Policy
    guidance: Guidance
    setup: Callable[[], object] | None


def work(job: Job, entrant: Entrant, connection: socket.socket) -> None:
    gc.disable()  # the search makes no cycles, and collecting would copy the parent's pages
    channel = Channel(connection)
    try:
        if job.setup:
            job.setup()
        conditions = Conditions(entrant.seed, job.policy.limit, guidance=job.guidance)
        _Worker(job, make_solver(job.flat, entrant.options, conditions), channel).run()
    except Exception as error:
        channel.send(Crashed(f"{type(error).__name__}: {error}"), wait=True)


class _Worker:
    def __init__(self, job: Job, solver: Solver, channel: Channel) -> None:
        self._job = job
        self._solver = solver
        self._channel = channel
        self._exchange = Exchange()
        self._best_cost: int | None = None

    def run(self) -> None:
        start = time.monotonic()
        while self._channel.is_open:
            progress = self._solver.advance()
            elapsed = round(1000 * (time.monotonic() - start))
            own = {"exported": self._exchange.exported, "search_ms": elapsed}
            self._send(Counters(self._solver.statistics() | own))
            if progress is Progress.EXHAUSTED:
                self._send(Exhausted())
                return
            if progress is Progress.SOLVED:
                found = Found(array("q", self._solver.solution()))
                self._send(found)
                self._rule_out(found)
            if batch := self._exchange.pack(self._solver.export_lemmas()):
                self._send(Shared(batch))
            self._listen()

    def _listen(self) -> None:
        best = None
        for message in self._channel.receive():
            if isinstance(message, Shared):
                self._solver.import_lemmas(self._exchange.unpack(message.batch))
            elif isinstance(message, Found):
                best = message
        if best:
            self._rule_out(best)

    def _rule_out(self, found: Found) -> None:
        """The coordinator holds this solution: ask for a better one or, without a cost, another."""
        flat = self._job.flat
        if flat.cost is None:
            self._solver.require([Atom(x, NE, found.values[x]) for x in range(flat.declared)])
        elif self._best_cost is None or flat.cost.value(found.values) < self._best_cost:
            self._best_cost = flat.cost.value(found.values)
            self._solver.improve_on(found.values)

    def _send(self, message: Message) -> None:
        self._channel.send(message, wait=True)
