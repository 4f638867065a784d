//! Numbers: exact Gaussian rationals and integers, complex balls, and doubles with a wide exponent.

pub(crate) mod ball;
mod gaussian;
mod gaussian_integer;
pub(crate) mod lanes;
pub(crate) mod mag;
mod ring;
mod wide;

pub use ball::{Ball, Decimal};
pub use gaussian::Gaussian;
pub use gaussian_integer::GaussianInteger;
pub use lanes::widest;
pub use mag::{Mag, two_to};
pub use ring::{horner, power, powers, try_power};
pub use wide::Wide;
