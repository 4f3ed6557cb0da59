"""Each encoding's models are the domain's values, and every atom's literal tells the truth."""

import random
from itertools import product

import pytest
from pysat.solvers import Minisat22

from cpmodel.domain import Domain
from cpmodel.flat.atoms import Atom
from encoders.domains import ENCODINGS
from encoders.domains.order import OrderDomain
from encoders.formula import Formula


@pytest.mark.parametrize("encode", [*ENCODINGS.values(), OrderDomain])
@pytest.mark.parametrize("size", [3, 4, 12, 13, 30])
def test_models_and_literals(encode, size):
    rng = random.Random(size)
    domain, formula = Domain.of(rng.sample(range(-20, 20), size)), Formula()
    encoded = encode(formula, 0, domain)
    atoms = [Atom(0, op, value) for op, value in product(range(4), range(-21, 21))]
    rng.shuffle(atoms)
    literals = {atom: encoded.literal(atom) for atom in atoms}
    values = set()
    with Minisat22(bootstrap_with=formula.clauses) as oracle:
        for model in map(set, oracle.enum_models()):
            value = encoded.decode(model)
            values.add(value)
            assert all(
                (literal in model) == atom.holds([value]) for atom, literal in literals.items()
            )
            named = [(v, atom) for v, atom in enumerate(formula.atoms) if atom]
            assert all((v in model) == atom.holds([value]) for v, atom in named)
    assert values == set(domain)
