//! The permutations of the sheets around every branch point, and what follows from them.
//!
//! The loops are constructed in [`loops`]. The checker confirms that they generate the fundamental
//! group, and determines the permutation of each.

mod loops;
mod spanning_tree;

use crate::paths::anchors::locus;
use certificate::Place;
use loops::{Generators, Traversal, circles};
use mpcore::{Ball, Budget, Centre, Curve, Error, Gaussian, Result, bits_for};
use serde::{Deserialize, Serialize};
use singularities::SingularSet;

/// The monodromy of a curve over the `z` plane. All of it is proved.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Monodromy {
    /// The curve.
    pub curve: Curve,
    /// The point at which every loop starts and ends.
    pub base: Gaussian,
    /// The sheets there.
    pub sheets: Vec<Ball>,
    /// The loops whose permutation is not the identity. Their product, in this order, is the
    /// identity.
    pub loops: Vec<Loop>,
    /// The irreducible components over the complex numbers.
    pub components: Vec<Component>,
}

/// A loop, anticlockwise, around one branch point.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Loop {
    /// A ball around the point; `None` for infinity.
    pub point: Option<Ball>,
    /// Sheet `i` comes back as sheet `permutation[i]`.
    pub permutation: Vec<usize>,
}

/// One irreducible component.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Component {
    /// Its sheets; their number is its degree in `w`.
    pub sheets: Vec<usize>,
    /// Its geometric genus, by the formula of Riemann and Hurwitz.
    pub genus: usize,
}

/// The orbits of `0..count` under some permutations, each in the order it is reached.
fn orbits(count: usize, permutations: &[&[usize]]) -> Vec<Vec<usize>> {
    let mut seen = vec![false; count];
    let mut orbits = Vec::new();
    for first in 0..count {
        let mut orbit = Vec::new();
        let mut waiting = vec![first];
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

/// The monodromy of the curve of `set`, whose centre must be a Gaussian rational. Points and sheets
/// are given to `digits`. The sheets are ordered by their values at the base point, real part
/// first. For `s` singular points, every sheet is continued along `O(s)` segments.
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
    let traversal = Traversal { locus: &locus, circles: &circles, budget };
    let Generators { base, sheets, places, permutations } =
        traversal.generators(set, centre, bits)?;

    let mut loops = Vec::new();
    for (place, permutation) in places.into_iter().zip(permutations.stations).rev() {
        let point = match numbers.iter().position(|&number| place == Place::Point(number)) {
            Some(index) => set.refine(index, bits, budget)?,
            None => circles[circles.len() - 1].disc.clone(),
        };
        loops.push(Loop { point: Some(point), permutation });
    }
    loops.push(Loop { point: None, permutation: permutations.infinity });
    check_product(sheets.len(), &loops)?;
    loops.retain(|each| !each.cycles().is_empty());
    let components = components(sheets.len(), &loops);
    Ok(Monodromy { curve: set.curve().clone(), base, sheets, components, loops })
}

/// Requires that the product of the loops' permutations of `count` sheets is the identity.
fn check_product(count: usize, loops: &[Loop]) -> Result<()> {
    let product = |sheet: usize| loops.iter().fold(sheet, |sheet, next| next.permutation[sheet]);
    if (0..count).any(|sheet| product(sheet) != sheet) {
        return Err(Error::Inconsistent(
            "the product of the permutations is not the identity".into(),
        ));
    }
    Ok(())
}

/// The orbits of the monodromy group, each with its genus `g`. For `d` sheets, the Riemann–Hurwitz
/// formula makes `2 g - 2 + 2 d` the sum of `length - 1` over the cycles of all the loops.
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
