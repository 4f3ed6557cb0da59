"""Small random weighted problems, and their optima by brute force."""

from itertools import product

import numpy as np

from cpmodel.check import objective_value
from cpmodel.constraints.soft import FORBIDDEN, SoftTable
from cpmodel.model import Objective
from tests.support.brute_force import model_solutions
from tests.support.random_models import FORMS, RandomModel


def soft_table(scope, priced_rows, default):
    """Each row ends with its cost."""
    table = np.array(priced_rows, np.int64).reshape(-1, len(scope) + 1)
    return SoftTable(scope, table[:, :-1], table[:, -1], default)


def random_weighted(rng):
    """Scopes repeat variables and hold expressions; rows repeat and stray from the domains."""
    builder = RandomModel(rng)
    model, prices = builder.model, [0, 0, 1, 2, 3, 7, FORBIDDEN]
    for _ in range(rng.randint(1, 6)):
        scope = [builder.expression(rng.random() < 0.05) for _ in range(rng.randint(0, 3))]
        values = [[*getattr(x, "domain", range(3)), 1] for x in scope]
        rows = [
            [*map(rng.choice, values), rng.choice(prices)] for _ in range(rng.choice([0, 1, 4, 30]))
        ]
        model.add_soft(
            soft_table(scope, rows, rng.choice(prices if len(rows) > 4 else prices[:-1]))
        )
    model.top = rng.choice([FORBIDDEN, 7, 12])
    if rng.random() < 0.2:
        model.add(getattr(builder, rng.choice(FORMS))())
    if rng.random() < 0.2:
        model.objective = Objective(builder.expression(1), maximise=rng.random() < 0.5)
    return model


def least_cost(model):
    """As the flat model counts it: the objective value, negated if that is maximised."""
    sign = -1 if model.objective.maximise else 1
    return min((sign * objective_value(model, s) for s in model_solutions(model)), default=None)


def random_wcsp(rng, variables=11, functions=13):
    """The text of a file, too large for brute force. Some tables are stored and reused."""
    top, lines, stored = rng.choice([30, 1000]), [], []
    for _ in range(functions):
        arity = rng.choice([1, 2, 2, 2, 3, 4, 5])
        head = [*rng.sample(range(variables), arity), rng.choice([0, 1, 3, 8])]
        if arity in stored and rng.random() < 0.3:
            lines.append([arity, *head, -1 - stored.index(arity)])
            continue
        rows = [row for row in product(range(3), repeat=arity) if rng.random() < 0.6]
        stored.append(arity)
        lines.append([-arity, *head, len(rows)])
        lines += [[*row, rng.choice([*range(10), top + 1])] for row in rows]
    lines[:0] = [["random", variables, 3, functions, top], [3] * variables]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)
