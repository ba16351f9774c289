//! The elastic two-layer beam.
