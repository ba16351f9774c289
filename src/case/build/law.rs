//! `[law]` and `[zone.law]`: which keys each type takes, and the law that they give.

use std::path::PathBuf;

use super::cache::Described;
use super::curve::{self, Reader};
use super::preset::Materials;
use super::{gauges, table};
use crate::Invalid;
use crate::case::data::Input;
use crate::case::kind::{any_quantity, dotted};
use crate::case::node::Node;
use crate::case::section::Section;
use crate::case::wording::listed;
use crate::case::{CaseError, Guess};
use crate::closed_form::trilinear_joint::StrainFit;
use crate::law::{BarFailure, Energy, Law};

/// The ways of saying where a law ends. A type that takes the first takes them all.
const ENDS: [&str; 3] = ["final_slip", "fracture_energy", "net_fracture_energy"];
const SOFTENING: &[&str] = &["peak_stress", "final_slip", "residual_stress"];

/// The keys of `[law]` that hold in the zones too.
pub(super) const WHOLE_BOND: [&str; 2] = ["unloading", "strain_factor"];

/// The keys that scale a law of any type. Those of `[law]` scale the zones' own laws too.
pub(in crate::case) const FACTORS: [&str; 2] = ["stress_factor", "slip_factor"];

/// Each type of law, with its keys besides those and `type`.
#[rustfmt::skip]
const TYPES: &[(&str, &[&str])] = &[
    ("table", &["points", "file", "data", "columns", "units", "scale", "transpose", "sheet", "rows", "decimal", "clean"]),
    ("bilinear", &["peak_stress", "peak_slip", "final_slip"]),
    ("trilinear", &["peak_stress", "peak_slip", "final_slip", "residual_stress"]),
    ("elastic-brittle", SOFTENING),
    ("dugdale", SOFTENING),
    ("rigid-softening", SOFTENING),
    ("elastic-plastic", &["peak_stress", "peak_slip", "final_slip"]),
    ("linear", &["stiffness", "peak_stress"]),
    ("exponential", &["fracture_energy", "ductility"]),
    ("linear-exponential", &["peak_stress", "peak_slip", "fracture_energy"]),
    ("popovics", &["peak_stress", "peak_slip", "exponent", "fracture_energy"]),
    ("power-plateau", &["peak_stress", "peak_slip", "exponent", "plateau_end", "final_slip", "residual_stress"]),
    ("brosens", &[]),
    ("lu-2005", &["shape"]),
    ("model-code-2010", &["rib_spacing", "bond_condition", "cover", "largest_cover", "confinement"]),
    ("formula", &["stress", "final_slip", "constants"]),
    ("function", &["stress", "final_slip", "constants"]),
    ("strain-gauges", &["gauges", "residual_stress", "strain_offset"]),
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
        .find(|known| known.0.eq_ignore_ascii_case(kind))
        .map_or(&[], |known| known.1)
}

/// Whether a law of this type may have the key.
pub(in crate::case) fn takes(kind: &str, key: &str) -> bool {
    let keys = keys_of(kind);
    key == "type"
        || WHOLE_BOND.contains(&key)
        || FACTORS.contains(&key)
        || keys.contains(&key)
        || (ENDS.contains(&key) && keys.contains(&ENDS[0]))
}

/// Whether a case may give the key. A table's `final_slip` only marks where its flat tail starts,
/// so it is no parameter to fit, nor one to keep when the type changes.
pub(in crate::case) fn accepts(kind: &str, key: &str) -> bool {
    takes(kind, key) || (kind.eq_ignore_ascii_case("table") && key == "final_slip")
}

/// Whether a key of the table `law` stays when its type is set to `kind`. Another type's end
/// does not make an elastic-plastic law fail, nor does its energy contradict an exponent.
pub(in crate::case) fn keeps(law: &Node, kind: &str, key: &str) -> bool {
    let is_foreign_end = ENDS.contains(&key)
        && !is_of_type(law, kind)
        && (kind.eq_ignore_ascii_case("elastic-plastic")
            || (kind.eq_ignore_ascii_case("popovics") && law.child("exponent").is_some()));
    takes(kind, key) && !is_foreign_end
}

