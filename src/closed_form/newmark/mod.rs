//! The elastic two-layer beam.

pub(super) mod layers;
