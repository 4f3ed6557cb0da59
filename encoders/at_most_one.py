"""Ways to say that at most one of some literals is true."""

from collections.abc import Callable, Sequence
from itertools import combinations
from math import isqrt

from encoders.formula import Formula

AtMostOne = Callable[[Formula, Sequence[int]], None]
_FEW = 6  # up to this many, auxiliary variables save nothing
_AUTO_PAIRWISE = 12


def pairwise(formula: Formula, literals: Sequence[int]) -> None:
    formula.extend(combinations([-literal for literal in literals], 2))


def sequential(formula: Formula, literals: Sequence[int]) -> None:
    """A variable for "one so far" after each literal (Sinz 2005)."""
    false = [-literal for literal in literals]
    so_far = formula.new_variables(max(0, len(literals) - 1))
    none_yet = [-variable for variable in so_far]
    for pair in (false, so_far), (none_yet, so_far[1:]), (none_yet, false[1:]):
        formula.extend(zip(*pair, strict=False))


def commander(formula: Formula, literals: Sequence[int]) -> None:
    """Each group of four has a commander, and at most one of those (Klieber and Kwon 2007)."""
    while len(literals) > _FEW:
        groups = [literals[at : at + 4] for at in range(0, len(literals), 4)]
        literals = formula.new_variables(len(groups))
        for group, leader in zip(groups, literals, strict=True):
            pairwise(formula, [*group, -leader])
            formula.add(*group, -leader)
    pairwise(formula, literals)


def product(formula: Formula, literals: Sequence[int]) -> None:
    """On a grid, at most one row and at most one column (Chen 2010)."""
    if len(literals) <= _FEW:
        pairwise(formula, literals)
        return
    width = isqrt(len(literals) - 1) + 1
    rows, columns = formula.new_variables(-(-len(literals) // width)), formula.new_variables(width)
    formula.extend([(-literal, rows[at // width]) for at, literal in enumerate(literals)])
    formula.extend([(-literal, columns[at % width]) for at, literal in enumerate(literals)])
    product(formula, rows)
    product(formula, columns)


def by_size(formula: Formula, literals: Sequence[int]) -> None:
    (pairwise if len(literals) <= _AUTO_PAIRWISE else commander)(formula, literals)


def size(name: str, count: int) -> int:
    pairs = count * (count - 1) // 2
    return pairs if name == "pairwise" or count <= _AUTO_PAIRWISE else 4 * count


AT_MOST_ONE: dict[str, AtMostOne] = {
    "auto": by_size,
    "pairwise": pairwise,
    "sequential": sequential,
    "commander": commander,
    "product": product,
}
