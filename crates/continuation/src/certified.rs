//! The certified method: a search makes an argument for each branch, and the checker decides.

use crate::anchors::{anchor, locus, within_reach};
use crate::carrier::Carrier;
use crate::labels::{base_point, order, sheets_of, tie};
use crate::outward::{Ledger, Outward};
use crate::route::Frame;
use crate::sweep::{ExactValues, open_tie, sweep};
use crate::{BranchRadius, Circle, Kind, Radii, Radius, Sweeper};
use branch_ode::{Prover, Tracker};
use certificate::{
    Anchor, Argument, Certificate, Locus, Place, Singularity, Verdict, Visit, check_different,
    check_radius,
};
use mpcore::{Ball, Budget, Error, Gaussian, Mag, Result};
use newton_polygon::Basis;
use rayon::prelude::*;
use singularities::SingularSet;
use std::collections::BTreeSet;
use std::sync::Arc;

/// The certain bits of a radius before it is [refined](Radii::refine).
const ROUGH_BITS: u32 = 24;

/// Carries the live sheets to each singular point and lands them there. A branch of a proved basis is
/// certified once the checker accepts the argument for it.
#[derive(Clone, Default)]
pub struct Certified {
    /// `None` for the prover.
    tracker: Option<Arc<dyn Tracker>>,
}

impl Certified {
    /// The same search on another tracker. That leaves the checker no steps to read, so the results of
    /// one that [is rigorous](Tracker::is_rigorous) are [confirmed](confirm) by a second sweep.
    pub fn with_tracker(tracker: impl Tracker + 'static) -> Self {
        Self { tracker: Some(Arc::new(tracker)) }
    }
}

impl Sweeper for Certified {
    fn identity(&self) -> String {
        let tracker = self.tracker.as_ref().map(|own| (own.identity(), own.is_rigorous()));
        let (own, checker) = (crate::source_hash(), certificate::SOURCE_HASH);
        format!("certified {own} {checker} {} with {tracker:?}", Prover.identity())
    }

    fn sweep(&self, set: &SingularSet, basis: &Basis, budget: &Budget) -> Result<Radii> {
        crate::check_pair(set, basis)?;
        let (locus, numbers) = locus(set, budget)?;
        let inquiry = Inquiry { set, basis, locus: &locus, numbers: &numbers, budget };
        let Some(tracker) = &self.tracker else { return Ok(inquiry.prove(drop)?.0) };
        let frame = Frame::new(set, budget)?;
        let radii = inquiry.search(&frame, &base_point(&frame, 53, budget)?, Some(&**tracker))?.0;
        let mut radii = ExactValues::find(set, &radii, budget).added_to(radii);
        radii.branches.iter_mut().for_each(|branch| branch.certified = tracker.is_rigorous());
        confirm(radii, set, basis, budget)
    }
}

/// What [`Certified`] finds, and a proof of it that travels, with bounds to `digits`.
///
/// ```
/// use continuation::*;
/// let (curve, centre, budget) = ("z*w^2 - w + 1".parse()?, Centre::default(), Budget::default());
/// let set = singularities::locate(&curve, &centre, &budget)?;
/// let basis = newton_polygon::expand(&curve, &centre, &budget)?;
/// let (radii, certificate) = certify(&set, &basis, 20, &budget)?;
/// assert_eq!(certificate.verify(&budget)?.len(), radii.branches.len());
/// # Ok::<(), Error>(())
/// ```
pub fn certify(
    set: &SingularSet,
    basis: &Basis,
    digits: u32,
    budget: &Budget,
) -> Result<(Radii, Certificate)> {
    crate::check_pair(set, basis)?;
    let (locus, numbers) = locus(set, budget)?;
    let (radii, arguments) = Inquiry { set, basis, locus: &locus, numbers: &numbers, budget }
        .prove(|argument| argument)?;
    let labels = radii.branches.iter().map(|branch| branch.label.to_string());
    let certificate =
        Certificate::new(&locus, &labels.zip(&arguments).collect::<Vec<_>>(), digits)?;
    Ok((radii, certificate))
}

