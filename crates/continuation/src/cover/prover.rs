//! What the search for a cover needs from whatever proves its patches.

use mpcore::{Ball, Gaussian, Mag, Result};

/// Continues one branch, and proves it holomorphic on discs or singular at points.
///
/// The search decides where the patches go, and knows nothing about the equations. Patches are
/// numbered from 0 in the order in which they are [kept](Self::keep). All points lie in the plane of
/// the centre.
pub(crate) trait PatchProver: Sync {
    /// Every sheet of the branch over one point, each proved holomorphic on a disc around it.
    type Element: Send;
    /// An approximate singular point, of this branch or of another.
    type Guess: Clone + Sync;
    /// A proof that some sheets are singular at exactly one point of a disc.
    type Junction;

    /// The centre.
    fn origin(&self) -> &Gaussian;

    /// The point of the user's plane that `z` stands for.
    fn in_user_plane(&self, z: Ball) -> Ball;

    /// The number of sheets of the branch.
    fn sheets(&self) -> usize;

    /// The size in bits of the coefficients, which indicates how far away a singular point can be.
    fn height(&self) -> u32;

    /// Continues the sheets along the straight line to `z`, from a patch or else from the base point.
    /// Returns them with the radius of their common disc, which is at most `most`, or `None` if no
    /// disc can be proved.
    fn continue_to(
        &self,
        source: Option<usize>,
        z: &Gaussian,
        most: Mag,
    ) -> Result<Option<(Self::Element, Mag)>>;

    /// Looks within `range` for the singular points that keep the element's `disc` small.
    fn look(
        &self,
        element: &Self::Element,
        disc: &Ball,
        range: &Ball,
    ) -> Result<Vec<Candidate<Self::Guess>>>;

    /// Whether two guesses within `distance` of each other appear to involve the same sheets.
    fn is_same(&self, a: &Self::Guess, b: &Self::Guess, distance: Mag) -> bool;

    /// Whether a sheet of the patch around `z` appears to be singular at the guess.
    fn is_affected(&self, patch: usize, z: &Ball, guess: &Self::Guess) -> bool;

    /// Proves a junction at the guess, and returns it with its disc. The disc is as wide as possible
    /// up to a radius of `most`, and the singular point is within `error` of its centre.
    fn junction(
        &self,
        guess: &Self::Guess,
        most: Mag,
        error: Mag,
    ) -> Result<Option<(Self::Junction, Ball)>>;

    /// The least radius of the discs of the sheets that take no part in the junction, or `None` if no
    /// sheet takes part in it.
    fn clearance(&self, element: &Self::Element, junction: &Self::Junction) -> Option<Mag>;

    /// Makes the element the next patch.
    fn keep(&mut self, element: Self::Element, junction: Option<Self::Junction>);
}

/// A singular point that [`PatchProver::look`] has found.
pub(crate) struct Candidate<G> {
    /// Its approximate position.
    pub z: Ball,
    pub guess: G,
    /// Whether it appears to be of a kind for which a junction can be proved.
    pub is_simple: bool,
}
