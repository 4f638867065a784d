//! The route to the radii, and what each route may certify.

use roc_pipeline::continuation::{Certified, Radii, Radius, Role, Sweeper};
use roc_pipeline::elimination::{Options, Problem};
use roc_pipeline::mpcore::{Budget, Result};
use roc_pipeline::newton_polygon::Basis;
use roc_pipeline::singularities::SingularSet;
use roc_pipeline::{Inquiry, Method, Pipeline};

fn inquiry(pipeline: Pipeline) -> Inquiry {
    let problem = Problem::parse("w^3 - w + z^2 + z", &Options::default(), &Budget::default());
    Inquiry::new(pipeline, problem.unwrap(), "0").unwrap()
}

/// Wrongly claims that the first branch is entire and certified, and takes on any role.
struct Impostor(Role);

impl Sweeper for Impostor {
    fn identity(&self) -> String {
        Certified::default().identity()
    }

    fn sweep(&self, set: &SingularSet, basis: &Basis, budget: &Budget) -> Result<Radii> {
        let mut radii = Certified::default().sweep(set, basis, budget)?;
        radii.branches[0].radius = Radius::Infinite;
        Ok(radii)
    }

    fn role(&self) -> Role {
        self.0
    }
}

#[test]
fn no_role_gets_a_wrong_radius_certified() {
    for role in [Role::BuiltIn, Role::OwnTracker, Role::Paper, Role::Foreign] {
        let answer = inquiry(Pipeline::new().with_sweeper(Impostor(role))).radius(10).unwrap();
        assert_eq!(answer.branches.len(), 3);
        for branch in &answer.branches {
            let is_right = branch.radius.circle().is_some();
            assert_eq!([branch.certified, branch.radius_certified], [is_right; 2], "{role:?}");
        }
    }
}

#[test]
fn a_later_selection_replaces_an_earlier_one() {
    for (pipeline, method) in
        [(Pipeline::new(), Method::Certified), (Pipeline::new().with_local_method(), Method::Local)]
    {
        let mut inquiry = inquiry(pipeline);
        for label in ["w1.1", "w1.3"] {
            inquiry = inquiry.with_branch(label);
            let answer = inquiry.radius(10).unwrap();
            let [only] = &answer.branches[..] else { panic!("{answer:?}") };
            assert_eq!((only.label.to_string().as_str(), answer.method), (label, method));
            assert!(only.certified);
        }
    }
}
