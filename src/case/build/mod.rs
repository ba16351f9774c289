//! Turns a checked document into a validated case.

mod cache;
mod calibration;
mod coupon;
mod curve;
mod gauges;
pub(super) mod law;
mod layers;
mod measured;
mod member;
mod plausible;
mod points;
mod preset;
mod profile;
mod proportions;
mod reference;
mod stress_strain;
mod table;
mod tie;

use std::path::Path;

use super::kind::dotted;
use super::section::Section;
use super::units::Dimension;
use super::{Case, CaseError, Method};
use crate::closed_form::plated_beam::PlatedBeam;
use crate::law::{Law, Unloading};
use crate::model::{Control, History, Joint, Member, Problem, Zone};
use crate::solver::Settings;
pub(super) use cache::Cache;
pub(super) use member::loading_takes;

pub(super) fn case(root: &Section, folder: &Path, cache: &Cache) -> Result<Case, CaseError> {
    let table = |name| root.table(name).ok_or_else(|| root.missing(name));
    let mut reader = curve::Reader {
        folder,
        cache,
        notes: Vec::new(),
        warnings: Vec::new(),
        guesses: Vec::new(),
        inputs: Vec::new(),
    };
    let tie = tie::read(root)?;
    let member = match &tie {
        Some(tie) => Joint::new(tie.length).into(),
        None => member::member(root, &mut reader)?,
    };
    let in_beam = matches!(member, Member::Beam(_));
    let section = table("reinforcement")?;
    let mut reinforcement = layers::reinforcement(&section, in_beam)?;
    stress_strain::read(&section, &mut reinforcement, &mut reader)?;
    let mut substrate = root
        .table("substrate")
        .map(|section| layers::substrate(&section, in_beam))
        .transpose()?;
    let concrete = root
        .table("concrete")
        .as_ref()
        .map(preset::concrete)
        .unwrap_or_default();
    let adhesive = root
        .table("adhesive")
        .as_ref()
        .map(preset::adhesive)
        .unwrap_or_default();
    concrete.validate().and(adhesive.validate())?;
    if let Some(layer) = &mut substrate {
        layer.strength = layer.strength.or(concrete.tensile_strength);
    }

    let mut laws = law::Builder {
        reader,
        materials: preset::Materials {
            concrete: &concrete,
            adhesive: &adhesive,
            reinforcement: &reinforcement,
            substrate: substrate.as_ref(),
        },
        strain_fit: None,
    };
    let law = table("law")?;
    let mut problem = Problem::new(member, reinforcement.clone(), laws.build(&law)?);
    let strain_fit = laws.strain_fit.take();
    problem.substrate = substrate.clone();
    problem.unloading = match law.text("unloading") {
        Some("damage") => Unloading::Damage,
        Some("friction") => Unloading::Friction,
        _ => Unloading::Reversible,
    };
    let [strains, factors] =
        [0, 1].map(|index| curve::column(law.list("strain_factor"), index, Dimension::Ratio, None));
    problem.strain_factor = strains.into_iter().zip(factors).collect();
    for section in root.tables("zone") {
        problem.zones.push(zone(&section, &law, &mut laws)?);
    }
    problem.history = root
        .table("history")
        .map(|section| history(&section))
        .transpose()?;
    problem
        .validate()
        .map_err(|invalid| match root.table("beam") {
            Some(beam) if invalid.key == "beam.plate" && beam.has("plate_length") => {
                beam.error("plate_length", invalid.reason)
            }
            _ => invalid.into(),
        })?;

    problem.variations = profile::variations(root, problem.bond())?;
    problem.validate()?;
    tie.iter().try_for_each(|tie| tie.validate(&problem))?;

    let curve::Reader {
        notes,
        warnings,
        guesses,
        inputs,
        ..
    } = laws.reader;
    let mut case = Case {
        concrete,
        adhesive,
        strain_fit,
        notes,
        warnings,
        guesses,
        inputs,
        tie,
        ..Case::new(problem)
    };
    case.title = root.text("title").map(str::to_owned);
    if let Some(section) = root.table("calibration") {
        case.calibration = calibration::read(&section)?;
    }
    if let Some(section) = root.table("solver") {
        (case.settings, case.method) = solver(&section, &case.problem)?;
    }
    if case.tie.is_none() {
        case.settings.max_slip = last_slip(&case.problem, &case.settings);
    }
    case.settings.profiles_at = reference::profiles_at(root, &case.problem)?;
    let references = reference::read(
        root,
        &case.problem,
        folder,
        &cache.references,
        &cache.functions,
    )?;
    case.references = references.list;
    case.notes.extend(references.notes);
    case.warnings.extend(references.warnings);
    case.inputs.extend(references.inputs);
    for guess in plausible::guesses(root, &case.problem) {
        guess.add_to(&mut case.guesses, &mut case.warnings);
    }
    case.warnings.extend(plausible::warnings(root, &case));
    Ok(case)
}

