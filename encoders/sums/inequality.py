"""A linear inequality over integers and literals, and the choice of its encoding."""

from collections.abc import Sequence
from functools import lru_cache
from math import gcd
from typing import NamedTuple

from encoders.encoder import Encoder
from encoders.formula import FALSE, TRUE
from encoders.sums import adder, diagram, totalizer
from encoders.sums.terms import Shape, Term, boolean_term, trimmed

Pairs = Sequence[tuple[int, int]]
UNARY_SUMS = {"totalizer": totalizer, "diagram": diagram}
LINEAR = ("auto", *UNARY_SUMS, "adder")
CARDINALITY = ("auto", "totalizer", "sorting", "network", "sequential", "modulo")


class Inequality(NamedTuple):
    """Σ coefficient·integer + Σ weight·literal ≤ bound. Weights are positive."""

    terms: Pairs
    weighted: Pairs
    bound: int

    def size(self, e: Encoder) -> int:
        """About how many clauses it takes. The literals play no part in that."""
        return self._plan(e)[1]

    def post(self, e: Encoder, guard: int = TRUE) -> None:
        slack, reach = self._room(e)
        if slack < 0:
            e.formula.add(-guard)
        elif slack < reach and guard != FALSE:
            method, size = self._plan(e)
            e.make_room(size)  # the estimate of a larger constraint may only have guessed at this
            if method == "adder":
                adder.encode(e, *self._bits(e, self.terms, slack), guard)
            else:
                self._post_unary(e, method, slack, guard)

    def _room(self, e: Encoder) -> tuple[int, int]:
        """How far the bound, and the sum's greatest value, lie above the sum's least."""
        slack, reach = self.bound, sum(weight for weight, _ in self.weighted)
        for a, x in self.terms:
            domain = e.domain(x)
            slack -= a * (domain.min if a > 0 else domain.max)
            reach += abs(a) * (domain.max - domain.min)
        return slack, reach

    def _plan(self, e: Encoder) -> tuple[str, int]:
        slack, reach = self._room(e)
        if not 0 <= slack < reach:
            return "adder", 1
        shapes = [Shape(weight, 2) for weight, _ in self.weighted]
        bits = sum(shape.span.bit_count() for shape in shapes)
        channelling, unary = 0, True
        for a, x in self.terms:
            encoded, domain = e.domains[x], e.domain(x)
            span = domain.max - domain.min
            bits += a.bit_count() * span.bit_length()
            if encoded.unary:
                shapes.append(Shape(abs(a) * span, domain.size))
                channelling += domain.size * (3 + span.bit_length())
            else:
                shapes += [Shape(abs(a) << place, 2) for place in range(span.bit_length())]
                unary = False
        by_adder = adder.CLAUSES_PER_BIT * bits + channelling
        method = e.options.linear
        if method == "adder" or (method == "auto" and not unary):
            return "adder", by_adder
        name = "totalizer" if method == "auto" else method
        size = _unary_size(name, tuple(shapes), slack)
        if not any(e.domains[x].by_bound for _, x in self.terms) and len(self.terms) > 1:
            size += shapes[-1].width * shapes[-2].width // 2
        if method == "auto" and 0 < e.unary_sum_limit < size and by_adder < size:
            return "adder", by_adder
        return name, size

    def _bits(self, e: Encoder, terms: Pairs, slack: int) -> tuple[Pairs, int]:
        """The literals, with the bits of these terms, and the slack once those count from zero."""
        weighted = list(self.weighted)
        for a, x in terms:
            bits, domain = e.domains[x].weighted_bits(), e.domain(x)
            weighted += [
                (abs(a) * weight, bit if a > 0 else -bit) for weight, bit in bits if weight
            ]
            if a < 0:  # all bits set may be more than the maximum
                slack -= a * (domain.min + sum(weight for weight, _ in bits) - domain.max)
        return weighted, slack

    def _post_unary(self, e: Encoder, method: str, slack: int, guard: int) -> None:
        binary = [(a, x) for a, x in self.terms if not e.domains[x].unary]
        weighted, slack = self._bits(e, binary, slack)
        terms = [boolean_term(*pair) for pair in weighted]
        terms += [e.term(a, x) for a, x in self.terms if e.domains[x].unary]
        spans = [term.values[-1] - term.values[0] for term in terms]
        terms = trimmed(e.formula, terms, slack, guard)
        spans = [span for span, term in zip(spans, terms, strict=True) if len(term.values) > 1]
        terms = [term for term in terms if len(term.values) > 1]
        if sum(term.values[-1] - term.values[0] for term in terms) <= slack:
            return
        if not _post_count(e, terms, slack, guard):
            bound = slack + sum(term.values[0] for term in terms)
            UNARY_SUMS[method].encode(e.formula, terms, spans, bound, guard)


def _post_count(e: Encoder, terms: Sequence[Term], slack: int, guard: int) -> bool:
    """If it only counts literals, and an encoding for that is called for."""
    if any(len(term.values) > 2 for term in terms):
        return False
    weights = sorted(term.values[1] - term.values[0] for term in terms)
    literals = [term.literals[1] for term in terms]
    if weights[0] + weights[1] > slack and guard == TRUE:
        e.at_most_one(literals)
    elif sum(weights[1:]) <= slack:
        e.formula.add(-guard, *[-literal for literal in literals])
    elif weights[0] == weights[-1] and e.options.cardinality != "auto":
        from encoders.backend import count_at_most  # only a SAT worker pays for loading PySAT

        limit = slack // weights[0]
        e.formula.extend(count_at_most(e.formula, e.options.cardinality, literals, limit), guard)
    else:
        return False
    return True


@lru_cache(maxsize=4096)
def _unary_size(method: str, shapes: tuple[Shape, ...], slack: int) -> int:
    unit = (
        gcd(*(shape.span // max(1, shape.width - 1) for shape in shapes), *(s.span for s in shapes))
        or 1
    )
    size: int = UNARY_SUMS[method].size(
        [Shape(s.span // unit, s.width) for s in shapes], slack // unit
    )
    return size
