//! Proved radii of convergence, values and monodromy of algebraic functions.
