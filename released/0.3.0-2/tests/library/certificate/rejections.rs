//! False arguments for values and for the monodromy, each beside the true one. Those for radii are
//! tested through files, in `roc-cli`.

use certificate::branch_ode::{Prover, Step, Surface};
use certificate::mpcore::{Ball, Budget, Centre, Curve, Gaussian, Isolation, Mag, parse_number};
use certificate::*;

fn number(text: &str) -> Gaussian {
    parse_number(text).unwrap()
}

fn ball(text: &str) -> Ball {
    Ball::exact(&number(text), 128)
}

/// For a curve whose centre 0 is divided out.
fn locus(curve: &str) -> Locus {
    let curve: Curve = curve.parse().unwrap();
    let budget = Budget::default();
    let resultant = curve.resultant(&budget).unwrap().without_root(&Gaussian::default());
    let isolate =
        |(part, multiplicity)| (Isolation::new(&part, &[], &budget).unwrap(), multiplicity);
    let factors = resultant.squarefree_parts(&budget).unwrap().into_iter().map(isolate).collect();
    Locus::new(&curve, &Centre::default(), factors, &budget).unwrap()
}

/// The number of a singular point.
fn point(locus: &Locus, at: &str) -> usize {
    (0..).find(|&k| locus.offset_of(k, 40).unwrap().overlaps(&ball(at))).unwrap()
}

fn steps_over(surface: &Surface, route: &[&str], sheet: &Ball) -> Vec<Step> {
    let route: Vec<Gaussian> = route.iter().map(|z| number(z)).collect();
    Prover.steps(surface, &route, Mag::ZERO, sheet, &Budget::default()).unwrap()
}

fn steps(locus: &Locus, route: &[&str], sheet: &Ball) -> Vec<Step> {
    steps_over(locus.surface(), route, sheet)
}

fn end(steps: &[Step]) -> Ball {
    steps[steps.len() - 1].end().clone()
}

/// The series `c * t^exponent`, at the point `start`, where its variable is `t`.
fn anchor<'a>(
    locus: &'a Locus,
    place: Place,
    cycle: u32,
    term: (i64, &str),
    [start, t]: [&str; 2],
) -> Anchor<'a> {
    let error = (&ball(term.1) * &ball(t).pow(term.0)).lower().shift(-1);
    let head = Head::new(cycle, vec![(term.0, ball(term.1))], number(start), ball(t), error, 128);
    Anchor::new(locus, place, head).unwrap()
}

fn assert_rejected<T>(outcome: Result<T, Rejection>, words: &str) {
    let complaint = outcome.err().expect(words).to_string();
    assert!(complaint.contains(words), "{complaint}");
}

#[test]
fn a_value_keeps_to_its_line_and_its_curve() {
    let locus = locus("w^2 - 1 + z");
    let anchor = anchor(&locus, Place::Centre, 1, (0, "1"), ["I/8", "I/8"]);
    let follow = |target: &str, steps: Vec<Step>| {
        Germ::leave(&anchor, &number(target), 0, 64)?
            .follow(&[Piece::Straight(steps)])?
            .value()
            .cloned()
    };
    let one = ball("1");
    assert!(
        follow("2*I", steps(&locus, &["I/8", "2*I"], &one))
            .unwrap()
            .overlaps(&ball("1-2*I").root(2))
    );
    assert_rejected(
        follow("2*I", steps(&locus, &["I/8", "2-I", "2+I", "2*I"], &one)),
        "leaves the line",
    );
    assert_rejected(follow("2*I", steps(&locus, &["I/8", "I"], &one)), "does not start where");
    assert_rejected(follow("2*I", steps(&locus, &["I/8", "2*I"], &-&one)), "jumps");
    assert_rejected(follow("-2*I", steps(&locus, &["I/8", "-2*I"], &one)), "another direction");
    assert_rejected(follow("1+2*I", steps(&locus, &["I/8", "1+2*I"], &one)), "leaves the line");
    let other = Surface::new(&"w^2 - 1 + z/2".parse().unwrap());
    assert_rejected(follow("2*I", steps_over(&other, &["I/8", "2*I"], &one)), "another curve");
    let mut gapped = steps(&locus, &["I/8", "90*I"], &one);
    gapped.remove(1);
    assert_rejected(follow("90*I", gapped), "does not start where");
}

#[test]
fn a_value_leaves_on_the_stated_side_of_the_cut() {
    let locus = locus("w^2 - z");
    let leave = |t: &str, turns: i64| {
        Germ::leave(
            &anchor(&locus, Place::Centre, 2, (1, "1"), ["-1", t]),
            &number("-4"),
            turns,
            64,
        )
        .map(drop)
    };
    assert!(leave("I", 0).is_ok() && leave("-I", 1).is_ok());
    assert_rejected(leave("-I", 0), "jumps");
}

