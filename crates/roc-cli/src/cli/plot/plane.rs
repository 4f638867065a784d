//! The plane around the centre: singular points, circles of convergence and what limits them.

use super::legend::{self, Disc, Poles};
use super::radial::{FRAME, Radial, log10};
use super::space::{Rect, Space, Spot, beside, shorten};
use super::svg::{Canvas, Pen, Picture, SMALL, style};
use super::{Result, Scale, all_proved, has_proved_radius};
use crate::cli::inquiry::Inquiry;
use crate::cli::text::count;
use continuation::{BranchRadius, Radius};
use mpcore::Centre;
use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_4, TAU};

/// The most limiting points that get their names written beside them.
const MAX_NAMED: usize = 40;

/// A singular point, seen from the centre.
struct Point {
    /// The logarithm of its distance.
    distance: f64,
    angle: f64,
    pole: bool,
}

fn points(inquiry: &Inquiry) -> Result<Vec<Point>> {
    let set = inquiry.set()?;
    let (Some(first), Some(ring)) = (set.points().first(), set.rings().first()) else {
        return Ok(Vec::new());
    };
    // The discs are small beside their distance from the centre, so only the centre needs refining.
    let cancelled = (first.disc.upper().log2() - ring.distance.upper().log2()).clamp(0.0, 1e8);
    let centre = inquiry.centre.approximate(64 + cancelled as u32, &inquiry.budget)?;
    let point = |index: usize| {
        let (point, factor) = set.get(index)?;
        let offset = (&point.disc - &centre).to_wide();
        let pole = factor.infinite_sheets > 0;
        Ok(Point { distance: log10(offset.abs()), angle: offset.arg(), pole })
    };
    (0..set.points().len()).map(point).collect()
}

/// One disc for each ring that stops a branch, from the smallest out.
fn discs(branches: &[BranchRadius]) -> Vec<Disc<'_>> {
    let mut rings: BTreeMap<usize, Vec<_>> = BTreeMap::new();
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

pub(super) fn draw(inquiry: &Inquiry, branches: &[BranchRadius], scale: Scale) -> Result<Picture> {
    let (points, discs) = (points(inquiry)?, discs(branches));
    let finite = |size: &f64| size.is_finite();
    let bounds = branches.iter().filter_map(|branch| match branch.radius {
        Radius::Undecided { at_least, .. } => Some(log10(at_least)),
        _ => None,
    });
    let radii: Vec<f64> = discs.iter().map(Disc::size).chain(bounds).filter(finite).collect();
    let distances: Vec<f64> = points.iter().map(|point| point.distance).filter(finite).collect();
    let radial = Radial::fit(scale, &radii, &distances);

    let (mut canvas, mut space) = (Canvas::default(), Space::new(FRAME));
    radial.grid(&mut canvas, &shorten(&inquiry.local_variable(), SMALL, 240.0));
    let mut limiting = BTreeMap::new();
    for disc in &discs {
        let pixels = radial.pixels(disc.size());
        canvas.group("circle", &disc.hint(), |canvas| {
            canvas.circle(FRAME.middle(), pixels, disc.pen)
        });
        let limits = disc.members.iter().flat_map(|(_, circle)| &circle.limited_by);
        limiting.extend(limits.map(|limit| (limit.index, (limit, disc.pen.colour))));
    }
    canvas.mark(FRAME.middle(), legend::CENTRE);
    space.reserve(Rect::around(FRAME.middle(), 10.0, 10.0));

    let (mut hidden, mut named, mut poles) = (0, Vec::new(), Poles::default());
    // The limiting points come last, to lie on top.
    let (large, small): (Vec<_>, Vec<_>) =
        points.iter().enumerate().partition(|(index, _)| limiting.contains_key(index));
    for (index, point) in small.into_iter().chain(large) {
        let (spot, name) = (radial.spot(point.distance, point.angle), format!("s{}", index + 1));
        let class = if point.pole { "point pole" } else { "point" };
        if let Some((limit, colour)) = limiting.get(&index) {
            let hint = format!("{name} = {}", limit.point.decimal(6));
            canvas.group(&format!("{class} limiting"), &hint, |canvas| {
                canvas.mark(spot, legend::limiting(point.pole, colour))
            });
            space.reserve(Rect::around(spot, 12.0, 12.0));
            named.push((name, spot, point.angle));
            poles.limiting |= point.pole;
        } else if Rect::around(FRAME.middle(), FRAME.width - 8.0, FRAME.height - 8.0).holds(spot) {
            canvas.group(class, &name, |canvas| {
                canvas.mark(spot, legend::singular(point.pole, points.len()))
            });
            space.avoid(Rect::around(spot, 6.0, 6.0));
            poles.other |= point.pole;
        } else {
            hidden += 1;
        }
    }
    radial.number_grid(&mut canvas, &mut space);
    if named.len() <= MAX_NAMED {
        let circles: Vec<f64> = discs.iter().map(|disc| radial.pixels(disc.size())).collect();
        name_points(&mut canvas, &mut space, &named, &circles);
    }
    number_circles(&mut canvas, &mut space, radial, &discs);
    let end = legend::draw(&mut canvas, &discs, branches, poles);

    let proved = all_proved(branches);
    let z = &inquiry.input.independent;
    let plane = if inquiry.centre == Centre::Infinity { format!("1/{z}") } else { z.clone() };
    Ok(Picture {
        title: format!("Circles of convergence in the {plane} plane"),
        caption: caption(inquiry, points.len(), hidden, branches),
        proved,
        canvas,
        height: end.max(FRAME.bottom() + 42.0),
    })
}

/// Writes each name beside its point, clear of the `circles` if there is room.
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
        // A name straight out from a point on an axis would lie on that axis.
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

/// Puts its ring's number on each circle, or just outside one that is too small to carry it.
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

fn caption(inquiry: &Inquiry, points: usize, hidden: usize, branches: &[BranchRadius]) -> String {
    let mut text = match (points, hidden) {
        (0, _) => "There is no singular point away from the centre.".into(),
        (_, 0) => {
            format!("{} away from the centre, proved complete.", count(points, "singular point"))
        }
        _ => format!(
            "{} away from the centre, proved complete; {hidden} beyond the frame.",
            count(points, "singular point")
        ),
    };
    if inquiry.centre == Centre::Infinity {
        let z = &inquiry.input.independent;
        text += &format!(" A series of radius r converges for |{z}| > 1/r.");
    }
    if matches!(inquiry.centre, Centre::Root(_)) {
        text += " The points are numbered afresh from this centre.";
    }
    text + match branches.iter().all(has_proved_radius) {
        true if all_proved(branches) => " The radii are proved.",
        true => " Only the radii are proved, not which points limit them.",
        false => " The radii are not all proved.",
    }
}
