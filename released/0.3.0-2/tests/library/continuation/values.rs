//! Values along paths, and the monodromy, against closed forms.

use continuation::mpcore::{Ball, Result, parse_number};
use continuation::*;

fn number(text: &str) -> Ball {
    Ball::exact(&parse_number(text).unwrap(), 4000)
}

/// The value of the branch that starts with this text.
fn value(curve: &str, centre: &Centre, starts: &str, turns: i64, path: &[&str]) -> Result<Value> {
    let curve = curve.parse()?;
    let budget = Budget::default();
    let set = singularities::locate(&curve, centre, &budget)?;
    let basis = newton_polygon::expand(&curve, centre, &budget)?;
    let index =
        basis.branches().iter().position(|branch| branch.leading_term("x", 3) == starts).unwrap();
    evaluate(
        &set,
        &basis,
        index,
        turns,
        &path.iter().map(|z| parse_number(z).unwrap()).collect::<Vec<_>>(),
        1000,
        &budget,
    )
}

fn assert_encloses(value: Result<Value>, expected: &Ball) {
    let value = value.unwrap();
    assert!(
        value.proved && value.value.overlaps(expected) && value.value.accuracy() > 3330,
        "{} is not {expected}",
        value.value
    );
}

#[test]
fn catalan_is_enclosed_to_1000_digits_on_both_sides_of_its_cut() {
    let at = |path: &[&str]| value("z*w^2 - w + 1", &Centre::default(), "1", 0, path);
    let closed = |z: &str, root: Ball| &(&number("1") - &root) / &number(z).shift(1);
    assert_encloses(at(&["1/5"]), &closed("1/5", number("1/5").root(2)));
    assert_encloses(at(&["-3"]), &closed("-3", number("13").root(2)));
    assert_encloses(at(&["1+I", "2"]), &closed("2", -&number("-7").root(2)));
    assert_encloses(at(&["1-I", "2"]), &closed("2", number("-7").root(2)));
    assert_encloses(at(&["2+I/10^50"]), &closed("2+I/10^50", number("-7-4*I/10^50").root(2)));
    assert_encloses(at(&["2-I/10^50"]), &closed("2-I/10^50", number("-7+4*I/10^50").root(2)));
    assert_encloses(at(&["1/4"]), &number("2"));
    assert_encloses(at(&["0"]), &number("1"));
    assert!(at(&["2"]).unwrap_err().to_string().contains("branch point 0.25"));
    // Once around the branch point, the centre is a pole.
    assert!(at(&["1+I", "1-I", "0"]).unwrap_err().to_string().contains("pole"));
}

#[test]
fn sheets_nodes_poles_and_infinity() {
    let origin = Centre::default();
    assert_encloses(value("w^3 - z", &origin, "x^(1/3)", 0, &["-8"]), &number("-8").root(3));
    assert_encloses(value("w^3 - z", &origin, "x^(1/3)", 1, &["-8"]), &number("-2"));
    assert_encloses(value("w^2 = (1-2*z)^2*(1-z)", &origin, "1", 0, &["3/4"]), &number("-1/4"));
    assert_eq!(value("(1-z)*w = 1", &origin, "1", 0, &["3"]).unwrap().passed.len(), 1);
    assert_encloses(
        value("w^2 = z^2 - 1", &Centre::Infinity, "x^(-1)", 0, &["2*I", "-2"]),
        &-&number("3").root(2),
    );
}

#[test]
fn an_irrational_centre_is_left_on_the_stated_side() {
    let curve = "w^2 - z^2 + 2";
    let budget = Budget::default();
    let set = singularities::locate(&curve.parse().unwrap(), &Centre::default(), &budget).unwrap();
    let [left, right] = [0, 1].map(|index| set.as_centre(index, &budget).unwrap());
    assert_encloses(value(curve, &left, "1.68*I*x^(1/2)", 0, &["-5"]), &-&number("23").root(2));
    assert!(
        value(curve, &right, "1.68*x^(1/2)", 0, &["-5"])
            .unwrap_err()
            .to_string()
            .contains("branch point -1.414")
    );
}

#[test]
fn components_and_genera_are_the_classical_ones() {
    let cases: [(&str, &[(usize, usize)]); 7] = [
        ("w^5 + z^5 - 1", &[(5, 6)]),
        ("w^2 - z^7 + z + 1", &[(2, 3)]),
        ("w^2 - z^2*(z + 1)", &[(2, 0)]),
        ("w^4 - 2*(z^3 - 1)^2", &[(2, 1), (2, 1)]),
        ("w^2 - 3", &[(1, 0), (1, 0)]),
        ("(w - z)*(w^3 + z^3 + 7)", &[(1, 0), (3, 1)]),
        ("w^2 - z*(z^2 - 10^-72)*(z - 1)*((z - 1)^2 - 10^-72)", &[(2, 2)]),
    ];
    for (curve, expected) in cases {
        let set =
            singularities::locate(&curve.parse().unwrap(), &Centre::default(), &Budget::default())
                .unwrap();
        let mut found: Vec<_> = monodromy(&set, 10, &Budget::default())
            .unwrap()
            .components
            .iter()
            .map(|each| (each.sheets.len(), each.genus))
            .collect();
        found.sort_unstable();
        assert_eq!(found, expected, "{curve}");
    }
}
