//! The inputs as they were understood, in N, mm and MPa.

use std::path::Path;

use super::facts::{Fact, list, size};
use super::tie::words;
use super::{law, materials, variations};
use crate::case::Case;
use crate::law::Factors;
use crate::model::{
    Beam, Control, Joint, Loading, Member, Problem, Reinforcement, Section, Setup, Substrate,
    Theory, Zone,
};
use crate::output::text::{count, number, relative, without_folder};
use crate::output::units::quantity;

/// A case's set-up in one line.
pub(super) fn subtitle(case: &Case) -> String {
    match &case.tie {
        Some(tie) => with_layers(&words::set_up(tie), &case.problem),
        None => headline(&case.problem),
    }
}

/// A joint or a beam in one line.
pub(crate) fn headline(problem: &Problem) -> String {
    let [from, to] = problem.bond();
    let bond = quantity(to - from, "mm");
    let member = match &problem.member {
        Member::Joint(joint) => format!("{}, bonded over {bond}", joint_name(joint)),
        Member::Beam(beam) => {
            let anchored = if beam.is_anchored() { "anchored " } else { "" };
            format!(
                "Beam under {}, span {}, {anchored}plate {bond}",
                loading_name(beam),
                quantity(beam.span, "mm")
            )
        }
    };
    with_layers(&member, problem)
}

fn with_layers(member: &str, problem: &Problem) -> String {
    let law = match problem.law.name() {
        "table" => "tabulated",
        name => name,
    };
    let zones = match problem.zones.len() {
        0 => String::new(),
        zones => format!(", {}", count(zones, "zone")),
    };
    let mismatch = nonzero(problem.reinforcement.mismatch_strain)
        .map(|strain| format!(", mismatch strain {}", number(strain, 4)));
    let layer = &problem.reinforcement;
    let yielding = (layer.yielding.as_ref()).map(|it| match layer.proof_stress() {
        Some(proof) => format!(", 0.2 % proof stress {}", quantity(proof, "MPa")),
        None => format!(", yield stress {}", quantity(it.yield_stress(), "MPa")),
    });
    let factor = if problem.strain_factor.is_empty() {
        ""
    } else {
        " with a strain factor"
    };
    let along = &problem.variations;
    let varying = [
        (&along.stress_factor, ", varying bond"),
        (&along.mismatch_strain, ", varying mismatch"),
        (&along.substrate_movement, ", moving substrate"),
    ];
    let varying = varying.iter().filter(|it| it.0.is_some()).map(|it| it.1);
    let more: String = [yielding, mismatch, Some(varying.collect())]
        .into_iter()
        .flatten()
        .collect();
    let scaled = if problem.law.factors() == Factors::ONE {
        ""
    } else {
        "scaled "
    };
    format!("{member}, {scaled}{law} law{factor}{zones}{more}")
}

fn joint_name(joint: &Joint) -> String {
    let setup = match joint.setup {
        Setup::PullPush => "Pull-push joint",
        Setup::PullPull => "Pull-pull joint",
    };
    let far_end = match (joint.is_anchored(), joint.pull_out) {
        (true, true) => " with an anchor and pull-out",
        (true, false) if joint.one_way_anchor == Some(true) => " with a one-way anchor",
        (true, false) => " with an anchor",
        (false, true) => " with pull-out",
        _ if joint.far_load_ratio != 0.0 => " between two cracks",
        _ => "",
    };
    format!("{setup}{far_end}")
}

fn loading_name(beam: &Beam) -> String {
    match &beam.loading {
        Loading::ThreePoint => "three-point bending".to_owned(),
        Loading::FourPoint { .. } => "four-point bending".to_owned(),
        Loading::Uniform => "uniform load".to_owned(),
        Loading::Points(loads) => count(loads.len(), "point load"),
    }
}

