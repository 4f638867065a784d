//! Which branches an inquiry is about, and their labels.

use crate::cost::Cost;
use crate::inquiry::{Inquiry, once};
use crate::select::{Candidates, Choice, as_label};
use crate::{Failure, Result};
use continuation::{BranchRadius, Label, Radius};
use mpcore::Error;

/// What chooses every branch of the polynomial, also those that are not meant.
const ALL: &str = "all";

impl Inquiry {
    /// Whether the answers are for some of the curve's branches alone.
    pub(crate) fn has_chosen_branch(&self) -> bool {
        self.has_named_branch() || self.leaves_out_conjugates()
    }

    /// Whether one branch was asked for.
    pub(crate) fn has_named_branch(&self) -> bool {
        self.chosen_text().is_some()
    }

    fn chosen_text(&self) -> Option<&str> {
        self.branch.as_deref().map(str::trim).filter(|&text| text != ALL)
    }

    /// Whether the curve has sheets that the problem does not mean, and that were not asked for.
    pub(crate) fn leaves_out_conjugates(&self) -> bool {
        self.elimination().meant.is_some() && self.branch.as_deref().map(str::trim) != Some(ALL)
    }

    /// The labels in the order at the centre, and whether they are the true ones; `None` if the singular
    /// points are wanted anyway.
    fn labels_at_centre(&self) -> Result<Option<&(Vec<Label>, bool)>> {
        if self.centre().exact().is_none() || self.wants_singular_set() {
            return Ok(None);
        }
        let find = || Ok(self.pipeline().labels_at_centre(self.basis()?)?);
        once(&self.labels_at_centre, find).map(Some)
    }

    /// The labels of all branches, in order.
    pub(crate) fn labels(&self) -> Result<Vec<Label>> {
        if self.has_radii() {
            return Ok(self.radii()?.branches.iter().map(|branch| branch.label).collect());
        }
        match self.labels_at_centre()? {
            Some((labels, true)) => Ok(labels.clone()),
            _ => Ok(self.pipeline().labels(self.singular_set()?, self.basis()?)?),
        }
    }

    /// Every sheet that may be chosen, in the order of the labels.
    pub(crate) fn sheets(&self) -> Result<Vec<Choice>> {
        self.sheets_of(&self.labels()?)
    }

    fn sheets_of(&self, labels: &[Label]) -> Result<Vec<Choice>> {
        let of_label =
            |&label: &Label| (0..label.cycle.into()).map(move |turns| Choice { label, turns });
        let mut sheets: Vec<Choice> = labels.iter().flat_map(of_label).collect();
        if self.leaves_out_conjugates() {
            let meant = self.elimination().sheets_in(self.basis()?, self.budget())?;
            sheets.retain(|sheet| meant.contains(&(sheet.label.index, sheet.turns)));
        }
        Ok(sheets)
    }

    fn choose(&self, labels: &[Label]) -> Result<Vec<Choice>> {
        let candidates = Candidates {
            pipeline: self.pipeline(),
            subject: &self.subject,
            basis: self.basis()?,
            sheets: &self.sheets_of(labels)?,
        };
        match self.chosen_text() {
            Some(text) => Ok(vec![candidates.pick(text)?]),
            None => Ok(candidates.branches()),
        }
    }

    /// The chosen branch, or else all that are meant, in the order of their labels.
    pub(crate) fn choices(&self) -> Result<Vec<Choice>> {
        once(&self.choices, || self.choose(&self.labels()?)).cloned()
    }

    /// The same, but by the order at the centre where the true labels would take too long, with a remark
    /// that says so. A label that was typed keeps its meaning wherever the true ones can be had at all.
    pub(crate) fn quick_choices(&self) -> Result<(Vec<Choice>, Option<String>)> {
        let is_by_value = self.chosen_text().is_some_and(|text| as_label(text).is_none());
        let is_too_dear = self.cost() >= if is_by_value { Cost::Long } else { Cost::Prohibitive };
        match is_too_dear.then(|| self.labels_at_centre()).transpose()?.flatten() {
            Some((labels, false)) if !self.has_radii() => {
                let caveat = "the labels follow the order of the sheets at the centre, as the first ring \
                              is not known; other answers may number the branches differently";
                Ok((self.choose(labels)?, Some(caveat.into())))
            }
            _ => Ok((self.choices()?, None)),
        }
    }

    /// The chosen branches, each with its radius to a few digits.
    pub(crate) fn choices_with_radii(&self) -> Result<Vec<(Choice, &BranchRadius)>> {
        let radii = &self.chosen_radii()?.branches;
        let with_radius = |choice: Choice| {
            let label = choice.label;
            let missing = || Error::Inconsistent(format!("the radii have no branch {label}"));
            Ok((choice, radii.iter().find(|branch| branch.label == label).ok_or_else(missing)?))
        };
        self.choices()?.into_iter().map(with_radius).collect()
    }

    /// The same, or an error if one of the radii is undecided.
    pub(crate) fn decided_choices(&self) -> Result<Vec<(Choice, &BranchRadius)>> {
        let branches = self.choices_with_radii()?;
        for (Choice { label, .. }, branch) in &branches {
            if let Radius::Undecided { reason, .. } = &branch.radius {
                return Err(Failure::Undecided(format!("the radius of {label}: {reason}")));
            }
        }
        Ok(branches)
    }
}
