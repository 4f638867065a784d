"""The benchmark's comparison for `roc series`: Newton lifting in FLINT's ball arithmetic.

It expands the four branches at the origin of the paper's first test case.

    flint_lift.py search TERMS DIGITS     prints a sufficient precision in bits for each branch
    flint_lift.py lift TERMS DIGITS BITS...   prints the seconds that the four lifts take

Only the lifts are timed: not the interpreter's start, the search or the check of the accuracy, and
no coefficient is printed. `acb_series` is python-flint's name for an `acb_poly` whose products are
truncated.
"""

import math
import os
import sys
import time
from bisect import bisect_left
from dataclasses import dataclass

from flint import acb, acb_series, arb, ctx

# The coefficient of z^i w^j, by (i, j).
CURVE: dict[tuple[int, int], int] = {
    (14, 0): 1, (15, 0): 3, (15, 1): 2, (16, 1): 2, (15, 2): 3, (16, 2): -20, (15, 3): 4,
    (5, 4): 10, (6, 4): -1, (7, 4): 2, (10, 5): 8, (10, 6): 9, (1, 7): 20, (1, 8): 3,
    (0, 9): 2, (0, 10): 5,
}  # fmt: skip

# A polynomial in t and u: for each power of u, its terms as (power of t, coefficient).
Rows = dict[int, list[tuple[int, arb]]]


@dataclass(frozen=True)
class Branch:
    """z = (-1)^(cycle + 1) t^cycle and w = t^order u(t), with u(0) != 0.

    The sign makes u real, and FLINT multiplies real series several times faster. The radius is
    only used to scale the coefficients to a similar size.
    """

    cycle: int
    order: int
    radius: float


BRANCHES: list[Branch] = [
    Branch(1, 0, 0.00246949),
    Branch(2, 1, 0.00246949),
    Branch(3, 4, 0.636377),
    Branch(4, 9, 0.332915),
]


def regular_form(branch: Branch) -> tuple[Rows, acb]:
    """The equation of u, with t scaled to radius 1, and its simple root u(0)."""
    sign = 1 if branch.cycle % 2 else -1
    terms = [(i * branch.cycle + j * branch.order, j, c * sign**i) for (i, j), c in CURVE.items()]
    least = min(weight for weight, _, _ in terms)
    scale = arb(branch.radius ** (1 / branch.cycle))
    rows: Rows = {}
    for weight, j, c in terms:
        rows.setdefault(j, []).append((weight - least, c * scale ** (weight - least)))
    # Each edge of this curve's polygon has just its two ends.
    low, high = (c for weight, _, c in terms if weight == least)
    return rows, acb(-abs(arb(low) / high).root(branch.cycle))


def evaluate(rows: Rows, powers: list[acb_series], terms: int) -> acb_series:
    """The polynomial modulo t^terms, given the powers of u."""
    ctx.cap = terms
    total = acb_series([], prec=terms)
    for j, row in rows.items():
        for shift, coefficient in row:
            if shift < terms:
                total += acb_series([0] * shift + [coefficient], prec=terms) * powers[j]
    return total


def padded(series: acb_series, terms: int) -> list[acb]:
    """The first coefficients, with the trailing zeros that FLINT drops."""
    known: list[acb] = series.coeffs()[:terms]
    return known + [acb(0)] * (terms - len(known))


def lift(branch: Branch, terms: int, bits: int) -> list[acb]:
    """Enclosures of the scaled coefficients of u. No step recomputes a known coefficient."""
    ctx.prec = bits
    rows, start = regular_form(branch)
    slope_rows: Rows = {j - 1: [(k, j * c) for k, c in row] for j, row in rows.items() if j}
    lengths = [terms]
    while lengths[-1] > 1:
        lengths.append((lengths[-1] + 1) // 2)
    known = [start]
    for length in reversed(lengths[:-1]):
        ctx.cap = length
        powers = [acb_series([1], prec=length), acb_series(known, prec=length)]
        for j in range(2, max(rows) + 1):
            powers.append(powers[j // 2] * powers[j - j // 2])
        new = length - len(known)
        # The lower half of the residual is exactly zero, so its balls are left out.
        residual = padded(evaluate(rows, powers, length), length)[len(known) :]
        slope = evaluate(slope_rows, powers, new)
        known += padded(-acb_series(residual, prec=new) / slope, new)
    return known


def is_accurate(coefficients: list[acb], digits: int) -> bool:
    """Whether each has its digits. One that may be zero is measured against the first."""
    tolerance = arb(10) ** -digits
    return all(
        c.rad() <= tolerance * abs(coefficients[0] if c.contains(0) else c).lower()
        for c in coefficients
    )


def search(branch: Branch, terms: int, digits: int) -> int:
    """The least sufficient precision, in whole machine words."""

    def suffices(words: int) -> bool:
        return is_accurate(lift(branch, terms, 64 * words), digits)

    failed, enough = 0, math.ceil(digits * math.log2(10) / 64)
    while not suffices(enough):
        failed, enough = enough, 2 * enough
    return 64 * bisect_left(range(enough), True, lo=failed + 1, key=suffices)


def main(arguments: list[str]) -> None:
    """Runs one of the two commands."""
    if len(arguments) < 3 or arguments[0] not in ("search", "lift"):
        sys.exit(__doc__)
    terms, digits, *precisions = map(int, arguments[1:])
    ctx.threads = os.cpu_count() or 1
    if arguments[0] == "search":
        print(*(search(branch, terms, digits) for branch in BRANCHES))
        return
    started = time.perf_counter()
    lifted = [lift(branch, terms, bits) for branch, bits in zip(BRANCHES, precisions, strict=True)]
    seconds = time.perf_counter() - started
    if not all(is_accurate(coefficients, digits) for coefficients in lifted):
        sys.exit("the precision given does not prove the digits asked for")
    print(seconds)


if __name__ == "__main__":
    main(sys.argv[1:])
