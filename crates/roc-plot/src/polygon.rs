//! The Newton polygons at each level of the Newton-Puiseux recursion.

use crate::chart::{Axis, Chart, grid};
use crate::picture::Picture;
use crate::space::{Rect, Space, beside, shorten};
use crate::svg::{COLOURS, Canvas, GREY, Marker, Pen, SMALL, Sample, Shape, TEXT, style};
use continuation::Label;
use newton_polygon::{Edge, Node, Outcome};
use roc_pipeline::Subject;
use roc_pipeline::answer::Polygons;
use roc_pipeline::text::{count, list, status};
use std::collections::BTreeSet;
use std::f64::consts::PI;

/// The largest number of polygons that are drawn in addition to that of the curve itself.
const MAX_DEEPER: usize = 12;

const ON_HULL: Marker = Marker { shape: Shape::Dot, colour: COLOURS[0], size: 4.5 };
const ABOVE_HULL: Marker = Marker { shape: Shape::Hollow, colour: GREY, size: 3.5 };
const CHOSEN_SIDE: Pen = Pen::solid(COLOURS[0], 2.5);
const OTHER_SIDE: Pen = Pen { colour: GREY, width: 1.5, dashes: "5 4" };

/// The tree of polygons, with the selected branches that descend from each of them.
struct Tree<'a> {
    nodes: &'a [Node],
    chosen: Vec<Label>,
    below: Vec<BTreeSet<Label>>,
}

impl<'a> Tree<'a> {
    fn new(nodes: &'a [Node], chosen: Vec<Label>) -> Self {
        let mut tree = Self { nodes, chosen, below: vec![BTreeSet::new(); nodes.len()] };
        let mut deepest_first: Vec<usize> = (0..nodes.len()).collect();
        deepest_first.sort_by_key(|&number| std::cmp::Reverse(nodes[number].depth));
        for number in deepest_first {
            let node = &nodes[number];
            let ending = node.terminated.and_then(|index| tree.label(index));
            tree.below[number] =
                node.edges.iter().flat_map(|edge| tree.through(edge)).chain(ending).collect();
        }
        tree
    }

    fn label(&self, index: usize) -> Option<Label> {
        self.chosen.iter().copied().find(|label| label.index == index)
    }

    /// The selected branches that descend from an edge.
    fn through(&self, edge: &Edge) -> BTreeSet<Label> {
        let mut labels = BTreeSet::new();
        for root in &edge.roots {
            match root.outcome {
                Outcome::Branch(index) => labels.extend(self.label(index)),
                Outcome::Node(number) => {
                    labels.extend(self.below.get(number).into_iter().flatten())
                }
                _ => {}
            }
        }
        labels
    }

    /// The title of a polygon, and a subtitle with the root that it comes from and the branches that it leads to.
    fn heading(&self, number: usize) -> [String; 2] {
        let origin = self.nodes.iter().enumerate().find_map(|(above, node)| {
            let mut roots = node.edges.iter().flat_map(|edge| &edge.roots);
            let root = roots.find(|root| root.outcome == Outcome::Node(number))?;
            Some((above, &root.value))
        });
        let most_listed = if number == 0 { 12 } else { 3 };
        let ends = match self.below[number].len() {
            many if many > most_listed => format!("{many} branches"),
            _ => list(&self.below[number]),
        };
        match origin {
            Some((above, root)) => [
                format!("Polygon {number}, below polygon {above}"),
                format!("from root {root:.3} to {ends}"),
            ],
            None => [format!("Polygon {number}, of the curve"), format!("leads to {ends}")],
        }
    }

