//! Points, poles, neighbours, rings and exact distances.

use mpcore::{Ball, Budget, Centre, Mag, parse_number};
use singularities::{SingularSet, locate};

fn set(curve: &str, at: &str) -> SingularSet {
    locate(&curve.parse().unwrap(), &Centre::Point(parse_number(at).unwrap()), &Budget::default())
        .unwrap()
}

/// The number of points in each ring. Asserts that all the ties are proved.
fn rings(curve: &str, at: &str) -> Vec<usize> {
    let set = set(curve, at);
    assert!(set.rings().iter().all(|ring| ring.agree_to_digits.is_none()), "{curve}");
    set.rings().iter().map(|ring| ring.points.len()).collect()
}

#[test]
fn the_second_test_case_has_116_points_inside_ring_61() {
    let set =
        set("(z^30+z^32)+(z^14+z^20)*w^5+(z^5+z^9)*w^9+(z+z^3)*w^12+6*w^14+(2+z^2)*w^15", "0");
    assert_eq!((set.points().len(), set.rings()[60].points.clone()), (178, 116..118));
    assert_eq!(set.rings()[0].distance.decimal(8).to_string(), "0.16681677");
}

#[test]
fn poles_are_counted_and_neighbours_found() {
    let set = set("(z-1)*(z-3)*w^3 + (z-1)*w^2 + 1", "0");
    let at = |z: i64| {
        set.points().iter().find(|point| point.disc.overlaps(&Ball::integer(z, 53))).unwrap()
    };
    assert_eq!([1, 3].map(|z| set.factors()[at(z).factor].infinite_sheets), [3, 1]);
    for point in set.points() {
        let neighbour =
            point.nearest.map_or(Ball::zero(53), |other| set.points()[other].disc.clone());
        assert!(
            point.room <= (&point.disc - &neighbour).lower()
                && (&point.disc - &neighbour).upper() < point.room * Mag::new(1.001)
        );
        assert!(
            set.points()
                .iter()
                .filter(|other| other.disc != point.disc)
                .all(|other| (&other.disc - &point.disc).lower() >= point.room)
        );
    }
}

#[test]
fn ties_are_proved_by_symmetry_by_exact_squares_and_by_liouville() {
    assert_eq!(rings("w^3 - w + z^7", "0"), [14]);
    assert_eq!(rings("w^2 - (z^5 - 2)*(z - 5)", "0"), [5, 1]);
    assert_eq!(rings("w^2 - z^2 + 2", "I/3"), [2]);
    assert_eq!(rings("w^2 - (z - 1)*(5*z^2 - 6*z + 5)*(z^2 + z + 1)*(z^17 - z - 1000)", "0")[0], 5);
    assert_eq!(rings("w^2 - (z^3 - 2)*(z^6 + 4)", "0"), [9]);
}

#[test]
fn nearly_equal_distances_are_two_rings() {
    assert_eq!(rings("w^2 - (1 - z)*(1 + 10^-40 + z)", "0"), [1, 1]);
    assert_eq!(rings("w^2 - (z^2 - 2)*(z^2 + 2 + 10^-700)", "0"), [2, 2]);
    // The symmetry x -> -x about 1/3 holds for one of two points that rounding the centre would
    // confuse.
    assert_eq!(rings("w^2 = (z-2/3)*(z-2/3-10^-60)*(z+10^-60)", "1/3"), [1, 2]);
}

#[test]
fn exact_distances_are_shown_only_where_they_hold() {
    let exact = |polynomial: &str| {
        set(&format!("w^2 = {polynomial}"), "0")
            .exact_distance(0, &Budget::default())
            .unwrap()
            .map(|surd| surd.to_string())
    };
    for (polynomial, distance) in [
        ("1 - 4*z", "1/4"),
        ("108*z^2 + 1", "sqrt(3)/18"),
        ("(z^2 + z - 1)*(z^9 - 77)", "sqrt(5)/2 - 1/2"),
        ("z^4 + 3*z^2 + 1", "sqrt(5)/2 - 1/2"),
        ("z^2 - z + 7", "sqrt(7)"),
    ] {
        assert_eq!(exact(polynomial).as_deref(), Some(distance));
    }
    assert_eq!(exact("z^3 - 2"), None);
    assert_eq!(exact("(4*z - 1)*(z^14 - 3) + 10^-200"), None);
}

