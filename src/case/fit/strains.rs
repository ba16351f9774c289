//! `[[fit.strains]]`: strain along the reinforcement at one load.

use super::data_set::{DataSet, Measured};
use super::plausible;
use crate::case::CaseError;
use crate::case::data::{Column, Data, Request};
use crate::case::section::Section;
use crate::case::units::Dimension;
use crate::case::wording::{counted, quoted, rounded};
use crate::model::Member;

/// No reinforcement stretches this far, so such numbers are in per cent or microstrain, or are spikes.
pub(super) const LARGEST_STRAIN: f64 = 0.1;
/// A profile of this many points is dense: it may have spikes, and run on past the bond.
pub(crate) const DENSE: usize = 20;

pub(super) fn strain_column() -> Column {
    Column::new("strain", Some(Dimension::Ratio)).known_as(
        &["strain", "eps", "epsilon", "ε", "dehnung"],
        &["microstrain", "e"],
    )
}

pub(super) fn read(mut set: DataSet, section: &Section) -> Result<Vec<DataSet>, CaseError> {
    let of_logger = "for a table with a row for each load, give each gauge's column and x, as in `gauges = [[\"SG 1\", 20], [3, 85]]`, and the `load_column`";
    if section.has("load_column") {
        return Err(section.error("gauges", "is missing").help(of_logger));
    }
    let load = section
        .need("load")
        .map_err(|error| error.more_help(of_logger))?;
    if load == 0.0 {
        return Err(section.error("load", "must not be zero"));
    }
    let position = Column::new("position", Some(Dimension::Length))
        .known_as(&["x", "position", "distance"], &["y", "z", "location"]);
    let request = Request {
        dropouts: true,
        ..Request::new(section, vec![position, strain_column()])
    };
    let data = set.read(&request).map_err(|error| {
        match error.message().contains("column") && !section.has("columns") {
            true => error.more_help(of_logger),
            false => error,
        }
    })?;
    if load < 0.0 {
        set.note("the load is negative, so its sign is reversed");
    }
    skip_implausible(&mut set, section, &data)?;
    settle(vec![(set, load.abs())], section, data.has_unit[0])
}

/// Puts the profiles of one file, in order of their loads, on the member's x and checks them. The
/// last is the clearest, so it speaks for all. Only the first keeps their notes.
pub(super) fn settle(
    profiles: Vec<(DataSet, f64)>,
    section: &Section,
    has_unit: bool,
) -> Result<Vec<DataSet>, CaseError> {
    let (mut sets, loads): (Vec<DataSet>, Vec<f64>) = profiles.into_iter().unzip();
    let is_logger = section.has("gauges");
    let [x_key, load_key] = if is_logger {
        ["gauges", "load_column"]
    } else {
        ["units", "load"]
    };
    let mut span = 0.0_f64;
    for set in &mut sets {
        let places = || set.points.iter().map(|point| point.0);
        span = span.max(places().fold(f64::MIN, f64::max) - places().fold(f64::MAX, f64::min));
        skip_off_bond(set, section)?;
    }
    let (Some(set), Some(&load)) = (sets.last_mut(), loads.last()) else {
        return Ok(sets);
    };
    if set.points.iter().all(|point| point.1 == 0.0) {
        return Err(set.error("every strain is zero"));
    }
    let outline = without_spikes(&set.points);
    let largest = outline
        .iter()
        .map(|point| point.1.abs())
        .fold(0.0, f64::max);
    let least = outline
        .iter()
        .fold(largest, |least, point| point.1.abs().min(least));
    plausible::span(set, (span, largest - least), has_unit, x_key);
    plausible::load(set, load, if is_logger { "units" } else { "load" });
    plausible::strain(set, largest, load, load_key);

    let problem = &set.case.problem;
    let is_loaded_only = !problem.is_prestrained();
    // In any joint without a mismatch the force grows towards the loaded end.
    let grows = matches!(problem.member, Member::Joint(_)) && is_loaded_only;
    if is_loaded_only && outline.iter().map(|point| point.1).sum::<f64>() < 0.0 {
        sets.iter_mut().for_each(|set| set.reverse_signs("strains"));
    }
    let set = &sets[sets.len() - 1];
    if grows && !section.has("origin") && falls(&without_spikes(&set.points)) {
        let help = "if x is measured from the loaded end, add origin = \"loaded-end\"; if not, origin = \"far-end\"";
        let reason = format!(
            "the strains in {} fall along x, but a joint's x runs towards the loaded end",
            quoted(&set.name)
        );
        return Err(CaseError::new(reason).at(set.data_key()).help(help));
    }
    for (index, (set, load)) in sets.iter_mut().zip(loads).enumerate() {
        let largest = if is_logger { largest } else { 0.0 };
        set.measured = Measured::Strains { load, largest };
        if index > 0 {
            (set.case.notes, set.steps) = (Vec::new(), Vec::new());
        }
    }
    Ok(sets)
}

