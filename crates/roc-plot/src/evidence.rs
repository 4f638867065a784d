//! Numerical evidence for each radius: the growth of the coefficients, and the partial sums.

use crate::chart::{self, Axis, Chart};
use crate::picture::Picture;
use crate::radial::log10;
use crate::space::{Rect, shorten};
use crate::svg::{COLOURS, Canvas, GREY, Marker, Pen, SMALL, Sample, Shape, TEXT, style};
use coefficients::{Behaviour, Check, Sums};
use mpcore::Mag;
use roc_pipeline::Subject;
use roc_pipeline::answer::{BranchCheck, CheckAnswer};
use roc_pipeline::text::{count, roughly};

/// The largest number of branches that get a panel.
const MAX_PANELS: usize = 60;
/// The largest number of coefficients that are marked in a panel. More would merge into a band that hides the lines.
const MAX_MARKS: usize = 48;

const COEFFICIENT: Marker = Marker { shape: Shape::Dot, colour: COLOURS[0], size: 2.2 };
const PREDICTED: Pen = Pen::solid(COLOURS[1], 1.3);
const NEAREST: Pen = Pen { colour: GREY, width: 1.3, dashes: "2 4" };
const INSIDE: Pen = Pen::solid(COLOURS[0], 2.0);
const OUTSIDE: Pen = Pen { colour: COLOURS[1], width: 1.6, dashes: "6 3" };

/// Draws a panel for each branch, below a common key.
fn multiples(
    subject: &Subject,
    [title, caption]: [&str; 2],
    key: &[(Sample, &str)],
    checks: &[BranchCheck],
    panel: impl Fn(&mut Canvas, Rect, &str, &BranchCheck),
) -> Picture {
    let mut canvas = Canvas::default();
    let (cells, height) = chart::grid(checks.len().min(MAX_PANELS), canvas.key(key));
    for (&cell, checked) in cells.iter().zip(checks) {
        let BranchCheck { label, check, .. } = checked;
        let radius = check.claimed.map_or("infinite".into(), |radius| roughly(radius, 5));
        let title = format!("{label}, radius {radius}");
        canvas.group("panel", "", |canvas| panel(canvas, cell, &title, checked));
    }
    let left_out = match checks.len() - cells.len() {
        0 => String::new(),
        more => {
            format!(" Another {more} are not drawn; select one with {}.", subject.option("branch"))
        }
    };
    let caption = format!("{caption}{left_out} This is evidence, not proof.");
    Picture { title: title.into(), caption, proved: false, canvas, height }
}

/// Draws a panel that holds a message in place of data.
fn blank(canvas: &mut Canvas, cell: Rect, title: &str, words: &str) {
    let frame = chart::title(canvas, cell, [title, ""]);
    canvas.plate(frame, 0.0, Pen::GRID);
    canvas.text(frame.middle(), words, TEXT, style::MIDDLE);
}

/// The point through which a line of this slope fits the second half of the coefficients. It is the median of
/// their intercepts.
fn anchor(sizes: &[(f64, f64)], slope: f64) -> Option<(f64, f64)> {
    let mut later = sizes[sizes.len() / 2..].to_vec();
    later.sort_by(|a, b| (a.1 - slope * a.0).total_cmp(&(b.1 - slope * b.0)));
    later.get(later.len() / 2).copied()
}

