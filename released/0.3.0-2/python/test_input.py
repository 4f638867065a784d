"""Each kind of object becomes the curve that it means, or is refused."""

import math
import random
from fractions import Fraction
from pathlib import Path

import flint
import numpy as np
import pytest
import sympy as sp

import roc

x, y, z, w, t = sp.symbols("x y z w t")
pytestmark = pytest.mark.filterwarnings("ignore::roc.Note")


def radii(curve, **options):
    return sorted(float(branch.radius) for branch in curve.branches(**options))


def test_sympy_objects():
    a = sp.Function("A")
    assert radii(roc.Curve(z * w**2 - w + 1)) == [0.25, 0.25]
    assert radii(roc.Curve(sp.Poly(z * w**2 - w + 1))) == [0.25, 0.25]
    assert radii(roc.Curve(sp.Eq(a(x), 1 + x * a(x) ** 2))) == [0.25, 0.25]
    assert radii(roc.Curve(1 / (sp.S.Half - sp.sqrt(1 - 4 * x)))) == [3 / 16]
    assert radii(roc.Curve(1 + x)) == [math.inf]
    assert radii(roc.Curve(sp.Matrix([[0, t], [t, 1]]))) == [0.5, 0.5]
    b, c = sp.symbols("B C")
    assert radii(roc.Curve([sp.Eq(b, 1 + x * c), sp.Eq(c, b**2)])) == [0.25, 0.25]
    curve = roc.Curve(sp.Symbol("λ") ** 2 - 1 + t * sp.Symbol(r"\epsilon"), parameters={t: 4})
    assert (curve.variables, radii(curve)) == (("epsilon", "lambda"), [0.25, 0.25])


def test_random_sympy_formulas_keep_their_value():
    draw = random.Random(1)

    def formula(depth):
        if depth == 0:
            return sp.Rational(draw.randint(-9, 9), draw.randint(1, 4)) * x ** draw.randint(1, 2)
        a, b = formula(depth - 1), formula(0)
        power = sp.Rational(draw.choice([-3, -1, 1, 2]), draw.choice([1, 2]))
        return draw.choice([a - b, a * (b - sp.I), (1 + a) ** power - 1, -a / (2 + b)])

    for _ in range(25):
        own, point = x + formula(3), sp.Rational(1, 1000)
        value = roc.Curve(own + x**5).branch()(point)
        assert complex(value) == pytest.approx(complex((own + x**5).subs(x, point)), rel=1e-12)


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (w**2 - sp.E * z, "E is not made of"),
        (w**2 - sp.sin(z), "sin"),
        (w**2 - sp.Symbol("i") * z, "`i` would not be read"),
        (w**2 - sp.Symbol("I") * z, "`I` would not be read"),
        (sp.Symbol("xy") - x**2 - 1, "`xy`"),
        (w - sp.Symbol("a+b"), "needs a name"),
        (w**2 - z - sp.Symbol("z", positive=True), "two different symbols"),
        (sp.Poly(w**2 - z, modulus=5), "GF"),
        (sp.Lt(w, z), "not made of"),
        (None, "None is not"),
        ([[0, math.nan], ["z", 1]], "finite"),
        ("w^2 - (z", "bracket|\\("),
        ("w^2 - a*z", "`parameters`"),
    ],
)
def test_what_would_be_misread_is_refused(problem, cause):
    with pytest.raises(roc.InputError, match=cause):
        roc.Curve(problem)


