//! Gaussian rationals, complex balls, certified roots and exact plane curves, on rug.