/// Plots the sizes of each branch's coefficients, together with the slope that its radius predicts.
pub fn growth(subject: &Subject, answer: &CheckAnswer) -> Picture {
    let CheckAnswer { branches: checks, nearest, .. } = answer;
    let passes = |checked: &BranchCheck| checked.ring.is_some_and(|ring| ring > 1);
    let mut key = vec![
        (Sample::Mark(COEFFICIENT), "coefficients"),
        (Sample::Line(PREDICTED), "slope that the radius predicts"),
    ];
    if checks.iter().any(passes) {
        key.push((Sample::Line(NEAREST), "slope that the nearest singular point would give"));
    }
    let variable = shorten(&subject.local_variable(), SMALL, 130.0);
    let panel = |canvas: &mut Canvas, cell: Rect, title: &str, checked: &BranchCheck| {
        let Check { sizes, claimed, root_test, terms, .. } = &checked.check;
        let Some(&first) = sizes.first() else {
            return blank(canvas, cell, title, "Every coefficient is zero.");
        };
        let x = Axis::over(&format!("exponent of {variable}"), sizes.iter().map(|s| s.0), 0.03);
        let y = Axis::over("log10 |coefficient|", sizes.iter().map(|s| s.1), 0.08);
        let detail = match (claimed, root_test) {
            (None, _) => "the series terminates".into(),
            (_, None) => count(*terms, "term"),
            (_, Some(test)) => format!("root test {} from {terms} terms", roughly(*test, 5)),
        };
        let chart = Chart::panel(canvas, cell, [title, &detail], x, y);
        let slope = |radius: Mag| -log10(radius);
        if let Some(nearest) = nearest.filter(|_| passes(checked)) {
            canvas
                .group("nearest", "", |canvas| chart.slope(canvas, first, slope(nearest), NEAREST));
        }
        if let Some(slope) = claimed.map(slope) {
            let through = anchor(sizes, slope).unwrap_or(first);
            canvas.group("predicted", "", |canvas| chart.slope(canvas, through, slope, PREDICTED));
        }
        canvas.group("coefficients", "", |canvas| {
            for &size in sizes.iter().step_by(sizes.len().div_ceil(MAX_MARKS)) {
                canvas.mark(chart.spot(size), COEFFICIENT);
            }
        });
    };
    let caption = "The dots are a sample of the coefficients. A radius r predicts the slope −log10 r, \
                   and only the height of the line is fitted. The first terms depart from the line \
                   because the coefficients also contain a power of the exponent.";
    multiples(subject, ["Growth of the coefficients", caption], &key, checks, panel)
}

fn trend(sums: &Sums) -> String {
    let word = match sums.behaviour {
        Behaviour::Converges => "settles",
        Behaviour::Diverges => "grows",
        _ => "unclear",
    };
    format!("{word} at {}", roughly(sums.distance, 5))
}

/// Plots the partial sums of each branch, inside and outside its circle of convergence.
pub fn sums(subject: &Subject, answer: &CheckAnswer) -> Picture {
    let key = [(Sample::Line(INSIDE), "inside the circle"), (Sample::Line(OUTSIDE), "outside it")];
    let panel =
        |canvas: &mut Canvas, cell: Rect, title: &str, BranchCheck { check, .. }: &BranchCheck| {
            let (Some(inside), Some(outside)) = (&check.inside, &check.outside) else {
                return blank(canvas, cell, title, "There is no circle of convergence.");
            };
            let samples = || inside.samples.iter().chain(&outside.samples);
            let x = Axis::over("terms", [0.0, check.terms as f64], 0.02);
            let y = Axis::over("log10 |partial sum|", samples().map(|sample| sample.1), 0.08);
            let detail = format!("{}, {}", trend(inside), trend(outside));
            let chart = Chart::panel(canvas, cell, [title, &detail], x, y);
            for (class, sums, pen) in [("outside", outside, OUTSIDE), ("inside", inside, INSIDE)] {
                let finite = sums.samples.iter().filter(|sample| sample.1.is_finite());
                let spots: Vec<_> = finite.map(|&(n, size)| chart.spot((n as f64, size))).collect();
                canvas.group(class, &trend(sums), |canvas| canvas.line(&spots, pen));
            }
        };
    let caption = format!(
        "The partial sums are taken at two positive values of {}, one on each side of the circle of \
         convergence and neither beyond the next ring of singular points. The trend is judged from \
         the terms, which show it earlier than the sums do. Rings that are close together need many \
         terms; raise the limit with {}.",
        shorten(&subject.local_variable(), TEXT, 240.0),
        subject.option("max-terms")
    );
    multiples(subject, ["Partial sums inside and outside", &caption], &key, &answer.branches, panel)
}