def test_pencils():
    h0, v = np.diag([0.0, 1.0]), np.array([[0, 0.1], [0.1, 0]])
    Path("v.csv").write_text("0;0,1\n0,1;0\n")
    exact = [[0, Fraction(1, 10)], [Fraction(1, 10), 0]]
    pencils = [
        (h0, v),
        ((h0, v),),
        (np.array([h0, v]),),
        (h0, v.astype(np.float32), np.eye(2)),
        (h0, Path("v.csv")),
        (h0.tolist(), exact),
        (sp.diag(0, 1), v, sp.eye(2)),
    ]
    for pencil in pencils:
        assert [own.exact_radius for own in roc.Curve(*pencil).branches()] == ["5", "5"]
    assert radii(roc.Curve(h0, 1j * v)) == [5, 5]
    for bad, cause in [
        (np.eye(3), "rows"),
        (np.ma.masked_less(v, 0.05), "masked"),
        ("v", "matrix"),
    ]:
        with pytest.raises(roc.InputError, match=cause):
            roc.Curve(h0, bad)


def test_files_and_flint():
    Path("curve.txt").write_bytes("# café\nw^2 = 1 - 3*z\n".encode("cp1252"))
    assert roc.Curve(Path("curve.txt")).branch(1).exact_radius == "1/3"
    fz, fw = flint.fmpq_mpoly_ctx.get(("z", "w")).gens()
    assert radii(roc.Curve(fw**2 - 1 + fz / 3)) == [3, 3]


def test_long_integers_go_in():
    assert roc.Curve(w - 10**5000 * z).branch().coefficient(1) == 10**5000


def test_centres_and_choices():
    curve = roc.Curve("w^3 - w + z")
    assert [own.cycle for own in curve.branches(at=math.inf)] == [3]
    assert curve.branches(at=sp.oo) == curve.branches(at="inf")
    for at in (curve.singularities()[0], 2 * sp.sqrt(3) / 9):
        assert [own.cycle for own in curve.branches(at)] == [1, 2]
    choices = ["w1.2", 0, z + z**3, [0, 1, 0, 1]]
    assert {curve.branch(own).label for own in choices} == {curve.branch(near=0.2).label}
    with pytest.raises(roc.InputError, match="3 branches"):
        curve.branch()


@pytest.mark.filterwarnings("default::roc.Note")
def test_what_is_skipped_or_rounded_is_a_warning():
    curve = roc.Curve("G.f.: 1/(1 - x). - _A. Name_, Jan 01 2020")
    with pytest.warns(roc.Note, match="skipped") as caught:
        assert curve.branches() == curve.branches()
    assert [own.filename for own in caught] == [__file__] and len(curve.notes) == 1
    with pytest.warns(roc.Note, match="shortest decimals"):
        assert roc.Curve(w**2 - 1 + 0.1 * z).branch(1).exact_radius == "10"


def test_a_point_is_a_centre_of_its_own_curve_alone():
    curve = roc.Curve("w^2 = z - a", parameters={"a": 7})
    limit = curve.branches()[0]
    for point in (curve.singularities()[0], limit.limited_by[0], limit.exact_limits()[0]):
        assert [branch.cycle for branch in curve.branches(point)] == [2]
    for point in (curve.singularities()[0], limit.limited_by[0]):
        with pytest.raises(roc.InputError, match="another curve"):
            roc.Curve("w^2 = z - a", parameters={"a": 100}).branches(point)


def test_sympy_roots_of_unity():
    for number in (sp.exp(2 * sp.I * sp.pi / 3), sp.exp(-sp.I * sp.pi / 5), sp.cos(sp.pi / 7)):
        series = roc.Curve(1 + number * x).branch().series(2)
        assert complex(series[1]) == pytest.approx(complex(number))


def test_degenerate_levels_get_a_note():
    assert "3 roots make 2" in str(roc.Curve(np.diag([0, 0, 1]), np.diag([1, 1, 2])).notes)


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda: roc.Curve("p^2 - q", variables={"p", "q"}), "order"),
        (lambda: roc.Curve([1, 1, 2, 5]), "first terms"),
        (lambda: roc.Curve("w^2 - a*z", parameters={"a": [1, 2]}), "one number"),
        (lambda: roc.Curve("sqrt(1 - x)").branch()(np.array([0.1, 0.2])), "one number"),
    ],
)
def test_collections_in_the_wrong_place(ask, cause):
    with pytest.raises(roc.InputError, match=cause):
        ask()
