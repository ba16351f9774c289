//! The plots of a tie.

use crate::model::{Flaws, TieState};
use crate::output::chart::{Axis, Chart, Colour, Dash, GAP, Marker, Style, Xy, below};
use crate::output::run::solved::Cracked;
use crate::output::units::{STRAIN, quantity};

/// The share of its cracking stress that the matrix keeps on average, between cracks 1.337 transfer lengths apart.
const STRESS_LEFT: f64 = 0.334;

fn load_axis() -> Axis {
    Axis::new("Load", "N").including(0.0)
}

fn along(tie: Cracked) -> Axis {
    Axis::new("x", "mm")
        .including(0.0)
        .including(tie.tie.length)
        .tight()
}

fn against_strain(tie: Cracked, states: &[TieState], ceiling: f64) -> Vec<Xy> {
    let points = states
        .iter()
        .map(|state| (tie.strain(&state.point), state.point.load));
    below(points.collect(), ceiling)
}

/// The load up to which the cracking shows well, if the rest of the curve would dwarf it.
pub(in crate::output::run) fn detail(tie: Cracked) -> Option<f64> {
    let ceiling = 1.25 * tie.cracking.cracks.last()?.load;
    let ceiling = (tie.run.response().yield_load).map_or(ceiling, |first| first.min(2.0 * ceiling));
    let shown = against_strain(tie, &tie.cracking.curve, ceiling).last()?.0;
    (ceiling > 0.0 && shown < 0.4 * tie.strain(&tie.end())).then_some(ceiling)
}

fn empty(title: &str) -> Chart {
    Chart::new(
        title,
        Axis::new("Mean strain", STRAIN).including(0.0),
        load_axis(),
    )
}

/// The test record alone, for the terminal.
pub(in crate::output::run) fn record(tie: Cracked) -> Chart {
    let points = against_strain(
        tie,
        &tie.cracking.test_record,
        detail(tie).unwrap_or(f64::INFINITY),
    );
    empty("Test record").series("", Style::line(Colour::BLUE, Dash::Solid), points)
}

/// Both records up to a load, beside the bare reinforcement and the model of Aveston, Cooper and Kelly.
pub(super) fn curve(tie: Cracked, ceiling: Option<f64>) -> Chart {
    let title = match ceiling {
        Some(_) => "Load against mean strain, while it cracks",
        None => "Load against mean strain",
    };
    let (bar, ceiling) = (
        &tie.run.case.problem.reinforcement,
        ceiling.unwrap_or(tie.end().load),
    );
    let top = ceiling / bar.area();
    let mut bare = bar.stress_strain(top);
    if bare.is_empty() {
        let top = bar.strength.map_or(top, |strength| strength.min(top));
        bare = vec![(0.0, 0.0), (top / bar.modulus, top)];
    }
    let bare = bare
        .into_iter()
        .map(|(strain, stress)| (strain, stress * bar.area()));
    // A yield plateau would run on far beyond the tie's own curve.
    let bare = below(bare.collect(), ceiling * (1.0 - 1e-9));
    let states = |states| against_strain(tie, states, ceiling);
    empty(title)
        .series(
            "Bare reinforcement",
            Style::line(Colour::GREY, Dash::Dashed),
            bare,
        )
        .series(
            "Aveston, Cooper and Kelly",
            Style::line(Colour::GREEN, Dash::Chain),
            below(aveston(tie, ceiling).unwrap_or_default(), ceiling),
        )
        .series(
            "Displacement control",
            Style::line(Colour::RED, Dash::Solid).width(0.8),
            states(&tie.cracking.test_record),
        )
        .series(
            "Load control",
            Style::line(Colour::BLUE, Dash::Solid),
            states(&tie.cracking.curve),
        )
}

/// Aveston, Cooper and Kelly 1971: one strength, a constant bond stress, and elastic layers.
fn aveston(tie: Cracked, ceiling: f64) -> Option<Vec<Xy>> {
    let problem = &tie.run.case.problem;
    let (bar, matrix) = (&problem.reinforcement, problem.substrate.as_ref()?);
    let strength = match tie.tie.flaws {
        Flaws::Listed(_) => tie.cracking.cracks.first()?.strength,
        _ => matrix.strength?,
    };
    let (stiffness, force) = (bar.axial_stiffness(), strength * matrix.area);
    let cracks_at = strength / matrix.modulus - bar.mismatch_strain;
    let load = force + stiffness * cracks_at;
    let elastic = [
        bar.yielding.as_ref().map(|it| it.yield_stress()),
        bar.strength,
    ];
    let top = elastic
        .into_iter()
        .flatten()
        .fold(ceiling, |top, stress| top.min(stress * bar.area()));
    let cracked = |load: f64| ((load - STRESS_LEFT * force) / stiffness, load);
    let unloaded = cracks_at - load / (stiffness + matrix.axial_stiffness());
    (0.0 < load && load < top).then(|| {
        vec![
            (unloaded, 0.0),
            (cracks_at, load),
            cracked(load),
            cracked(top),
        ]
    })
}

/// Each crack at its place, from the load at which it forms.
pub(super) fn pattern(tie: Cracked) -> Chart {
    let (cracks, end) = (&tie.cracking.cracks, tie.end().load);
    let lines = cracks
        .iter()
        .flat_map(|crack| [(crack.x, crack.load), (crack.x, end), GAP]);
    let radius = if cracks.len() > 100 { 1.0 } else { 2.6 };
    Chart::new(
        "The crack pattern as it grows",
        along(tie),
        load_axis().including(end),
    )
    .series(
        "Open crack",
        Style::line(Colour::BLUE, Dash::Solid).width(0.4 * radius),
        lines,
    )
    .series(
        "It forms",
        Style::markers(Colour::RED, Marker::Disc, radius),
        cracks.iter().map(|it| (it.x, it.load)),
    )
}

pub(super) fn widths(tie: Cracked) -> Chart {
    let axis = Axis::new("Width at the reinforcement", "mm").including(0.0);
    let points = tie
        .cracking
        .curve
        .iter()
        .map(|state| (state.largest_width, state.point.load));
    Chart::new("The widest crack", axis, load_axis()).series(
        "",
        Style::line(Colour::BLUE, Dash::Solid),
        points,
    )
}

pub(super) fn matrix_stress(tie: Cracked) -> Chart {
    let (states, axis) = (
        &tie.cracking.matrix_stress,
        Axis::new("Matrix stress", "MPa").including(0.0),
    );
    let mut chart = Chart::new("Stress along the matrix", along(tie), axis);
    for (index, (load, points)) in states.iter().enumerate() {
        chart = chart.series(
            quantity(*load, "N"),
            Style::ordered_line(index, states.len()),
            points.iter().copied(),
        );
    }
    let flaws = tie
        .cracking
        .cracks
        .iter()
        .map(|crack| (crack.x, crack.strength));
    chart.series(
        "Strength where it cracks",
        Style::markers(Colour::BLACK, Marker::Cross, 2.6),
        flaws,
    )
}
