"""Literals that clauses make equal to a function of others. Bits go from the lowest."""

from collections.abc import Iterable, Sequence

from encoders.formula import FALSE, TRUE, Formula


def all_of(formula: Formula, literals: Iterable[int]) -> int:
    inputs = frozenset(literals) - {TRUE}
    if FALSE in inputs:
        return FALSE
    if len(inputs) < 2:
        return next(iter(inputs), TRUE)
    if inputs not in formula.named:
        output = formula.named[inputs] = formula.new_variable()
        formula.add(output, *[-literal for literal in inputs])
        formula.extend([(-output, literal) for literal in inputs])
    return formula.named[inputs]


def either(formula: Formula, a: int, b: int) -> int:
    return -all_of(formula, (-a, -b))


def at_most(formula: Formula, bits: Sequence[int], limit: int) -> int:
    """Whether the binary number is at most `limit`."""
    if not 0 <= limit < 1 << len(bits):
        return FALSE if limit < 0 else TRUE
    within = TRUE
    for place, bit in enumerate(bits):
        if limit >> place & 1:
            within = either(formula, -bit, within)
        else:
            within = all_of(formula, (-bit, within))
    return within


def add_bits(formula: Formula, a: int, b: int, c: int) -> tuple[int, int]:
    """The sum and the carry, with the redundant clauses of Eén and Sörensson (2006)."""
    s, k = formula.new_variables(2)
    if c == FALSE:
        formula.clauses += (-a, -b, k), (a, -k), (b, -k), (-s, -k), (a, b, -s)
        formula.clauses += (-a, b, s), (a, -b, s), (-a, k, s), (-b, k, s)
        return s, k
    for x, y, z, odd, most in (a, b, c, s, k), (-a, -b, -c, -s, -k):
        formula.clauses += (x, y, -most), (x, z, -most), (y, z, -most), (x, y, z, -odd)
        formula.clauses += (x, -y, -z, -odd), (-x, y, -z, -odd), (-x, -y, z, -odd)
        formula.clauses += (x, -odd, -most), (y, -odd, -most), (z, -odd, -most)
    return s, k
