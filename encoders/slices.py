"""How many conflicts a SAT solver gets before the worker looks up."""

import time

_FIRST = 100
_SECONDS = (0.05, 1.0)
_SECONDS_PER_CLAUSE = 4e-7  # with a proof trace, each slice ends in a pass over all clauses
_SHARE_OF_AGE = 0.1
_REPEATABLE = 500


class Slices:
    """Each restarts CaDiCaL, which hurts it on satisfiable problems, so they grow with age."""

    def __init__(self, clauses: int, deterministic: bool) -> None:
        self._shortest = min(_SECONDS[0] + _SECONDS_PER_CLAUSE * clauses, _SECONDS[1])
        self.conflicts = _REPEATABLE if deterministic else _FIRST
        self._deterministic = deterministic
        self._born = self._started = time.monotonic()

    def start(self) -> None:
        self._started = time.monotonic()

    def resize(self) -> None:
        """After a slice that ran to its end."""
        if self._deterministic:
            return
        now = time.monotonic()
        wanted = min(max(self._shortest, _SHARE_OF_AGE * (now - self._born)), _SECONDS[1])
        growth = min(2, wanted / max(now - self._started, 1e-6))
        self.conflicts = max(_FIRST, int(self.conflicts * growth))
