//! Quantities with units, such as `230GPa` or `0.5 kJ/m²`, converted to N, mm and MPa.

mod dimension;
mod symbols;
#[cfg(test)]
mod tests;
mod unit;

pub(crate) use dimension::Dimension;
pub(crate) use unit::{Unit, narrow, quantity, split_number};
