//! What becomes of the reinforcement and its anchors, in words.

use super::Run;
use super::facts::Fact;
use crate::model::{EventKind, Member, Point, Yielding};
use crate::output::text::number;
use crate::output::units::{Unit, quantity};

/// The crack's width is given at no more targets than these.
const MOST_WIDTHS: usize = 4;

pub(super) fn facts(run: &Run) -> impl Iterator<Item = Fact> {
    // Without a caveat the first line gives it.
    let pull_out = run
        .response()
        .pull_out_work()
        .filter(|_| !run.analysis.warnings.is_empty());
    let pull_out = pull_out.map(|it| {
        let text = format!("its work, the area under the curve, is {}", work(it));
        ("Pull-out", text)
    });
    [yielding(run), anchor(run), pull_out, crack(run)]
        .into_iter()
        .flatten()
}

/// A load that is read between two states of the path.
pub(super) fn about(load: f64) -> String {
    format!("about {}", Unit::fitting("N", load).show(load, 3))
}

/// A work in N mm, or in joules if it is large.
pub(super) fn work(value: f64) -> String {
    match value {
        1e7.. => format!("{} kJ", number(value / 1e6, 4)),
        1e4.. => format!("{} J", number(value / 1e3, 4)),
        _ => format!("{} N mm", number(value, 4)),
    }
}

fn yielding(run: &Run) -> Option<Fact> {
    let (problem, response) = (&run.case.problem, run.response());
    let yielding = problem.reinforcement.yielding.as_ref()?;
    let Some(first) = response.index_of(EventKind::Yield) else {
        return Some((
            "Yield",
            "the axial stress stays below it on this path".to_owned(),
        ));
    };
    // The reported result, unless that comes before any yield.
    let index = Some(response.reported_until).filter(|&index| index >= first);
    let state = response.points[index.unwrap_or(response.points.len() - 1)];
    let [from, to] = problem.bond();
    // A path that ends at first yield lands just beyond it.
    if state.yielded_length < 1e-5 * (to - from) {
        return None;
    }
    let mut text = format!("over {} of the bond", quantity(state.yielded_length, "mm"));
    if matches!(&problem.member, Member::Joint(joint) if joint.free_length > 0.0) {
        text += " and the free length";
    }
    text += &format!(" by {}", quantity(state.load, "N"));
    let profile = index.and_then(|index| response.profiles.iter().find(|it| it.point == index));
    if let Some(profile) = profile {
        let strain = number(100.0 * profile.largest_plastic_strain(), 3);
        text += &format!("; plastic strain up to {strain} %");
    }
    if let (Yielding::Table(table), Some(stresses)) = (yielding, response.stresses)
        && let Some(&(_, last)) = table.last()
        && stresses.reinforcement[1] > 1.001 * last
        && matches!(problem.member, Member::Joint(_))
    {
        let last = quantity(last, "MPa");
        text += &format!("; the stress-strain curve is extrapolated beyond {last}");
    }
    Some(("Yielded", text))
}

/// What an anchor with a curve does once it has reached its highest force.
pub(super) fn anchor_fate(run: &Run) -> &'static str {
    match run.case.problem.member.anchor_curve() {
        Some(curve) if curve.residual_stress() < curve.peak_stress() => "gives way",
        _ => "slides",
    }
}

fn anchor(run: &Run) -> Option<Fact> {
    let most = quantity(run.case.problem.member.anchor_curve()?.peak_stress(), "N");
    let text = match run.response().anchor_limit {
        Some(limit) => format!(
            "reaches its highest force, {most}, under a load of {}, and then {}",
            about(limit.load),
            anchor_fate(run)
        ),
        None => format!("stays below its highest force, {most}, on this path"),
    };
    Some(("Anchor", text))
}

fn crack(run: &Run) -> Option<Fact> {
    let (Member::Joint(joint), response) = (&run.case.problem.member, run.response()) else {
        return None;
    };
    let kinds = match run.case.problem.history {
        Some(_) => [EventKind::Target, EventKind::End],
        None => [EventKind::Yield, EventKind::End],
    };
    let events = response.events.iter().filter(|it| kinds.contains(&it.kind));
    let mut states: Vec<Point> = events.map(|event| response.points[event.point]).collect();
    states.dedup();
    let width = |state: &Point| {
        let width = quantity(joint.crack_width(state)?, "mm");
        Some(format!("{width} at {}", quantity(state.load, "N")))
    };
    let last = &states[states.len().saturating_sub(MOST_WIDTHS)..];
    let widths: Vec<String> = last.iter().filter_map(width).collect();
    let text = format!("width, if this is half of a tie: {}", widths.join(", "));
    (!widths.is_empty()).then_some(("Crack", text))
}
