//! The symbols in the picture of the plane, and the legend that explains them.

use crate::radial::{FRAME, log10};
use crate::space::{Rect, Spot, shorten, text_width};
use crate::svg::{Canvas, GREY, INK, LINE, Marker, Pen, SMALL, Sample, Shape, TEXT, WIDTH, style};
use continuation::{Kind, Label};
use roc_pipeline::answer::{BranchAnswer, CircleAnswer, Extent, LowerBound};
use roc_pipeline::text::{count, list};

const LEFT: f64 = FRAME.left + FRAME.width + 18.0;
/// The left edge and the width of the text of the legend.
const WORDS: (f64, f64) = (LEFT + 40.0, WIDTH - LEFT - 44.0);

pub(crate) const CENTRE: Marker = Marker { shape: Shape::Plus, colour: INK, size: 4.0 };

/// The marker of a singular point that limits no branch. It shrinks as the `total` number of points grows.
pub(crate) fn singular(pole: bool, total: usize) -> Marker {
    let (shape, size) = match total {
        _ if pole => (Shape::HollowDiamond, 5.0),
        ..30 => (Shape::Dot, 3.2),
        30..400 => (Shape::Dot, 2.4),
        _ => (Shape::Dot, 1.5),
    };
    Marker { shape, colour: GREY, size }
}

/// The marker of a singular point that limits a branch.
pub(crate) fn limiting(pole: bool, colour: &'static str) -> Marker {
    let (shape, size) = if pole { (Shape::Diamond, 7.5) } else { (Shape::Dot, 6.0) };
    Marker { shape, colour, size }
}

/// A circle of convergence, and the branches that share it.
pub(crate) struct Disc<'a> {
    pub circle: &'a CircleAnswer,
    pub pen: Pen,
    pub members: Vec<(&'a BranchAnswer, &'a CircleAnswer)>,
}

impl Disc<'_> {
    /// The logarithm of its radius.
    pub fn size(&self) -> f64 {
        log10(self.circle.radius.ball.upper())
    }

    pub fn hint(&self) -> String {
        let names = labels(self.members.iter().map(|member| member.0));
        format!("{names}: radius {}", self.circle.radius.ball.decimal(6))
    }

    fn ring(&self) -> String {
        self.circle.ring.map(|ring| ring.to_string()).unwrap_or_default()
    }

    pub fn badge_area(&self, spot: Spot) -> Rect {
        Rect::around(spot, text_width(&self.ring(), SMALL) + 11.0, 18.0)
    }

    /// Draws the number of its ring.
    pub fn badge(&self, canvas: &mut Canvas, spot: Spot) {
        canvas.plate(self.badge_area(spot), 9.0, Pen::solid(self.pen.colour, 1.5));
        let bold = [style::MIDDLE, style::BOLD].concat();
        canvas.text(spot, &self.ring(), SMALL, &bold);
    }

    /// One line of the legend for each set of branches that have the same limiting points.
    fn lines(&self) -> Vec<String> {
        let mut sets: Vec<(String, Vec<&BranchAnswer>)> = Vec::new();
        for &(branch, circle) in &self.members {
            let doubt = (!branch.certified).then(|| format!(" ({})", branch.status()));
            let ending = limits(circle) + &doubt.unwrap_or_default();
            match sets.iter_mut().find(|set| set.0 == ending) {
                Some(set) => set.1.push(branch),
                None => sets.push((ending, vec![branch])),
            }
        }
        sets.into_iter().map(|(ending, set)| format!("{}: {ending}", labels(set))).collect()
    }
}

fn labels<'a>(branches: impl IntoIterator<Item = &'a BranchAnswer>) -> String {
    list(branches.into_iter().map(|branch| branch.label))
}

/// The label of each branch whose radius is undecided, with the lower bound on that radius.
pub(crate) fn undecided(branches: &[BranchAnswer]) -> impl Iterator<Item = (Label, LowerBound)> {
    branches.iter().filter_map(|branch| match branch.radius {
        Extent::Undecided { at_least, .. } => Some((branch.label, at_least)),
        _ => None,
    })
}

fn limits(circle: &CircleAnswer) -> String {
    if circle.limited_by.len() > 4 {
        return count(circle.limited_by.len(), "point");
    }
    list(circle.limited_by.iter().map(|limit| {
        let name =
            limit.number.map_or(format!("{:.6}", limit.point), |number| format!("s{number}"));
        if limit.kind == Kind::Pole { format!("pole {name}") } else { name }
    }))
}

/// Writes a heading and its lines. Returns the ordinate of the next entry.
fn entry(canvas: &mut Canvas, y: f64, heading: &str, lines: &[String]) -> f64 {
    canvas.text((WORDS.0, y), &shorten(heading, TEXT, WORDS.1), TEXT, style::BOLD);
    let write = |y, line: &String| canvas.paragraph((WORDS.0, y), line, WORDS.1, style::PLAIN);
    lines.iter().fold(y + LINE, write) + 8.0
}

/// Which kinds of marker for poles occur in the picture.
#[derive(Default)]
pub(crate) struct Poles {
    pub limiting: bool,
    pub other: bool,
}

/// Draws the legend. Returns the ordinate at which it ends.
pub(crate) fn draw(canvas: &mut Canvas, discs: &[Disc], all: &[BranchAnswer], poles: Poles) -> f64 {
    let mut y = FRAME.top + 10.0;
    let symbols = [
        Some((CENTRE, "centre")),
        Some((singular(false, 0), "singular point")),
        poles.other.then_some((singular(true, 0), "pole of some sheet")),
        (!discs.is_empty()).then_some((limiting(false, GREY), "point that limits a branch")),
        poles.limiting.then_some((limiting(true, GREY), "pole that limits a branch")),
    ];
    for (marker, words) in symbols.into_iter().flatten() {
        canvas.sample((LEFT, y), Sample::Mark(marker));
        canvas.text((WORDS.0, y), words, TEXT, style::PLAIN);
        y += LINE + 1.0;
    }
    y += 12.0;
    if !discs.is_empty() {
        canvas.text((LEFT + 2.0, y), "ring", SMALL, style::QUIET);
        canvas.text((WORDS.0, y), "branches: limiting points", SMALL, style::QUIET);
        y += LINE + 4.0;
    }
    for disc in discs {
        disc.badge(canvas, (LEFT + 14.0, y));
        canvas.sample((LEFT, y + LINE), Sample::Line(disc.pen));
        let decimal = disc.circle.radius.ball.decimal(6).to_string();
        let exact = disc.circle.exact.as_ref().filter(|exact| **exact != decimal);
        let heading = exact
            .map(|exact| format!("radius {decimal} ({exact})"))
            .filter(|heading| text_width(heading, TEXT) <= WORDS.1)
            .unwrap_or(format!("radius {decimal}"));
        y = entry(canvas, y, &heading, &disc.lines());
    }
    let entire: Vec<_> =
        all.iter().filter(|branch| matches!(branch.radius, Extent::Infinite)).collect();
    if !entire.is_empty() {
        let doubt = if entire.iter().all(|own| own.certified) { "" } else { " (not proved)" };
        y = entry(canvas, y, "infinite radius", &[labels(entire) + doubt]);
    }
    let open = Vec::from_iter(undecided(all).map(|(label, r)| format!("{label}: at least {r}")));
    if !open.is_empty() {
        y = entry(canvas, y, "undecided radius", &open);
    }
    y
}
