"""Drives an engine by hand."""

from cpmodel.flat.atoms import EQ, NE, Atom
from native_engine.core.codes import DECISION
from native_engine.loading import load
from native_engine.loading.options import PropagationOptions


def eq(x, value):
    return Atom(x, EQ, value)


def ne(x, value):
    return Atom(x, NE, value)


def listed_site(domains, constraints=(), **options):
    return load(domains, constraints, [True] * len(domains), PropagationOptions(**options))


def decide(site, *atoms):
    """One level for all the atoms. Returns whether propagation succeeds."""
    literals = [site.vocabulary.literal(atom) for atom in atoms]
    assert site.engine.propagate()
    site.engine.store.open_level()
    store = site.engine.store
    return all(store.set_literal(lit, DECISION, 0) for lit in literals) and site.engine.propagate()


def values_left(site, x):
    return [value for value in site.domains[x] if site.engine.store.has(2 * x, value)]
