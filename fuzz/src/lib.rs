//! What the fuzz targets share. An error is a good answer; a panic, a hang or a blow-up is not.

use std::hint::black_box;
use std::path::Path;

use shearlag::case::Case;

/// Reads a case, and words its error, since that slices the user's text.
pub fn read(text: &str, folder: impl AsRef<Path>) {
    if let Err(error) = Case::from_toml(text, folder) {
        black_box((error.to_string(), error.message()));
    }
}

/// A valid joint whose `[law]` table holds these lines.
pub fn joint(law: &str) -> String {
    format!(
        "joint.length = 200\nreinforcement = {{ modulus = 2e5, width = 50, thickness = 1 }}\n[law]\n{law}"
    )
}
