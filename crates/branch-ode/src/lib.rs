//! Carries the sheets of an algebraic function along a path, with or without proof.
