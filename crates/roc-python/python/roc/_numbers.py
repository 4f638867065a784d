"""The numbers of an answer, and their conversions to other libraries."""

import math
import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from importlib import import_module
from typing import Any

from . import _roc
from ._errors import InputError

Json = Mapping[str, Any]

# The lowest value to which Python's limit on the length of a decimal integer can be set.
_SHORT_DIGITS = 640
# A conversion works with this many more digits than its number has.
_GUARD_DIGITS = 5
_LEAST_DIGITS = 15

_GAUSSIAN = re.compile(r"(?:(-?[0-9/]+)(?=[-+]|$))?(?:([-+]?)(?:([0-9/]+)\*)?I)?")


def read_integer(text: str) -> int:
    """Reads an integer of any length."""
    return int(text) if len(text) < _SHORT_DIGITS else int(_roc.hexadecimal(text), 16)


def read_rational(text: str) -> int | Fraction:
    """Reads a rational number, as an `int` if it has no denominator."""
    top, _, bottom = text.partition("/")
    return Fraction(read_integer(top), read_integer(bottom)) if bottom else read_integer(top)


def _split(x: Decimal) -> tuple[int, int]:
    """The integers m and e for which x = m * 10**e."""
    sign, digits, exponent = x.as_tuple()
    return read_integer("-" * sign + "".join(map(str, digits))), int(exponent)


def _to_float(x: Decimal) -> float:
    if math.isinf(rounded := float(x)):
        raise OverflowError(f"{x:.3e} is too large for a float")
    return rounded


def _exactly(x: Any) -> Fraction | float:
    """A real number of Python, NumPy, SymPy or Sage as a fraction, unless it is infinite."""
    if isinstance(x, float) and not math.isfinite(x):
        return x
    if hasattr(x, "as_integer_ratio"):
        return Fraction(*map(int, x.as_integer_ratio()))
    return Fraction(x)


def _part(x: Any, name: str) -> Fraction | float:
    """The real or the imaginary part, which is a method in Sage and absent in SymPy's rationals."""
    part = getattr(x, name, x if name == "real" else 0)
    return _exactly(part() if callable(part) else part)


