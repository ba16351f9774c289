//! The plots of a table of specimens.

use super::scores::marked;
use crate::output::chart::{Axis, Chart, Colour, Dash, GAP, Marker, Style, Xy};
use crate::output::parts::Figure;
use crate::study::sweep::{Comparison, Run};

/// More models than this would hide one another beside the solver.
const MOST_MODELS: usize = 3;
/// More tests than this are a cloud, in which large markers or several series hide one another.
const CROWD: usize = 100;
/// Loads that span more than this factor crowd into one corner of linear axes.
const WIDE_RANGE: f64 = 30.0;

/// The solver and, unless the tests are many, the models within their range that have the fewest demerit points.
pub(super) fn test_against_prediction(found: &Comparison) -> Option<Figure> {
    let points = |predictor: usize| {
        let point = move |run: &Run| Some((run.predicted(predictor)?, run.measured_load?));
        found.kept.iter().filter_map(point)
    };
    let crowded = points(0).count() > CROWD;
    let mut models: Vec<(usize, f64)> = (found.scores.iter().enumerate().skip(1))
        .filter(|(_, score)| score.outside == 0)
        .filter_map(|(index, score)| Some((index, score.statistics.as_ref()?.demerit_points)))
        .collect();
    models.sort_by(|a, b| a.1.total_cmp(&b.1));
    models.truncate(if crowded { 0 } else { MOST_MODELS });
    let shown: Vec<usize> = [0].into_iter().chain(models.iter().map(|m| m.0)).collect();
    let loads = || (shown.iter().flat_map(|&index| points(index))).flat_map(|(x, y)| [x, y]);
    let (least, most) = (loads().reduce(f64::min)?, loads().reduce(f64::max)?);

    let axis = |name| match least > 0.0 && most > WIDE_RANGE * least {
        true => Axis::new(name, "N").log(),
        false => Axis::new(name, "N").including(0.0),
    };
    let title = "Measured against predicted load";
    let mut chart = Chart::new(title, axis("Predicted load"), axis("Measured load"));
    for (rank, &index) in shown.iter().enumerate() {
        let style = match crowded {
            true => Style::markers(Colour::BLUE, Marker::Disc, 0.9),
            false => Style::nth_markers(rank),
        };
        chart = chart.series(marked(&found.scores[index]), style, points(index));
    }
    let which = match models.len() {
        0 => "",
        _ => " The models shown are those within their range that have the fewest demerit points.",
    };
    Some(Figure::new(
        "test-prediction.svg",
        chart.one_to_one("Equal"),
        format!("A test above the line was stronger than predicted.{which}"),
    ))
}

/// The ratios of every predictor, with the mean and Collins' range. Of many tests, a box stands for
/// the middle half, and only those outside the range are drawn.
pub(super) fn ratios(found: &Comparison) -> Option<Figure> {
    let scored: Vec<_> = (found.scores.iter().enumerate())
        .filter_map(|(index, score)| Some((index, score, score.statistics.as_ref()?)))
        .collect();
    let crowded = scored.iter().any(|(.., all)| all.count > CROWD);
    let names = scored.iter().map(|(_, score, _)| marked(score)).collect();
    let axis = Axis::new("Measured / predicted load", "");
    // One wild model must not flatten all the others.
    let is_wild = scored.iter().any(|(.., all)| all.maximum > 3.0);
    let axis = if is_wild {
        axis.log()
    } else {
        axis.including(0.0)
    };
    let [mut tests, mut means, mut ranges, mut boxes]: [Vec<Xy>; 4] = Default::default();
    for (place, (index, score, all)) in scored.iter().enumerate() {
        let place = place as f64;
        // A wide scatter takes the fitted percentiles below every test, and even below zero.
        let percentile =
            |percent| Some(score.percentile(percent)?).filter(|&r| r > 0.5 * all.minimum);
        let [low, lower, upper, high] = [1, 25, 75, 99].map(percentile);
        let is_drawn = |ratio: &f64| !crowded || Some(*ratio) < low || Some(*ratio) > high;
        // Spread sideways in the order of the table, so that equal ratios all show.
        let aside = |rank: usize| 0.4 * ((rank as f64 + 0.5) / found.kept.len() as f64 - 0.5);
        tests.extend((found.kept.iter().enumerate()).filter_map(|(rank, run)| {
            Some((place + aside(rank), run.ratio(*index).filter(is_drawn)?))
        }));
        let (left, right) = (place - 0.3, place + 0.3);
        let bar = |ratio| [(left, ratio), (right, ratio), GAP];
        means.extend(bar(all.mean));
        ranges.extend([low, high].into_iter().flatten().flat_map(bar));
        if let (true, Some(lower), Some(upper)) = (crowded, lower, upper) {
            boxes.extend([
                (left, lower),
                (right, lower),
                (right, upper),
                (left, upper),
                (left, lower),
                GAP,
            ]);
            boxes.extend([(place, low.unwrap_or(all.minimum)), (place, lower), GAP]);
            boxes.extend([(place, upper), (place, high.unwrap_or(upper)), GAP]);
        }
    }
    let (name, size) = if crowded {
        ("Outlying test", 1.2)
    } else {
        ("Test", 1.8)
    };
    let line = |colour, dash| Style::line(colour, dash).width(1.3);
    let chart = Chart::new("Ratios", Axis::named("", names), axis)
        .level("", 1.0)
        .series(
            name,
            Style::markers(Colour::BLUE, Marker::Ring, size),
            tests,
        )
        .series("25 % to 75 %", line(Colour::BLUE, Dash::Solid), boxes)
        .series("Mean", Style::line(Colour::RED, Dash::Solid), means)
        .series("1 % and 99 %", line(Colour::BLACK, Dash::Dotted), ranges);
    (!scored.is_empty()).then(|| {
        Figure::new(
            "ratios.svg",
            chart,
            "The percentiles are Collins'. * unverified; † out of range.",
        )
    })
}
