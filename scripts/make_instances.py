"""Writes seeded instances for the constraints that public benchmark sets seldom use.

python3 scripts/make_instances.py FOLDER
"""

import random
import sys
from collections.abc import Iterable
from itertools import combinations, product
from pathlib import Path


def instance(variables: str, constraints: list[str], objective: str = "") -> str:
    objectives = f"<objectives>{objective}</objectives>" if objective else ""
    return (
        f'<instance format="XCSP3" type="{"COP" if objective else "CSP"}">\n'
        f"<variables>{variables}</variables>\n"
        f"<constraints>{words(constraints)}</constraints>\n{objectives}</instance>\n"
    )


def words(values: Iterable[object]) -> str:
    return " ".join(map(str, values))


def colouring(rng: random.Random, step: int) -> str:
    """The fewest colours for a random graph, in order of first use."""
    size = 40 + 4 * step
    edges = [pair for pair in combinations(range(size), 2) if rng.random() < 0.4]
    constraints = [f"<intension>ne(x[{a}],x[{b}])</intension>" for a, b in edges]
    variables = f'<array id="x" size="[{size}]">0..15</array>'
    objective = '<minimize type="maximum">x[]</minimize>'
    return instance(variables, [*constraints, "<precedence>x[]</precedence>"], objective)


def langford(_: random.Random, step: int) -> str:
    """Two copies of each number k stand k + 1 apart, with a list for places and one for numbers."""
    pairs = 9 + step
    gaps = [
        f"<intension>eq(add(x[{2 * k}],{k + 2}),x[{2 * k + 1}])</intension>" for k in range(pairs)
    ]
    arrays = "".join(
        f'<array id="{n}" size="[{2 * pairs}]">0..{2 * pairs - 1}</array>' for n in "xy"
    )
    return instance(arrays, [*gaps, "<channel><list>x[]</list><list>y[]</list></channel>"])


def dominating_queens(_: random.Random, step: int) -> str:
    """Each square names a queen that attacks it, and there is a queen for every two rows."""
    side = 5 + step
    squares = list(enumerate(product(range(side), repeat=2)))
    domains = "".join(
        f'<domain for="x[{n}]">'
        + words(m for m, (k, j) in squares if k == r or j == c or abs(k - r) == abs(j - c))
        + "</domain>"
        for n, (r, c) in squares
    )
    few = f"<nValues><list>x[]</list><condition>(le,{side // 2})</condition></nValues>"
    return instance(f'<array id="x" size="[{side * side}]">{domains}</array>', [few])


def packing(rng: random.Random, step: int) -> str:
    """Random items into as few bins of 100 as their total size allows."""
    sizes = sorted((rng.randint(20, 70) for _ in range(16 + 2 * step)), reverse=True)
    bins = -(-sum(sizes) // 100)
    pack = f"<list>x[]</list><sizes>{words(sizes)}</sizes><condition>(le,100)</condition>"
    variables = f'<array id="x" size="[{len(sizes)}]">0..{bins - 1}</array>'
    return instance(variables, [f"<binPacking>{pack}</binPacking>"])


def job_shop(rng: random.Random, step: int) -> str:
    jobs, machines = 10 + step, 5 + step // 2
    lengths = [[rng.randint(1, 99) for _ in range(machines)] for _ in range(jobs)]
    constraints, ends = [], []
    for job, own in enumerate(lengths):
        *steps, last = route = rng.sample(range(machines), machines)
        constraints.append(
            f"<ordered><list>{words(f's[{job}][{m}]' for m in route)}</list>"
            f"<lengths>{words(own[m] for m in steps)}</lengths><operator>le</operator></ordered>"
        )
        ends.append(f"add(s[{job}][{last}],{own[last]})")
    constraints += [
        f"<noOverlap><origins>s[][{m}]</origins><lengths>{words(own)}</lengths></noOverlap>"
        for m, own in enumerate(zip(*lengths, strict=True))
    ]
    variables = f'<array id="s" size="[{jobs}][{machines}]">0..{sum(map(sum, lengths))}</array>'
    return instance(variables, constraints, f'<minimize type="maximum">{words(ends)}</minimize>')


def tour(rng: random.Random, step: int) -> str:
    """A cycle through points in the plane, each joined to the five that are nearest."""
    points = [complex(rng.random(), rng.random()) for _ in range(60 + 20 * step)]
    neighbours: list[set[int]] = [set() for _ in points]
    for a, here in enumerate(points):
        for _, b in sorted((abs(here - there), b) for b, there in enumerate(points))[1:6]:
            neighbours[a].add(b)
            neighbours[b].add(a)
    domains = "".join(
        f'<domain for="x[{a}]">{words(own)}</domain>' for a, own in enumerate(neighbours)
    )
    return instance(
        f'<array id="x" size="[{len(points)}]">{domains}</array>', ["<circuit>x[]</circuit>"]
    )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for make in (colouring, langford, dominating_queens, packing, job_shop, tour):
        for step in range(6):
            (folder / f"{make.__name__}-{step}.xml").write_text(make(random.Random(step), step))
