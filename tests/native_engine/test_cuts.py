"""Cuts raise the relaxation's bound and cut off no integer point."""

from itertools import product

import numpy as np

from native_engine.relaxation.cuts import with_cuts
from native_engine.relaxation.simplex import Matrix


def test_cuts_hold_at_every_integer_point():
    cuts = 0
    for seed in range(150):
        rng = np.random.default_rng(seed)
        rows = rng.integers(-9, 10, (4, 4)) * rng.choice([1, 1, 1000], (4, 1))
        lows = rng.integers(-3, 1, 4)
        highs = lows + rng.integers(0, 6, 4)
        inside = rng.integers(lows, highs + 1)
        tops = rows @ inside + rng.integers(0, 9, 4)
        bottoms = [None, None, None, int(tops[3]) - 12]
        weights = rng.integers(-9, 10, 4)
        entries = np.vstack([np.c_[rows, [0] * 4], [*weights, -1]])  # the last column is the cost
        matrix = Matrix(
            [*range(0, 30, 5)],
            [*range(5)] * 5,
            entries.ravel().tolist(),
            [*bottoms, 0],
            [*tops.tolist(), 0],
        )
        longer = with_cuts(matrix, np.eye(5)[4], np.r_[lows, -500.0], np.r_[highs, 500.0])
        points = np.array([*product(*map(range, lows, highs + 1))])
        points = points[(points @ rows.T <= tops).all(1) & (points @ rows[3] >= bottoms[3])]
        points = np.c_[points, points @ weights]
        for row in range(5, len(longer.highs)):
            cut = slice(longer.starts[row], longer.starts[row + 1])
            assert (points[:, longer.columns[cut]] @ longer.entries[cut] <= longer.highs[row]).all()
            cuts += 1
    assert cuts > 100