/// Radii from elsewhere, in which a branch stays `certified` only if the checker proves the same of it.
/// That takes a sweep of [`Certified`], unless no branch makes the claim.
pub fn confirm(
    mut radii: Radii,
    set: &SingularSet,
    basis: &Basis,
    budget: &Budget,
) -> Result<Radii> {
    if radii.branches.iter().all(|branch| !branch.certified) {
        return Ok(radii);
    }
    let proved = Certified::default().sweep(set, basis, budget)?;
    let is_same_question = radii.curve == proved.curve && radii.centre == proved.centre;
    for branch in radii.branches.iter_mut().filter(|branch| branch.certified) {
        let same =
            |own: &&BranchRadius| own.label == branch.label && agrees(&own.radius, &branch.radius);
        match proved.branches.iter().find(same).filter(|_| is_same_question) {
            Some(own) => *branch = own.clone(),
            None => branch.certified = false,
        }
    }
    Ok(radii)
}

fn agrees(a: &Radius, b: &Radius) -> bool {
    let limits = |circle: &Circle| -> Vec<_> {
        circle.limited_by.iter().map(|limit| (limit.index, limit.kind)).collect()
    };
    match (a, b) {
        (Radius::Infinite, Radius::Infinite) => true,
        (Radius::Finite(a), Radius::Finite(b)) => {
            a.ring == b.ring && limits(a) == limits(b) && a.radius.overlaps(&b.radius)
        }
        _ => false,
    }
}

/// One question, as the search and the checker each see it.
struct Inquiry<'a> {
    set: &'a SingularSet,
    basis: &'a Basis,
    locus: &'a Locus,
    /// The number in `locus` of each point of `set`.
    numbers: &'a [usize],
    budget: &'a Budget,
}

impl<'a> Inquiry<'a> {
    /// What the search believes, and what it did for each branch.
    fn search(
        &self,
        frame: &Frame,
        base: &Gaussian,
        tracker: Option<&dyn Tracker>,
    ) -> Result<(Radii, Vec<Ledger>)> {
        let carrier = Carrier::new(self.locus.surface(), tracker, self.budget);
        let mut ties = tie(frame, &carrier, self.basis, base)?;
        let labels = order(frame, carrier.surface, base, &sheets_of(&ties), self.budget)?;
        let ties = labels.iter().map(|label| std::mem::take(&mut ties[label.index])).collect();
        let mut probe = Outward::new(frame, &carrier, base, ties);
        let radii = sweep(self.set, &labels, &mut probe, self.budget)?;
        let ledgers = probe.ledgers;
        let radii =
            Radii { steps: carrier.steps.into_inner(), bits: carrier.bits.into_inner(), ..radii };
        Ok((radii, ledgers))
    }

