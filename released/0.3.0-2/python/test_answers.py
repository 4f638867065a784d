"""The answers, their numbers, and how they show."""

import json
import math
import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import flint
import mpmath
import pytest
import sympy as sp

import roc

CATALAN = "(1 - sqrt(1 - 4*x))/(2*x)"
SUPERTREES = "w^4 - 2*w^3 + (1+2*z)*w^2 - 2*z*w + 4*z^3"


def catalan(n):
    return math.comb(2 * n, n) // (n + 1)


def test_the_installed_command_gives_the_same_radii():
    command = Path(sys.executable).with_name("roc")
    output = subprocess.check_output([command, "radius", SUPERTREES, "--json"])
    theirs = [
        (own["label"], Decimal(own["radius"]["mid"])) for own in json.loads(output)["branches"]
    ]
    assert [(own.label, own.radius.re) for own in roc.Curve(SUPERTREES).branches()] == theirs
    assert (
        subprocess.run([command, "radius", "w^2 - ("], capture_output=True, check=False).returncode
        == 2
    )


def test_a_branch_knows_what_stops_it():
    branch = roc.Curve(SUPERTREES).branch("2*z^2")
    assert (branch.ring, branch.exact_radius, branch.certified) == (2, "1/4", True)
    assert [(complex(own), own.kind) for own in branch.limited_by] == [(0.25, "branch-point")]
    (point,) = roc.Curve(SUPERTREES).branch("2*z").exact_limits()
    assert point.polynomial == (-1, 4, 16) and sp.sympify(point) == (sp.sqrt(5) - 1) / 8
    assert not roc.Curve(SUPERTREES, method="paper").branches()[0].certified


def test_radii_are_ordered_only_where_that_is_certain():
    far, near, *_ = radii = [branch.radius for branch in roc.Curve(SUPERTREES).branches()]
    assert near < far < math.inf and 0.2 > near and min(radii) is near
    assert sp.Rational(1, 4) in far and far < sp.Rational(1, 3)
    assert not (far < 0.25 or far > 0.25 or far <= Fraction(1, 4) or far >= max(radii))


def test_exact_terms_of_any_length():
    branch = roc.Curve(CATALAN).branch()
    assert list(branch.series(50)) == [catalan(n) for n in range(50)]
    assert branch.coefficient(20_000) == catalan(20_000)
    series = roc.Curve("sqrt(x + I*x^2)").branch().series(5)
    half = Fraction(1, 2)
    assert series.terms() == {
        half: 1,
        1: 0,
        3 * half: roc.Gaussian(0, half),
        2: 0,
        5 * half: half**3,
    }
    assert list(roc.Curve("1/(1 - (2 - I)*x)").branch().series(3))[1:] == [
        roc.Gaussian(2, -1),
        roc.Gaussian(3, -4),
    ]


def test_irrational_terms():
    assert sp.sympify(roc.Curve("sqrt(2 + x)").branch().series(2, exact=True)[1]) == sp.sqrt(2) / 4
    branch = roc.Curve("w^3 - w = 1 + z").branch(1.32)
    exact = branch.series(3, exact=True)[2].to_sympy()
    assert Decimal(str(exact.n(60))) in branch.series(3, digits=40)[2]
    assert float(branch.recurrence().initial[1]) == pytest.approx(float(branch.series(2)[1]))


@pytest.mark.parametrize("digits", [60, 5000])
def test_a_ball_keeps_its_digits_in_other_libraries(digits):
    branch = roc.Curve("w^2 = 2 - z^2", digits=digits).branch(1.41)
    radius, value = branch.radius, branch(2j)
    converted = radius.to_mpmath(), radius.to_flint(), value.to_flint(), sp.sympify(radius)
    with mpmath.workdps(2 * digits), flint.ctx.workdps(2 * digits):
        limit = mpmath.mpf(10) ** (1 - digits)
        assert abs(converted[0] - mpmath.sqrt(2)) < limit
        assert abs(mpmath.mpmathify(value) - mpmath.sqrt(6)) < limit
        assert converted[1].contains(flint.arb(2).sqrt()) and converted[2].contains(
            flint.acb(6).sqrt()
        )
        assert converted[1].rad() < flint.arb(10) ** (1 - digits)
        assert abs(mpmath.mpf(converted[3]) - mpmath.sqrt(2)) < limit


def test_a_ball_converts_only_truly():
    branch = roc.Curve("sqrt(1 - x)").branch()
    above = branch(5, via=[1j])
    assert complex(above) == -2j and -2j in above and 2j not in above and above.inside is False
    assert branch(5, via="1+I") == branch(5, via=1 + 1j) == above
    with pytest.raises(TypeError):
        float(above)
    with pytest.raises(OverflowError):
        float(roc.Curve(CATALAN).branch().asymptotics().estimate(1000))
    with pytest.raises(roc.InputError, match="branch point"):
        branch(5)


def test_asymptotics_and_recurrence():
    branch = roc.Curve(CATALAN).branch()
    growth = branch.asymptotics(exact=True)
    assert growth.parts[0].formula == "1/sqrt(pi) * 4^n * n^(-3/2)" and 4 in growth.parts[0].growth
    assert catalan(300) in growth.estimate(300) and catalan(
        300
    ) * 1001 // 1000 not in growth.estimate(300)
    recurrence = branch.recurrence()
    assert (recurrence.coefficients, recurrence.initial) == (((-2, -4), (2, 1)), {0: 1})
    assert recurrence.check("(n+1)*a(n) = (4*n-2)*a(n-1)") and not recurrence.check(
        "a(n) = 4*a(n-1)"
    )


