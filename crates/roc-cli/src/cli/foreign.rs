//! Artifacts from files, which may come from anywhere: each is verified, or marked as not proved.

use super::{Failure, Result};
use crate::store::{Artifact, Encoding, decode, encode, kind_of, read_file};
use crate::{Pipeline, PointList};
use continuation::Radii;
use mpcore::{Budget, Centre, Curve};
use newton_polygon::Basis;
use singularities::SingularSet;
use std::fmt::Display;
use std::path::Path;

/// The curve and centre that an artifact has to be about, if they are known.
type Subject<'a> = Option<(&'a Curve, &'a Centre)>;

pub(super) fn refusal(path: &Path, cause: impl Display) -> Failure {
    Failure::Input(format!("{}: {cause}", path.display()))
}

pub(super) fn bytes(path: &Path) -> Result<Vec<u8>> {
    Ok(read_file(if path == Path::new("-") { Path::new("/dev/stdin") } else { path })?)
}

pub(super) fn parse<A: Artifact>(path: &Path, bytes: &[u8]) -> Result<A> {
    decode(bytes).map_err(|error| refusal(path, error))
}

fn check_subject(path: &Path, subject: Subject, curve: &Curve, centre: &Centre) -> Result<()> {
    match subject {
        Some((wanted, _)) if wanted != curve => {
            Err(refusal(path, format!("it is for another curve, {curve}")))
        }
        Some((_, wanted)) if wanted != centre => {
            Err(refusal(path, format!("it is for another centre, {centre}")))
        }
        _ => Ok(()),
    }
}

/// Only the discs are taken from the file, and they are proved afresh.
pub(super) fn singular_set(path: &Path, subject: Subject, budget: &Budget) -> Result<SingularSet> {
    let bytes = bytes(path)?;
    let PointList { curve, centre, points } =
        if kind_of(&bytes).is_ok_and(|kind| kind == PointList::KIND) {
            parse(path, &bytes)?
        } else {
            let set: SingularSet = parse(path, &bytes)?;
            PointList {
                curve: set.curve().clone(),
                centre: set.centre().clone(),
                points: set.points().iter().map(|point| point.disc.clone()).collect(),
            }
        };
    check_subject(path, subject, &curve, &centre)?;
    match centre
        .verify(budget)
        .and_then(|()| SingularSet::from_points(&curve, &centre, &points, budget))
    {
        Err(mpcore::Error::Invalid(cause)) => Err(refusal(path, cause)),
        result => Ok(result?),
    }
}

/// The basis counts as proved only if the pipeline's own stage gives the very same one.
pub(super) fn basis(path: &Path, subject: Subject, pipeline: &Pipeline) -> Result<Basis> {
    let basis: Basis = parse(path, &bytes(path)?)?;
    check_subject(path, subject, basis.curve(), basis.centre())?;
    basis.centre().verify(pipeline.budget()).map_err(|error| refusal(path, error))?;
    let own = pipeline.basis(basis.curve(), basis.centre())?;
    Ok(if encode(&own, Encoding::Binary)? == encode(&basis, Encoding::Binary)? {
        own
    } else {
        basis.unproved()
    })
}

/// The radii have to refer to these points and branches, and are never certified.
pub(super) fn radii(path: &Path, set: &SingularSet, basis: &Basis) -> Result<Radii> {
    let mut radii: Radii = parse(path, &bytes(path)?)?;
    check_subject(path, Some((set.curve(), set.centre())), &radii.curve, &radii.centre)?;
    let mut named: Vec<(usize, u32)> =
        radii.branches.iter().map(|branch| (branch.label.index, branch.label.cycle)).collect();
    named.sort_unstable();
    if !named.into_iter().eq(basis.branches().iter().map(|branch| branch.cycle).enumerate()) {
        return Err(refusal(path, "its branches are not those of the basis"));
    }
    for circle in radii.branches.iter().filter_map(|branch| branch.radius.circle()) {
        let on_ring =
            |index: usize| set.points().get(index).is_some_and(|point| point.ring == circle.ring);
        let placed = !circle.limited_by.is_empty()
            && circle.limited_by.iter().all(|limit| on_ring(limit.index));
        if !placed || !set.rings()[circle.ring - 1].distance.overlaps(&circle.radius) {
            return Err(refusal(
                path,
                format!("a radius or a limiting point is not on ring {}", circle.ring),
            ));
        }
    }
    let places = radii.table.iter().flat_map(|row| {
        row.continues.iter().chain(row.comparisons.iter().map(|each| &each.branch))
    });
    if places.max() >= Some(&radii.branches.len())
        || radii.table.iter().any(|row| row.point >= set.points().len())
    {
        return Err(refusal(path, "its table names a point or a branch that does not exist"));
    }
    radii.branches.iter_mut().for_each(|branch| branch.certified = false);
    Ok(radii)
}
