//! The artifact of this stage.

use mpcore::{Algebraic, Ball, Budget, Centre, Curve, Error, Isolation, Mag, Poly, Result};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::ops::Range;

/// Proofs depend on this: the bits of a local disc's midpoint below the point's separation, so that
/// the rounding, like the point's own radius, is far smaller than the disc.
const LOCAL_DISC_BITS: u32 = 64;

/// The most bits of such a midpoint above the separation. Proofs take it to be out of reach.
const MAX_LEADING_BITS: i64 = 1 << 27;

/// Every singular point of a curve other than the centre: the roots of `a_n` times the
/// discriminant, in the centre's plane (see [`Centre`]).
///
/// The exact polynomials are kept beside the discs, so that any point can be refined alone.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(remote = "Self")]
pub struct SingularSet {
    pub(crate) curve: Curve,
    pub(crate) centre: Centre,
    pub(crate) centre_order: usize,
    pub(crate) factors: Vec<Factor>,
    pub(crate) points: Vec<Point>,
    pub(crate) rings: Vec<Ring>,
    /// One for each factor, unless the set was read from a file.
    #[serde(skip)]
    pub(crate) isolations: Option<Vec<Isolation>>,
}

/// A squarefree factor of the resultant whose roots are all alike. The factors are coprime.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Factor {
    /// The polynomial. It need not be irreducible.
    pub polynomial: Poly,
    /// The order of the resultant at each of its roots.
    pub multiplicity: usize,
    /// The exact number of sheets that go to infinity at each of its roots.
    pub infinite_sheets: usize,
}

/// One singular point.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Point {
    /// A disc around the point, of radius below `2^-20` of `room`.
    pub disc: Ball,
    /// The index of the [`Factor`] that vanishes here.
    pub factor: usize,
    /// The number of its ring, from 1.
    pub ring: usize,
    /// The index of another point that is within 0.01% of being the nearest; `None` for the centre.
    pub nearest: Option<usize>,
    /// A lower bound, within 0.01%, on the distance to that neighbour.
    #[doc(alias = "separation")]
    pub room: Mag,
    /// Its place among the discs of all the set's isolations.
    #[serde(skip)]
    pub(crate) place: usize,
}

/// The singular points at one distance from the centre.
#[doc(alias = "equimodular singularities")]
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Ring {
    /// The indices of its points.
    pub points: Range<usize>,
    /// A real ball that holds the distance of each.
    pub distance: Ball,
    /// `None` if the distances are proved equal; otherwise the digits to which they agree.
    pub agree_to_digits: Option<u32>,
    /// Whether the budget ran out before the distances were compared to the usual depth.
    pub undecided: bool,
}

impl SingularSet {
    /// The curve, as the user gave it.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The centre.
    pub fn centre(&self) -> &Centre {
        &self.centre
    }

    /// The exact order of the resultant at the centre; 0 if the centre is not singular.
    pub fn centre_order(&self) -> usize {
        self.centre_order
    }

    /// The factors that [`Point::factor`] refers to.
    pub fn factors(&self) -> &[Factor] {
        &self.factors
    }

    /// The points, by ring, then by real and imaginary part.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The rings, from the nearest out.
    pub fn rings(&self) -> &[Ring] {
        &self.rings
    }

    /// Point `index` and its factor.
    pub fn get(&self, index: usize) -> Result<(&Point, &Factor)> {
        let missing = || {
            format!(
                "there is no singular point number {}: the curve has {}",
                index.saturating_add(1),
                self.points.len()
            )
        };
        let point = self.points.get(index).ok_or_else(|| Error::Invalid(missing()))?;
        Ok((point, &self.factors[point.factor]))
    }

    /// A ball around point `index` with at least `bits` certain bits.
    pub fn refine(&self, index: usize, bits: u32, budget: &Budget) -> Result<Ball> {
        let (point, factor) = self.get(index)?;
        factor.polynomial.narrow_root(&point.disc, bits, budget)
    }

    /// Point `index` as a user sees it, with at least `bits` certain bits: its place in the `z`
    /// plane, also when the centre is infinity, and its distance in the local variable.
    pub fn measure(&self, index: usize, bits: u32, budget: &Budget) -> Result<(Ball, Ball)> {
        let (point, factor) = self.get(index)?;
        self.centre.measure(&factor.polynomial, &point.disc, bits, budget)
    }

    /// Point `index` minus the centre, with at least `bits` certain bits.
    pub fn offset(&self, index: usize, bits: u32, budget: &Budget) -> Result<Ball> {
        let (point, factor) = self.get(index)?;
        self.centre.root_offset(&factor.polynomial, &point.disc, bits, budget)
    }

    /// Point `index` of this set's plane, as a root of its factor of the resultant.
    pub fn as_algebraic(&self, index: usize) -> Result<Algebraic> {
        let (point, factor) = self.get(index)?;
        Ok(Algebraic::new(factor.polynomial.clone(), point.disc.clone()))
    }

    /// Point `index` of this set's plane as a centre: exact if it is a Gaussian rational.
    pub fn as_centre(&self, index: usize, budget: &Budget) -> Result<Centre> {
        let root = self.as_algebraic(index)?;
        Ok(root.to_gaussian(budget)?.map_or(Centre::Root(root), Centre::Point))
    }

    /// A disc that holds point `index` minus a rational centre, and no other such offset.
    pub(crate) fn local_disc(&self, index: usize) -> Ball {
        let point = &self.points[index];
        let offset = &point.disc.to_gaussian() - &self.centre.exact().unwrap_or_default();
        let leading_bits = (Ball::exact(&offset, 53).upper().exponent() - point.room.exponent())
            .clamp(0, MAX_LEADING_BITS);
        Ball::exact(&offset, leading_bits as u32 + LOCAL_DISC_BITS)
            .mid()
            .widen(point.room.shift(-1))
    }

    fn is_well_formed(&self) -> bool {
        let count = self.points.len();
        let mut next = 0;
        let ring_fits = |(number, ring): (usize, &Ring)| {
            let members = self.points.get(ring.points.clone()).unwrap_or_default();
            let follows = std::mem::replace(&mut next, ring.points.end) == ring.points.start;
            follows && !members.is_empty() && members.iter().all(|point| point.ring == number)
        };
        (1..).zip(&self.rings).all(ring_fits)
            && next == count
            && self
                .points
                .iter()
                .all(|point| point.factor < self.factors.len() && point.nearest < Some(count))
    }
}

impl Serialize for SingularSet {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        Self::serialize(self, serializer)
    }
}

/// Checks the indices only. To prove a set of unknown origin, pass its discs to
/// [`SingularSet::from_points`].
impl<'de> Deserialize<'de> for SingularSet {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        Some(Self::deserialize(deserializer)?).filter(Self::is_well_formed).ok_or_else(|| {
            de::Error::custom("the points, rings and factors do not refer to each other")
        })
    }
}
