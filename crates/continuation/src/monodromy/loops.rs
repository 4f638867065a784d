//! Generators of the fundamental group of the complement of the singular points, and the
//! continuation of the sheets along them.
//!
//! The loops run along the minimum spanning tree of the singular points, from a base point outside
//! them all. Each passes the points on its way anticlockwise, on circles whose radius is a quarter
//! of the point's separation, so that the circles' bounding boxes are disjoint. Their product, with
//! children before parents, is one loop around all the points.
//!
//! For generators from such a tree see J. Frauendiener, C. Klein and V. Shramchenko, *Efficient
//! computation of the branching structure of an algebraic curve*, arXiv:1108.2038.

use super::spanning_tree::minimum_spanning_tree;
use crate::labels::sorted_by_parts;
use crate::paths::geometry::{dyadic, dyadic_centre, square, to_wide};
use crate::tuning::{APPROACH_SHIFT, GUARD_BITS, MAX_EXTRA_BITS, loops::*};
use branch_ode::Prover;
use certificate::{Bundle, Locus, Permutations, Place, Station, check_monodromy};
use mpcore::{Ball, Budget, Gaussian, Mag, Result, Wide};
use singularities::SingularSet;
use std::f64::consts::TAU;

/// The least precision at which sheets are put in order, so that their numbers do not depend on the digits shown.
const ORDER_BITS: u32 = 256;

/// The loops, and their permutations as the checker has proved them.
pub(crate) struct Generators {
    pub base: Gaussian,
    /// The sheets over `base`.
    pub sheets: Vec<Ball>,
    /// The point of each of the permutations' stations.
    pub places: Vec<Place>,
    pub permutations: Permutations,
}

/// A vertex of the tree that the sheets have reached, and not yet gone around.
struct Vertex<'a> {
    circle: usize,
    /// The angle at which they enter its circle.
    entry: f64,
    /// As [`Station::edge`].
    edge: Option<(usize, usize, Bundle<'a>)>,
}

/// A singular point, and the circle on which paths go around it.
pub(crate) struct Circle {
    place: Place,
    pub disc: Ball,
    centre: Gaussian,
    radius: Mag,
}

impl Circle {
    fn new(place: Place, disc: Ball, separation: Mag) -> Self {
        Self {
            place,
            centre: dyadic_centre(&disc, separation),
            disc,
            radius: separation.shift(-APPROACH_SHIFT),
        }
    }

    /// The corners of the anticlockwise arc from the angle `from` to the angle `to`, without the
    /// last one.
    fn arc(&self, from: f64, to: f64) -> impl Iterator<Item = Gaussian> {
        let sides = ((to - from) / WIDEST_SIDE).ceil().max(1.0);
        (0..sides as usize).map(move |k| self.at(from + (to - from) * k as f64 / sides))
    }

    fn at(&self, angle: f64) -> Gaussian {
        &self.centre + &dyadic(Wide::polar(self.radius, angle))
    }

    fn towards(&self, other: &Self) -> f64 {
        to_wide(&(&other.centre - &self.centre)).arg()
    }
}

/// A circle for each point of the set, followed by one for the centre if it is singular or the set
/// is empty.
pub(crate) fn circles(
    set: &SingularSet,
    centre: &Gaussian,
    numbers: &[usize],
    bits: u32,
) -> Vec<Circle> {
    let around = |(point, &number): (&singularities::Point, &usize)| {
        Circle::new(Place::Point(number), point.disc.clone(), point.room)
    };
    let mut circles: Vec<Circle> = set.points().iter().zip(numbers).map(around).collect();
    if set.centre_order() > 0 || circles.is_empty() {
        let separation =
            set.rings().first().map_or(Mag::new(LONE_SEPARATION), |ring| ring.distance.lower());
        let extra_bits =
            (to_wide(centre).exponent() - separation.exponent()).clamp(0, MAX_EXTRA_BITS) as u32;
        circles.push(Circle::new(
            Place::Centre,
            Ball::exact(centre, bits + extra_bits + GUARD_BITS),
            separation,
        ));
    }
    circles
}

