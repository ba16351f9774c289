//! The pull-push joint with a trilinear law.
