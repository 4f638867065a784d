//! Tests both trackers against closed forms, at very small and very large scales.

use branch_ode::{Integrator, Path, Prover, Step, Surface, Tracker};
use mpcore::{Ball, Budget, Error, Mag, Result, parse_number};

fn ball(text: &str) -> Ball {
    Ball::exact(&parse_number(text).unwrap(), 4000)
}

fn carry(tracker: &dyn Tracker, curve: &str, route: &[&str], sheet: &str) -> Result<Ball> {
    let path = Path::new(
        curve.parse()?,
        route.iter().map(|z| parse_number(z).unwrap()).collect(),
        vec![ball(sheet)],
    );
    Ok(path.follow(tracker, 60, &Budget::default().with_max_bits(1024))?.sheets.remove(0))
}

#[test]
fn both_trackers_arrive_on_the_right_sheet() {
    let cases: [(&str, &[&str], &str, &str); 8] = [
        ("w^4 - z", &["1", "I", "-1", "-I", "16"], "1", "2*I"),
        ("w^4 - z", &["1", "-I", "-1", "I", "16"], "1", "-2*I"),
        ("w^2 - z", &["10^-16", "10^38"], "-10^-8", "-10^19"),
        ("w^2 - z", &["10^-500", "10^-498"], "10^-250", "10^-249"),
        ("z^3*w^2 = 1", &["1", "10^-10"], "1", "10^15"),
        ("w^2 = 1 - z", &["0", "1+I/10^30", "5"], "1", "-2*I"),
        ("w^2 = (1-2*z)^2*(1-z)", &["0", "1/2+I/9", "3/4"], "1", "-1/4"),
        ("(w - 1/(1-z))*(w - 1/(1-z) - 10^-12)", &["0", "1/2"], "1+10^-12", "2+10^-12"),
    ];
    for (curve, route, start, end) in cases {
        for tracker in [&Prover as &dyn Tracker, &Integrator::default()] {
            let value = carry(tracker, curve, route, start).unwrap();
            assert!(
                value.overlaps(&ball(end)) && value.accuracy() > 190,
                "{curve} by {}: {value}",
                tracker.identity()
            );
        }
    }
}

#[test]
fn cancellation_in_the_expanded_curve_raises_the_precision() {
    let curve = "z = (w-1)*(w-2)^2*(w-3)^3*(w-4)^4*(w-5)^5*(w-6)^6*(w-7)^7";
    let value_at = |w: i64| (1..=7).map(|j| format!("({w}-{j})^{j}")).collect::<Vec<_>>().join("*");
    assert!(
        carry(&Prover, curve, &[&value_at(8), &value_at(11)], "8").unwrap().overlaps(&ball("11"))
    );
}

#[test]
fn sheets_that_move_far_more_than_they_differ_are_followed() {
    for (curve, start, end) in [
        ("(w-10^40*z)^2-1+z", "-1", "3/4*10^40 - 1/2"),
        ("(w-z)^2-(1-z)/10^80", "10^-40", "3/4 + 10^-40/2"),
        ("(w-10^25*z^3)^2-1+z", "1", "27/64*10^25 + 1/2"),
    ] {
        assert!(
            carry(&Prover, curve, &["0", "3/4"], start).unwrap().overlaps(&ball(end)),
            "{curve}"
        );
    }
}

#[test]
fn every_step_is_proved_again_from_its_order_and_precision() {
    let wilkinson: String = (1..=18).map(|k| format!("(w-{k}-{}*z)*", k % 3)).collect();
    for (curve, sheet) in [
        ("(w^2-z-1)^2 - 10^-40", "1 + 10^-20/2"),
        ("(w^2-z-1)^3 - 10^-36*(1+2*z)", "1 + 10^-12/2"),
        ("w^64 - z - 1", "1"),
        (&format!("{wilkinson}1 - z"), "15"),
    ] {
        let surface = Surface::new(&curve.parse().unwrap());
        let [from, to] = ["0", "(1+I)/3"].map(|z| parse_number(z).unwrap());
        let leg = surface.leg(&from, &to, Mag::ZERO);
        let budget = Budget::default();
        let steps = Prover.steps(&surface, &[from, to], Mag::ZERO, &ball(sheet), &budget).unwrap();
        assert!(steps.len() < 40, "{curve} takes {} steps", steps.len());
        for step in steps {
            let (since, until) = (step.since().clone(), step.until().clone());
            let again = Step::prove(
                &surface,
                &leg,
                since..until,
                step.start(),
                step.order(),
                step.bits(),
                &budget,
            );
            assert!(again.is_some_and(|again| again.end().overlaps(step.end())), "{curve}");
        }
    }
}

#[test]
fn no_disc_holds_a_branch_point_of_its_sheet() {
    let budget = Budget::default();
    let zero = parse_number("0").unwrap();
    for (curve, sheet) in
        [("w^2 - z - 1", "1"), ("w^80 - z - 1", "1"), ("(w^2-z-1)^2 - 10^-8", "1.00005")]
    {
        let surface = Surface::new(&curve.parse().unwrap());
        let (sheet, most) = (ball(sheet), Mag::new(9.0));
        let quick = Prover.quick_disc(&surface, &zero, &sheet, most, &budget);
        for disc in [quick, Prover.disc(&surface, &zero, &sheet, most, &budget).unwrap()] {
            assert!((0.01..0.99).contains(&disc.unwrap().leg().margin().to_f64()), "{curve}");
        }
    }
}

#[test]
fn a_path_into_a_singular_point_is_undecided() {
    assert!(matches!(carry(&Prover, "w^2 = 1 - z", &["0", "2"], "1"), Err(Error::Undecided(..))));
}

#[test]
fn a_start_between_two_sheets_is_refused() {
    assert!(matches!(carry(&Prover, "w^2 = 1 - z", &["0", "-1"], "I/2"), Err(Error::Invalid(_))));
    assert!(carry(&Prover, "w^2 = z", &["0", "1"], "0").is_err());
}

#[test]
fn only_the_prover_claims_a_proof() {
    let path = Path::new(
        "w^3 - z".parse().unwrap(),
        ["1", "8"].map(|z| parse_number(z).unwrap()).to_vec(),
        vec![],
    );
    let follow = |tracker: &dyn Tracker| {
        path.follow(tracker, 10, &Budget::default())
            .map(|transport| (transport.proved, transport.sheets.len()))
            .unwrap()
    };
    assert_eq!((follow(&Prover), follow(&Integrator::default())), ((true, 3), (false, 3)));
}
