//! One small chart for every plot: SVG for papers and pages, Braille dots for the terminal.
//!
//! Data is given in N, mm and MPa, and each axis picks a unit that suits it. The legend lies below
//! the frame, where it hides nothing. Long series are thinned to what the eye can resolve.

mod axis;
mod braille;
mod cells;
mod export;
mod frame;
mod legend;
mod lettering;
mod plot;
mod points;
mod style;
mod svg;
#[cfg(test)]
mod tests;
pub(crate) mod thin;

pub(crate) use axis::Axis;
pub(crate) use cells::Cells;
pub(crate) use frame::Frame;
pub(crate) use lettering::{FONT, text_width};
pub(crate) use plot::Chart;
use plot::{Guide, Series};
pub(crate) use points::{GAP, Xy, below};
pub(crate) use style::{Colour, Dash, Marker, Style};
