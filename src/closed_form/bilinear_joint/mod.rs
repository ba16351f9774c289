//! The pull-push joint with a bilinear law.