/// Whether two keys say the same thing in a law of this table's type alone.
pub(in crate::case) fn are_alternatives(law: &Node, keys: [&str; 2]) -> bool {
    is_of_type(law, "popovics") && keys.contains(&"exponent") && keys.contains(&"fracture_energy")
}

fn is_of_type(law: &Node, kind: &str) -> bool {
    (law.child("type").and_then(Node::text)).is_some_and(|own| own.eq_ignore_ascii_case(kind))
}

/// A law, multiplied by the factors in a section.
pub(super) fn scaled(law: Law, section: &Section) -> Result<Law, CaseError> {
    let [stress, slip] = FACTORS.map(|name| section.number(name).unwrap_or(1.0));
    law.scaled(stress, slip)
        .map_err(|invalid| placed(section, invalid))
}

/// Builds the laws of one case.
pub(super) struct Builder<'a> {
    pub(super) reader: Reader<'a>,
    pub(super) materials: Materials<'a>,
    /// The regression behind the last law from strain gauges.
    pub(super) strain_fit: Option<StrainFit>,
}

impl Builder<'_> {
    pub(super) fn build(&mut self, section: &Section) -> Result<Law, CaseError> {
        let kind = section
            .text("type")
            .ok_or_else(|| section.missing("type"))?;
        if let Some(key) = section.names().find(|key| !accepts(kind, key)) {
            let owners = listed(TYPE_NAMES.iter().filter(|owner| takes(owner, key)));
            let own = listed(keys_of(kind).iter().chain(&FACTORS).chain(&WHOLE_BOND));
            let help = format!("{kind} takes {own}; `{key}` belongs to {owners}");
            return Err(section
                .error(key, format!("does not apply to a law of type {kind}"))
                .help(help));
        }
        let (input, cache) = (
            curve::input(section, self.reader.folder)?,
            self.reader.cache,
        );
        let described = match (kind, input) {
            (_, Some(input)) => {
                self.reader.inputs.extend(input.path().map(PathBuf::from));
                table::from_data(section, &input, cache)?
            }
            ("table", None) => cache.unchanged(section, || table::inline(section))?,
            ("strain-gauges", _) => self.regress(section)?,
            _ if kind == "function" || cache.functions.give(section) => {
                let law = ending(section, 0.0, cache.functions.law(section)?)?;
                law.map_err(|invalid| placed(section, invalid))?.into()
            }
            ("linear", _) => self.materials.linear(section)?.into(),
            ("brosens" | "lu-2005" | "model-code-2010", _) => {
                self.materials.preset(kind, section)?.into()
            }
            (
                "exponential" | "linear-exponential" | "popovics" | "power-plateau" | "formula",
                _,
            ) => cache.unchanged(section, || shape(kind, section).map(Described::from))?,
            _ => shape(kind, section)?.into(),
        };
        self.reader.notes.extend(described.notes);
        self.reader.warnings.extend(described.warnings);
        let law = scaled(described.law, section)?;
        self.reader
            .guesses
            .extend(described.guesses.into_iter().map(|guess| Guess {
                from_slip: guess.from_slip.map(|slip| slip * law.factors().slip),
                ..guess
            }));
        if law.bar_failure() == Some(BarFailure::Splitting) {
            // They are the inputs outside that range, and the law itself passes them on.
            let clause = "the formula for splitting is used outside its range";
            let guesses = law
                .notes()
                .iter()
                .map(|warning| Guess::new(clause, warning));
            self.reader.guesses.extend(guesses);
        }
        Ok(law)
    }

    fn regress(&mut self, section: &Section) -> Result<Described, CaseError> {
        let table = section
            .table("gauges")
            .ok_or_else(|| section.missing("gauges"))?;
        let input = Input::of(&table, self.reader.folder)?;
        let Materials {
            reinforcement,
            substrate,
            ..
        } = self.materials;
        let (described, fit) = gauges::law(section, &table, &input, reinforcement, substrate)?;
        self.reader.inputs.extend(input.path().map(PathBuf::from));
        self.strain_fit = Some(fit);
        Ok(described)
    }
}

