"""The facts about PySAT that the SAT worker relies on."""

import random
from itertools import combinations

from pysat.solvers import Minisat22

from encoders.backend import Cadical
from encoders.proof import short_lemmas


def pigeons(count, holes):
    seat = [[1 + p * holes + h for h in range(holes)] for p in range(count)]
    return seat + [[-a[h], -b[h]] for a, b in combinations(seat, 2) for h in range(holes)]


def loaded(clauses, lemma_size=0):
    backend = Cadical(seed=1, lemma_size=lemma_size)
    for clause in clauses:
        backend.add_clause(clause)
    return backend


def test_binary_proof_records():
    trace = b"a\x02\x05\x00d\x02\x00a\x81\x02\x00a\x02\x04\x06\x00a\x61\x00a\x00"
    assert short_lemmas(trace, 2) == [[1, -2], [-128], [-48]]


def test_a_budget_ends_a_slice_and_the_next_goes_on():
    backend = loaded(pigeons(8, 7))
    assert backend.solve(50) is None
    assert 50 <= backend.statistics()["conflicts"] < 100
    assert backend.solve(10**7) is False


def test_lemmas_are_implied_and_come_once():
    rng, clauses = random.Random(1), []
    while len(clauses) < 700:  # satisfiable, with the variables that are multiples of 3 true
        clause = [rng.choice([v, -v]) for v in rng.sample(range(1, 160), 3)]
        if len({(literal > 0) == (literal % 3 == 0) for literal in clause}) == 2:
            clauses.append(clause)
    backend, oracle = loaded(clauses, lemma_size=30), Minisat22(bootstrap_with=clauses)
    for _ in range(2):
        assert backend.solve(40) is None
        lemmas = backend.take_lemmas()
        assert len(lemmas) > 10
        assert not any(oracle.solve([-literal for literal in lemma]) for lemma in lemmas)
        assert backend.take_lemmas() == []


class Recorder:
    """A propagator that forbids variables 1 and 2 together, and only on a full model."""

    def __init__(self):
        self.level, self.clause, self.models = 0, [], []

    def on_assignment(self, literal, fixed=False):
        pass

    def on_new_level(self):
        self.level += 1

    def on_backtrack(self, level):
        self.level = level

    def check_model(self, model):
        self.models.append(model)
        self.clause = [-1, -2] if {1, 2} <= set(model) else []
        return not self.clause

    def add_clause(self):
        clause, self.clause = self.clause, []
        return clause

    def propagate(self):
        return []

    def decide(self):
        return 0


def test_a_propagator_sees_observed_variables_and_can_reject_a_model():
    backend, recorder = Cadical(seed=0, lemma_size=0), Recorder()
    backend.connect(recorder)
    backend.observe(1)
    backend.observe(2)
    backend.add_clause([1, 2, 3])
    backend.prefer([1, 2])
    assert backend.solve(100) is True
    assert recorder.models[0] == [1, 2]
    assert not {1, 2} <= backend.model()
    assert recorder.level > 0  # the trail stands after a solve …
    backend.add_clause([3, 1])
    assert recorder.level == 0  # … and goes with the next clause
