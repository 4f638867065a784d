"""One branch of a curve, and what can be computed about it."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, Literal, SupportsIndex

from ._asymptotics import Asymptotics
from ._display import View
from ._errors import InputError, Undecided
from ._files import Certificate
from ._numbers import Ball, Json, Root, read_ball, read_root
from ._recurrence import Recurrence
from ._series import Coefficient, Series, read_coefficient
from ._setting import Setting, whole
from ._spelling import Speller

_MAX_TERMS = 1_000_000
_MAX_ORDER = 200


@dataclass(frozen=True)
class LimitingPoint:
    """A singular point that limits a branch. If it has a `name`, it can be used as a centre.

    Attributes:
        value: Its position in the z plane, even when the centre is infinity.
        kind: The kind of singularity that the branch has there.
        number: Its index among the singular points, from 1, or None if the local method found it.
    """

    value: Ball
    kind: Literal["branch-point", "pole"]
    number: int | None
    _setting: Setting = field(repr=False, compare=False)

    @property
    def name(self) -> str | None:
        """The text that selects it as a centre, if it has a number and the centre is 0."""
        return f"s{self.number}" if self.number and self._setting.at == "0" else None

    def __complex__(self) -> complex:
        return complex(self.value)


@dataclass(frozen=True, repr=False)
class Value(Ball):
    """The value of a branch.

    Attributes:
        certified: Whether the enclosure is proved.
        inside: Whether the point is in the disc of convergence, or None if it may be on
            the circle.
    """

    certified: bool = field(default=False, compare=False)
    inside: bool | None = field(default=None, compare=False)

    def __repr__(self) -> str:
        return super().__repr__() + ("" if self.certified else "  (not proved)")


class Branch:
    """One Puiseux series of a curve at one centre, from `Curve.branches` or `Curve.branch`.

    Attributes:
        label: Its name. For example, `w3.2` is the second of the branches that have three sheets.
        cycle: The number of its sheets, which is its ramification index.
    """

    def __init__(self, setting: Setting, fields: Json, has_radius: bool) -> None:
        self._setting = setting
        self._radius = fields if has_radius else None
        self._view: View | None = None
        self.label: str = fields["label"]
        self.cycle: int = fields["cycle"]

    def _settled(self) -> Json:
        if self._radius is None:
            answer = self._setting.ask("radius", exact=False)
            self._radius = read_branches(self._setting, answer)[0]._radius
            self._view = View.of(answer)
        return self._radius or {}

    @property
    def radius(self) -> Ball | float:
        """The radius of convergence in the local variable: a `Ball`, or `math.inf`."""
        radius = self._settled()["radius"]
        return math.inf if radius == "inf" else read_ball(radius)

    @property
    def exact_radius(self) -> str | None:
        """The radius as text, such as `3 - 2*sqrt(2)`, if it was found rational or quadratic."""
        exact: str | None = self._settled()["exact"]
        return exact

    @property
    def ring(self) -> int | None:
        """The rank of the radius among the distances of the singular points, from 1, if known."""
        ring: int | None = self._settled()["ring"]
        return ring

    @property
    def limited_by(self) -> tuple[LimitingPoint, ...]:
        """The singular points that determine the radius."""
        points = self._settled()["limited_by"]
        return tuple(
            LimitingPoint(read_ball(own), own["kind"], own["number"], self._setting)
            for own in points
        )

    @property
    def certified(self) -> bool:
        """Whether the radius, its ring and the limiting points are all proved."""
        return bool(self._settled()["certified"])

    @property
    def radius_certified(self) -> bool:
        """Whether the radius is proved."""
        return bool(self._settled()["radius_certified"])

    def exact_limits(self) -> tuple[Root, ...]:
        """The points of `limited_by`, each with its minimal polynomial."""
        (own,) = read_branches(self._setting, self._setting.ask("radius", exact=True))
        return tuple(read_root(point, point) for point in own._settled()["limited_by"])

    def series(
        self,
        n: SupportsIndex = 10,
        *,
        exact: bool | None = None,
        digits: SupportsIndex | None = None,
    ) -> Series:
        """The first `n` coefficients, starting at the leading one. Exponents increase by 1/cycle.

        By default they are exact if they are Gaussian rationals and can be computed within seconds.
        `exact=True` always gives exact coefficients, including irrational ones, and `exact=False`
        gives balls.
        """
        return Series(self._setting.with_digits(digits), whole("n", n, 1, _MAX_TERMS), _flag(exact))

    def coefficient(
        self, exponent: Any, *, exact: bool | None = None, digits: SupportsIndex | None = None
    ) -> Coefficient:
        """The coefficient for one exponent, such as `10**6` or `Fraction(7, 2)`."""
        only = Speller().scalar(exponent)
        if not re.fullmatch(r"-?[0-9]+([/.][0-9]+)?", only):
            raise InputError("an exponent must be an integer or a fraction")
        setting = self._setting.with_digits(digits)
        (own,) = setting.ask("series", terms=1, only=only, exact=_flag(exact))["branches"]
        return read_coefficient(own["terms"][0], own.get("generator"))

    def __call__(
        self,
        z: Any,
        *,
        via: Any = (),
        sheet: SupportsIndex = 0,
        digits: SupportsIndex | None = None,
    ) -> Value:
        """The value at `z`, inside the disc of convergence or beyond it.

        The branch is continued along straight segments from the centre through `via`, which is one
        point or several. The path starts with the principal root of the local variable, times
        exp(2*pi*I*sheet/cycle). The points must have rational real and imaginary parts. A float is
        read as the decimal that it prints as.
        """
        is_one = isinstance(via, str) or not isinstance(via, Iterable)
        to, *corners = map(Speller().scalar, [z, via] if is_one else [z, *via])
        question = {"to": to, "via": corners, "sheet": whole("sheet", sheet, -(2**31), 2**31 - 1)}
        (own,) = self._setting.with_digits(digits).ask("value", **question)["branches"]
        return Value(
            **vars(read_ball(own["value"])), certified=own["certified"], inside=own["inside"]
        )

    def asymptotics(
        self, order: SupportsIndex = 3, *, exact: bool = False, digits: SupportsIndex | None = None
    ) -> Asymptotics:
        """The asymptotic expansion of the coefficients.

        It has every term that is larger than `n**-order` times the leading one.
        `exact=True` adds the leading terms in closed form.
        """
        setting = self._setting.with_digits(digits)
        return Asymptotics(setting, whole("order", order, 1, _MAX_ORDER), bool(exact))

    def recurrence(self) -> Recurrence:
        """The differential equation of least order, and the recurrence of the coefficients."""
        return Recurrence(self._setting)

    def certificate(self) -> Certificate:
        """The proof of the radius, as a file that anyone can check."""
        answer = self._setting.ask("certificate")
        read_branches(self._setting, answer)
        return Certificate(answer["shown"]["file"].encode())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Branch) and self._setting == other._setting

    def __hash__(self) -> int:
        return hash(self._setting)

    def __repr__(self) -> str:
        if self._radius is None:
            return f"<Branch {self.label} at {self._setting.at}>"
        status = "proved" if self.radius_certified else "not proved"
        return f"<Branch {self.label} at {self._setting.at}: radius {self.radius:g}, {status}>"

    def _repr_html_(self) -> str | None:
        return self._view.html() if self._view else None


def _flag(value: bool | None) -> bool | None:
    return None if value is None else bool(value)


class Branches(tuple[Branch, ...]):
    """The branches of a curve at one centre. They are displayed as a table of their radii."""

    _view: View

    def __repr__(self) -> str:
        return self._view.short_text()

    def _repr_html_(self) -> str:
        return self._view.html()


def read_branches(setting: Setting, answer: Json) -> Branches:
    """Reads the branches from an answer that has their radii.

    Raises:
        Undecided: Part of the answer could not be decided.
    """
    branches = Branches(
        Branch(replace(setting, branch=setting.branch or own["label"]), own, has_radius=True)
        for own in answer["branches"]
        if own["radius"] is not None
    )
    if "undecided" in answer:
        rest = (own for own in answer["branches"] if own["radius"] is None)
        bounds = {own["label"]: Decimal(own["lower_bound"]) for own in rest}
        bound = Decimal(answer["lower_bound"]) if "lower_bound" in answer else None
        raise Undecided(answer["undecided"], tuple(branches), bounds, bound)
    branches._view = View.of(answer)
    return branches
