//! The pull-push joint with residual friction.