@dataclass(frozen=True, eq=False)
class Gaussian:
    """An exact complex number whose parts are rational and whose imaginary part is not zero.

    It equals a `complex` with the same parts. For arithmetic, use `complex` or `to_sympy`.
    """

    real: int | Fraction
    imag: int | Fraction

    def __complex__(self) -> complex:
        return complex(self.real, self.imag)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Gaussian | complex):
            return NotImplemented
        return (self.real, self.imag) == (other.real, other.imag)

    def __hash__(self) -> int:
        # This is Python's formula for the hash of a `complex`, so equal numbers hash alike.
        size = 1 << sys.hash_info.width
        total = hash(self.real) + sys.hash_info.imag * hash(self.imag)
        return (total + size // 2) % size - size // 2

    def to_sympy(self) -> Any:
        """Converts the number to SymPy."""
        sympy = import_module("sympy")
        return sympy.Rational(self.real) + sympy.I * sympy.Rational(self.imag)

    _sympy_ = to_sympy


Exact = int | Fraction | Gaussian


def read_gaussian(text: str) -> Exact | None:
    """Reads a number such as `-5/2` or `1/2+3*I`. Returns None for any other text."""
    if (match := _GAUSSIAN.fullmatch(text)) is None:
        return None
    real, sign, size = match.groups()
    if sign is None:
        return read_rational(real)
    return Gaussian(read_rational(real or "0"), read_rational(sign + (size or "1")))


def read_exact(text: str) -> Exact:
    """Reads a number that is known to be a Gaussian rational."""
    if (number := read_gaussian(text)) is None:
        raise InputError(f"{text} is not a Gaussian rational")
    return number


@dataclass(frozen=True, repr=False)
class Ball:
    """An enclosure: the true number is within `rad` of `re + im*1j`.

    It converts with `float` and `complex`, and `x in ball` is decided exactly. As in python-flint,
    a comparison is true only if it holds for every point. For arithmetic, use `to_flint`.

    Attributes:
        re, im, rad: Decimals of any length.
        is_real: Whether the number is proved to be real, as a radius is.
    """

    re: Decimal
    im: Decimal
    rad: Decimal
    is_real: bool = False

    def __float__(self) -> float:
        if self.im:
            raise TypeError(f"{self} is not real: use complex()")
        return _to_float(self.re)

    def __complex__(self) -> complex:
        return complex(_to_float(self.re), _to_float(self.im))

    def __contains__(self, x: Exact | Decimal | complex) -> bool:
        real, imag = _part(x, "real"), _part(x, "imag")
        if self.is_real and imag:
            return False
        offset = real - Fraction(self.re), imag - Fraction(self.im)
        return self.rad.is_infinite() or sum(t * t for t in offset) <= Fraction(self.rad) ** 2

    def __lt__(self, other: "Ball | Fraction | float") -> bool:
        return _ends(self)[1] < _ends(other)[0]

    def __le__(self, other: "Ball | Fraction | float") -> bool:
        return _ends(self)[1] <= _ends(other)[0]

    def __gt__(self, other: "Ball | Fraction | float") -> bool:
        return _ends(self)[0] > _ends(other)[1]

    def __ge__(self, other: "Ball | Fraction | float") -> bool:
        return _ends(self)[0] >= _ends(other)[1]

    def __format__(self, spec: str) -> str:
        if not spec:
            return repr(self)
        sign = "-" if self.im < 0 else "+"
        return f"{self.re:{spec}}" + (f" {sign} {self.im.copy_abs():{spec}}j" if self.im else "")

    def __repr__(self) -> str:
        return f"[{self:g} +/- {self.rad:g}]"

    def _digits(self) -> int:
        """The number of significant digits, including trailing zeros that are not written."""
        written = max(len(part.as_tuple().digits) for part in (self.re, self.im))
        size = max(self.re.copy_abs(), self.im.copy_abs())
        certain = size.adjusted() - self.rad.adjusted() if size and self.rad else 0
        return max(written, certain, _LEAST_DIGITS)

    def _bits(self) -> int:
        return math.ceil((self._digits() + _GUARD_DIGITS) * math.log2(10))

    def _parts(self, real: Any) -> tuple[Any, Any, Any]:
        """Converts `re`, `im` and `rad` to the type `real`, whose constructor takes an integer."""

        def convert(x: Decimal) -> Any:
            if x.is_infinite():
                return real(math.inf)
            mantissa, exponent = _split(x)
            scale = real(10) ** abs(exponent)
            return real(mantissa) * scale if exponent >= 0 else real(mantissa) / scale

        return convert(self.re), convert(self.im), convert(self.rad)

    def to_mpmath(self) -> Any:
        """The midpoint as an `mpf` or `mpc`, with all its digits whatever the working precision."""
        mpmath = import_module("mpmath")
        with mpmath.workprec(self._bits()):
            real, imag, _ = self._parts(mpmath.mpf)
            return mpmath.mpc(real, imag) if imag else real

    def _mpmath_(self, _precision: int, _rounding: str) -> Any:
        return self.to_mpmath()

    def to_sympy(self) -> Any:
        """The midpoint in SymPy's floats, with all its digits."""
        sympy, value = import_module("sympy"), self.to_mpmath()
        real, imag = (sympy.Float(part, self._digits()) for part in (value.real, value.imag))
        return real + sympy.I * imag if self.im else real

    _sympy_ = to_sympy

    def to_flint(self) -> Any:
        """An `acb` of python-flint that contains this ball, or an `arb` if it `is_real`."""
        flint = import_module("flint")
        with flint.ctx.workprec(self._bits()):
            real, imag, rad = self._parts(flint.arb)
            error = flint.arb(0, rad)
            return real + error if self.is_real else flint.acb(real + error, imag + error)

    def to_sage(self) -> Any:
        """A complex ball of Sage that contains this ball, or a real one if it `is_real`."""
        reals = import_module("sage.rings.real_arb").RealBallField(self._bits())
        real, imag, rad = self._parts(reals)
        real, imag = real.add_error(rad), imag.add_error(rad)
        return real if self.is_real else reals.complex_field()(real, imag)


def _ends(x: Ball | Fraction | float) -> tuple[Fraction | float, Fraction | float]:
    """The lower and the upper end of a real ball."""
    if not isinstance(x, Ball):
        return _exactly(x), _exactly(x)
    if not x.is_real:
        raise TypeError("only a ball that is proved real can be compared: use its float()")
    return Fraction(x.re) - Fraction(x.rad), Fraction(x.re) + Fraction(x.rad)


def read_ball(fields: Json) -> Ball:
    """Reads a ball from `mid` and `rad`, or from `re`, `im` and `rad`."""
    if "mid" in fields:
        return Ball(Decimal(fields["mid"]), Decimal(0), Decimal(fields["rad"]), is_real=True)
    return Ball(Decimal(fields["re"]), Decimal(fields["im"]), Decimal(fields["rad"]))


@dataclass(frozen=True)
class Root:
    """An algebraic number, as a root of its minimal polynomial over the rationals.

    Attributes:
        polynomial: The coefficients, in increasing order of degree.
        radicals: The number in principal radicals, if a short expression was found.
        value: An enclosure, which identifies the root.
    """

    polynomial: tuple[int, ...]
    radicals: str | None
    value: Ball

    def __float__(self) -> float:
        return float(self.value)

    def __complex__(self) -> complex:
        return complex(self.value)

    def to_sympy(self) -> Any:
        """Converts the number to SymPy, in radicals if it has them and otherwise as a `CRootOf`."""
        sympy = import_module("sympy")
        if self.radicals is not None:
            return sympy.sympify(self.radicals)
        roots = sympy.Poly(self.polynomial[::-1], sympy.Symbol("x")).all_roots()
        value, digits = self.value.to_sympy(), self.value._digits() + _GUARD_DIGITS
        reach = 2 * sympy.Float(str(self.value.rad)) + abs(value) / 10 ** (digits - 1)
        near = [root for root in roots if abs(root.n(digits) - value) <= reach]
        if len(near) != 1:
            raise InputError("these digits do not tell the root from another: ask for more")
        return near[0]

    _sympy_ = to_sympy


def read_root(fields: Json, value: Json) -> Root:
    """Reads a root from its `polynomial` and `radicals`, and from the fields of its value."""
    return Root(
        tuple(map(read_integer, fields["polynomial"])), fields["radicals"], read_ball(value)
    )


@dataclass(frozen=True, repr=False)
class Algebraic:
    """An exact irrational term.

    Attributes:
        text: The term, written with a square root or as a polynomial in `name`.
        name, generator: The variable of that polynomial and its value, or None for a square root.
        value: An enclosure. The first terms of a recurrence have none.
    """

    text: str
    name: str | None = None
    generator: Root | None = None
    value: Ball | None = field(default=None, compare=False)

    def __repr__(self) -> str:
        return self.text

    def __float__(self) -> float:
        return float(self.value or self.to_sympy())

    def __complex__(self) -> complex:
        return complex(self.value or self.to_sympy())

    def to_sympy(self) -> Any:
        """Converts the number to SymPy."""
        sympy = import_module("sympy")
        names = {self.name: self.generator.to_sympy()} if self.generator else {}
        # Python's parser refuses a long decimal integer.
        text = re.sub(r"[0-9]+", lambda digits: hex(read_integer(digits[0])), self.text)
        return sympy.sympify(text, locals=names)

    _sympy_ = to_sympy


def read_algebraic(text: str, generator: Json | None, value: Ball | None = None) -> Algebraic:
    """Reads an irrational term from its text."""
    if generator is None:
        return Algebraic(text, value=value)
    return Algebraic(text, generator["name"], read_root(generator, generator), value)
