#![doc = include_str!("../README.md")]

mod adjoin;
mod arithmetic;
mod artifact;
mod denest;
mod determinant;
mod eliminant;
mod germ;
mod matrix;
mod polynomial;
mod probe;
mod problem;
mod select;
mod solve;
mod system;
mod tower;
mod translate;
mod tuning;

pub use artifact::{Elimination, Sheets};
pub use mpcore::{Budget, Centre, Error};
pub use problem::{Options, Problem};
pub use {mpcore, newton_polygon, notation};

use mpcore::Result;

/// The stage that turns a problem into a curve. [`Resultants`] is the built-in one.
pub trait Eliminator: Send + Sync {
    /// A name for this implementation and its options, which must change whenever its results may
    /// change.
    fn identity(&self) -> String;

    /// The curve of `problem`, and the sheets of it that solve the problem at `centre`.
    fn eliminate(&self, problem: &Problem, centre: &Centre, budget: &Budget)
    -> Result<Elimination>;
}

/// Eliminates one root at a time, exactly, and proves which sheets are solutions.
#[derive(Clone, Copy, Debug, Default)]
pub struct Resultants;

impl Eliminator for Resultants {
    fn identity(&self) -> String {
        use newton_polygon::{Expander, NewtonPolygon};
        // The other stages start from a curve. This one starts from syntax trees, so its results also
        // depend on the code that builds and evaluates them.
        let sources = [env!("SOURCE_HASH"), notation::SOURCE_HASH, mpcore::evaluate::SOURCE_HASH];
        format!("resultants {} {}", sources.join(" "), NewtonPolygon.identity())
    }

    fn eliminate(
        &self,
        problem: &Problem,
        centre: &Centre,
        budget: &Budget,
    ) -> Result<Elimination> {
        let _span = tracing::debug_span!("eliminate").entered();
        problem.eliminate(centre, budget)
    }
}

/// Computes, with the built-in stage, the curve of a problem and the sheets that solve it at
/// `centre`.
///
/// ```
/// use elimination::{Budget, Centre, Options, Problem, eliminate};
/// let budget = Budget::default();
/// let problem = Problem::parse("Reversion of x - x^2", &Options::default(), &budget)?;
/// let found = eliminate(&problem, &Centre::default(), &budget)?;
/// assert_eq!(found.text(), "w^2 - w + x");
/// assert_eq!(found.meant.map(|sheets| sheets.values.len()), Some(1));
/// # Ok::<(), elimination::Error>(())
/// ```
pub fn eliminate(problem: &Problem, centre: &Centre, budget: &Budget) -> Result<Elimination> {
    problem.check_centre(centre, budget)?;
    Resultants.eliminate(problem, centre, budget).map(|found| problem.annotate(found))
}

#[cfg(test)]
mod tests {
    use super::*;
    use newton_polygon::{Expander, NewtonPolygon};

    #[test]
    fn the_parser_is_in_the_identity_of_this_stage_only() {
        let (own, later) = (Resultants.identity(), NewtonPolygon.identity());
        assert!(own.contains(&later) && later.contains(mpcore::SOURCE_HASH));
        for hash in [notation::SOURCE_HASH, mpcore::evaluate::SOURCE_HASH] {
            assert!(own.contains(hash) && !later.contains(hash));
        }
    }
}
