"""Starts the workers, relays what they share, and stops them at the first answer."""

import selectors
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial

from portfolio.channel import Channel
from portfolio.lineup import Entrant
from portfolio.messages import Counters, Crashed, Exhausted, Found, Message, Shared
from portfolio.processes import Child
from portfolio.referee import Referee
from portfolio.result import Solution, WorkerReport
from portfolio.worker import Job, work

_POLL_SECONDS = 0.05
_MAX_BACKLOG_BYTES = 1 << 18  # a worker this far behind misses clauses until it catches up


def coordinate(
    job: Job, entrants: Sequence[Entrant], referee: Referee, keep_going: Callable[[], bool]
) -> Iterator[Solution]:
    """Leaves the outcome in `referee.result`, whose reports match the entrants."""
    with ExitStack() as stack:
        selector = stack.enter_context(selectors.DefaultSelector())
        seats = []
        for entrant, report in zip(entrants, referee.result.workers, strict=True):
            seats.append(_Seat(job, entrant, report))
            stack.callback(seats[-1].stop)
            selector.register(seats[-1].channel, selectors.EVENT_READ, seats[-1])
        while not referee.done and keep_going():
            if not selector.get_map():
                referee.abandon("every worker failed")
                break
            for key, _ in selector.select(_POLL_SECONDS):
                yield from _hear(key.data, seats, referee, optimising=job.flat.cost is not None)
                if not key.data.channel.is_open and not referee.done and keep_going():
                    selector.unregister(key.fileobj)
                    referee.result.notes.append(key.data.note_death())
            for seat in seats:
                seat.catch_up(referee.best)


class _Seat:
    """The coordinator's side of one worker. Nothing here waits for the worker."""

    def __init__(self, job: Job, entrant: Entrant, report: WorkerReport) -> None:
        self._process = Child(partial(work, job, entrant))
        self.channel = Channel(self._process.connection)
        self.report = report
        self.known_best: Sequence[int] | None = None

    def offer(self, shared: Shared) -> None:
        if self.channel.backlog < _MAX_BACKLOG_BYTES:
            self.channel.send(shared, wait=False)

    def catch_up(self, best: Sequence[int] | None) -> None:
        self.channel.flush(wait=False)
        if best is not None and best is not self.known_best and not self.channel.backlog:
            self.known_best = best
            self.channel.send(Found(best), wait=False)

    def note_death(self) -> str:
        code = self._process.end()
        cause = f"killed by signal {-code}" if code < 0 else f"ended with status {code}"
        self.report.failure = self.report.failure or cause
        return f"worker {self.report.spec} (seed {self.report.seed}) failed: {self.report.failure}"

    def stop(self) -> None:
        self._process.end()


def _hear(
    speaker: _Seat, seats: list[_Seat], referee: Referee, *, optimising: bool
) -> Iterator[Solution]:
    messages = speaker.channel.receive()
    for message in _without_outdone(messages) if optimising else messages:
        if referee.done:
            return
        match message:
            case Found(values):
                if solution := referee.on_found(speaker.report, values):
                    yield solution
                if referee.best is values:
                    speaker.known_best = values
            case Shared():
                for seat in seats:
                    if seat is not speaker:
                        seat.offer(message)
            case Counters(counters):
                speaker.report.counters = counters
            case Exhausted():
                referee.on_exhausted(speaker.report)
            case Crashed(cause):
                speaker.report.failure = cause


def _without_outdone(messages: list[Message]) -> list[Message]:
    """Solutions may come faster than they can be checked. One worker's last is its best."""
    solutions = [message for message in messages if isinstance(message, Found)]
    return [*solutions[-1:], *(m for m in messages if not isinstance(m, Found))]
