//! The plots of a `[scatter]` or a series.

use crate::model::FailureMode;
use crate::output::chart::{Axis, Chart, Colour, Dash, GAP, Marker, Style, Xy};
use crate::output::parts::Figure;
use crate::study::statistics::{FRACTILE, quantile};
use crate::study::sweep::{Plan, Run, Scatter, Study, spread};

const MOST_DOTS: usize = 1000;
/// So many curves are drawn one by one; more are also drawn as a band.
const MOST_CURVES: usize = 20;
const BAND_POINTS: u32 = 200;

pub(super) fn all(study: &Study, scatter: &Scatter) -> Vec<Figure> {
    let figures = [
        distribution(scatter),
        curves(&scatter.kept),
        sensitivity(study, scatter),
    ];
    figures.into_iter().flatten().collect()
}

fn distribution(scatter: &Scatter) -> Option<Figure> {
    let point = |rank: usize| {
        (
            scatter.capacities[rank].1,
            100.0 * (rank as f64 + 0.5) / scatter.count as f64,
        )
    };
    let style = match scatter.count {
        ..=MOST_CURVES => Style::markers(Colour::BLUE, Marker::Disc, 3.0),
        _ => Style::line(Colour::BLUE, Dash::Solid),
    };
    let upright = |load: Option<f64>| {
        load.into_iter()
            .flat_map(|load| [(load, 0.0), (load, 100.0)])
    };
    let chart = Chart::new(
        "Distribution of the capacity",
        Axis::new("Capacity", "N"),
        Axis::new("Share that is weaker", "%").tight(),
    )
    .series(
        "Characteristic",
        Style::line(Colour::RED, Dash::Dashed),
        upright(scatter.characteristic),
    )
    .series(
        "Mean",
        Style::line(Colour::GREY, Dash::Dotted),
        upright(Some(scatter.mean?)),
    )
    .series(
        "Runs",
        style,
        spread(scatter.count, MOST_DOTS).into_iter().map(point),
    );
    Some(Figure::new("capacity.svg", chart, ""))
}

/// The load when a path first reaches a displacement. A member that has failed keeps its last load,
/// or none after a rupture; of any other, nothing is known beyond its path.
fn load_at(run: &Run, displacement: f64) -> Option<f64> {
    let Some([from, to]) = run
        .curve
        .windows(2)
        .find(|pair| pair[1].displacement >= displacement)
    else {
        let last = run.curve.last()?.load;
        return match run.failure_mode? {
            FailureMode::Rupture => Some(0.0),
            _ => Some(last).filter(|&last| Some(last) <= run.capacity),
        };
    };
    let share = (displacement - from.displacement) / (to.displacement - from.displacement);
    Some(from.load + share.max(0.0) * (to.load - from.load))
}

fn curves(runs: &[Run]) -> Option<Figure> {
    let furthest = |run: &Run| {
        run.curve
            .iter()
            .map(|point| point.displacement)
            .fold(0.0, f64::max)
    };
    let mut ends: Vec<f64> = runs.iter().map(furthest).collect();
    ends.sort_by(f64::total_cmp);
    let end = 1.05 * quantile(&ends, 1.0 - FRACTILE)?;
    let places = || (0..=BAND_POINTS).map(|step| end * f64::from(step) / f64::from(BAND_POINTS));
    let record = |run| {
        places()
            .map_while(move |x| Some((x, load_at(run, x)?)))
            .chain([GAP])
    };
    let axes = (
        Axis::new("Displacement", "mm").including(0.0).tight(),
        Axis::new("Load", "N").including(0.0),
    );
    let thin = Style::line(
        if runs.len() > MOST_CURVES {
            Colour::SKY
        } else {
            Colour::BLUE
        },
        Dash::Solid,
    )
    .width(0.7);
    let mut chart = Chart::new("Load against displacement", axes.0, axes.1).series(
        "Single runs",
        thin,
        runs.iter().take(MOST_CURVES).flat_map(record),
    );
    let mut remark = "As a displacement-controlled test would record it.".to_owned();
    if runs.len() > MOST_CURVES {
        let sorted = |x: f64| {
            let mut loads: Vec<f64> = runs
                .iter()
                .map(|run| load_at(run, x))
                .collect::<Option<_>>()?;
            loads.sort_by(f64::total_cmp);
            Some((x, loads))
        };
        let columns: Vec<_> = places().map_while(sorted).collect();
        let line = |share| -> Vec<Xy> {
            columns
                .iter()
                .filter_map(|(x, loads)| Some((*x, quantile(loads, share)?)))
                .collect()
        };
        let edges = [line(FRACTILE), vec![GAP], line(1.0 - FRACTILE)].concat();
        chart = chart
            .series(
                "5 % and 95 %",
                Style::line(Colour::RED, Dash::Dashed),
                edges,
            )
            .series("Median", Style::line(Colour::BLACK, Dash::Solid), line(0.5));
        remark += &format!(
            " The band is that of the loads of {} runs at each displacement.",
            runs.len()
        );
    }
    Some(Figure::new("curves.svg", chart, remark))
}

fn sensitivity(study: &Study, scatter: &Scatter) -> Option<Figure> {
    let (Plan::Samples(samples), (key, _)) = (&study.plan, scatter.sensitivity.first()?) else {
        return None;
    };
    let input = samples.keys().iter().position(|other| other == key)?;
    let point = |rank: usize| {
        let (run, load) = scatter.capacities[rank];
        (samples.values[input][run], load)
    };
    let x = Axis::new(key, samples.stated.inputs[input].0.unit());
    let chart =
        Chart::new("The input that matters most", x, Axis::new("Capacity", "N")).without_legend();
    let dots = spread(scatter.count, MOST_DOTS).into_iter().map(point);
    Some(Figure::new(
        "sensitivity.svg",
        chart.series("", Style::markers(Colour::BLUE, Marker::Disc, 1.2), dots),
        "",
    ))
}
