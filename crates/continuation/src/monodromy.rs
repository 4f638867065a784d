//! The permutations of the sheets around every branch point, and what follows from them.
//!
//! The loops run along the shortest tree through the singular points, from a base point outside
//! them all. Each goes anticlockwise around the points on its way, on circles of a quarter of their
//! room. Taken children first, they make up one loop around everything, and so generate the
//! fundamental group.

use crate::landing::Carrier;
use crate::route::{exact, middle, rough, square};
use crate::tree::shortest_tree;
use branch_ode::Prover;
use mpcore::{Ball, Budget, Centre, Curve, Error, Gaussian, Mag, Result, Wide, bits_for};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use singularities::SingularSet;
use std::f64::consts::TAU;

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
struct Station {
    disc: Ball,
    centre: Gaussian,
    radius: Mag,
}

impl Station {
    fn new(disc: Ball, room: Mag) -> Self {
        Self { centre: middle(&disc, room), disc, radius: room.shift(-2) }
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
    let (carrier, count, bits) =
        (Carrier::new(set, &Prover, budget), set.curve().degree(), bits_for(digits));
    let mut stations: Vec<Station> =
        set.points().iter().map(|point| Station::new(point.disc.clone(), point.room)).collect();
    let root = stations.len().saturating_sub(1);
    if set.centre_order() > 0 || stations.is_empty() {
        let room = set.rings().first().map_or(Mag::new(4.0), |ring| ring.distance.lower());
        let depth = (rough(centre).exponent() - room.exponent()).clamp(0, 1 << 26) as u32;
        stations.push(Station::new(Ball::exact(centre, bits + depth + 64), room));
    }
    let children = shortest_tree(
        &stations.iter().map(|station| station.disc.clone()).collect::<Vec<_>>(),
        root,
    );
    let outward =
        if set.points().is_empty() { 0.0 } else { rough(&(&stations[root].centre - centre)).arg() };
    let base = stations[root].at(outward);
    let refine = |sheet: &Ball| {
        carrier.surface.refine(
            &base,
            sheet,
            bits.max(sheet.accuracy().clamp(0, 1 << 16) as u32),
            budget,
        )
    };
    let mut sheets: Vec<Ball> =
        set.curve().fibre(&base, budget)?.iter().map(refine).collect::<Result<_>>()?;
    sheets.sort_by(|a, b| a.to_wide().arg().total_cmp(&b.to_wide().arg()));

    // Parents before children and the last child first: the reverse of the order wanted.
    let (mut loops, mut waiting) = (Vec::new(), vec![(root, outward, sheets.clone())]);
    while let Some((here, entry, arrived)) = waiting.pop() {
        let (station, turn) = (&stations[here], |child: usize| {
            (stations[here].towards(&stations[child]) - entry).rem_euclid(TAU)
        });
        let mut exits = children[here].clone();
        exits.sort_by(|&a, &b| turn(a).total_cmp(&turn(b)));
        let (mut at, mut angle, mut current) = (station.at(entry), 0.0, arrived.clone());
        for exit in exits.into_iter().map(Some).chain([None]) {
            let end = exit.map_or(TAU, turn);
            let pieces = ((end - angle) / 1.7).ceil();
            let mut arc = vec![at];
            arc.extend(
                (1..pieces as usize)
                    .map(|k| station.at(entry + angle + (end - angle) * k as f64 / pieces)),
            );
            (at, angle) = (station.at(exit.map_or(entry, |_| entry + end)), end);
            arc.push(at.clone());
            current = carry_all(&carrier, &arc, &current)?;
            if let Some(child) = exit {
                let back = stations[child].towards(station);
                waiting.push((
                    child,
                    back,
                    carry_all(&carrier, &[at.clone(), stations[child].at(back)], &current)?,
                ));
            }
        }
        let point = if here < set.points().len() {
            set.refine(here, bits, budget)?
        } else {
            station.disc.clone()
        };
        loops.push(Loop {
            point: Some(point),
            permutation: permutation(&carrier, &at, &arrived, &current)?,
        });
        tracing::debug!(done = loops.len(), of = stations.len(), "loops");
    }
    loops.reverse();

    // Clockwise around everything, on a path of its own.
    let far = centre + &(&base - centre).scale(&2.into());
    let around: Vec<Gaussian> = [base.clone()]
        .into_iter()
        .chain(square(centre, &far).into_iter().rev())
        .chain([base.clone()])
        .collect();
    loops.push(Loop {
        point: None,
        permutation: permutation(
            &carrier,
            &base,
            &sheets,
            &carry_all(&carrier, &around, &sheets)?,
        )?,
    });
    if (0..count)
        .any(|sheet| loops.iter().fold(sheet, |sheet, next| next.permutation[sheet]) != sheet)
    {
        return Err(Error::Inconsistent(
            "the product of the permutations is not the identity".into(),
        ));
    }
    loops.retain(|each| !each.cycles().is_empty());
    Ok(Monodromy {
        curve: set.curve().clone(),
        base,
        sheets,
        components: components(count, &loops),
        loops,
    })
}

fn carry_all(carrier: &Carrier, route: &[Gaussian], sheets: &[Ball]) -> Result<Vec<Ball>> {
    sheets.par_iter().map(|sheet| carrier.carry(route, sheet)).collect()
}

/// Which of all the sheets `before` over `z` each of `after` is.
fn permutation(
    carrier: &Carrier,
    z: &Gaussian,
    before: &[Ball],
    after: &[Ball],
) -> Result<Vec<usize>> {
    let find = |sheet: &Ball| {
        // The sheet's root is in one of the balls, so meeting only one settles it.
        let near: Vec<usize> = (0..before.len()).filter(|&k| before[k].overlaps(sheet)).collect();
        for &k in &near {
            if near.len() == 1 || carrier.pin(z, &before[k])?.overlaps(&carrier.pin(z, sheet)?) {
                return Ok(k);
            }
        }
        Err(Error::Inconsistent("a loop brought back a value that is not in the fibre".into()))
    };
    after.iter().map(find).collect()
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
