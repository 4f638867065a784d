use super::Notation::{self, Latex, Maple, Mathematica, Sage, Sympy, Text};
use mpcore::print::{Expr, Writer, rational};
use mpcore::{Ball, Gaussian, Poly, Radicals};

fn assert_written(tree: &Expr, expected: &[(Notation, &str)]) {
    for &(notation, text) in expected {
        assert_eq!(notation.write(tree), text, "{notation:?}");
    }
}

#[test]
fn a_polynomial_with_gaussian_coefficients() {
    let coefficients = [Gaussian::new(1, -1), Gaussian::real(-1), Gaussian::new(0, (3, 2))];
    assert_written(
        &Poly::from_iter(coefficients).expression(&Expr::name("lambda")),
        &[
            (Text, "3/2*I*lambda^2 - lambda + (1-I)"),
            (Sage, "3/2*I*lamda^2 - lamda + (1-I)"),
            (Sympy, "Rational(3, 2)*I*lamda**2 - lamda + (1-I)"),
            (Latex, r"\frac{3}{2} i \lambda^{2} - \lambda + (1-i)"),
        ],
    );
}

#[test]
fn a_square_root_times_a_fractional_power() {
    let root = Radicals::root(&(27, 4).into(), 2).expression();
    assert_written(
        &root.times(Expr::name("x_1").pow(rational(&(-1, 2).into()))),
        &[
            (Maple, "3*sqrt(3)/2*x_1^(-1/2)"),
            (Mathematica, "3*Sqrt[3]/2*x1^(-1/2)"),
            (Sympy, "3*sqrt(3)/2*x_1**(-Rational(1, 2))"),
            (Latex, r"3 \sqrt{3}/2 x_{1}^{-1/2}"),
        ],
    );
}

#[test]
fn every_part_of_a_rounded_number_has_a_point_or_an_exponent() {
    let x = Gaussian::new((1, 100_000_000), -1);
    assert_written(
        &Ball::exact(&x, 64).decimal(3).expression(true),
        &[
            (Maple, "1e-8 - 1.0*I"),
            (Mathematica, "1.*^-8 - 1.0*I"),
            (Sympy, "Float('1e-8') - Float('1.0')*I"),
            (Latex, r"1 \times 10^{-8} - 1.0 i"),
        ],
    );
}

#[test]
fn a_name_is_never_rewritten_as_a_number_or_as_the_imaginary_unit() {
    let tree = Expr::Unit.times(Expr::name("Ie2"));
    assert_written(&tree, &[(Latex, "i Ie2"), (Sympy, "I*Ie2"), (Mathematica, "I*Ie2")]);
}

#[test]
fn only_python_gets_a_long_sum_as_a_list() {
    let sum = |length: i64| Expr::sum((1..=length).map(|k| Expr::from(k).with_sign(k == 2)));
    assert!(Sympy.write(&sum(200)).starts_with("1 - 2 + 3"));
    for (notation, start, end) in [
        (Sympy, "Add(1, - 2, 3", ", 201)"),
        (Sage, "sum([1, - 2, 3", ", 201])"),
        (Maple, "1 - 2 + 3", " + 201"),
    ] {
        let text = notation.write(&sum(201));
        assert!(text.starts_with(start) && text.ends_with(end), "{text}");
    }
}
