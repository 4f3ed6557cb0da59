"""Deep learning: a conflict set is cut down to a minimal one before it is recorded."""

from collections.abc import Sequence

from cpmodel.flat.atoms import GT, LE, Atom
from native_engine.learning.transitions import Shrinker
from native_engine.loading import load
from native_engine.loading.site import Site
from native_engine.search.variables.setting import Setting

_MAX_NOGOODS = 20_000


class ConflictMinimiser:
    """Xplain, with full propagation as its test. That runs in an engine of its own, since the
    search's engine is deep in a branch and may not look ahead at all.

    An inner dead end follows from the ones below it, so this engine learns each result too.
    """

    def __init__(self, site: Site, setting: Setting) -> None:
        self._searched = site
        self._setting = setting
        self._bounds: list[int] = []  # of the search's root, as far as this engine knows
        self._nogoods = self._work = 0
        self._start_afresh()

    def minimal(self, literals: Sequence[int]) -> list[int]:
        """Early literals are preferred. All stay if propagation does not refute them."""
        if self._nogoods == _MAX_NOGOODS:
            self._start_afresh()
        atom, own = self._searched.vocabulary.atom, self._site.vocabulary.literal
        theirs = {own(atom(literal)): literal for literal in literals}
        needed = self._shrinker.shrink([], list(theirs))
        self._site.engine.add_clause([literal ^ 1 for literal in needed])
        self._nogoods += 1
        return [theirs[literal] for literal in needed]

    def adopt_root_bounds(self) -> None:
        """Among them is the bound on the cost."""
        bounds = list(self._searched.engine.store.root_lower)
        for slot, (bound, known) in enumerate(zip(bounds, self._bounds, strict=True)):
            if bound > known:
                x = slot >> 1
                self._site.add_clause([Atom(x, LE, -bound) if slot & 1 else Atom(x, GT, bound - 1)])
        self._bounds = bounds

    def take_work(self) -> int:
        """The steps taken since the last call."""
        before, self._work = self._work, self._site.engine.work()
        return self._work - before

    def _start_afresh(self) -> None:
        searched, shrink = self._searched, self._setting.options.shrink
        self._site = load(
            searched.domains, self._setting.constraints, searched.listed, searched.options
        )
        self._shrinker = Shrinker(self._site.engine, "constructive" if shrink == "none" else shrink)
        self._bounds = [bound for domain in searched.domains for bound in (domain.min, -domain.max)]
        self._nogoods = self._work = 0
        self.adopt_root_bounds()
