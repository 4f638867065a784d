//! A branch's core, and the paths that bring its sheets to the base point.

use super::newton::first_bits;
use crate::paths::anchors::{on_the_way, reach};
use crate::paths::base::{chained, paths_of_cycle};
use crate::paths::carrier::Carrier;
use crate::tuning::{DOUBLE_BITS, ROUGH_BITS, patches::*};
use certificate::local::{Core, Plane};
use certificate::{Head, Path, Rejection};
use mpcore::{Ball, Budget, Error, Gaussian, Result};
use newton_polygon::Basis;

pub(crate) struct Start<'a> {
    pub core: Core<'a>,
    /// A point of the core's boundary, to the right of the centre.
    pub z: Gaussian,
    /// The sheet there.
    sheet: Ball,
    cycle: u32,
}

impl<'a> Start<'a> {
    pub fn new(plane: &'a Plane, basis: &Basis, index: usize, budget: &Budget) -> Result<Self> {
        let branch = basis.branch(index)?;
        let unfit = |why: &str| Error::Limit(format!("the local method cannot start: {why}"));
        if branch.head.last().is_some_and(|term| term.coefficient.is_zero()) {
            return Err(unfit("the series of a branch terminates"));
        }
        let prefix = basis.exact_prefix(index, budget)?;
        let prefix = prefix.ok_or_else(|| unfit("branches share an irrational first term"))?;
        let right = plane.origin() + &Gaussian::real(1);
        for tries in 0..CORE_TRIES {
            let most = reach(basis, &[index]).shift(-i64::from(tries));
            let z = on_the_way(basis.centre(), most, &right, ROUGH_BITS, budget)?;
            let t = plane.offset(&z).with_bits(DOUBLE_BITS).root(branch.cycle);
            let last = basis.head_at(index, &z, budget)?.pop();
            let last = last.map(|term| (term.exponent, term.coefficient.mid()));
            let error = branch.error_at(&t);
            let bits =
                first_bits(plane.surface().curve()).max(basis.bits()).saturating_mul(1 << tries);
            let head =
                Head::new(branch.cycle, Vec::from_iter(last), z.clone(), t.mid(), error, bits);
            match Core::new(plane, prefix.clone(), head) {
                Err(Rejection::Head(_) | Rejection::Rounding) => {}
                core => {
                    let sheet = basis.sheet_at(index, &z, 0, budget)?;
                    return Ok(Self { core: core?, z, sheet, cycle: branch.cycle });
                }
            }
        }
        Err(unfit("the first terms of a branch do not single it out"))
    }

    /// One path for each sheet. Each continues the previous one, and ends on an isolated root over
    /// `base`.
    pub fn paths(&self, plane: &Plane, base: &Gaussian, budget: &Budget) -> Result<Vec<Path>> {
        let carrier = Carrier::new(plane.surface(), None, budget);
        paths_of_cycle(&carrier, [plane.origin(), &self.z, base], &self.sheet, self.cycle)
            .map(chained)
    }
}