/// A few such strains in a dense profile are spikes. More show a wrong unit.
fn skip_implausible(set: &mut DataSet, section: &Section, data: &Data) -> Result<(), CaseError> {
    let is_wild = |point: &(f64, f64)| point.1.abs() > LARGEST_STRAIN;
    let Some(first) = set.points.iter().position(is_wild) else {
        return Ok(());
    };
    let (all, wild) = (
        set.points.len(),
        set.points.iter().filter(|point| is_wild(point)).count(),
    );
    if all < DENSE || 20 * wild > all {
        let reason = format!(
            "a strain of {} is not plausible",
            rounded(set.points[first].1)
        );
        let help = format!(
            "state the unit with `{}.units`, such as [\"mm\", \"microstrain\"] or [\"mm\", \"%\"]",
            section.path()
        );
        return Err(data.error(first, &reason).at(set.data_key()).help(help));
    }
    set.skip(is_wild);
    set.note(&format!(
        "skipped {} with a strain that no reinforcement reaches",
        counted(wild, "row")
    ));
    Ok(())
}

/// Turns x into the member's, and skips the points that lie neither on the bond nor on a free length.
fn skip_off_bond(set: &mut DataSet, section: &Section) -> Result<(), CaseError> {
    let [from, to] = set.case.problem.bond();
    let free_length = match &set.case.problem.member {
        Member::Joint(joint) => joint.free_length,
        Member::Beam(_) => {
            section.refuse(
                &["origin"],
                "applies only to a joint: a beam's x runs from its left support",
            )?;
            0.0
        }
    };
    // The offset is what the file shows, before a `scale` turns x round.
    let factor = section
        .list("scale")
        .first()
        .filter(|_| !section.has("gauges"));
    let sign = factor
        .and_then(|node| node.quantity(Dimension::Ratio).ok())
        .map_or(1.0, f64::signum);
    let offset = sign * section.number("x_offset").unwrap_or(0.0);
    let is_mirrored = section.text("origin") == Some("loaded-end");
    for (x, _) in &mut set.points {
        *x = if is_mirrored {
            to - (*x - offset)
        } else {
            *x - offset
        };
    }
    let (all, slack) = (set.points.len(), 1e-9 * (to - from));
    let off = set.skip(|point| !(from - slack..=to + free_length + slack).contains(&point.0));
    // A free length has the strain of the bond's loaded end.
    set.points
        .iter_mut()
        .for_each(|point| point.0 = point.0.clamp(from, to));
    let bond = format!(
        "outside the bond, which runs from {} to {} mm",
        rounded(from),
        rounded(to)
    );
    let advice = "check the unit of x, and where it is measured from; `x_offset` is what x shows where ours is zero";
    if off == all {
        return Err(set.error(&format!("every place is {bond}")).help(advice));
    }
    if off > 0 {
        let step = format!("skipped {} {bond}", counted(off, "row"));
        set.note(&step);
        // A fibre runs on past the bond, but nobody glues a single gauge beside it.
        if all < DENSE || (10 * off > all && !section.has("x_offset")) {
            set.guess(
                "some strains lie outside the bond: check `x_offset`",
                &format!("{step}, of {all} in all: {advice}"),
            );
        }
        set.off_bond = off;
    }
    Ok(())
}

/// Enough of a dense profile to tell its sign and trend: the median strain of each run of points.
fn without_spikes(points: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let run = if points.len() < DENSE {
        1
    } else {
        (points.len() / DENSE).max(5)
    };
    let median = |run: &[(f64, f64)]| {
        let mut run = run.to_vec();
        run.sort_by(|a, b| a.1.total_cmp(&b.1));
        run[run.len() / 2]
    };
    points.chunks_exact(run).map(median).collect()
}

/// Whether the straight line that fits the points best slopes down.
fn falls(points: &[(f64, f64)]) -> bool {
    let middle = points.iter().map(|point| point.0).sum::<f64>() / points.len() as f64;
    let size: f64 = points.iter().map(|(x, y)| ((x - middle) * y).abs()).sum();
    points.iter().map(|(x, y)| (x - middle) * y).sum::<f64>() < -0.05 * size
}
