//! Transfers a radius from a simpler curve `G` to `f`, where `G(z^k, w)` divides `f(z, w)`.
//!
//! Either `k = 1`, or the centre is 0 in its plane. Let `V(t)` be a series of `G` with ramification
//! index `m` prime to `k`. Then `W(t) = V(t^k)` is a series of `f` with the same index. Away from 0
//! the map from `z` to `z^k` is locally invertible, and the sheets of `W` over `z` are those of `V`
//! over `z^k`. So `W` is singular at exactly the `k`-th roots of the points at which `V` is, and in
//! the same way.
//!
//! Let `H(t^k)` be first terms that single out a sheet of `f` on a circle. If `V` is as close to
//! `H` on the image of that circle, then `W` is that sheet.
//!
//! Different branches may lie on different curves `G`. The product of all of them must then divide
//! `f`. A sheet that is singled out is a simple root of `f`, so it lies on only one of them.

use crate::anchor::Origin;
use crate::rejection::require;
use crate::{Anchor, Head, Locus, Place, Rejection, Result};
use mpcore::rug::Integer;
use mpcore::{Centre, Curve, Poly, bivariate};

const NO_DIVISOR: Rejection =
    Rejection::Claim("the product of the divisors does not divide the curve");

/// A proof that a product of curves `G(z^k, w)` divides the curve of a [`Locus`].
pub struct Reduction<'a> {
    whole: &'a Locus,
    power: u32,
    divisors: Vec<Locus>,
}

impl<'a> Reduction<'a> {
    /// Checks the division exactly, with `power` for `k`. Each divisor is a curve in the plane of the
    /// centre of `whole`, with its singular points around that centre.
    pub fn new(whole: &'a Locus, power: u32, divisors: Vec<Locus>) -> Result<Self> {
        let centre = Self::centre_of_divisors(&whole.centre);
        let has_centre = divisors.iter().all(|divisor| divisor.centre == centre)
            && (power == 1 || centre == Centre::default());
        require(has_centre, Rejection::Malformed("a reduction does not fix the centre"))?;
        let curve = whole.surface().curve();
        Self::check_degrees(curve, power, divisors.iter().map(|divisor| &divisor.curve))?;
        let divide = |rest: Vec<Poly>, divisor: &Locus| {
            let rows = divisor.curve.rows().iter().map(|row| row.inflated(power as usize));
            bivariate::divide(&rest, &rows.collect::<Vec<_>>())
        };
        require(divisors.iter().try_fold(curve.rows().to_vec(), divide).is_some(), NO_DIVISOR)?;
        Ok(Self { whole, power, divisors })
    }

    /// Rejects divisors whose degrees are too high, before any work is spent on them.
    pub(crate) fn check_degrees<'c>(
        curve: &Curve,
        power: u32,
        divisors: impl Iterator<Item = &'c Curve>,
    ) -> Result<()> {
        let k = power as usize;
        let (m, n) = divisors.fold((0, 0), |(m, n), own| (m + own.z_degree(), n + own.degree()));
        let is_in_range = (1..=curve.z_degree().max(1)).contains(&k);
        require(is_in_range && k * m <= curve.z_degree() && n <= curve.degree(), NO_DIVISOR)
    }

    /// The centre as a point of its own plane, in which infinity is 0.
    pub fn centre_of_divisors(centre: &Centre) -> Centre {
        centre.exact().map_or_else(|| centre.clone(), Centre::Point)
    }

    /// The divisors, with their singular points.
    pub fn divisors(&self) -> &[Locus] {
        &self.divisors
    }

    /// Tests `head` as a series of the whole curve, and in `t^k` as a series of one divisor. Paths
    /// from the anchor run on that divisor, but the verdict on them is about the whole curve.
    pub fn anchor(&'a self, divisor: usize, head: Head) -> Result<Anchor<'a>> {
        let locus = self.divisors.get(divisor);
        let locus = locus.ok_or(Rejection::Malformed("there is no such divisor"))?;
        let head = Anchor::new(self.whole, Place::Centre, head)?.head;
        let anchor = Anchor::new(locus, Place::Centre, self.deflated(&head)?)?;
        let Self { whole, power, ref divisors } = *self;
        Ok(Anchor { origin: Some(Origin { whole, power, divisors, divisor, head }), ..anchor })
    }

    /// Rewrites a head in the variable `t^k`.
    fn deflated(&self, head: &Head) -> Result<Head> {
        let k = i64::from(self.power);
        require(
            head.terms.iter().all(|(exponent, _)| exponent % k == 0)
                && Integer::from(k).gcd_u(head.cycle) == 1,
            Rejection::Head("the power must divide their exponents and be prime to the cycle"),
        )?;
        Ok(Head {
            terms: head.terms.iter().map(|(exponent, c)| (exponent / k, c.clone())).collect(),
            start: head.start.pow(self.power),
            t: head.t.mid().with_bits(head.t.bits().max(f64::MANTISSA_DIGITS)).pow(k).mid(),
            ..head.clone()
        })
    }
}
