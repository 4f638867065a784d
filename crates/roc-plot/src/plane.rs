//! The plane around the centre: the singular points, the circles of convergence and the limiting points.

use crate::legend::{self, Disc, Poles};
use crate::picture::Picture;
use crate::radial::{FRAME, Radial, Scale, log10};
use crate::space::{Rect, Space, Spot, beside, shorten};
use crate::svg::{Canvas, Pen, SMALL, style};
use mpcore::Centre;
use roc_pipeline::Subject;
use roc_pipeline::answer::{BranchAnswer, Position, RadiusAnswer};
use roc_pipeline::text::count;
use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_4, TAU};

/// The limiting points are labelled only if there are at most this many.
const MAX_NAMED: usize = 40;

/// A record of the singular points that were drawn.
#[derive(Default)]
struct Marks {
    /// The number of points that lie outside the frame.
    hidden: usize,
    /// The name, the position and the argument of each limiting point.
    named: Vec<(String, Spot, f64)>,
    poles: Poles,
}

/// One disc for each ring that limits a branch, in increasing order of radius.
fn discs(branches: &[BranchAnswer]) -> Vec<Disc<'_>> {
    let mut rings: BTreeMap<Option<usize>, Vec<_>> = BTreeMap::new();
    for branch in branches {
        if let Some(circle) = branch.radius.circle() {
            rings.entry(circle.ring).or_default().push((branch, circle));
        }
    }
    let disc = |(number, members): (usize, Vec<(_, _)>)| Disc {
        circle: members[0].1,
        pen: Pen::numbered(number),
        members,
    };
    rings.into_values().enumerate().map(disc).collect()
}

/// Draws the singular points around the centre, and each branch's circle of convergence.
pub fn plane(
    subject: &Subject,
    points: &[Position],
    radii: &RadiusAnswer,
    scale: Scale,
) -> Picture {
    let discs = discs(&radii.branches);
    let radial = fit(scale, &discs, &radii.branches, points);
    let mut canvas = Canvas::default();
    let mut space = Space::new(FRAME);
    radial.grid(&mut canvas, &shorten(&subject.local_variable(), SMALL, 240.0));
    let circles: Vec<f64> = discs.iter().map(|disc| radial.pixels(disc.size())).collect();
    for (disc, &pixels) in discs.iter().zip(&circles) {
        canvas.group("circle", &disc.hint(), |canvas| {
            canvas.circle(FRAME.middle(), pixels, disc.pen)
        });
    }
    canvas.mark(FRAME.middle(), legend::CENTRE);
    space.reserve(Rect::around(FRAME.middle(), 10.0, 10.0));

    let marks = mark_points(&mut canvas, &mut space, radial, points, &discs);
    radial.number_grid(&mut canvas, &mut space);
    if marks.named.len() <= MAX_NAMED {
        name_points(&mut canvas, &mut space, &marks.named, &circles);
    }
    number_circles(&mut canvas, &mut space, radial, &discs);
    let end = legend::draw(&mut canvas, &discs, &radii.branches, marks.poles);

    let z = &subject.variables.independent;
    let plane = if *subject.centre() == Centre::Infinity { format!("1/{z}") } else { z.clone() };
    Picture {
        title: format!("Circles of convergence in the {plane} plane"),
        caption: caption(subject, points.len(), marks.hidden, radii),
        proved: radii.is_certified(),
        canvas,
        height: end.max(FRAME.bottom() + 42.0),
    }
}

/// Chooses a scale that shows every circle and every lower bound on an undecided radius.
fn fit(scale: Scale, discs: &[Disc], branches: &[BranchAnswer], points: &[Position]) -> Radial {
    let finite = |size: &f64| size.is_finite();
    let bounds = legend::undecided(branches).map(|(_, bound)| log10(bound.0));
    let radii: Vec<f64> = discs.iter().map(Disc::size).chain(bounds).filter(finite).collect();
    let distances: Vec<f64> =
        points.iter().map(|point| log10(point.distance)).filter(finite).collect();
    Radial::fit(scale, &radii, &distances)
}

