//! The product, tested from outside. One program holds all the tests, since each would be linked anew.

mod desk;
mod docs;
mod export;
mod fit;
mod input;
mod run;
mod sampling;
mod solver;
mod sweep;
mod tie;
