"""The terms of a branch."""

from collections.abc import Sequence
from fractions import Fraction
from importlib import import_module
from typing import Any, Literal, overload

from ._display import Formulas, View
from ._numbers import (
    Algebraic,
    Ball,
    Exact,
    Json,
    read_algebraic,
    read_ball,
    read_exact,
    read_rational,
    read_root,
)
from ._setting import Setting, one_of

Coefficient = Exact | Algebraic | Ball
Notation = Literal["text", "sage", "sympy", "mathematica", "maple", "latex"]
NOTATIONS = ("text", "sage", "sympy", "mathematica", "maple", "latex")


def read_coefficient(term: Json, generator: Json | None) -> Coefficient:
    """Reads a coefficient: exactly if its exact value is known, and otherwise as a ball."""
    if term["exact"] is not None:
        return read_exact(term["exact"])
    if "algebraic" in term:
        return read_algebraic(term["algebraic"], generator, read_ball(term))
    return read_ball(term)


class Series(Formulas, Sequence[Coefficient]):
    """The coefficients of a branch, starting at the leading one and including the zeros.

    Each is an `int`, a `Fraction`, a `Gaussian`, an `Algebraic` or a `Ball`.

    Attributes:
        exponents: The exponent of the local variable for each coefficient.
        order: The exponent of the remainder, or None if the series terminates.
        egf: For an exponential generating function, maps n to n! times the coefficient, wherever
            that is an exact Gaussian rational. For any other function it is empty.
        certified: Whether the coefficients are proved.
    """

    def __init__(self, setting: Setting, terms: int, exact: bool | None) -> None:
        answer = setting.ask("series", terms=terms, exact=exact)
        (fields,) = answer["branches"]
        generator, rest = fields.get("generator"), fields["error_exponent"]
        self._setting, self._exact, self._view = setting, exact, View.of(answer)
        self._coefficients = tuple(read_coefficient(term, generator) for term in fields["terms"])
        self.exponents = tuple(read_rational(term["exponent"]) for term in fields["terms"])
        self.order: int | Fraction | None = None if rest is None else read_rational(rest)
        self.egf: dict[int, Exact] = {
            int(term["exponent"]): read_exact(term["egf"])
            for term in fields["terms"]
            if "egf" in term and term["exact"] is not None
        }
        self._generator: Json | None = generator
        self._variable: str = answer["variables"]["independent"]
        self.certified: bool = fields["certified"]

    def __len__(self) -> int:
        return len(self._coefficients)

    @overload
    def __getitem__(self, place: int) -> Coefficient: ...
    @overload
    def __getitem__(self, place: slice) -> Sequence[Coefficient]: ...
    def __getitem__(self, place: int | slice) -> Coefficient | Sequence[Coefficient]:
        return self._coefficients[place]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Series) and self.terms() == other.terms()

    def terms(self) -> dict[int | Fraction, Coefficient]:
        """A dictionary from each exponent to its coefficient."""
        return dict(zip(self.exponents, self._coefficients, strict=True))

    def format(self, notation: Notation = "text") -> str:
        """Writes the whole series, to paste. The `repr` of a long series shows only its start."""
        question = {"terms": len(self), "notation": one_of("notation", notation, *NOTATIONS)}
        text: str = self._setting.ask("series", exact=self._exact, **question)["shown"]["file"]
        return text.rstrip()

    def to_sympy(self) -> Any:
        """The series in SymPy, with its `O` term, in the user's symbol if the curve had one."""
        sympy = import_module("sympy")
        symbol = dict(self._setting.symbols).get(self._variable, sympy.Symbol(self._variable))
        text = self.format("sympy").splitlines()[-1]
        # A name that SymPy reserves is written as in `Symbol('E')`, and `lambda` as `lamda`.
        spelled = {self._variable: symbol, "lamda": symbol}
        names = {"Symbol": lambda _: symbol} if "Symbol(" in text else spelled
        if self._generator is not None:
            names[self._generator["name"]] = read_root(self._generator, self._generator).to_sympy()
        return sympy.sympify(text, locals=names)

    _sympy_ = to_sympy

    def __repr__(self) -> str:
        return self._view.short_text() + ("" if self.certified else "  (not proved)")
