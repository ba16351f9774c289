//! The exact solution of a pull-push joint with any polyline law.
