"""Writes Python objects as the text that the command reads.

A library is imported only if the user has passed one of its objects.
"""

import math
import numbers
import re
import sys
import unicodedata
from decimal import Decimal
from importlib import import_module
from typing import Any

from ._errors import InputError
from ._numbers import Algebraic, Gaussian, Root

_DOUBLE_BITS = 53
_LIBRARIES = ("sympy", "sage", "numpy", "flint", "pandas")
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_FLOATS = "floating-point numbers are read as the shortest decimals that give them back"


def library(x: object) -> str:
    """The library, such as SymPy, Sage or NumPy, from which the class of `x` derives, or ''."""
    packages = (cls.__module__.partition(".")[0] for cls in type(x).__mro__ if cls.__module__)
    return next((own for own in packages if own in _LIBRARIES), "")


def is_row(x: Any) -> bool:
    """Whether `x` is a list, a tuple or a NumPy array that is not a scalar."""
    return isinstance(x, list | tuple) or library(x) == "numpy" and x.ndim > 0


def _integer(n: int) -> str:
    """Writes an integer in decimal. Unlike `str`, this has no limit on the length."""
    return format(Decimal(n), "f")


def _fraction(top: int, bottom: int) -> str:
    return _integer(top) if bottom == 1 else f"{_integer(top)}/{_integer(bottom)}"


def _bracketed(text: str) -> str:
    return text if re.fullmatch(r"\w+", text) else f"({text})"


