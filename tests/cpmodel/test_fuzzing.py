"""Damaged files are read, or refused with their place."""

import random
from collections import Counter

from cpmodel.formats import FORMATS, read_model
from tests.support.differential.fuzzing import fuzz, samples


def test_every_format_has_sound_samples(write):
    assert len(samples()) == len(FORMATS)
    for texts in samples().values():
        assert all(read_model(write(text)).variables for text in texts)


def test_damaged_files(tmp_path):
    outcomes = Counter(fuzz(random.Random(seed), tmp_path / "damaged") for seed in range(600))
    assert min(outcomes["read"], outcomes["refused"]) > 50
