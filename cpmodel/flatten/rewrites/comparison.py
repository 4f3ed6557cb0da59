"""Rewrites allDifferent, allEqual, ordered, lex and precedence."""

from itertools import combinations, pairwise

from cpmodel.constraints.comparison import (
    AllDifferent,
    AllEqual,
    DistinctLists,
    Lex,
    Ordered,
    Precedence,
)
from cpmodel.domain import Domain
from cpmodel.expressions import call
from cpmodel.flat import kernel
from cpmodel.flatten.flattener import Flattener


def all_different(f: Flattener, c: AllDifferent) -> None:
    views = [f.view(item) for item in c.items]
    huge = any(f.builder.domains[view.var].size > kernel.ENUMERABLE for view in views)
    if len(views) > 2 and not (c.exempt and huge):
        f.builder.post(kernel.AllDifferent(views, c.exempt))
        return
    for a, b in combinations(c.items, 2):
        f.require(call("ne", a, b), ~f.builder.any_of(f.equals(a, v) for v in c.exempt))


def distinct_lists(f: Flattener, c: DistinctLists) -> None:
    for one, other in combinations(c.lists, 2):
        differences = [~f.equals(a, b) for a, b in zip(one, other, strict=True)]
        excuses = [f.builder.all_of(map(f.equals, one, values)) for values in c.exempt]
        f.builder.clause(differences + excuses)


def all_equal(f: Flattener, c: AllEqual) -> None:
    values = Domain.union(map(f.domain, c.items))
    if not c.exempt:
        for a, b in pairwise(c.items):
            f.require(call("eq", a, b))
    elif values:
        common = f.fresh(values)
        for item in c.items:
            exempt = f.builder.any_of(f.equals(item, value) for value in c.exempt)
            f.require(call("eq", item, common), ~exempt)


def ordered(f: Flattener, c: Ordered) -> None:
    f.sequences.note(c)
    for (a, b), length in zip(pairwise(c.items), c.lengths, strict=True):
        f.require(call(c.op, call("add", a, length), b))


def lex(f: Flattener, c: Lex) -> None:
    lists = [f.variables(items) for items in c.lists]
    for small, large in pairwise(lists if c.op in ("lt", "le") else lists[::-1]):
        strict = c.op in ("lt", "gt")
        if small:
            f.post(kernel.Lex(small, large, strict))
        else:
            f.require(int(not strict))


def precedence(f: Flattener, c: Precedence) -> None:
    items = f.variables(c.items)
    for earlier, later in pairwise(c.values):
        f.post(kernel.Precedence(items, earlier, later))
    if c.covered and c.values:
        f.builder.clause(f.equals(item, c.values[-1]) for item in c.items)