class Speller:
    """Writes objects as text, and records their symbols and any remarks for the user.

    Attributes:
        symbols: The symbols that have occurred, by name.
        notes: Remarks on how the objects were read.
    """

    def __init__(self) -> None:
        self.symbols: dict[str, Any] = {}
        self.notes: list[str] = []

    def text(self, x: Any) -> str:
        """Writes a number, an expression, an equation or a matrix."""
        if isinstance(x, str):
            return x
        if isinstance(x, list | tuple):
            return f"[{', '.join(map(self.text, x))}]"
        match library(x):
            case "sympy":
                return self._sympy(x)
            case "sage":
                return self._sage(x)
            case "flint":
                return self._flint(x)
            case "numpy" if x.ndim > 0:
                return self.text(list(import_module("numpy").asarray(x)))
        return self._number(x)

    def scalar(self, x: Any) -> str:
        """Writes one number, and refuses a list or an array."""
        if is_row(x):
            raise InputError("give one number at a time, not a list or an array")
        return self.text(x)

    def name(self, symbol: Any) -> str:
        """The name of a symbol, with Greek letters and subscripts in ASCII."""
        greek = (unicodedata.name(c, "").removeprefix("GREEK SMALL LETTER ") for c in str(symbol))
        pairs = zip(str(symbol), greek, strict=True)
        name = "".join(own.lower() if own.isalpha() and c >= "α" else c for c, own in pairs)
        name = re.sub(r"^\\(?:var)?|(?<=_)\{|\}$", "", name)
        name = "lambda" if name == "lamda" else name
        if not _NAME.fullmatch(name):
            raise InputError(f"the symbol `{symbol}` needs a name of letters and digits")
        return name

    def _symbol(self, symbol: Any) -> str:
        name = self.name(symbol)
        if self.symbols.setdefault(name, symbol) != symbol:
            raise InputError(f"two different symbols are called `{name}`")
        return name

    def _float(self, text: str) -> str:
        if not Decimal(text).is_finite():
            raise InputError(f"{text} is not a finite number")
        self.notes = [_FLOATS]
        return text

    def _long_float(self, x: Any, bits: int) -> str:
        is_double = bits <= _DOUBLE_BITS and sys.float_info.min < abs(float(x)) < math.inf
        return self._float(repr(float(x)) if is_double else str(x))

    def _complex(self, real: Any, imag: Any) -> str:
        return f"{self.text(real)} + {_bracketed(self.text(imag))}*I"

    def _number(self, x: Any) -> str:
        if isinstance(x, numbers.Rational):
            return _fraction(int(x.numerator), int(x.denominator))
        if isinstance(x, Decimal) and x.is_finite():
            return str(x)
        if isinstance(x, numbers.Real):
            return self._float(str(x))
        if isinstance(x, numbers.Complex | Gaussian):
            return self._complex(x.real, x.imag)
        if isinstance(x, Root) and x.radicals is not None:
            return x.radicals
        if isinstance(x, Algebraic) and x.generator is None:
            return x.text
        if isinstance(x, Root | Algebraic):
            raise InputError(
                "this algebraic number cannot be read, as it has no short form in radicals"
            )
        raise InputError(f"{x!r:.60} is not an exact number, an expression or a string")

    def _sympy(self, x: Any) -> str:
        sympy = import_module("sympy")
        if isinstance(x, sympy.MatrixBase):
            return self.text(x.tolist())
        if isinstance(x, sympy.Poly):
            if x.domain.characteristic() != 0:
                raise InputError(f"the coefficients are in {x.domain}, not in the complex numbers")
            return self._sympy(x.as_expr())
        if isinstance(x, sympy.Equality):
            return f"{self._sympy(x.lhs)} = {self._sympy(x.rhs)}"
        if isinstance(x, sympy.Add):
            first, *rest = map(self._sympy, x.args)
            return first + "".join(f" - {t[1:]}" if t[0] == "-" else f" + {t}" for t in rest)
        if isinstance(x, sympy.Mul | sympy.Pow):
            return self._sympy_product(x.args if x.is_Mul else (x,))
        if isinstance(x, sympy.core.function.AppliedUndef):
            return f"{self._symbol(x.func)}({', '.join(map(self._sympy, x.args))})"
        if isinstance(x, sympy.Symbol) and x.is_commutative:
            return self._symbol(x)
        if isinstance(x, sympy.Rational):
            return _fraction(x.p, x.q)
        if isinstance(x, sympy.Float):
            return self._long_float(x, x._prec)
        return self._sympy_constant(x)

    def _sympy_constant(self, x: Any) -> str:
        sympy = import_module("sympy")
        if isinstance(x, sympy.exp) and (turn := x.args[0] / (sympy.I * sympy.pi)).is_Rational:
            return f"(-1)^({self._sympy(turn)})"
        if isinstance(x, sympy.cos | sympy.sin | sympy.tan) and (x.args[0] / sympy.pi).is_Rational:
            return self._sympy(x.rewrite(sympy.exp))
        if isinstance(x, sympy.CRootOf):
            raise InputError(f"{x!s:.60} cannot be read: give it as text, with RootOf")
        if x is sympy.I:
            return "I"
        if x is sympy.GoldenRatio:
            return "(1 + sqrt(5))/2"
        raise InputError(f"{x!s:.60} is not made of symbols, algebraic numbers and rational powers")

    def _sympy_product(self, factors: tuple[Any, ...]) -> str:
        def power(factor: Any) -> str:
            base, exponent = factor.args if factor.is_Pow else (factor, 1)
            text = _bracketed(self._sympy(base))
            return text if exponent == 1 else f"{text}^{_bracketed(self.text(exponent))}"

        first, *rest = factors
        if first.is_Rational and first == -1 and rest:
            return "-" + "*".join(map(power, rest))
        return "*".join(
            [self._sympy(first) if first.is_Rational else power(first), *map(power, rest)]
        )

    def _flint(self, x: Any) -> str:
        kind = type(x).__name__
        if kind in ("fmpz_mpoly", "fmpq_mpoly"):
            present = zip(x.context().names(), x.degrees(), strict=True)
            self.symbols |= {name: name for name, degree in present if degree > 0}
        elif kind not in ("fmpz", "fmpq"):
            raise InputError(f"a {kind} cannot be read: give an fmpz_mpoly or an fmpq_mpoly")
        return str(x)

    def _sage(self, x: Any) -> str:
        if hasattr(x, "nrows"):
            return self.text([list(row) for row in x.rows()])
        ring = x.parent()
        if hasattr(x, "pyobject"):
            # SymPy's tree tells a constant from a symbol of the same name; Sage's text does not.
            return self._sympy(x._sympy_())
        if ring.characteristic() != 0:
            raise InputError(f"the coefficients are in {ring}, not in the complex numbers")
        if "PolynomialRing" in type(ring).__name__ and not hasattr(ring, "cover_ring"):
            return self._sage_polynomial(x)
        if hasattr(ring, "ring") and hasattr(x, "denominator"):
            return f"({self.text(x.numerator())})/({self.text(x.denominator())})"
        return self._sage_number(x)

    def _sage_polynomial(self, x: Any) -> str:
        names = x.parent().variable_names()
        terms = []
        for powers, coefficient in x.monomial_coefficients().items():
            powers = [powers] if isinstance(powers, numbers.Integral) else powers
            factors = (f"*{self._symbol(v)}^({k})" for v, k in zip(names, powers, strict=True) if k)
            terms.append(_bracketed(self.text(coefficient)) + "".join(factors))
        return " + ".join(terms) or "0"

    def _sage_number(self, x: Any) -> str:
        ring = x.parent()
        if isinstance(x, numbers.Rational):
            return str(x)
        kinds = import_module("sage.rings.abc")
        if isinstance(ring, kinds.RealField | kinds.RealDoubleField):
            return self._long_float(x, ring.precision())
        if isinstance(ring, kinds.ComplexField | kinds.ComplexDoubleField):
            return self._complex(x.real(), x.imag())
        try:
            algebraic = import_module("sage.rings.qqbar").QQbar(x)
        except (TypeError, ValueError) as error:
            raise InputError(f"{x}, in {ring}, is not a definite complex number") from error
        return self._sage_algebraic(algebraic)

    def _sage_algebraic(self, x: Any) -> str:
        match x.minpoly().list():
            case [constant, _]:
                return str(-constant)
            case [constant, linear, _]:
                square = linear**2 / 4 - constant
                sign = "+" if x + linear / 2 == x.parent()(square).sqrt() else "-"
                return f"{-linear / 2} {sign} sqrt({square})"
        try:
            radicals = x.radical_expression()
        except ImportError as error:
            raise InputError(f"Sage needs Maxima to write {x} in radicals") from error
        if not hasattr(radicals, "pyobject"):
            raise InputError(f"{x} has no radicals: give it as text, with RootOf")
        return self._sympy(radicals._sympy_())
