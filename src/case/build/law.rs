//! `[law]` and `[zone.law]`: which keys each type takes, and the law that they give.

use std::path::{Path, PathBuf};

pub(in crate::case) use super::table::Cache;
use crate::Invalid;
use crate::case::CaseError;
use crate::case::kind::dotted;
use crate::case::section::Section;
use crate::case::wording::listed;
use crate::law::Law;

const SOFTENING: &[&str] = &["peak_stress", "final_slip", "residual_stress"];

/// Each type of law, with its keys besides `type` and `unloading`.
#[rustfmt::skip]
const TYPES: &[(&str, &[&str])] = &[
    ("table", &["points", "file", "columns", "units", "sheet", "rows", "decimal", "clean"]),
    ("bilinear", &["peak_stress", "peak_slip", "final_slip"]),
    ("trilinear", &["peak_stress", "peak_slip", "final_slip", "residual_stress"]),
    ("elastic-brittle", SOFTENING),
    ("dugdale", SOFTENING),
    ("rigid-softening", SOFTENING),
    ("elastic-plastic", &["peak_stress", "peak_slip"]),
];

pub(in crate::case) const TYPE_NAMES: [&str; TYPES.len()] = {
    let mut names = [""; TYPES.len()];
    let mut index = 0;
    while index < names.len() {
        names[index] = TYPES[index].0;
        index += 1;
    }
    names
};

fn keys_of(kind: &str) -> &'static [&'static str] {
    TYPES
        .iter()
        .find(|known| known.0 == kind)
        .map_or(&[], |known| known.1)
}

/// Whether a law of this type may have the key.
pub(in crate::case) fn takes(kind: &str, key: &str) -> bool {
    matches!(key, "type" | "unloading") || keys_of(kind).contains(&key)
}

/// Builds the laws of one case, and collects what there is to say about them.
pub(super) struct Builder<'a> {
    pub(super) folder: &'a Path,
    pub(super) cache: &'a Cache,
    pub(super) notes: Vec<String>,
    pub(super) inputs: Vec<PathBuf>,
}

impl Builder<'_> {
    pub(super) fn build(&mut self, section: &Section) -> Result<Law, CaseError> {
        let kind = section
            .text("type")
            .ok_or_else(|| section.missing("type"))?;
        if let Some(key) = section.names().find(|key| !takes(kind, key)) {
            let owners = TYPE_NAMES.iter().filter(|owner| takes(owner, key));
            let help = format!(
                "`{key}` belongs to the types {}; {kind} takes {}",
                listed(owners),
                listed(keys_of(kind))
            );
            return Err(section
                .error(key, format!("does not apply to a law of type {kind}"))
                .help(help));
        }
        let need = |name| section.need(name);
        let residual = section.number("residual_stress").unwrap_or(0.0);
        let law = match kind {
            "bilinear" => Law::bilinear(
                need("peak_stress")?,
                need("peak_slip")?,
                need("final_slip")?,
            ),
            "trilinear" => Law::trilinear(
                need("peak_stress")?,
                need("peak_slip")?,
                need("final_slip")?,
                need("residual_stress")?,
            ),
            "elastic-brittle" => {
                Law::elastic_brittle(need("peak_stress")?, need("final_slip")?, residual)
            }
            "dugdale" => Law::dugdale(need("peak_stress")?, need("final_slip")?, residual),
            "rigid-softening" => {
                Law::rigid_softening(need("peak_stress")?, need("final_slip")?, residual)
            }
            "elastic-plastic" => Law::elastic_plastic(need("peak_stress")?, need("peak_slip")?),
            _ => return self.table(section),
        };
        law.map_err(|invalid| placed(section, invalid))
    }
}

/// Gives a law's error the full key.
pub(super) fn placed(section: &Section, invalid: Invalid) -> CaseError {
    CaseError::new(invalid.reason).at(dotted(section.path(), &invalid.key))
}