#[test]
fn an_irrational_centre_is_left_out_of_its_own_set() {
    let (origin, budget) = (set("w^2 = (z^2 - 2)*(z^2 + 1)", "0"), Budget::default());
    let moved = locate(origin.curve(), &origin.as_centre(3, &budget).unwrap(), &budget).unwrap();
    assert_eq!((moved.centre_order(), moved.points().len()), (1, 3));
    assert_eq!(
        format!("{:.30}", moved.measure(0, 110, &budget).unwrap().1),
        "1.73205080756887729352744634151"
    );
    assert_eq!((moved.rings()[0].points.len(), moved.rings()[0].agree_to_digits), (2, None));
    let mirrored = set("w^2 = (z^2 - 2)*(z^2 + 3)", "0");
    let moved =
        locate(mirrored.curve(), &mirrored.as_centre(3, &budget).unwrap(), &budget).unwrap();
    assert_eq!((moved.rings()[0].points.len(), moved.rings()[0].agree_to_digits), (2, None));
}

#[test]
fn supplied_points_are_proved_or_refused() {
    let own = set("(z^2 - 3)*w^3 + (z - 1)^2*w + z^2", "0");
    let adopt = |discs: &[Ball]| {
        SingularSet::from_points(own.curve(), own.centre(), discs, &Budget::default())
    };
    let mut discs: Vec<Ball> =
        own.points().iter().rev().map(|point| point.disc.with_bits(24)).collect();
    assert_eq!(adopt(&discs).unwrap().rings().len(), own.rings().len());
    assert!(adopt(&discs[1..]).unwrap_err().to_string().contains("missing"));
    discs[0] = &discs[0] + &Ball::integer(1, 53).shift(-12);
    assert!(adopt(&discs).unwrap_err().to_string().contains("misplaced"));
    discs[0] = discs[1].clone();
    assert!(adopt(&discs).unwrap_err().to_string().contains("misplaced"));
}

#[test]
fn a_point_a_hair_outside_a_circle_is_on_a_ring_of_its_own() {
    for (height, degree) in [(30, 100), (70, 60), (200, 20)] {
        let curve = format!("w^2-(2^{height}*z+1)*(z^{degree}-2^{height}*z+1)");
        assert_eq!(rings(&curve, "0")[..2], [1, 1], "{curve}");
    }
}

#[test]
fn poor_guesses_give_the_points_or_a_refusal() {
    let adopt = |curve: &str, guesses: &[&str], radius: f64| {
        let disc = |z: &&str| Ball::exact(&parse_number(z).unwrap(), 64).widen(Mag::new(radius));
        let discs: Vec<Ball> = guesses.iter().map(disc).collect();
        SingularSet::from_points(
            &curve.parse().unwrap(),
            &Centre::default(),
            &discs,
            &Budget::default(),
        )
        .map(|set| set.points().len())
    };
    assert_eq!(adopt("w^2-(z-1)^2-1/10^20", &["1+1e-8", "1-1e-8"], 1e-7).unwrap(), 2);
    assert_eq!(adopt("w^2-z^2-1", &["0", "0"], 2.0).unwrap(), 2);
    assert_eq!(adopt("w^2-(z-1)*(z-2)", &["1", "1"], 1.5).unwrap(), 2);
    assert_eq!(adopt("w^2-(z-3)*(z-4)^2", &["3.6", "4.7"], 0.75).unwrap(), 2);
    for guesses in [["2", "3"], ["0", "0"], ["1", "-1"], ["I", "I"]] {
        let refusal = adopt("w^2-z^2-1", &guesses, 1e-3).unwrap_err().to_string();
        assert!(refusal.contains("misplaced"), "{guesses:?}: {refusal}");
    }
}