    /// The anchor of each branch of the basis, where its way to `base` starts.
    fn anchors(&self, base: &Gaussian) -> Result<Vec<Anchor<'a>>> {
        let Self { locus, basis, budget, .. } = self;
        let anchor = |index: usize| {
            let start = within_reach(basis, &[index], base, budget)?;
            anchor(locus, Place::Centre, basis, index, &start, 0, budget)
        };
        (0..basis.branches().len()).into_par_iter().map(anchor).collect()
    }

    /// The checked radii, and what `keep` makes of each branch's argument.
    fn prove<T: Send>(&self, keep: fn(Argument<'a>) -> T) -> Result<(Radii, Vec<T>)> {
        let frame = Frame::new(self.set, self.budget)?;
        let base = base_point(&frame, 53, self.budget)?;
        let (found, anchors) =
            rayon::join(|| self.search(&frame, &base, None), || self.anchors(&base));
        let (mut radii, ledgers) = found?;
        let mut anchors: Vec<(usize, Anchor)> = anchors?.into_iter().enumerate().collect();
        anchors.sort_by_cached_key(|(index, _)| {
            radii.branches.iter().position(|b| b.label.index == *index)
        });

        let _span = tracing::debug_span!("check").entered();
        let submit =
            |((branch, ledger), (_, anchor)): ((&BranchRadius, Ledger), (usize, Anchor<'a>))| {
                let argument = self.argument(branch, anchor, ledger);
                Ok((check_radius(&argument)?, keep(argument)))
            };
        let check =
            || radii.branches.par_iter().zip(ledgers).zip(anchors).map(submit).collect::<Vec<_>>();
        let (checked, exact) =
            rayon::join(check, || ExactValues::find(self.set, &radii, self.budget));
        let (verdicts, kept): (Vec<Verdict>, _) = checked.into_iter().collect::<Result<_>>()?;
        check_different(&verdicts)?;
        for (branch, verdict) in radii.branches.iter_mut().zip(&verdicts) {
            self.accept(branch, verdict)?;
        }
        Ok((exact.added_to(radii), kept))
    }

    /// The ledger, less the landings beyond the ring that settles the branch, and on one that does not.
    fn argument(&self, branch: &BranchRadius, anchor: Anchor<'a>, ledger: Ledger) -> Argument<'a> {
        let counts = |index: usize| {
            let ring = self.set.points()[index].ring;
            match &branch.radius {
                Radius::Finite(circle) => ring <= circle.ring,
                Radius::Undecided { at_least, .. } => {
                    self.set.rings()[ring - 1].distance.lower() < *at_least
                }
                Radius::Infinite => true,
            }
        };
        let landings = ledger.landings.into_iter().filter(|(index, _)| counts(*index));
        let visits = landings.map(|(index, landings)| Visit::new(self.numbers[index], landings));
        let sheets = (0..branch.label.cycle as usize).collect();
        Argument::new(anchor, ledger.paths, sheets, visits.collect())
    }

    /// Puts the checker's numbers in place of the search's, and marks the branch as certified.
    fn accept(&self, branch: &mut BranchRadius, verdict: &Verdict) -> Result<()> {
        let listed = branch.radius.circle().map_or(&[][..], |circle| &circle.limited_by);
        let in_locus = |limit: &crate::Limit| match limit.kind {
            Kind::Pole => (self.numbers[limit.index], Singularity::Pole),
            Kind::BranchPoint => (self.numbers[limit.index], Singularity::BranchPoint),
        };
        let claimed: BTreeSet<_> = listed.iter().map(in_locus).collect();
        let is_settled = verdict.is_complete()
            && claimed.len() == listed.len()
            && claimed == verdict.limits().iter().copied().collect();
        let is_on_ring = |circle: &Circle| {
            let mut rings =
                circle.limited_by.iter().map(|limit| self.set.points()[limit.index].ring);
            rings.len() > 0 && rings.all(|ring| ring == circle.ring)
        };
        match &mut branch.radius {
            Radius::Undecided { at_least, .. } => *at_least = verdict.at_least(),
            Radius::Finite(circle) if is_settled && is_on_ring(circle) => {
                circle.radius = self.radius(verdict)?;
                circle.agree_to_digits = open_tie(self.set, circle.ring);
            }
            Radius::Infinite if is_settled => {}
            _ if !verdict.is_complete() => {
                let reason =
                    "the checker cannot tell its ring from the next, within the precision allowed";
                branch.radius =
                    Radius::Undecided { at_least: verdict.at_least(), reason: reason.into() };
            }
            _ => {
                let label = branch.label;
                return Err(Error::Inconsistent(format!(
                    "the checker finds other limits for {label}"
                )));
            }
        }
        branch.certified = self.basis.is_proved();
        Ok(())
    }

    /// A ball around the distance of every limit.
    fn radius(&self, verdict: &Verdict) -> Result<Ball> {
        let mut hull: Option<Ball> = None;
        for &(point, _) in verdict.limits() {
            let distance = self.locus.offset_of(point, ROUGH_BITS)?.abs();
            hull = Some(hull.map_or(distance.clone(), |hull| hull.hull(&distance)));
        }
        Ok(hull.unwrap_or(Ball::zero(53).widen(Mag::INFINITY)))
    }
}
