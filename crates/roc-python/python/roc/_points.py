"""The singular points, and the monodromy around them."""

from dataclasses import dataclass, field

from ._display import View
from ._numbers import Ball, Exact, Json, read_ball, read_exact
from ._setting import Setting


@dataclass(frozen=True)
class SingularPoint:
    """A root of the resultant. It can be used as a centre for the curve that it belongs to.

    Attributes:
        value: Its position in the z plane, even when the centre is infinity.
        number, ring: Its index among the points and the rank of its distance, both counted from 1.
        distance: Its distance from the centre, in the local variable.
        order: Its multiplicity as a root of the resultant.
        infinite_sheets: The number of sheets that tend to infinity there.
        name: The text that selects it as a centre, if there is one.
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
    """All singular points other than the centre, in order of their distance from it.

    The list is proved to be complete.

    Attributes:
        certified: Whether the rings are proved too.
        centre_order: The order of the resultant at the centre, which is 0 at a regular point.
    """

    certified: bool
    centre_order: int
    _view: View

    def __repr__(self) -> str:
        return self._view.short_text() if self else "no singular points"

    def _repr_html_(self) -> str | None:
        return self._view.html() if self else None


def read_singularities(setting: Setting, answer: Json) -> Singularities:
    """Reads the singular points from an answer."""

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
    """An anticlockwise loop around `point`, or around infinity if that is None.

    Continuation along it takes sheet k to sheet `permutation[k]`.
    """

    point: Ball | None
    permutation: tuple[int, ...]


@dataclass(frozen=True)
class Monodromy:
    """The permutations of the sheets. Sheets are numbered from 0, as in SymPy's `Permutation`.

    Attributes:
        base_point: The point at which every loop starts and ends.
        sheets: The values at the base point, sorted by real part and then by imaginary part.
        loops: The loops with a non-trivial permutation. Their product in order is the identity.
        certified: Whether all of this is proved.
    """

    components: tuple[Component, ...]
    base_point: Exact
    sheets: tuple[Ball, ...]
    loops: tuple[Loop, ...]
    certified: bool


def read_monodromy(answer: Json) -> Monodromy:
    """Reads the monodromy from an answer."""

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
