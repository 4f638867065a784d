//! The path along which a branch at 0 is continued to another centre.

use mpcore::rug::Rational;
use mpcore::{Ball, Budget, Centre, Error, Gaussian, Mag, Result};
use singularities::SingularSet;

/// The accuracy of the direction of a line to an irrational centre.
const DIRECTION_BITS: u32 = 128;
/// Keeps a shift within an `i32`. It is beyond any precision that a budget allows.
const MAX_SHIFT: i64 = 1 << 30;

/// A path from 0 to `point`, which lies just to the right of `centre`. It follows the line to the
/// centre until it is about as near as `point`, and then goes around to it. It passes below a
/// positive centre, which is how the principal value of `sqrt(1 - 4*x)` is continued.
pub fn path_to_centre(
    centre: &Centre,
    point: &Gaussian,
    set: &SingularSet,
    budget: &Budget,
) -> Result<Vec<Gaussian>> {
    if *centre == Centre::Infinity {
        return Ok(Vec::from_iter(point.inv()));
    }
    let distance = centre.offset(point, DIRECTION_BITS, budget)?.lower();
    let end = centre.stand_in(distance.shift(-i64::from(DIRECTION_BITS)), budget)?.0;
    let size = Ball::exact(&end, DIRECTION_BITS);
    if matches!(centre, Centre::Root(_)) && !end.is_real() {
        check_clear(&size, centre, set, budget)?;
    }
    let share = Rational::from(1)
        << ((distance / size.upper()).exponent() - 2).clamp(-MAX_SHIFT, -1) as i32;
    let entry = end.scale(&(1 - share));
    let below = &end - &(&(point - &end) * &Gaussian::new(0, 1));
    let is_positive = end.is_real() && end.re > 0;
    Ok([entry].into_iter().chain(is_positive.then_some(below)).chain([point.clone()]).collect())
}

/// The line to an irrational centre off the real axis is only followed approximately, so this
/// requires that no singular point but the centre is near it.
fn check_clear(end: &Ball, centre: &Centre, set: &SingularSet, budget: &Budget) -> Result<()> {
    let Centre::Root(root) = centre else { return Ok(()) };
    for index in 0..set.points().len() {
        let (point, factor) = set.get(index)?;
        let share = (&point.disc / end)
            .widen(Mag::pow2(-i64::from(DIRECTION_BITS) / 2) * point.disc.upper() / end.lower());
        let is_near =
            share.imaginary_part().may_be_zero() && *share.re() > 0 && share.lower() <= Mag::ONE;
        let is_centre = || {
            let is_there = point.disc.overlaps(&root.approximate(point.disc.bits(), budget)?);
            Ok::<_, Error>(is_there && root.is_root_of(&factor.polynomial, budget)?)
        };
        if is_near && !is_centre()? {
            let cause = format!(
                "the line from 0 to this centre seems to meet the singular point s{}",
                index + 1
            );
            return Err(Error::Invalid(cause));
        }
    }
    Ok(())
}
