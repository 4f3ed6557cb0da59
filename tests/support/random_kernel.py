"""Small random kernel constraints, with negative values, holes and repeated variables."""

import numpy as np

from cpmodel.constraints.generic import STAR
from cpmodel.domain import Domain
from cpmodel.flat import kernel
from cpmodel.flat.atoms import Atom, View


def random_domain(rng, low=-3, high=4, size=5):
    if rng.random() < 0.4:
        return Domain.of(
            rng.sample(range(low, high + 1), rng.randint(1, min(size, high - low + 1)))
        )
    start = rng.randint(low, max(low, high - 2))
    return Domain.between(start, min(high, start + rng.randint(1, size - 1)))


class RandomKernel:
    """Each public method returns one constraint over `domains`, which it may narrow."""

    def __init__(self, rng, variables=5, size=5):
        self.rng = rng
        self.domains = [random_domain(rng, size=size) for _ in range(variables)]

    def _variables(self, count):
        if count > len(self.domains) or self.rng.random() < 0.2:
            return self.rng.choices(range(len(self.domains)), k=count)
        return self.rng.sample(range(len(self.domains)), count)

    def _confine(self, x, low, high):
        allowed = self.domains[x] & Domain.between(low, high)
        self.domains[x] = allowed if allowed.size > 1 else random_domain(self.rng, low, high)
        return x

    def _atom(self):
        (x,) = self._variables(1)
        return Atom(x, self.rng.randrange(4), self.rng.choice(list(self.domains[x])))

    def _guard(self):
        return self._atom() if self.rng.random() < 0.6 else None

    def _view(self, x):
        return View(x, self.rng.choice([1, 1, 1, -1]), self.rng.choice([0, 0, 0, 1, -2]))

    def clause(self):
        return kernel.Clause([self._atom() for _ in range(self.rng.randint(2, 4))])

    def linear(self):
        rng = self.rng
        scope = set(self._variables(rng.randint(0, 4)))
        terms = [(rng.choice([-3, -2, -1, 1, 2, 3]), x) for x in sorted(scope)]
        indicators = [(rng.randint(1, 4), self._atom()) for _ in range(rng.randint(not terms, 3))]
        return kernel.Linear(terms, indicators, rng.randint(-4, 5), self._guard())

    def equality(self):
        left, right = self.rng.sample(range(len(self.domains)), 2)
        return kernel.Equality(left, self._view(right), self.rng.random() < 0.6, self._guard())

    def table(self):
        rng = self.rng
        scope = rng.sample(range(len(self.domains)), rng.randint(2, 4))
        stars = rng.choice([0, 0.2])
        rows = [
            [STAR if rng.random() < stars else rng.choice([*self.domains[x], 9]) for x in scope]
            for _ in range(rng.choice([3, 12, 40, 200]))
        ]
        return kernel.Table(scope, np.array(rows))

    def element(self):
        index, result, *items = self._variables(5)
        return kernel.Element(self._confine(index, 0, 2), items, result)

    def all_different(self):
        exempt = frozenset(self.rng.choice([(), (), (), (0,), (1, -1)]))
        return kernel.AllDifferent(
            [*map(self._view, self._variables(self.rng.randint(3, 5)))], exempt
        )

    def maximum(self):
        result, *items = map(self._view, self._variables(self.rng.randint(2, 5)))
        return kernel.Maximum(items, result)

    def product(self):
        return kernel.Product(*self._variables(3))

    def cumulative(self):
        def amount(low, high):
            if len(self.domains) < 8 and self.rng.random() < 0.3:
                self.domains.append(Domain.between(low, low + self.rng.randint(1, 2)))
            elif self.rng.random() < 0.1:
                return self._confine(*self._variables(1), 0, 3)
            else:
                self.domains.append(Domain.of([self.rng.randint(low + 1, high)]))
            return len(self.domains) - 1

        capacity = amount(1, 3)
        tasks = [kernel.Task(x, amount(0, 3), amount(0, 2)) for x in self._variables(4)]
        return kernel.Cumulative(tasks, capacity)

    def circuit(self):
        scope = self._variables(5)
        for x in scope:
            self.domains[x] = Domain.of(self.rng.sample(range(5), self.rng.randint(3, 5)))
        return kernel.Circuit(scope)


KINDS = [name for name in vars(RandomKernel) if not name.startswith("_")]
