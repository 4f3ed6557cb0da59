"""Prints a random binary CSP of the class (n, d, e, t) as XCSP3.

It has n variables of d values, and e constraints on distinct pairs that each forbid t pairs of
values. Graphs are drawn until one is connected.
"""

import argparse
import random
from math import isqrt

Pair = tuple[int, int]
_ATTEMPTS = 1000


def random_binary(n: int, d: int, e: int, t: int, seed: int) -> dict[Pair, list[Pair]]:
    """The forbidden pairs of values, by pair of variables."""
    if min(n, d) < 1 or not 0 <= t <= d * d or not n - 1 <= e <= n * (n - 1) // 2:
        raise ValueError("it takes n, d ≥ 1, n - 1 ≤ e ≤ n(n - 1)/2 and 0 ≤ t ≤ d²")
    rng = random.Random(seed)
    for _ in range(_ATTEMPTS):
        edges = sorted(map(_edge, rng.sample(range(n * (n - 1) // 2), e)))
        if _is_connected(n, edges):
            return {
                edge: [divmod(k, d) for k in sorted(rng.sample(range(d * d), t))] for edge in edges
            }
    raise ValueError(f"none of {_ATTEMPTS} graphs was connected; raise e")


def as_xcsp3(n: int, d: int, conflicts: dict[Pair, list[Pair]]) -> str:
    tables = "".join(
        f"    <extension><list>x[{x}] x[{y}]</list>"
        f"<conflicts>{''.join(f'({a},{b})' for a, b in pairs)}</conflicts></extension>\n"
        for (x, y), pairs in conflicts.items()
    )
    return (
        '<instance format="XCSP3" type="CSP">\n'
        f'  <variables><array id="x" size="[{n}]">0..{d - 1}</array></variables>\n'
        f"  <constraints>\n{tables}  </constraints>\n</instance>"
    )


def _edge(number: int) -> Pair:
    """Numbered (0, 1), (0, 2), (1, 2), (0, 3) and so on."""
    y = (1 + isqrt(1 + 8 * number)) // 2
    return number - y * (y - 1) // 2, y


def _is_connected(n: int, edges: list[Pair]) -> bool:
    reached, size = {0}, 0
    while size < len(reached):
        size = len(reached)
        reached.update(x for edge in edges if not reached.isdisjoint(edge) for x in edge)
    return size == n


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in "ndet":
        parser.add_argument(name, type=int)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    try:
        conflicts = random_binary(args.n, args.d, args.e, args.t, args.seed)
    except ValueError as error:
        parser.error(str(error))
    print(as_xcsp3(args.n, args.d, conflicts))


if __name__ == "__main__":
    main()
