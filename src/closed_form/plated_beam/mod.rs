//! The plated beam in three-point bending.
