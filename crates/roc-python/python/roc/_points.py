"""The singular points, and the monodromy around them."""

from dataclasses import dataclass, field

from ._display import View
from ._numbers import Ball, Exact, Json, read_ball, read_exact
from ._setting import Setting


@dataclass(frozen=True)
class SingularPoint:
    """A root of the resultant. It can be given as a centre of its own curve.

    Attributes:
        value: Where it is, also when the centre is infinity.
        number, ring: Its place, and that of its distance among the distances, both from 1.
        distance: Its distance from the centre, in the local variable.
        order: The order of the resultant there.
        infinite_sheets: How many sheets go to infinity there.
        name: The text that selects it as a centre, if one does.
    """

    value: Ball
    number: int
    ring: int
    distance: Ball
    order: int
    infinite_sheets: int
    name: str | None
    _setting: Setting = field(repr=False, compare=False)

    def __complex__(self) -> complex:
        return complex(self.value)


class Singularities(tuple[SingularPoint, ...]):
    """All singular points but the centre, by their distance from it. That none is missing is proved.

    Attributes:
        certified: Whether the rings are proved too.
        centre_order: The order of the resultant at the centre; 0 if that is not singular.
    """

    certified: bool
    centre_order: int
    _view: View

    def __repr__(self) -> str:
        return self._view.short_text() if self else "no singular points"

    def _repr_html_(self) -> str | None:
        return self._view.html() if self else None


def read_singularities(setting: Setting, answer: Json) -> Singularities:
    """The points of an answer."""

    def point(own: Json) -> SingularPoint:
        name = own.get("at", f"s{own['number']}" if answer["centre"] == "0" else None)
        place = own["number"], own["ring"], read_ball(own["distance"])
        kind = own["order"], own["infinite_sheets"]
        return SingularPoint(read_ball(own), *place, *kind, name, setting)

    points = Singularities(map(point, answer["points"]))
    points.certified, points.centre_order = answer["certified"], answer["centre_order"]
    points._view = View.of(answer)
    return points


@dataclass(frozen=True)
class Component:
    """An irreducible component over the complex numbers, with its sheets."""

    degree: int
    genus: int
    sheets: tuple[int, ...]


@dataclass(frozen=True)
class Loop:
    """Anticlockwise around `point`, or infinity for None, sheet k becomes `permutation[k]`."""

    point: Ball | None
    permutation: tuple[int, ...]


@dataclass(frozen=True)
class Monodromy:
    """The permutations of the sheets. Sheets count from 0, as in SymPy's `Permutation`.

    Attributes:
        base_point: Where every loop starts and ends.
        sheets: The values there, by real part and then by imaginary part.
        loops: Those that move a sheet. One after the other, they move none.
        certified: Whether all of this is proved.
    """

    components: tuple[Component, ...]
    base_point: Exact
    sheets: tuple[Ball, ...]
    loops: tuple[Loop, ...]
    certified: bool


def read_monodromy(answer: Json) -> Monodromy:
    """The monodromy of an answer."""

    def from_zero(sheets: list[int]) -> tuple[int, ...]:
        return tuple(sheet - 1 for sheet in sheets)

    def loop(own: Json) -> Loop:
        point = None if own["point"] == "inf" else read_ball(own["point"])
        return Loop(point, from_zero(own["permutation"]))

    components = answer["components"]
    return Monodromy(
        tuple(
            Component(own["degree"], own["genus"], from_zero(own["sheets"])) for own in components
        ),
        read_exact(answer["base_point"]),
        tuple(map(read_ball, answer["sheets"])),
        tuple(map(loop, answer["permutations"])),
        answer["certified"],
    )
