"""Restart schedules."""

from typing import Any

_NEVER = 1 << 62


class Restarts:
    """A run ends when it has had `limit` conflicts. This schedule never ends one."""

    def __init__(self, options: Any) -> None:
        self.cutoff: int = options.cutoff
        self.runs = 0
        self.start_run()

    def start_run(self) -> None:
        self.runs += 1
        self.conflicts = 0
        self.due = False
        self.limit = self.run_length()

    def run_length(self) -> int:
        return _NEVER

    def on_conflict(self, lbd: int) -> None:
        self.conflicts += 1
        self.due = self.conflicts >= self.limit


class Luby(Restarts):
    """1 1 2 1 1 2 4 … times the cutoff (Luby, Sinclair and Zuckerman 1993)."""

    def run_length(self) -> int:
        index, span = self.runs, 1
        while span < index:
            span = 2 * span + 1
        while index != span:
            span >>= 1
            index -= span if index > span else 0
        return self.cutoff * ((span + 1) >> 1)


class Geometric(Restarts):
    """Each run is `growth` percent longer than the one before."""

    def __init__(self, options: Any) -> None:
        self.factor = 1 + options.growth / 100
        self.length = options.cutoff / self.factor
        super().__init__(options)

    def run_length(self) -> int:
        self.length = min(self.length * self.factor, _NEVER)
        return int(self.length + 0.5)


class LbdBased(Restarts):
    """When the recent mean LBD is `margin` percent above the mean of all (Audemard and Simon 2012).

    The cutoff is both the shortest run and the span of "recent". The shortest run
    grows slowly, so that a method which forgets its branch still ends.
    """

    def __init__(self, options: Any) -> None:
        super().__init__(options)
        self.threshold = 1 + options.margin / 100
        self.recent = self.total = self.count = 0.0

    def run_length(self) -> int:
        return self.cutoff + self.runs // 100

    def on_conflict(self, lbd: int) -> None:
        self.conflicts += 1
        self.count += 1
        self.total += lbd
        self.recent += (lbd - self.recent) / min(self.count, self.cutoff)
        self.due = (
            self.conflicts >= self.limit and self.recent * self.count > self.threshold * self.total
        )


RESTARTS: dict[str, type[Restarts]] = {
    "none": Restarts,
    "luby": Luby,
    "geometric": Geometric,
    "lbd": LbdBased,
}