/// The continuation of all the sheets along the tree.
pub(crate) struct Traversal<'a> {
    pub locus: &'a Locus,
    pub circles: &'a [Circle],
    pub budget: &'a Budget,
}

impl<'a> Traversal<'a> {
    /// Continues the sheets, which are computed to `bits`, around each point and then around all of
    /// them, and submits the result to the checker.
    pub fn generators(
        &self,
        set: &SingularSet,
        centre: &Gaussian,
        bits: u32,
    ) -> Result<Generators> {
        // The last point is as far out as any, so the base point beyond it is outside them all.
        let root = set.points().len().saturating_sub(1);
        let circle = &self.circles[root];
        let outward =
            if set.points().is_empty() { 0.0 } else { to_wide(&(&circle.centre - centre)).arg() };
        let base = circle.at(outward);
        let sheets = self.fibre(&base, bits)?;
        let stations = self.stations(root, outward, &sheets)?;
        let far = centre + &(&base - centre).scale(&2.into());
        let way_out = self.carry(&[base.clone(), far.clone()], sheets.iter())?;
        let around = self.carry(&square(centre, &far), way_out.ends())?;
        let permutations = check_monodromy(&base, &sheets, &stations, &way_out, &around)?;
        let places = stations.iter().map(|station| station.place).collect();
        Ok(Generators { base, sheets, places, permutations })
    }

    /// The sheets over `z`, to `bits`, by real part and then by imaginary part.
    fn fibre(&self, z: &Gaussian, bits: u32) -> Result<Vec<Ball>> {
        let surface = self.locus.surface();
        let refine = |sheet: &Ball| {
            let bits = bits.max(sheet.accuracy().clamp(0, MAX_KEPT_BITS) as u32);
            let own = surface.refine(z, sheet, bits, self.budget)?;
            let sharp = bits.max(ORDER_BITS.min(self.budget.max_bits() / 2));
            Ok((own, surface.refine(z, sheet, sharp, self.budget)?))
        };
        let sheets: Vec<(Ball, Ball)> =
            surface.curve().fibre(z, self.budget)?.iter().map(refine).collect::<Result<_>>()?;
        Ok(sorted_by_parts(sheets, |(_, sharp)| sharp).into_iter().map(|(own, _)| own).collect())
    }

    fn carry<'s>(
        &self,
        route: &[Gaussian],
        sheets: impl Iterator<Item = &'s Ball>,
    ) -> Result<Bundle<'a>> {
        let surface = self.locus.surface();
        let sheets = Vec::from_iter(sheets);
        let carry = |k: usize| Prover.steps(surface, route, Mag::ZERO, sheets[k], self.budget);
        Ok(Bundle::new(self.locus, carry)?)
    }

    /// The stations, starting from `root`, where the sheets enter at the angle `outward`. Parents
    /// come before their children, and the last child comes first. In the reverse of this order,
    /// the product of the loops is the loop around all the points.
    fn stations(&self, root: usize, outward: f64, sheets: &[Ball]) -> Result<Vec<Station<'a>>> {
        let discs: Vec<Ball> = self.circles.iter().map(|circle| circle.disc.clone()).collect();
        let children = minimum_spanning_tree(&discs, root);
        let mut stations = Vec::new();
        let mut waiting = vec![Vertex { circle: root, entry: outward, edge: None }];
        while let Some(Vertex { circle: here, entry, edge }) = waiting.pop() {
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
                waiting.push(Vertex {
                    circle: child,
                    entry: back,
                    edge: Some((stations.len(), arc, edge)),
                });
            }
            stations.push(Station::new(circle.place, edge, arcs));
            tracing::debug!(done = stations.len(), of = self.circles.len(), "loops");
        }
        Ok(stations)
    }

    /// The loop on a circle from the angle `entry`, divided into arcs at the increasing angles of
    /// `exits`.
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
