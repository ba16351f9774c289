//! Which derivatives a material gives.

/// The derivatives that are wanted. The values are the same for all.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::solver) enum Tangent {
    /// The true ones. Where loading and unloading meet, those of programme.
    Loading,
    /// The same, but those of unloading where the two meet: for setting out after a reversal.
    Unloading,
    /// Those of loading without any softening, so that every correction leads downhill.
    Stable,
}
