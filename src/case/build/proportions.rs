//! Warnings about sizes that are plausible alone but not together, as when one of them is in metres.

use super::plausible::has_unit;
use crate::case::section::Section;
use crate::case::wording::rounded;
use crate::model::{self, Control, Member, Problem};

pub(super) fn warnings(root: &Section, problem: &Problem) -> Vec<String> {
    let sizes = match &problem.member {
        Member::Joint(joint) => joint_sizes(root, problem, joint.length),
        Member::Beam(beam) => beam_sizes(problem, beam.span),
    };
    sizes.into_iter().chain(small_load(root, problem)).collect()
}

fn is_bare(root: &Section, table: &str, name: &str) -> bool {
    root.table(table)
        .is_some_and(|section| !has_unit(&section, name))
}

fn joint_sizes(root: &Section, problem: &Problem, length: f64) -> Option<String> {
    let layer = &problem.reinforcement;
    let shortest = match layer.section {
        model::Section::Strip { width, thickness } if thickness > width => {
            return Some(format!(
                "reinforcement: the strip is thicker ({} mm) than it is wide ({} mm), and only its width is bonded; check both and their units",
                rounded(thickness),
                rounded(width)
            ));
        }
        model::Section::Tube { diameter, wall }
            if wall < 1e-3 * diameter && is_bare(root, "reinforcement", "wall") =>
        {
            let wall = rounded(wall);
            return Some(format!(
                "reinforcement.wall = {wall} mm is implausibly thin for this diameter; if you mean m, write \"{wall} m\""
            ));
        }
        model::Section::Bar { diameter } | model::Section::Tube { diameter, .. }
            if length > 2e4 * diameter && is_bare(root, "reinforcement", "diameter") =>
        {
            let diameter = rounded(diameter);
            return Some(format!(
                "reinforcement.diameter = {diameter} mm is implausibly small for this bond; if you mean m, write \"{diameter} m\""
            ));
        }
        model::Section::Strip { width, .. } => width / 100.0,
        model::Section::Bar { diameter } | model::Section::Tube { diameter, .. } => diameter / 3.0,
        model::Section::General { perimeter, .. } => perimeter / 100.0,
    };
    if length < shortest && is_bare(root, "joint", "length") {
        let length = rounded(length);
        return Some(format!(
            "joint.length = {length} mm is implausibly short for this reinforcement; if you mean m, write \"{length} m\""
        ));
    }
    let substrate = problem.substrate.as_ref()?;
    (substrate.area < 0.05 * layer.area()).then(|| {
        format!(
            "substrate: an area of {} mm2 is implausibly small beside the reinforcement's {} mm2; check its unit",
            rounded(substrate.area),
            rounded(layer.area())
        )
    })
}

fn beam_sizes(problem: &Problem, span: f64) -> Option<String> {
    let section = problem.substrate.as_ref()?;
    let (inertia, centroid) = (section.inertia?, section.centroid?);
    let depth = section.thickness.unwrap_or(2.0 * centroid);
    // I / (A c²) is 1/3 for a rectangle, near 1 for two flanges, and a few for a tee bonded on its flange.
    if !(0.02..20.0).contains(&(inertia / (section.area * centroid * centroid))) {
        return Some(format!(
            "substrate: an area of {} mm2, an inertia of {} mm4 and a centroid at {} mm are implausible together; check their units",
            rounded(section.area),
            rounded(inertia),
            rounded(centroid)
        ));
    }
    (!(depth..2e3 * depth).contains(&span)).then(|| {
        format!(
            "beam.span = {} mm is implausible for a beam {} mm high; check the units of both",
            rounded(span),
            rounded(depth)
        )
    })
}

/// A bare load that a sliver of the bond would carry, as when it is meant in kN.
fn small_load(root: &Section, problem: &Problem) -> Option<String> {
    if problem.law.is_unbounded() {
        return None;
    }
    let [start, end] = problem.bond();
    let sliver = (0.01 * (end - start)).min(0.5);
    let least = problem.law.peak_stress() * problem.reinforcement.perimeter() * sliver;
    let targets = || {
        let history = problem
            .history
            .as_ref()
            .filter(|history| history.control == Control::Load)?;
        let bare = root
            .table("history")?
            .list("targets")
            .iter()
            .all(|target| target.text().is_none());
        let largest = history
            .targets
            .iter()
            .fold(0.0, |largest, target| target.abs().max(largest));
        bare.then_some(("history.targets", largest))
    };
    let limit = || {
        let load = root.table("solver")?.number("max_load")?;
        is_bare(root, "solver", "max_load").then_some(("solver.max_load", load))
    };
    let (key, load) =
        (targets().into_iter().chain(limit())).find(|(_, load)| *load > 0.0 && *load < least)?;
    let load = rounded(load);
    Some(format!(
        "{key}: {load} N is implausibly small for this bond; if you mean kN, write \"{load} kN\""
    ))
}
