//! The pull-push joint with the exponential law.
