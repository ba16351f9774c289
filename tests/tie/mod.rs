//! Ties that crack again and again.

mod commands;
mod mechanics;
mod seeded;

use shearlag::analysis::{Analysis, analyse};
use shearlag::case::Case;
use shearlag::model::Cracking;

/// A textile in mortar, without its `[tie]`.
const MORTAR: &str = "
reinforcement = { modulus = 206000, area = 2.3, perimeter = 50 }
substrate = { modulus = 6000, area = 600, strength = 2 }
law = { type = 'table', points = [[0.18, 0.77], [1.1, 0.06]] }
";

/// A tie that is complete and has passed every check, with its cracks.
fn sound(text: &str) -> (Analysis, Cracking) {
    let case = Case::from_toml(text, ".").unwrap_or_else(|error| panic!("{error}\n{text}"));
    let mut analysis = analyse(&case).unwrap();
    assert!(
        analysis.is_sound(),
        "{text}\n{:?}\n{:#?}",
        analysis.response.ending,
        analysis.checks
    );
    let cracking = analysis.cracking.take().unwrap();
    (analysis, cracking)
}
