//! The permutations of the sheets around every branch point, and what follows from them.
//!
//! The loops run along the shortest tree through the singular points, from a base point outside
//! them all. Each goes anticlockwise around the points on its way, on circles of a quarter of their
//! room. Taken children first, they make up one loop around everything, and so generate the
//! fundamental group. The checker decides that they do, and what each does to the sheets.

use crate::anchors::locus;
use crate::route::{exact, middle, rough, square};
use crate::tree::shortest_tree;
use branch_ode::Prover;
use certificate::{Bundle, Locus, Place, Station, check_monodromy};
use mpcore::{Ball, Budget, Centre, Curve, Error, Gaussian, Mag, Result, Wide, bits_for};
use serde::{Deserialize, Serialize};
use singularities::SingularSet;
use std::f64::consts::TAU;

/// Tuning only: the widest angle between two corners of a loop.
const WIDEST_SIDE: f64 = 1.7;

/// The monodromy of a curve over the `z` plane. All of it is proved.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Monodromy {
    /// The curve.
    pub curve: Curve,
    /// The point at which every loop starts and ends.
    pub base: Gaussian,
    /// The sheets there.
    pub sheets: Vec<Ball>,
    /// The loops that move a sheet. One after the other, in this order, they move none.
    pub loops: Vec<Loop>,
    /// The irreducible components over the complex numbers.
    pub components: Vec<Component>,
}

/// A loop, anticlockwise, around one branch point.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Loop {
    /// A ball around the point; `None` for infinity.
    pub point: Option<Ball>,
    /// Sheet `i` comes back as sheet `permutation[i]`.
    pub permutation: Vec<usize>,
}

/// One irreducible component.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Component {
    /// Its sheets; their number is its degree in `w`.
    pub sheets: Vec<usize>,
    /// Its geometric genus, by the formula of Riemann and Hurwitz.
    pub genus: usize,
}

/// The orbits of `0..count` under some permutations, each in the order it is reached.
fn orbits(count: usize, permutations: &[&[usize]]) -> Vec<Vec<usize>> {
    let (mut seen, mut orbits) = (vec![false; count], Vec::new());
    for first in 0..count {
        let (mut orbit, mut waiting) = (Vec::new(), vec![first]);
        while let Some(sheet) = waiting.pop() {
            if seen.get_mut(sheet).is_some_and(|seen| !std::mem::replace(seen, true)) {
                orbit.push(sheet);
                waiting
                    .extend(permutations.iter().filter_map(|permutation| permutation.get(sheet)));
            }
        }
        orbits.extend(Some(orbit).filter(|orbit| !orbit.is_empty()));
    }
    orbits
}

impl Loop {
    /// The cycles of the permutation that have more than one sheet.
    pub fn cycles(&self) -> Vec<Vec<usize>> {
        orbits(self.permutation.len(), &[&self.permutation])
            .into_iter()
            .filter(|cycle| cycle.len() > 1)
            .collect()
    }
}

/// A singular point and the circle that paths keep to around it.
struct Circle {
    place: Place,
    disc: Ball,
    centre: Gaussian,
    radius: Mag,
}

impl Circle {
    fn new(place: Place, disc: Ball, room: Mag) -> Self {
        Self { place, centre: middle(&disc, room), disc, radius: room.shift(-2) }
    }

    /// The corners from the point at angle `from`, anticlockwise, up to but without that at `to`.
    fn arc(&self, from: f64, to: f64) -> impl Iterator<Item = Gaussian> {
        let sides = ((to - from) / WIDEST_SIDE).ceil().max(1.0);
        (0..sides as usize).map(move |k| self.at(from + (to - from) * k as f64 / sides))
    }

    fn at(&self, angle: f64) -> Gaussian {
        &self.centre + &exact(Wide::polar(self.radius, angle))
    }

    fn towards(&self, other: &Self) -> f64 {
        rough(&(&other.centre - &self.centre)).arg()
    }
}

