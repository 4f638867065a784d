//! One call from a curve to its proved radii.

use continuation::{Budget, Centre, Error, radii};

fn main() -> Result<(), Error> {
    let curve = "w^4 - 2*w^3 + (1+2*z)*w^2 - 2*z*w + 4*z^3".parse()?;
    for branch in radii(&curve, &Centre::default(), 30, &Budget::default())?.branches {
        match branch.radius.circle() {
            Some(circle) => {
                println!("{}: {:.30}, on ring {}", branch.label, circle.radius, circle.ring)
            }
            None => println!("{}: {:?}", branch.label, branch.radius),
        }
    }
    Ok(())
}