fn mark_points(
    canvas: &mut Canvas,
    space: &mut Space,
    radial: Radial,
    points: &[Position],
    discs: &[Disc],
) -> Marks {
    let mut limiting = BTreeMap::new();
    for disc in discs {
        let limits = disc.members.iter().flat_map(|(_, circle)| &circle.limited_by);
        limiting.extend(limits.filter_map(|limit| Some((limit.number?, (limit, disc.pen.colour)))));
    }
    let mut marks = Marks::default();
    // The limiting points are drawn last, so that they lie on top.
    let (large, small): (Vec<_>, Vec<_>) =
        (1..).zip(points).partition(|(number, _)| limiting.contains_key(number));
    for (number, point) in small.into_iter().chain(large) {
        let spot = radial.spot(log10(point.distance), point.angle);
        let name = format!("s{number}");
        let class = if point.pole { "point pole" } else { "point" };
        if let Some((limit, colour)) = limiting.get(&number) {
            let hint = format!("{name} = {:.6}", limit.point);
            canvas.group(&format!("{class} limiting"), &hint, |canvas| {
                canvas.mark(spot, legend::limiting(point.pole, colour))
            });
            space.reserve(Rect::around(spot, 12.0, 12.0));
            marks.named.push((name, spot, point.angle));
            marks.poles.limiting |= point.pole;
        } else if Rect::around(FRAME.middle(), FRAME.width - 8.0, FRAME.height - 8.0).holds(spot) {
            canvas.group(class, &name, |canvas| {
                canvas.mark(spot, legend::singular(point.pole, points.len()))
            });
            space.avoid(Rect::around(spot, 6.0, 6.0));
            marks.poles.other |= point.pole;
        } else {
            marks.hidden += 1;
        }
    }
    marks
}

/// Writes each name beside its point, away from the `circles` where possible.
fn name_points(
    canvas: &mut Canvas,
    space: &mut Space,
    named: &[(String, Spot, f64)],
    circles: &[f64],
) {
    let (x, y) = FRAME.middle();
    let crossings = |area: &Rect| {
        let (dx, dy) = ((area.middle().0 - x).abs(), (area.middle().1 - y).abs());
        let (half_x, half_y) = (area.width / 2.0, area.height / 2.0);
        let span =
            (dx - half_x).max(0.0).hypot((dy - half_y).max(0.0))..(dx + half_x).hypot(dy + half_y);
        circles.iter().filter(|&radius| span.contains(radius)).count()
    };
    for (name, spot, angle) in named {
        // For a point on an axis, a label placed radially outwards would lie on that axis.
        let on_axis = (2.0 * angle).sin().abs() < 0.1;
        let turns = if on_axis { [1, -1, 3, -3, 0, 2, -2, 4] } else { [0, 4, 1, -1, 3, -3, 2, -2] };
        let mut places =
            turns.map(|turn| beside(*spot, angle + f64::from(turn) * FRAC_PI_4, 6.5, name, SMALL));
        places.sort_by_key(crossings);
        if let Some(area) = space.claim(places) {
            canvas.label(area.middle(), name, SMALL, style::PLAIN);
        }
    }
}

/// Labels each circle with the number of its ring. The label of a very small circle goes just outside it.
fn number_circles(canvas: &mut Canvas, space: &mut Space, radial: Radial, discs: &[Disc]) {
    let (x, y) = FRAME.middle();
    for (number, disc) in discs.iter().enumerate() {
        let pixels = radial.pixels(disc.size());
        let pixels = if pixels < 22.0 { pixels + 11.0 } else { pixels };
        let places = (0..48).map(|step| {
            let angle = 0.6 + 0.3 * (number % 3) as f64 + TAU * f64::from(step) / 48.0;
            disc.badge_area((x + pixels * angle.cos(), y - pixels * angle.sin()))
        });
        if let Some(area) = space.claim(places) {
            disc.badge(canvas, area.middle());
        }
    }
}

fn caption(subject: &Subject, points: usize, hidden: usize, radii: &RadiusAnswer) -> String {
    let listed = count(points, "singular point");
    let mut text = match points {
        0 => "There is no singular point away from the centre.".into(),
        _ => format!(
            "The curve has {listed} away from the centre, and that list is proved complete."
        ),
    };
    if hidden > 0 {
        text += &format!(" The frame leaves out {hidden} of them.");
    }
    if *subject.centre() == Centre::Infinity {
        let z = &subject.variables.independent;
        text += &format!(" A series of radius r converges for |{z}| > 1/r.");
    }
    if matches!(subject.centre(), Centre::Root(_)) {
        text += " The points are renumbered by their distance from this centre.";
    }
    let are_proved =
        !radii.branches.is_empty() && radii.branches.iter().all(|own| own.radius_certified);
    text + match are_proved {
        true if radii.is_certified() => " The radii are proved.",
        true => " Only the radii are proved, not which points limit them.",
        false => " The radii are not all proved.",
    }
}