/// Every input, under headings.
pub(crate) fn groups(case: &Case, source: &Path) -> Vec<(&'static str, Vec<Fact>)> {
    let (problem, settings) = (&case.problem, &case.settings);
    let mut solver = vec![("Tolerance", relative(settings.tolerance))];
    solver.extend(
        settings
            .cells
            .map(|cells| ("Fixed mesh", count(cells, "cell"))),
    );
    solver.extend(given([
        ("Maximum load", settings.max_load, "N"),
        ("Maximum slip", settings.max_slip, "mm"),
    ]));
    let mut bond = law::facts(&problem.law, settings.tolerance);
    bond.push(("Unloading", problem.unloading.name().to_owned()));
    bond.extend(materials::strain_factor(problem));
    let history = problem.history.iter().map(|history| {
        let (name, unit) = match history.control {
            Control::Load => ("Load targets", "N"),
            Control::Displacement => ("Displacement targets", "mm"),
        };
        (
            name,
            list(&history.targets, |&target| size(target, unit)).join(", "),
        )
    });
    let zones = list(&problem.zones, |zone| {
        describe_zone(zone, settings.tolerance)
    });
    let (concrete, adhesive) = (&case.concrete, &case.adhesive);
    let mut groups = vec![
        match (&case.tie, &problem.member) {
            (Some(tie), _) => ("Tie", words::inputs(tie)),
            (_, Member::Joint(member)) => ("Joint", joint(member)),
            (_, Member::Beam(member)) => ("Beam", beam(member)),
        },
        ("Reinforcement", reinforcement(&problem.reinforcement)),
        (
            "Substrate",
            substrate(problem.substrate.as_ref(), &problem.member),
        ),
        ("Law", bond),
        (
            "Zones",
            zones.into_iter().map(|zone| ("Zone", zone)).collect(),
        ),
        ("Along the bond", variations::facts(problem)),
        ("History", history.collect()),
        (
            "Concrete",
            given([
                ("Mean strength", concrete.compressive_strength, "MPa"),
                (
                    "Characteristic strength",
                    concrete.characteristic_strength,
                    "MPa",
                ),
                ("Tensile strength", concrete.tensile_strength, "MPa"),
                ("Modulus", concrete.modulus, "MPa"),
            ]),
        ),
        (
            "Adhesive",
            given([
                ("Modulus", adhesive.modulus, "MPa"),
                ("Shear modulus", adhesive.shear_modulus, "MPa"),
                ("Thickness", adhesive.thickness, "mm"),
            ]),
        ),
        ("Solver", solver),
        (
            "Data files",
            without_folder(&case.notes, source)
                .into_iter()
                .map(|note| ("Understood", note))
                .collect(),
        ),
    ];
    groups.retain(|group| !group.1.is_empty());
    groups
}