#[test]
fn a_detour_passes_only_where_the_sheet_is_single_valued() {
    let pass = |curve: &str, apex: &str| {
        let locus = locus(curve);
        let anchor = anchor(&locus, Place::Centre, 1, (0, "1"), ["1/16", "1/16"]);
        let way = steps(&locus, &["1/16", "3/4"], &ball("1"));
        let around = steps(&locus, &["3/4", "1-I/4", "5/4", "1+I/4", "3/4"], &end(&way));
        let past = steps(&locus, &["3/4", apex, "5/4"], &end(&way));
        let pieces =
            [Piece::Straight(way), Piece::Detour { point: point(&locus, "1"), around, past }];
        Germ::leave(&anchor, &number("5/4"), 0, 64)?.follow(&pieces)?.value().cloned()
    };
    assert!(pass("(1-z)*w = 1", "1+I/4").unwrap().overlaps(&ball("-4")));
    assert_rejected(pass("w^2 = 1 - z", "1+I/4"), "passes a branch point");
    assert_rejected(pass("(1-z)^2*w^2 = 1 - z/(1+I/2)", "1+I"), "leaves the line");
}

#[test]
fn an_arrival_stays_inside_the_ring_and_does_not_wind() {
    // w = sqrt(z) * sqrt(1 - z), which near 1 is I * sqrt(z - 1).
    let locus = locus("w^2 - z*(1-z)");
    let here = anchor(&locus, Place::Centre, 2, (1, "1"), ["1/64", "1/8"]);
    let arrive = |route: &[&str], t: &str| {
        let there = anchor(&locus, Place::Point(0), 2, (1, "I"), ["63/64", t]);
        check_arrival(&here, &steps(&locus, route, &ball("1/8")), &there, 64)
    };
    assert!(arrive(&["1/64", "63/64"], "-I/8").unwrap().overlaps(&ball("1")));
    assert_rejected(arrive(&["1/64", "63/64"], "I/8"), "jumps");
    assert_rejected(arrive(&["1/64", "I/2", "-1/2", "-I/2", "63/64"], "I/8"), "half of the disc");
    assert_rejected(arrive(&["1/64", "2-I", "2+I", "63/64"], "I/8"), "half of the disc");
}

/// Checks a tour of `w^2 = z^4 - 256` on squares. Each station is its point, and its parent station if
/// it has one. Edges arrive at a square's right-hand corner, and leave from its top one.
fn tour(stations: &[(&str, Option<usize>)], far: &str) -> Result<Permutations, Rejection> {
    let locus = locus("w^2 = z^4 - 256");
    let budget = Budget::default();
    let bundle = |route: &[Gaussian], sheets: &[Ball]| {
        Bundle::new(&locus, |k| {
            Prover.steps(locus.surface(), route, Mag::ZERO, &sheets[k], &budget)
        })
    };
    let square = |centre: &str, arm: &str| {
        ["1", "I", "-1", "-I", "1"].map(|turn| &number(centre) + &(&number(arm) * &number(turn)))
    };
    let ends = |bundle: &Bundle| bundle.ends().cloned().collect::<Vec<_>>();
    let base = square(stations[0].0, "1/2")[0].clone();
    let sheets = locus.surface().curve().fibre(&base, &budget)?;
    let mut built: Vec<Station> = Vec::new();
    for &(at, parent) in stations {
        let corners = square(at, "1/2");
        let edge = |parent: usize| {
            let route = [square(stations[parent].0, "1/2")[1].clone(), corners[0].clone()];
            Ok::<_, Rejection>((parent, 0, bundle(&route, &ends(&built[parent].arcs[0]))?))
        };
        let edge = parent.map(edge).transpose()?;
        let first =
            bundle(&corners[..2], &edge.as_ref().map_or(sheets.clone(), |edge| ends(&edge.2)))?;
        let rest = bundle(&corners[1..], &ends(&first))?;
        built.push(Station::new(Place::Point(point(&locus, at)), edge, vec![first, rest]));
    }
    let outward = bundle(&[base.clone(), number(far)], &sheets)?;
    check_monodromy(&base, &sheets, &built, &outward, &bundle(&square("0", far), &ends(&outward))?)
}

#[test]
fn a_tour_has_every_point_no_crossing_and_a_loop_around_all() {
    let ring = [("-4*I", None), ("4", Some(0)), ("4*I", Some(1)), ("-4", Some(2))];
    let proved = tour(&ring, "9").unwrap();
    assert_eq!((proved.stations, proved.infinity), (vec![vec![1, 0]; 4], vec![0, 1]));
    assert_rejected(tour(&ring[..3], "9"), "-4 is skipped");
    assert_rejected(tour(&ring, "3+3*I"), "around everything");
    // The edge from 4 to -4 crosses the one from -4*I to 4*I.
    let crossed = [("4", None), ("-4", Some(0)), ("-4*I", Some(1)), ("4*I", Some(2))];
    assert_rejected(tour(&crossed, "9"), "tree of loops");
}
