//! Numerics that know nothing of bond. The solver and the closed forms may share these, but no mechanics.

pub(crate) mod plane;
pub(crate) mod quadrature;
pub(crate) mod roots;
pub(crate) mod signal;