/// A law that its own keys define.
fn shape(kind: &str, section: &Section) -> Result<Law, CaseError> {
    let need = |name| section.need(name);
    let residual = section.number("residual_stress").unwrap_or(0.0);
    let softening = |law: fn(f64, f64, f64) -> Result<Law, Invalid>| {
        let peak = need("peak_stress")?;
        ending(section, 0.0, |end| law(peak, end, residual))
    };
    let peak = || Ok::<_, CaseError>((need("peak_stress")?, need("peak_slip")?));
    let law = match kind {
        "elastic-brittle" => softening(Law::elastic_brittle)?,
        "dugdale" => softening(Law::dugdale)?,
        "rigid-softening" => softening(Law::rigid_softening)?,
        "exponential" => Law::exponential(need("fracture_energy")?, need("ductility")?),
        "formula" => {
            let stress = section
                .text("stress")
                .ok_or_else(|| section.missing("stress"))?;
            let constants = section
                .get("constants")
                .map(Node::entries)
                .unwrap_or_default()
                .iter();
            let constants = constants
                .map(|entry| (&*entry.name, any_quantity(&entry.node).unwrap_or(f64::NAN)));
            ending(section, 0.0, |end| {
                Law::formula(stress, constants.clone(), end)
            })?
        }
        _ => {
            let (stress, slip) = peak()?;
            match kind {
                "bilinear" => ending(section, slip, |end| Law::bilinear(stress, slip, end))?,
                "trilinear" => {
                    let residual = need("residual_stress")?;
                    ending(section, slip, |end| {
                        Law::trilinear(stress, slip, end, residual)
                    })?
                }
                "elastic-plastic" if ENDS.iter().any(|end| section.has(end)) => {
                    ending(section, slip, |end| Law::hart_smith(stress, slip, end))?
                }
                "elastic-plastic" => Law::elastic_plastic(stress, slip),
                "linear-exponential" => {
                    Law::linear_exponential(stress, slip, need("fracture_energy")?)
                }
                "popovics" => popovics(section, stress, slip)?,
                _ => {
                    let (exponent, plateau) = (need("exponent")?, need("plateau_end")?);
                    ending(section, plateau, |end| {
                        Law::power_plateau(stress, slip, exponent, plateau, end, residual)
                    })?
                }
            }
        }
    };
    law.map_err(|invalid| placed(section, invalid))
}

fn popovics(section: &Section, stress: f64, slip: f64) -> Result<Result<Law, Invalid>, CaseError> {
    const WAYS: &str = "give either exponent or fracture_energy";
    match (
        section.number("exponent"),
        section.number("fracture_energy"),
    ) {
        (Some(exponent), None) => Ok(Law::popovics(stress, slip, exponent)),
        (None, Some(energy)) => Ok(Law::popovics_with_energy(stress, slip, energy)),
        (None, None) => Err(section.missing("exponent").help(WAYS)),
        _ => Err(section
            .error("fracture_energy", "contradicts exponent")
            .help(WAYS)),
    }
}

/// The law that ends at `final_slip`, or where it has the given energy.
fn ending(
    section: &Section,
    least_slip: f64,
    law: impl Fn(f64) -> Result<Law, Invalid>,
) -> Result<Result<Law, Invalid>, CaseError> {
    let mut given = ENDS
        .into_iter()
        .filter_map(|name| Some((name, section.number(name)?)));
    match (given.next(), given.next()) {
        (Some((one, _)), Some((other, _))) => Err(section
            .error(other, format!("contradicts {one}"))
            .help(format!("give only one of {}", listed(ENDS)))),
        (Some(("final_slip", slip)), _) => Ok(law(slip)),
        (Some(("fracture_energy", energy)), _) => Ok(Energy::Whole(energy).law(least_slip, law)),
        (Some((_, energy)), _) => Ok(Energy::Net(energy).law(least_slip, law)),
        (None, _) => Err(section
            .missing("final_slip")
            .help(format!("add one of {}", listed(ENDS)))),
    }
}

/// Gives a law's error the full key, unless it names a key of another table.
pub(super) fn placed(section: &Section, invalid: Invalid) -> CaseError {
    if invalid.key.contains('.') && !invalid.key.starts_with("constants.") {
        return invalid.into();
    }
    CaseError::new(invalid.reason).at(dotted(section.path(), &invalid.key))
}
