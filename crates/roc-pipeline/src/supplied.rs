//! Artifacts from files, which are not trusted: each is either verified or marked as not proved.

use crate::artifacts::PointList;
use crate::pipeline::{Pipeline, Swept};
use crate::store::{Artifact, decode, kind_of, read_file};
use crate::{Failure, Result};
use continuation::Radii;
use elimination::Elimination;
use mpcore::{Budget, Centre, Curve};
use newton_polygon::Basis;
use singularities::SingularSet;
use std::path::{Path, PathBuf};

/// The curve and centre that an artifact must be about, if they are known.
pub type About<'a> = Option<(&'a Curve, &'a Centre)>;

/// The files that take the place of stages.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Files {
    /// The singular points.
    pub singularities: Option<PathBuf>,
    /// The branches.
    pub basis: Option<PathBuf>,
    /// The radii.
    pub radii: Option<PathBuf>,
}

/// An artifact file that has been read and not yet decoded.
pub struct File<'a> {
    path: &'a Path,
    bytes: Vec<u8>,
}

impl<'a> File<'a> {
    /// Reads a file, or standard input for `-`.
    pub fn read(path: &'a Path) -> Result<Self> {
        let source = if path == Path::new("-") { Path::new("/dev/stdin") } else { path };
        Ok(Self { path, bytes: read_file(source)? })
    }

    /// The [kind](Artifact::KIND) of artifact that the file holds.
    pub fn kind(&self) -> Result<String> {
        kind_of(&self.bytes).map_err(|error| Failure::of_file(self.path, error))
    }

    /// Decodes the artifact. Only its structure is checked, not its claims.
    pub fn decode<A: Artifact>(&self) -> Result<A> {
        decode(&self.bytes).map_err(|error| Failure::of_file(self.path, error))
    }
}

/// Checks that a file is about the wanted curve and centre, and returns that centre. If none is wanted, returns
/// the file's.
fn centre_of(path: &Path, about: About, own: (&Curve, &Centre), budget: &Budget) -> Result<Centre> {
    let (curve, centre) = own;
    if about.is_some_and(|wanted| wanted.0 != curve) {
        return Err(Failure::of_file(path, format!("it is for another curve, {curve}")));
    }
    blaming(path, centre.verify(budget))?;
    match about {
        Some((_, wanted)) if !is_same_point(centre, wanted, budget)? => {
            Err(Failure::of_file(path, format!("it is for another centre, {centre}")))
        }
        _ => Ok(about.map_or(centre, |wanted| wanted.1).clone()),
    }
}

/// Whether two centres are equal. An algebraic number may be written with any polynomial and disc that isolate it.
fn is_same_point(a: &Centre, b: &Centre, budget: &Budget) -> mpcore::Result<bool> {
    let (Centre::Root(own), Centre::Root(other)) = (a, b) else { return Ok(a == b) };
    if a == b || !own.is_root_of(other.polynomial(), budget)? {
        return Ok(a == b);
    }
    budget.climb(other.disc().bits(), "whether two centres are the same", |bits| {
        let ball = own.approximate(bits, budget)?;
        Ok(Some(other.disc().contains(&ball))
            .filter(|&inside| inside || !other.disc().overlaps(&ball)))
    })
}

/// Attributes a refusal of a file's contents to that file.
fn blaming<T>(path: &Path, result: mpcore::Result<T>) -> Result<T> {
    match result {
        Err(mpcore::Error::Invalid(cause) | mpcore::Error::Limit(cause)) => {
            Err(Failure::of_file(path, cause))
        }
        result => Ok(result?),
    }
}

/// The singular points in a file. Only their discs are used, and they are proved again.
pub fn singular_set(path: &Path, about: About, budget: &Budget) -> Result<SingularSet> {
    let file = File::read(path)?;
    let PointList { curve, centre, points } =
        if file.kind().is_ok_and(|kind| kind == PointList::KIND) {
            file.decode()?
        } else {
            let set: SingularSet = file.decode()?;
            let points = set.points().iter().map(|point| point.disc.clone()).collect();
            PointList { curve: set.curve().clone(), centre: set.centre().clone(), points }
        };
    let centre = centre_of(path, about, (&curve, &centre), budget)?;
    blaming(path, SingularSet::from_points(&curve, &centre, &points, budget))
}

/// The branches in a file, [proved](Basis::from_branches) again.
pub fn basis(path: &Path, about: About, budget: &Budget) -> Result<Basis> {
    let basis: Basis = File::read(path)?.decode()?;
    let centre = centre_of(path, about, (basis.curve(), basis.centre()), budget)?;
    blaming(path, Basis::from_branches(basis.curve(), &centre, basis.branches(), budget))
}

/// The radii in a file, certified where the checker confirms them.
pub(crate) fn radii(
    path: &Path,
    set: &SingularSet,
    basis: &Basis,
    pipeline: &Pipeline,
) -> Result<Swept> {
    let mut radii: Radii = File::read(path)?.decode()?;
    let about = Some((set.curve(), set.centre()));
    radii.centre = centre_of(path, about, (&radii.curve, &radii.centre), pipeline.budget())?;
    blaming(path, pipeline.confirm(radii, set, basis))
}

/// The curve and the selected sheets in a file. They state the question, so only their form is checked.
pub fn elimination(path: &Path, budget: &Budget) -> Result<Elimination> {
    let mut elimination: Elimination = File::read(path)?.decode()?;
    blaming(path, elimination.centre.verify(budget))?;
    let is_name = |name: &str| {
        name.starts_with(|c: char| !c.is_ascii_digit())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    let Elimination { independent: z, dependent: w, .. } = &elimination;
    let mut lines = elimination.notes.iter().chain(&elimination.understood);
    if !is_name(z) || !is_name(w) || z == w {
        return Err(Failure::of_file(path, "its variables are not two names"));
    } else if lines.any(|line| line.contains(char::is_control)) {
        return Err(Failure::of_file(path, "its text holds a control character"));
    }
    if !elimination.understood.is_empty() {
        elimination.notes.push(
            "that the curve and its branches are this problem's is taken from the file".into(),
        );
    }
    Ok(elimination)
}