/// The monodromy of the curve of `set`, whose centre is a Gaussian rational; points and sheets are
/// given to `digits`.
///
/// ```
/// use continuation::{Budget, Centre, monodromy, singularities};
/// let budget = Budget::default();
/// let klein = singularities::locate(&"z^3*w + w^3 + z".parse()?, &Centre::default(), &budget)?;
/// let components = monodromy(&klein, 10, &budget)?.components;
/// assert_eq!((components.len(), components[0].genus), (1, 3));
/// # Ok::<(), continuation::Error>(())
/// ```
pub fn monodromy(set: &SingularSet, digits: u32, budget: &Budget) -> Result<Monodromy> {
    let Centre::Point(centre) = set.centre() else {
        return Err(Error::Invalid(
            "the monodromy is computed from the singular points around a finite, rational centre"
                .into(),
        ));
    };
    let _span = tracing::debug_span!("loops", points = set.points().len()).entered();
    let bits = bits_for(digits);
    let (locus, numbers) = locus(set, budget)?;
    let circles = circles(set, centre, &numbers, bits);
    let tour = Tour { locus: &locus, circles: &circles, budget };
    // The last point is as far out as any, so the base point beyond it is outside them all.
    let root = set.points().len().saturating_sub(1);
    let outward =
        if set.points().is_empty() { 0.0 } else { rough(&(&circles[root].centre - centre)).arg() };
    let base = circles[root].at(outward);
    let sheets = tour.fibre(&base, bits)?;
    let stations = tour.stations(root, outward, &sheets)?;
    let far = centre + &(&base - centre).scale(&2.into());
    let way_out = tour.carry(&[base.clone(), far.clone()], sheets.iter())?;
    let around = tour.carry(&square(centre, &far), way_out.ends())?;
    let proved = check_monodromy(&base, &sheets, &stations, &way_out, &around)?;

    let mut loops = Vec::new();
    for (station, permutation) in stations.iter().zip(proved.stations).rev() {
        let point = match numbers.iter().position(|&number| station.place == Place::Point(number)) {
            Some(index) => set.refine(index, bits, budget)?,
            None => circles[circles.len() - 1].disc.clone(),
        };
        loops.push(Loop { point: Some(point), permutation });
    }
    loops.push(Loop { point: None, permutation: proved.infinity });
    let product = |sheet: usize| loops.iter().fold(sheet, |sheet, next| next.permutation[sheet]);
    if (0..sheets.len()).any(|sheet| product(sheet) != sheet) {
        return Err(Error::Inconsistent(
            "the product of the permutations is not the identity".into(),
        ));
    }
    loops.retain(|each| !each.cycles().is_empty());
    let components = components(sheets.len(), &loops);
    Ok(Monodromy { curve: set.curve().clone(), base, sheets, components, loops })
}

/// A circle for each point of the set, and then one for the centre if it is singular or all there is.
fn circles(set: &SingularSet, centre: &Gaussian, numbers: &[usize], bits: u32) -> Vec<Circle> {
    let around = |(point, &number): (&singularities::Point, &usize)| {
        Circle::new(Place::Point(number), point.disc.clone(), point.room)
    };
    let mut circles: Vec<Circle> = set.points().iter().zip(numbers).map(around).collect();
    if set.centre_order() > 0 || circles.is_empty() {
        let room = set.rings().first().map_or(Mag::new(4.0), |ring| ring.distance.lower());
        let depth = (rough(centre).exponent() - room.exponent()).clamp(0, 1 << 26) as u32;
        circles.push(Circle::new(Place::Centre, Ball::exact(centre, bits + depth + 64), room));
    }
    circles
}

/// The walk of all the sheets along the tree.
struct Tour<'a> {
    locus: &'a Locus,
    circles: &'a [Circle],
    budget: &'a Budget,
}

impl<'a> Tour<'a> {
    /// The sheets over `z`, to `bits`, by argument.
    fn fibre(&self, z: &Gaussian, bits: u32) -> Result<Vec<Ball>> {
        let surface = self.locus.surface();
        let refine = |sheet: &Ball| {
            surface.refine(
                z,
                sheet,
                bits.max(sheet.accuracy().clamp(0, 1 << 16) as u32),
                self.budget,
            )
        };
        let mut sheets: Vec<Ball> =
            surface.curve().fibre(z, self.budget)?.iter().map(refine).collect::<Result<_>>()?;
        sheets.sort_by(|a, b| a.to_wide().arg().total_cmp(&b.to_wide().arg()));
        Ok(sheets)
    }

