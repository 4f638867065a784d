//! The one entry to both methods that the checker decides.

use crate::cover::{self, Effort};
use crate::sweep::{self, Request};
use crate::{CheckedRadii, Label};
use certificate::Certificate;
use mpcore::{Budget, Error, Result};
use newton_polygon::Basis;
use singularities::SingularSet;

/// A way to search for a proof of the radii. Either one gives the same kind of answer.
///
/// ```
/// use continuation::certificate::Extent;
/// use continuation::*;
/// let (curve, centre, budget) = ("w^2 = 1 - 4*z".parse()?, Centre::default(), Budget::default());
/// let set = singularities::locate(&curve, &centre, &budget)?;
/// let basis = newton_polygon::expand(&curve, &centre, &budget)?;
/// for search in [Search::Sweep(&set), Search::Cover { effort: Effort::Thorough, digits: 20 }] {
///     let radii = search.prove(&basis, None, &budget)?.refine(20, &budget)?;
///     let first = radii.branches().next().unwrap();
///     let Extent::Finite { radius, .. } = first.radius() else { panic!() };
///     assert!(first.is_certified() && format!("{radius:.20}") == "0.25");
/// }
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Search<'a> {
    /// Continues each branch to these singular points, ring by ring.
    Sweep(&'a SingularSet),
    /// The local method, which covers each disc of convergence by patches and needs no resultant.
    ///
    /// It gives [`Error::Limit`] if the centre is irrational, or if a branch shares an irrational
    /// term with another.
    Cover {
        /// How soon it gives up.
        effort: Effort,
        /// The digits to which it locates the limiting points.
        digits: u32,
    },
}

impl Search<'_> {
    /// Proves the radii of the branches with these [labels](crate::label), which must be in
    /// increasing order, or of all branches. A branch on which the budget runs out gets a lower bound.
    pub fn prove(
        self,
        basis: &Basis,
        labels: Option<&[Label]>,
        budget: &Budget,
    ) -> Result<CheckedRadii> {
        Ok(self.run(basis, labels, None, budget)?.0)
    }

    /// Like [`prove`](Self::prove), and also returns a certificate whose bounds have `digits`.
    pub fn certify(
        self,
        basis: &Basis,
        labels: Option<&[Label]>,
        digits: u32,
        budget: &Budget,
    ) -> Result<(CheckedRadii, Certificate)> {
        with_certificate(self.run(basis, labels, Some(digits), budget)?)
    }

    fn run(
        self,
        basis: &Basis,
        labels: Option<&[Label]>,
        certificate: Option<u32>,
        budget: &Budget,
    ) -> Result<(CheckedRadii, Option<Certificate>)> {
        match self {
            Self::Sweep(set) => {
                sweep::prove(set, basis, Request { labels, certificate, may_reduce: true }, budget)
            }
            Self::Cover { effort, digits } => {
                cover::prove(basis, labels, (effort, digits), certificate, budget)
            }
        }
    }
}

/// Unwraps the certificate of a search that was asked for one.
pub(crate) fn with_certificate<T>(found: (T, Option<Certificate>)) -> Result<(T, Certificate)> {
    let missing = || Error::Inconsistent("the search wrote no certificate".into());
    Ok((found.0, found.1.ok_or_else(missing)?))
}
