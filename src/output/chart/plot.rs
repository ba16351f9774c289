//! What a chart holds.

use super::{Axis, Cells, Style, Xy};

#[derive(Debug, Clone)]
pub(super) struct Series {
    pub(super) label: String,
    pub(super) style: Style,
    pub(super) points: Vec<Xy>,
}

/// A straight line across the whole frame.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Guide {
    Level(f64),
    OneToOne,
}

/// A plot with two axes. Later series are drawn over earlier ones.
#[derive(Debug, Clone)]
pub(crate) struct Chart {
    pub(super) title: String,
    pub(super) heading: String,
    pub(super) x: Axis,
    pub(super) y: Axis,
    pub(super) height: f64,
    pub(super) legend: bool,
    pub(super) cells: Option<Cells>,
    pub(super) guides: Vec<(String, Guide)>,
    pub(super) series: Vec<Series>,
}

impl Chart {
    /// An empty chart. The title names it for captions and screen readers, and is not drawn.
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self {
            title: title.into(),
            heading: String::new(),
            x,
            y,
            height: 270.0,
            legend: true,
            cells: None,
            guides: Vec::new(),
            series: Vec::new(),
        }
    }

    /// What the chart shows.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// Sets the height of the frame; the whole chart is 480 wide.
    pub fn height(mut self, height: f64) -> Self {
        self.height = height;
        self
    }

    /// Says above the legend what all the series have in common.
    pub fn heading(mut self, heading: impl Into<String>) -> Self {
        self.heading = heading.into();
        self
    }

    /// Leaves the legend out.
    pub fn without_legend(mut self) -> Self {
        self.legend = false;
        self
    }

    /// Adds a line or markers. An empty label, or an empty series, stays out of the legend.
    pub fn series(
        mut self,
        label: impl Into<String>,
        style: Style,
        points: impl IntoIterator<Item = Xy>,
    ) -> Self {
        let points: Vec<Xy> = points.into_iter().collect();
        let mut shown = false;
        for &(x, y) in &points {
            if self.x.shows(x) && self.y.shows(y) {
                self.x.cover(x);
                self.y.cover(y);
                shown = true;
            }
        }
        if shown {
            let label = label.into();
            self.series.push(Series {
                label,
                style,
                points,
            });
        }
        self
    }

    /// Adds a horizontal line: zero for residuals, or a tolerance.
    pub fn level(mut self, label: impl Into<String>, y: f64) -> Self {
        if self.y.shows(y) {
            self.y.cover(y);
            self.guides.push((label.into(), Guide::Level(y)));
        }
        self
    }

    /// Adds the line y = x, and gives both axes the same range in a square frame.
    pub fn one_to_one(mut self, label: impl Into<String>) -> Self {
        self.guides.push((label.into(), Guide::OneToOne));
        self
    }

    /// Colours a grid of cells beneath the series: a map over two keys.
    pub fn cells(mut self, cells: Cells) -> Self {
        self.x.tile(&cells.x);
        self.y.tile(&cells.y);
        self.cells = Some(cells);
        self
    }
}
