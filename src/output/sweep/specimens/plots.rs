//! The plots of a table of specimens.

use super::{Comparison, Kept};
use crate::output::chart::{Axis, Chart, Colour, Dash, GAP, Marker, Style};
use crate::output::sweep::Figure;

/// More models than this would hide one another beside the solver.
const MOST_MODELS: usize = 3;

impl Comparison<'_> {
    /// The solver, and the models within their range that have the fewest demerit points.
    pub(super) fn test_against_prediction(&self) -> Option<Figure> {
        let points = |predictor: usize| {
            let point = move |kept: &Kept| Some((kept.predicted[predictor]?, kept.measured?));
            self.kept.iter().filter_map(point)
        };
        let mut models: Vec<(usize, f64)> = (self.scores.iter().enumerate().skip(1))
            .filter(|(_, score)| score.is_in_range())
            .filter_map(|(index, score)| Some((index, score.statistics.as_ref()?.demerit_points)))
            .collect();
        models.sort_by(|a, b| a.1.total_cmp(&b.1));
        models.truncate(MOST_MODELS);
        let shown: Vec<usize> = [0].into_iter().chain(models.iter().map(|m| m.0)).collect();
        shown.iter().find_map(|&index| points(index).next())?;

        let axis = |name| Axis::new(name, "N").including(0.0);
        let mut chart = Chart::new(
            "Measured against predicted load",
            axis("Predicted load"),
            axis("Measured load"),
        );
        for (rank, &index) in shown.iter().enumerate() {
            chart = chart.series(
                self.scores[index].marked(),
                Style::nth_markers(rank),
                points(index),
            );
        }
        let which = match models.len() {
            0 => "",
            _ => {
                " The models shown are those within their range that have the fewest demerit points."
            }
        };
        Some(Figure {
            file: "test-prediction.svg",
            chart: chart.one_to_one("Equal"),
            remark: format!("A test above the line was stronger than predicted.{which}"),
        })
    }

    /// Every ratio of every predictor, with the mean and Collins' range.
    pub(super) fn ratios(&self) -> Option<Figure> {
        let scored: Vec<_> = (self.scores.iter().enumerate())
            .filter_map(|(index, score)| Some((index, score, score.statistics.as_ref()?)))
            .collect();
        let names = scored.iter().map(|(_, score, _)| score.marked()).collect();
        let ratio = Axis::new("Measured / predicted load", "");
        // One wild model must not flatten all the others.
        let wild = scored
            .iter()
            .any(|(.., statistics)| statistics.maximum > 3.0);
        let ratio = if wild {
            ratio.log()
        } else {
            ratio.including(0.0)
        };
        let (mut tests, mut means, mut ranges) = (Vec::new(), Vec::new(), Vec::new());
        for (place, (index, _, statistics)) in scored.iter().enumerate() {
            let place = place as f64;
            // Spread sideways in the order of the table, so that equal ratios all show.
            let aside = |rank: usize| 0.4 * ((rank as f64 + 0.5) / self.kept.len() as f64 - 0.5);
            tests.extend(
                (self.kept.iter().enumerate())
                    .filter_map(|(rank, kept)| Some((place + aside(rank), kept.ratio(*index)?))),
            );
            let bar = |ratio| [(place - 0.3, ratio), (place + 0.3, ratio), GAP];
            means.extend(bar(statistics.mean));
            let ends = [
                statistics.percentiles.first(),
                statistics.percentiles.last(),
            ];
            ranges.extend(ends.into_iter().flatten().flat_map(|end| bar(end.1)));
        }
        let chart = Chart::new("Ratios", Axis::named("", names), ratio)
            .level("", 1.0)
            .series(
                "Test",
                Style::markers(Colour::BLUE, Marker::Ring, 1.8),
                tests,
            )
            .series("Mean", Style::line(Colour::RED, Dash::Solid), means)
            .series(
                "1 % and 99 %",
                Style::line(Colour::BLACK, Dash::Dotted).width(1.3),
                ranges,
            );
        (!scored.is_empty()).then(|| Figure {
            file: "ratios.svg",
            chart,
            remark: "The percentiles are Collins'. * restored; † out of range.".to_owned(),
        })
    }
}
