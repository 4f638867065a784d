//! Newton polygons and Puiseux series of algebraic functions, with proved coefficients.
