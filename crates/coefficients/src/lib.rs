//! What the coefficients of a Puiseux series say: partial sums, root test and asymptotics.