    fn carry<'s>(
        &self,
        route: &[Gaussian],
        sheets: impl Iterator<Item = &'s Ball>,
    ) -> Result<Bundle<'a>> {
        let (surface, sheets) = (self.locus.surface(), Vec::from_iter(sheets));
        let carry = |k: usize| Prover.steps(surface, route, Mag::ZERO, sheets[k], self.budget);
        Ok(Bundle::new(self.locus, carry)?)
    }

    /// The stations, from `root`, where the sheets enter at the
    /// angle `outward`. Parents come before children and the last child first: the reverse of the order
    /// in which the loops' product is the loop around everything.
    fn stations(&self, root: usize, outward: f64, sheets: &[Ball]) -> Result<Vec<Station<'a>>> {
        let discs: Vec<Ball> = self.circles.iter().map(|circle| circle.disc.clone()).collect();
        let children = shortest_tree(&discs, root);
        let mut stations = Vec::new();
        let mut waiting = vec![(root, outward, None::<(usize, usize, Bundle)>)];
        while let Some((here, entry, edge)) = waiting.pop() {
            let circle = &self.circles[here];
            let angle = |child: usize| {
                entry + (circle.towards(&self.circles[child]) - entry).rem_euclid(TAU)
            };
            let mut exits: Vec<(f64, usize)> =
                children[here].iter().map(|&child| (angle(child), child)).collect();
            exits.sort_by(|a, b| a.0.total_cmp(&b.0));
            let arrived: Vec<Ball> =
                edge.as_ref().map_or(sheets.to_vec(), |edge| edge.2.ends().cloned().collect());
            let arcs = self.arcs(circle, entry, exits.iter().map(|exit| exit.0), &arrived)?;
            for (arc, &(exit, child)) in exits.iter().enumerate() {
                let back = self.circles[child].towards(circle);
                let edge =
                    self.carry(&[circle.at(exit), self.circles[child].at(back)], arcs[arc].ends())?;
                waiting.push((child, back, Some((stations.len(), arc, edge))));
            }
            stations.push(Station::new(circle.place, edge, arcs));
            tracing::debug!(done = stations.len(), of = self.circles.len(), "loops");
        }
        Ok(stations)
    }

    /// The loop on a circle from the angle `entry`, cut at the rising angles of `exits`.
    fn arcs(
        &self,
        circle: &Circle,
        entry: f64,
        exits: impl Iterator<Item = f64>,
        arrived: &[Ball],
    ) -> Result<Vec<Bundle<'a>>> {
        let cuts =
            exits.map(|exit| (exit, circle.at(exit))).chain([(entry + TAU, circle.at(entry))]);
        let mut arcs: Vec<Bundle> = Vec::new();
        let mut from = entry;
        for (to, last) in cuts {
            let route: Vec<Gaussian> = circle.arc(from, to).chain([last]).collect();
            arcs.push(match arcs.last() {
                Some(before) => self.carry(&route, before.ends())?,
                None => self.carry(&route, arrived.iter())?,
            });
            from = to;
        }
        Ok(arcs)
    }
}

fn components(count: usize, loops: &[Loop]) -> Vec<Component> {
    let cycles: Vec<Vec<usize>> = loops.iter().flat_map(Loop::cycles).collect();
    let component = |mut sheets: Vec<usize>| {
        sheets.sort_unstable();
        let ramification: usize = cycles
            .iter()
            .filter(|cycle| sheets.contains(&cycle[0]))
            .map(|cycle| cycle.len() - 1)
            .sum();
        Component { genus: ramification / 2 + 1 - sheets.len(), sheets }
    };
    orbits(count, &loops.iter().map(|each| &each.permutation[..]).collect::<Vec<_>>())
        .into_iter()
        .map(component)
        .collect()
}
