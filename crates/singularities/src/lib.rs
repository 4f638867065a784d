//! The singular points of an algebraic function, isolated with proof and sorted into rings.