fn given<const N: usize>(values: [(&'static str, Option<f64>, &str); N]) -> Vec<Fact> {
    let fact = |(name, value, unit): (_, Option<f64>, _)| Some((name, size(value?, unit)));
    values.into_iter().filter_map(fact).collect()
}

fn nonzero(value: f64) -> Option<f64> {
    (value != 0.0).then_some(value)
}

fn joint(joint: &Joint) -> Vec<Fact> {
    let mut facts = vec![("Set-up", joint_name(joint).to_lowercase())];
    facts.extend(given([
        ("Bonded length", Some(joint.length), "mm"),
        ("Free length", nonzero(joint.free_length), "mm"),
        ("Far load ratio", nonzero(joint.far_load_ratio), ""),
    ]));
    let anchor = materials::anchor(joint.anchor, joint.anchor_curve.as_ref());
    facts.extend(anchor.map(|anchor| ("Anchor", anchor)));
    facts
}

fn beam(beam: &Beam) -> Vec<Fact> {
    let [from, to] = beam.plate;
    let mut facts = vec![
        ("Span", size(beam.span, "mm")),
        (
            "Plate",
            format!("from {} to {}", number(from, 6), size(to, "mm")),
        ),
        ("Loading", loading_name(beam)),
    ];
    if let Loading::FourPoint { .. } | Loading::Points(_) = beam.loading {
        let load = |&(x, share): &(f64, f64)| {
            format!("{} % at {}", number(100.0 * share, 4), size(x, "mm"))
        };
        facts.push(("Loads", list(&beam.point_loads(), load).join(", ")));
    }
    let theory = match beam.theory {
        Theory::TwoLayer => "two-layer",
        Theory::ThinPlate => "thin-plate",
    };
    facts.push(("Theory", theory.to_owned()));
    let anchor = materials::anchor(beam.anchor, beam.anchor_curve.as_ref());
    facts.extend(anchor.map(|anchor| ("Anchors", anchor)));
    facts
}

fn reinforcement(layer: &Reinforcement) -> Vec<Fact> {
    let section = match layer.section {
        Section::Strip { width, thickness } => {
            let faces = count(layer.bonded_faces as usize, "face");
            format!(
                "strip {} × {}, bonded on {faces}",
                number(width, 6),
                size(thickness, "mm")
            )
        }
        Section::Bar { diameter } => format!("round, diameter {}", size(diameter, "mm")),
        Section::Tube { diameter, wall } => {
            format!(
                "tube, diameter {}, wall {}",
                size(diameter, "mm"),
                size(wall, "mm")
            )
        }
        Section::General { area, perimeter } => {
            format!(
                "area {}, perimeter {}",
                size(area, "mm²"),
                size(perimeter, "mm")
            )
        }
    };
    let mut facts = vec![("Section", section)];
    facts.extend(given([
        (
            "Count",
            (layer.count > 1).then_some(f64::from(layer.count)),
            "",
        ),
        ("Modulus", Some(layer.modulus), "MPa"),
        ("Total area", Some(layer.area()), "mm²"),
        ("Bonded perimeter", Some(layer.perimeter()), "mm"),
        ("Inertia", layer.inertia, "mm⁴"),
        ("Bond to centroid", layer.centroid, "mm"),
        ("Depth", layer.depth, "mm"),
        ("Strength", layer.strength, "MPa"),
        ("Mismatch strain", nonzero(layer.mismatch_strain), ""),
    ]));
    facts.extend(materials::yielding(layer));
    facts
}

fn substrate(layer: Option<&Substrate>, member: &Member) -> Vec<Fact> {
    let Some(layer) = layer else {
        return vec![("Stiffness", "rigid".to_owned())];
    };
    let bends = matches!(member, Member::Beam(_));
    given([
        ("Modulus", Some(layer.modulus), "MPa"),
        ("Width", layer.width, "mm"),
        (
            if bends { "Height" } else { "Thickness" },
            layer.thickness,
            "mm",
        ),
        ("Area", Some(layer.area), "mm²"),
        ("Inertia", layer.inertia.filter(|_| bends), "mm⁴"),
        ("Bond to centroid", layer.centroid.filter(|_| bends), "mm"),
        ("Tensile strength", layer.strength, "MPa"),
    ])
}

/// What sets a zone apart, in a few words.
pub(super) fn zone_kind(zone: &Zone) -> String {
    let factor = format!("stress × {}", number(zone.stress_factor, 4));
    match &zone.law {
        _ if zone.stress_factor == 0.0 => "void".to_owned(),
        None => factor,
        Some(law) if zone.stress_factor == 1.0 => format!("own {} law", law.name()),
        Some(law) => format!("own {} law, {factor}", law.name()),
    }
}

fn describe_zone(zone: &Zone, tolerance: f64) -> String {
    let mut text = format!(
        "{} to {}: {}",
        number(zone.from, 6),
        size(zone.to, "mm"),
        zone_kind(zone)
    );
    for (name, value) in zone
        .law
        .iter()
        .flat_map(|own| law::facts(own, tolerance))
        .skip(1)
    {
        text += &format!("; {} {value}", name.to_lowercase());
    }
    text
}
