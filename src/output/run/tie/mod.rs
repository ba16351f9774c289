//! What a tie's run shows and writes in place of a joint's.

pub(super) mod files;
pub(super) mod plots;
pub(super) mod words;