@pytest.mark.parametrize("problem", [CATALAN, "(2 + x)^(1/3)", "sqrt(3 + I*x)"])
def test_what_is_printed_for_sympy_runs_and_is_true(problem):
    branch, names = roc.Curve(problem).branch(), vars(sp).copy()
    exec(branch.recurrence().format("sympy"), names)  # noqa: S102
    x, a, n = names["x"], names["a"], names["n"]
    function = sp.sympify(problem)
    assert abs(names["equation"].lhs.subs(names["w"](x), function).doit().subs(x, 0.1).n()) < 1e-9
    terms = {a(k): function.series(x, 0, 5).coeff(x, k) for k in range(5)}
    assert sp.simplify(names["recurrence"].lhs.subs(n, 4).subs(terms)) == 0
    assert all(abs((terms[key] - value).n()) < 1e-12 for key, value in names["initial"].items())


def test_a_certificate_is_checked():
    roc.Curve(CATALAN).branch().certificate().save("proof.json")
    certificate = roc.Certificate.load("proof.json")
    assert certificate.verify()
    forged = json.loads(certificate.data)
    forged["data"]["branches"][0]["radius"] = {"lower": "0.3", "upper": "0.4"}
    assert not roc.Certificate(json.dumps(forged).encode()).verify()
    with pytest.raises(roc.InputError):
        roc.Certificate(b"{}").verify()


def test_points_and_monodromy():
    curve = roc.Curve("w^2 = z^3 - z")
    assert [complex(point) for point in curve.singularities()] == [-1, 1]
    monodromy = curve.monodromy()
    assert [own.genus for own in monodromy.components] == [1]
    assert [own.permutation for own in monodromy.loops] == [(1, 0)] * 4


@pytest.mark.filterwarnings("ignore::roc.Note")
def test_a_notebook_shows_tables_formulas_and_pictures():
    curve = roc.Curve("G.f.: 1/sqrt(1 - 4*x). - _<b>A</b>_, Jan 01 2020")
    table = ElementTree.fromstring(f"<div>{curve.branches()._repr_html_()}</div>")
    assert "0.25" in [cell.text for cell in table.iter("td")] and table.find(".//b") is None
    assert "<b>A</b>" in table.find("pre").text
    assert (
        curve.branch().series(3)._repr_latex_() == r"$\displaystyle 1 + 2 x + 6 x^{2} + O(x^{3})$"
    )
    assert r"\cdot 4^n \cdot n^{-1/2}" in curve.branch().asymptotics()._repr_latex_()
    for kind in ("plane", "polygon", "growth", "sums"):
        assert ElementTree.fromstring(curve.plot(kind)._repr_svg_()).tag.endswith("svg")


def test_everything_pickles():
    curve = roc.Curve(SUPERTREES)
    branch = curve.branch("2*z^2")
    answers = [
        curve,
        branch,
        curve.branches(),
        curve.singularities(),
        curve.monodromy(),
        curve.plot(),
    ]
    answers += [branch.series(), branch(0.1), branch.asymptotics(), branch.recurrence()]
    for answer in [*answers, branch.certificate(), branch.exact_limits()]:
        copy = pickle.loads(pickle.dumps(answer))
        assert type(copy) is type(answer) and repr(copy) == repr(answer)
    assert pickle.loads(pickle.dumps(branch)).coefficient(4) == 8


def test_no_other_library_is_needed():
    script = f"import roc, sys; roc.Curve({CATALAN!r}).branch().series(); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "roc" in modules and not {"sympy", "numpy", "mpmath", "flint"} & set(modules)


def test_an_exponential_generating_function_has_its_own_terms():
    branch = roc.Curve("1/sqrt(1 - 2*x)", egf=True).branch()
    assert branch.series(5).egf == {0: 1, 1: 1, 2: 3, 3: 15, 4: 105}
    assert 654729075 in branch.asymptotics().estimate(10, egf=True)
    plain = roc.Curve("1/sqrt(1 - 2*x)").branch()
    assert plain.series(5).egf == {}
    with pytest.raises(roc.InputError, match="exponential"):
        plain.asymptotics().estimate(10, egf=True)


def test_equal_answers_compare_equal():
    branch = roc.Curve("1/sqrt(1 - 2*I*x)").branch()
    assert branch.series(2)[1] == 1j and {1j: "found"}[branch.series(2)[1]] == "found"
    assert hash(roc.Gaussian(Fraction(-3, 8), -(2**60))) == hash(complex(-0.375, -(2**60)))
    assert branch.asymptotics() == branch.asymptotics() != branch.asymptotics(2)
    assert branch.recurrence() == branch.recurrence()
    assert roc.Curve("sqrt(x + x^2)").branch().coefficient(1.5) == Fraction(1, 2)


def test_a_series_goes_to_sympy():
    n = sp.Symbol("N")
    assert sp.sympify(roc.Curve(sp.sqrt(1 + n)).branch().series(4)) == sp.sqrt(1 + n).series(
        n, 0, 4
    )
    cubic = roc.Curve("w^3 - w = 1 + z").branch(1.32).series(2, exact=True).to_sympy()
    assert float(cubic.removeO().subs("z", 0)) == pytest.approx(1.324717957244746)
