"""The growth of a branch's coefficients."""

from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import SupportsIndex

from ._display import Formulas, View
from ._errors import InputError, LimitError
from ._numbers import Ball, Json, read_ball, read_integer, read_rational
from ._setting import Setting, whole


@dataclass(frozen=True)
class AsymptoticPart:
    """The contribution of one singularity to a(n): `growth**n * sum(c * n**e for e, c in terms)`.

    Attributes:
        formula: Its leading term in closed form, if that was requested and could be found.
        letters: The minimal polynomial of each letter `c` or `g` that occurs in the formula, as its
            coefficients in increasing order of degree.
    """

    growth: Ball
    terms: tuple[tuple[int | Fraction, Ball], ...]
    formula: str | None
    letters: tuple[tuple[str, tuple[int, ...]], ...]


def _read_part(fields: Json) -> AsymptoticPart:
    terms = tuple((read_rational(term["exponent"]), read_ball(term)) for term in fields["terms"])
    exact = fields.get("exact", {})
    letters = tuple(
        (letter, tuple(map(read_integer, exact[key]["polynomial"])))
        for letter, key in (("c", "constant"), ("g", "growth"))
        if exact and exact[key]["radicals"] is None
    )
    return AsymptoticPart(read_ball(fields["growth"]), terms, exact.get("formula"), letters)


class Asymptotics(Formulas):
    """The asymptotic expansion of a(n), the coefficient of the local variable to the power n/cycle.

    For every n from `start` on, a(n) is within `constant * abs(growth)**n * n**error_exponent` of
    the sum of the parts. The bound refers to the exact numbers, which the balls enclose.

    Attributes:
        parts: One part for each singularity on the circle of convergence. There are none if the
            series terminates.
        error_exponent: The exponent in the error term, or None if the series terminates.
        start, constant: The numbers in the bound above, or None if no bound was proved.
        certified: Whether the expansion is proved.
    """

    def __init__(self, setting: Setting, order: int, exact: bool) -> None:
        answer = setting.ask("asymptotics", order=order, exact=exact)
        (fields,) = answer["branches"]
        exponent, bound = fields["error_exponent"], fields["error_bound"]
        self._setting, self._order, self._view = setting, order, View.of(answer)
        self.parts = tuple(map(_read_part, fields["parts"]))
        self.error_exponent = None if exponent is None else read_rational(exponent)
        self.start = None if bound is None else read_integer(bound["start"])
        self.constant = None if bound is None else Decimal(bound["constant"])
        self.certified: bool = fields["certified"]

    def estimate(self, n: SupportsIndex, *, egf: bool = False) -> Ball:
        """A proved enclosure of a(n), centred at the sum of the parts.

        Its radius is infinite if no error bound was proved. With `egf`, it encloses n! * a(n),
        which requires an exponential generating function.
        """
        question = {"order": self._order, "estimate": whole("n", n, 1, 2**63 - 1), "exact": False}
        (own,) = self._setting.ask("asymptotics", **question)["branches"]
        if egf and not own.get("egf"):
            raise InputError("this is not the power series of an exponential generating function")
        if (fields := (own["egf"] if egf else own)["estimate"]) is None:
            raise LimitError(f"{n}! exceeds the limit on the size of numbers")
        return replace(read_ball(fields), rad=Decimal(fields["bound"] or "inf"))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Asymptotics) and vars(self) == vars(other)