/// `whole` is the case's `[law]`.
fn zone(section: &Section, whole: &Section, laws: &mut law::Builder) -> Result<Zone, CaseError> {
    let (factor, law) = (section.number("stress_factor"), section.table("law"));
    let mut zone = Zone::new(
        section.need("from")?,
        section.need("to")?,
        factor.unwrap_or(1.0),
    );
    match law {
        Some(law) => {
            law.refuse(
                &law::WHOLE_BOND,
                "holds for the whole bond: give it in [law]",
            )?;
            zone.law = Some(law::scaled(laws.build(&law)?, whole)?);
        }
        None if factor.is_none() => {
            let error = section.missing("stress_factor");
            return Err(error
                .help("add `stress_factor` (0 is a void), or give the zone its own [zone.law]"));
        }
        None => {}
    }
    Ok(zone)
}

/// The dimension of a history's targets under the named control.
pub(super) fn target_dimension(control: &str) -> Dimension {
    if control == "load" {
        Dimension::Force
    } else {
        Dimension::Length
    }
}

fn history(section: &Section) -> Result<History, CaseError> {
    let control = section
        .text("control")
        .ok_or_else(|| section.missing("control"))?;
    let targets = (section.list("targets").iter().zip(1..)).map(|(target, number): (_, usize)| {
        (target.quantity(target_dimension(control)))
            .map_err(|reason| section.error(&format!("targets.{number}"), reason))
    });
    let control = if control == "load" {
        Control::Load
    } else {
        Control::Displacement
    };
    Ok(History::new(control, targets.collect::<Result<_, _>>()?))
}

fn solver(section: &Section, problem: &Problem) -> Result<(Settings, Method), CaseError> {
    let defaults = Settings::default();
    let settings = Settings {
        tolerance: section.number("tolerance").unwrap_or(defaults.tolerance),
        cells: section.number("cells").map(|cells| cells as usize),
        max_load: section.number("max_load"),
        max_slip: section.number("max_slip"),
        ..defaults
    };
    settings.validate()?;
    match section.text("method") {
        Some("exact") if problem.plain_joint().is_none() && PlatedBeam::of(problem).is_none() => Err(section
            .error("method", "the exact solution is that of a pull-push joint with a free far end, one law and no mismatch, or of a beam with a centred plate, one force at mid-span, and a bilinear, elastic-brittle or elastic-plastic law without friction; neither has yielding, a strain factor, an anchor or pull-out")
            .help("remove `method` to use the solver")),
        Some("exact") => Ok((settings, Method::Exact)),
        _ => Ok((settings, Method::FiniteDifference)),
    }
}

/// The slip at which the path ends. A linear law without a peak needs one, even if the case gives none.
fn last_slip(problem: &Problem, settings: &Settings) -> Option<f64> {
    /// Where nothing else ends the path, it goes no farther than this share of the length.
    const SHARE: f64 = 0.01;
    let unbounded = problem.laws().filter(|law| law.is_unbounded());
    let mut limits = Vec::from_iter(unbounded.map(|law| 0.5 * law.debonding_slip()));
    let ends = [
        settings.max_slip,
        settings.max_load,
        problem.reinforcement.strength,
    ];
    if problem.law.is_unbounded() && problem.history.is_none() && ends == [None; 3] {
        let [from, to] = problem.bond();
        limits.push(SHARE * (to - from));
        let stiffness = problem.law.parameter("stiffness");
        let is_known = problem.is_uniform() || !problem.is_prestrained();
        limits.extend(stiffness.filter(|_| is_known).map(|stiffness| {
            // A mismatch alone makes the ends slip by at most its strain over ω.
            let layer = &problem.reinforcement;
            let omega = (problem.axial_compliance() * layer.perimeter() * stiffness).sqrt();
            Law::SHOWN_STRESS / stiffness + layer.mismatch_strain.abs() / omega
        }));
    }
    limits.into_iter().chain(settings.max_slip).reduce(f64::min)
}

/// An optional size, which must be above zero.
fn size(section: &Section, name: &str) -> Result<Option<f64>, CaseError> {
    let positive = |value| crate::invalid::positive(&dotted(section.path(), name), value);
    Ok(section.number(name).map(positive).transpose()?)
}