    fn panel(&self, canvas: &mut Canvas, cell: Rect, number: usize, subject: &Subject) {
        let node = &self.nodes[number];
        let place = |&(power, order): &(u32, u32)| (f64::from(power), f64::from(order));
        let axis = |name: String, values: Vec<f64>, padding: f64| Axis {
            whole: true,
            ..Axis::over(&name, values.into_iter().chain([0.0, 1.0]), padding)
        };
        let (powers, orders) = node.support.iter().map(place).unzip();
        let z = shorten(&subject.local_variable(), SMALL, 160.0);
        let root = match node.ramification {
            1 => String::new(),
            ramification => format!("^(1/{ramification})"),
        };
        let unknown = if number == 0 { &subject.variables.dependent } else { "the remainder" };
        let x = axis(format!("power of {unknown}"), powers, 0.07);
        let y = axis(format!("order in {z}{root}"), orders, 0.15);
        let [title, detail] = self.heading(number);
        let chart = Chart::panel(canvas, cell, [&title, &detail], x, y);

        let (mut space, mut exponents) = (Space::new(chart.frame), Vec::new());
        for edge in &node.edges {
            let spots: Vec<_> = edge.segment.points.iter().map(|p| chart.spot(place(p))).collect();
            let (Some(&a), Some(&b)) = (spots.first(), spots.last()) else { continue };
            let (labels, exponent) =
                (self.through(edge), format!("λ = {}", edge.segment.exponent()));
            let pen = if labels.is_empty() { OTHER_SIDE } else { CHOSEN_SIDE };
            let hint = format!("{exponent} {}", list(&labels));
            canvas.group("side", hint.trim_end(), |canvas| canvas.line(&[a, b], pen));
            let along = |share: f64| (a.0 + share * (b.0 - a.0), a.1 + share * (b.1 - a.1));
            (0..=40).for_each(|k| space.avoid(Rect::around(along(f64::from(k) / 40.0), 2.0, 2.0)));
            exponents.push((exponent, along(0.5), (a.1 - b.1).atan2(b.0 - a.0) - PI / 2.0));
        }
        for point in &node.support {
            let on_hull = node.edges.iter().any(|edge| edge.segment.points.contains(point));
            let marker = if on_hull || node.edges.is_empty() { ON_HULL } else { ABOVE_HULL };
            let spot = chart.spot(place(point));
            canvas.group("support", &format!("{point:?}"), |canvas| canvas.mark(spot, marker));
            space.reserve(Rect::around(spot, 9.0, 9.0));
        }
        for (text, middle, outwards) in exponents {
            let places = [(0.0, 7.0), (PI, 7.0), (0.0, 14.0), (PI, 14.0), (PI, 28.0)]
                .map(|(turn, gap)| beside(middle, outwards + turn, gap, &text, TEXT));
            if let Some(area) = space.claim(places) {
                canvas.label(area.middle(), &text, TEXT, style::PLAIN);
            }
        }
    }
}

/// Draws the Newton polygons that lead to the selected branches, each with its support and its lower convex hull.
pub fn polygons(subject: &Subject, answer: &Polygons) -> Picture {
    let chosen = answer.chosen.map_or_else(|| answer.labels.clone(), |label| vec![label]);
    let tree = Tree::new(&answer.polygons, chosen);
    let mut deeper: Vec<usize> =
        (1..tree.nodes.len()).filter(|&number| !tree.below[number].is_empty()).collect();
    let left_out = deeper.split_off(deeper.len().min(MAX_DEEPER)).len();

    let mut canvas = Canvas::default();
    let mut key = vec![
        (Sample::Line(CHOSEN_SIDE), "lower hull"),
        (Sample::Mark(ON_HULL), "support on the hull"),
        (Sample::Mark(ABOVE_HULL), "support above it"),
    ];
    if answer.chosen.is_some() {
        key.push((Sample::Line(OTHER_SIDE), "side of other branches"));
    }
    let (first, top) = grid(1, canvas.key(&key));
    let (rest, height) = grid(deeper.len(), top);
    for (cell, number) in
        first.into_iter().chain(rest).zip((0..tree.nodes.len().min(1)).chain(deeper))
    {
        canvas.group("panel", "", |canvas| tree.panel(canvas, cell, number, subject));
    }
    let mut caption = String::from(
        "Each point marks the valuation of the coefficient of one power. A side of slope −λ gives \
         terms of order λ, and a multiple root of its equation leads to a further polygon.",
    );
    if left_out > 0 {
        caption += &format!(" The picture leaves out {}.", count(left_out, "more polygon"));
    }
    caption += &format!(" The polygons are {}.", status(answer.proved));
    Picture { title: "Newton polygons".into(), caption, proved: answer.proved, canvas, height }
}
