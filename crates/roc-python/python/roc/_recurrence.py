"""The differential equation of a branch, and the recurrence of its coefficients."""

from dataclasses import dataclass
from typing import Literal

from ._display import Formulas, View
from ._errors import InputError
from ._numbers import Algebraic, Exact, Json, read_algebraic, read_exact, read_gaussian
from ._series import NOTATIONS, Notation
from ._setting import Setting, one_of

Polynomial = tuple[Exact, ...]


def _read_rows(rows: list[list[str]]) -> tuple[Polynomial, ...]:
    return tuple(tuple(map(read_exact, row)) for row in rows)


@dataclass(frozen=True)
class Equation:
    """The sum of `coefficients[k]` times the k-th derivative is `right_side`.

    Each is a polynomial in the independent variable, listed in increasing order of degree.
    """

    coefficients: tuple[Polynomial, ...]
    right_side: Polynomial

    @property
    def order(self) -> int:
        """The order of the highest derivative."""
        return len(self.coefficients) - 1


def _read_equation(fields: Json) -> Equation:
    return Equation(_read_rows(fields["coefficients"]), *_read_rows([fields["right_side"]]))


@dataclass(frozen=True)
class Verdict:
    """The proved verdict on a conjectured recurrence. It is true if the claim holds as stated.

    Attributes:
        start: The least n from which the recurrence always holds, or None if it fails for
            infinitely many n.
        fails_at: If it fails for infinitely many n, the first of them.
        offset: If it fails for infinitely many n, a shift s for which it holds with a(n + s) in
            place of a(n), if one was found.
        objections: What is wrong with its stated range or initial values.
    """

    holds: bool
    start: int | None
    fails_at: int | None
    offset: int | None
    objections: tuple[str, ...]

    def __bool__(self) -> bool:
        return self.holds


class Recurrence(Formulas):
    """From n = `start` on, the sum of `coefficients[k](n) * a(n + k)` is zero.

    a(n) is the coefficient of the local variable to the power n/cycle. For an exponential
    generating function, it is n! times that coefficient. If a note says that there is no
    recurrence, as at an irrational centre, only the equations are given, and `start` is None.

    Attributes:
        coefficients: Polynomials in n, each listed in increasing order of degree.
        initial: The initial values, by index. With the recurrence they determine all later terms.
        equation: The homogeneous differential equation of least order.
        inhomogeneous: An inhomogeneous equation of lower order, if there is one.
        certified: Whether all of this is proved.
    """

    def __init__(self, setting: Setting) -> None:
        answer = setting.ask("recurrence", notation="text")
        (fields,) = answer["branches"]
        own = fields.get("egf") or fields["recurrence"] or {}
        other, generator = fields["inhomogeneous"], own.get("generator")
        self._setting, self._view = setting, View.of(answer)
        self.coefficients = _read_rows(own.get("coefficients", []))
        self.initial: dict[int, Exact | Algebraic] = {}
        for index, text in enumerate(own.get("initial", []), own.get("first", 0)):
            term = read_gaussian(text)
            self.initial[index] = read_algebraic(text, generator) if term is None else term
        self.start: int | None = own.get("from")
        self.equation = _read_equation(fields["equation"])
        self.inhomogeneous = None if other is None else _read_equation(other)
        self.certified: bool = fields["certified"]

    def check(self, claim: str) -> Verdict:
        """Proves or refutes a recurrence such as `"(n+1)*a(n) = (4*n-2)*a(n-1)"`."""
        if not isinstance(claim, str):
            raise InputError("the recurrence to check must be a string")
        own = self._setting.ask("recurrence", claim=claim, notation="text")["branches"][0]["check"]
        numbers = own["from"], own["fails_at"], own["offset"]
        return Verdict(own["holds"], *numbers, tuple(own["objections"]))

    def format(self, notation: Notation | Literal["oeis"] = "text") -> str:
        """Writes the equations and the recurrence, to paste into another system."""
        chosen = one_of("notation", notation, *NOTATIONS, "oeis")
        return View.of(self._setting.ask("recurrence", notation=chosen)).text

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Recurrence) and self._setting == other._setting
