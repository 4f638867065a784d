//! The roc command and its cached pipeline: proved radii of convergence of algebraic series.
