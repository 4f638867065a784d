#![doc = include_str!("../README.md")]

mod arithmetic;
mod basis;
mod branch;
mod exact;
mod field;
mod lift;
mod partial_shift;
mod polygon;
mod regular;
mod remainder;
mod resolve;
mod series;
mod sheet;
mod shortfall;
mod supplied;
mod terms;
mod text;
mod tuning;

pub use basis::Basis;
pub use branch::{Branch, Term};
pub use exact::ExactSeries;
pub use lift::Exactness;
pub use mpcore;
pub use mpcore::{Budget, Centre, Curve, Error};
/// An alias of [`lower_hull`], by the paper's name.
pub use polygon::lower_hull as lower_leg;
pub use polygon::{Edge, Node, Outcome, Root, Segment, lower_hull};
pub use series::{Series, SeriesOptions};
pub use text::Summands;

use arithmetic::Arithmetic;
use mpcore::Result;

/// The stage that finds the branches at a centre. [`NewtonPolygon`] is the built-in one.
pub trait Expander: Send + Sync {
    /// A name for this implementation and its options. It must change whenever the results may
    /// change.
    fn identity(&self) -> String;

    /// Every branch of `curve` at `centre`. An implementation with its own method passes their
    /// first terms to [`Basis::from_branches`].
    fn expand(&self, curve: &Curve, centre: &Centre, budget: &Budget) -> Result<Basis>;
}

/// The built-in [`Expander`]: the Newton-Puiseux algorithm, with every zero test decided exactly.
///
/// The one exception is an irrational centre of degree above 24, at which the singularity is more
/// complicated than two sheets meeting. The basis then reports that it is not
/// [proved](Basis::is_proved).
#[derive(Clone, Copy, Debug, Default)]
pub struct NewtonPolygon;

impl Expander for NewtonPolygon {
    fn identity(&self) -> String {
        format!("newton-polygon {} {}", env!("SOURCE_HASH"), mpcore::SOURCE_HASH)
    }

    fn expand(&self, curve: &Curve, centre: &Centre, budget: &Budget) -> Result<Basis> {
        Basis::find(curve, centre, budget)
    }
}

/// Every branch of `curve` at `centre`, as the built-in stage finds them.
///
/// ```
/// use newton_polygon::{Budget, Centre, expand};
/// let basis = expand(&"z*w^3 - w + 1".parse()?, &Centre::default(), &Budget::default())?;
/// let shapes: Vec<_> = basis.branches().iter().map(|b| (b.cycle, b.leading_exponent().to_string())).collect();
/// assert_eq!(shapes, [(1, "0".into()), (2, "-1/2".into())]);
/// # Ok::<(), newton_polygon::Error>(())
/// ```
pub fn expand(curve: &Curve, centre: &Centre, budget: &Budget) -> Result<Basis> {
    NewtonPolygon.expand(curve, centre, budget)
}

/// The paper's numerical Newton polygon, in which a number with no correct digit is treated as
/// zero.
///
/// The precision increases from `bits` until the orders of contact between the sheets add up to
/// `resultant_order`, the exact order of the resultant at the centre. The basis is never marked as
/// proved.
pub fn expand_numerically(
    curve: &Curve,
    centre: &Centre,
    resultant_order: usize,
    bits: u32,
    budget: &Budget,
) -> Result<Basis> {
    let arithmetic = Arithmetic::Numeric { resultant_order, no_pole: false };
    Basis::build(curve, centre, arithmetic, bits, budget).map(Basis::unproved)
}
