//! A chart as SVG.

use maud::{Markup, html};

use super::axis::{Scale, Tick};
use super::{Chart, Colour, Dash, Guide, Style, Xy, legend, thin};
use crate::output::text::plain;

/// At this width the text is 7 pt in a journal's column, and still legible on a phone.
pub(super) const WIDTH: f64 = 480.0;
const TOP: f64 = 12.0;
const TICK_SIZE: f64 = 13.0;
/// The typeface of every drawing.
pub(crate) const FONT: &str = "Helvetica, Arial, 'Liberation Sans', sans-serif";
pub(super) const GUIDE: Style = Style::line(Colour::GREY, Dash::Dashed).width(1.1);

/// The rectangle within the axes, which turns data into pixels.
#[derive(Debug, Clone)]
pub(crate) struct Frame {
    pub(super) x: Scale,
    pub(super) y: Scale,
    pub(super) left: f64,
    width: f64,
    height: f64,
}

impl Frame {
    /// The pixel at these shares of the width and the height.
    pub(super) fn at(&self, across: f64, up: f64) -> Xy {
        (
            self.left + across * self.width,
            TOP + (1.0 - up) * self.height,
        )
    }

    /// The unbroken runs of a series, in pixels.
    fn runs(&self, points: &[Xy]) -> Vec<Vec<Xy>> {
        let pixel = |&(x, y): &Xy| self.at(self.x.place(x), self.y.place(y));
        let pixels: Vec<Xy> = points.iter().map(pixel).collect();
        let runs = pixels.split(|(x, y)| !(x + y).is_finite());
        runs.filter(|run| !run.is_empty())
            .map(<[Xy]>::to_vec)
            .collect()
    }

    /// SVG path data for a line through these data points.
    pub fn line(&self, points: &[Xy]) -> String {
        let mut data = String::new();
        for run in self.runs(points) {
            for (index, (x, y)) in thin::line(&run).into_iter().enumerate() {
                data += &format!(
                    "{}{} {}",
                    if index == 0 { 'M' } else { ' ' },
                    round(x),
                    round(y)
                );
            }
        }
        data
    }

    /// SVG path data for a style's markers on these data points.
    pub fn markers(&self, style: Style, points: &[Xy]) -> String {
        let Some((marker, size)) = style.marker else {
            return String::new();
        };
        let places = self
            .runs(points)
            .into_iter()
            .flat_map(|run| match style.spaced {
                true => thin::spaced(&thin::line(&run), 24.0),
                false => run,
            });
        let places = thin::markers(places.collect());
        places
            .into_iter()
            .map(|place| marker.outline(place, size))
            .collect()
    }

    /// Draws a series.
    pub fn draw(&self, style: Style, points: &[Xy]) -> Markup {
        let line = style.dash.map(|_| self.line(points)).unwrap_or_default();
        style.paint(&line, &self.markers(style, points))
    }

    /// Whether the labels of the x axis would touch one another.
    fn is_crowded(&self) -> bool {
        self.x.ticks.array_windows().any(|[a, b]| {
            let room = (self.x.place(b.value) - self.x.place(a.value)) * self.width;
            room < 0.5 * (tick_width(a) + tick_width(b)) + 8.0
        })
    }

    /// The path data of a stroke from each tick: to the far side for a grid, or outwards for marks.
    fn strokes(&self, across: f64, up: f64) -> String {
        let x = self
            .x
            .ticks
            .iter()
            .map(|t| (self.at(self.x.place(t.value), 0.0), 'v', -up));
        let y = self
            .y
            .ticks
            .iter()
            .map(|t| (self.at(0.0, self.y.place(t.value)), 'h', across));
        let stroke = |((x, y), way, length): (Xy, char, f64)| {
            format!("M{} {}{way}{}", round(x), round(y), round(length))
        };
        x.chain(y).map(stroke).collect()
    }

    /// The box, ticks and labels, and their lower edge.
    fn axes(&self) -> (Markup, f64) {
        let (left, bottom) = self.at(0.0, 0.0);
        let (centre, middle) = self.at(0.5, 0.5);
        let upright = self.is_crowded();
        let below = bottom
            + if upright {
                widest(&self.x) + 28.0
            } else {
                39.0
            };
        let markup = html! {
            g fill="none" stroke="#333" {
                rect x=(left) y=(TOP) width=(self.width) height=(self.height) {}
                path d=(self.strokes(-4.0, -4.0)) {}
            }
            g text-anchor=(if upright { "end" } else { "middle" }) {
                @for tick in &self.x.ticks {
                    @let x = round(self.at(self.x.place(tick.value), 0.0).0);
                    @if upright {
                        text transform={ "translate(" (x + 4.0) " " (bottom + 8.0) ") rotate(-90)" } { (tick_label(tick)) }
                    } @else {
                        text x=(x) y=(bottom + 19.0) { (tick_label(tick)) }
                    }
                }
            }
            g text-anchor="end" {
                @for tick in &self.y.ticks {
                    text x=(left - 7.0) y=(round(self.at(0.0, self.y.place(tick.value)).1 + 4.5)) { (tick_label(tick)) }
                }
            }
            g text-anchor="middle" font-size="14" {
                text x=(centre) y=(round(below)) { (self.x.label) }
                text transform={ "translate(" (round((left - widest(&self.y) - 17.0).max(14.0))) " " (middle) ") rotate(-90)" } { (self.y.label) }
            }
        };
        (markup, round(below + 9.0))
    }
}

impl Chart {
    /// Lays the chart out.
    pub fn frame(&self) -> Frame {
        let square = self.guides.iter().any(|guide| guide.1 == Guide::OneToOne);
        let (x, y) = match square {
            true => (self.x.joined(&self.y), self.y.joined(&self.x)),
            false => (self.x.clone(), self.y.clone()),
        };
        let y = y.scale(if square {
            8
        } else {
            (self.height / 30.0).max(5.0) as usize
        });
        let left = (widest(&y) + 32.0).max(62.0).round();
        let room = WIDTH - left - 20.0;
        let (width, height) = if square {
            (room.min(340.0), room.min(340.0))
        } else {
            (room, self.height)
        };
        let mut frame = Frame {
            x: x.scale(8),
            y,
            left,
            width,
            height,
        };
        for most in [5, 3] {
            if frame.is_crowded() && !frame.x.named {
                frame.x = x.scale(most);
            }
        }
        frame
    }

    /// The chart as an `svg` element, which also serves as a file.
    pub fn svg(&self) -> Markup {
        self.svg_with(&html! {})
    }

    /// The chart with something drawn over it, in the pixels of its [`Chart::frame`].
    pub fn svg_with(&self, overlay: &Markup) -> Markup {
        let frame = self.frame();
        let (axes, below) = frame.axes();
        let (legend, bottom) = if self.legend {
            legend::draw(self, &frame, below)
        } else {
            (html! {}, below)
        };
        let height = (bottom + 3.0).ceil();
        let across = |from: f64, to: f64| {
            let ((x0, y0), (x1, y1)) = (frame.at(0.0, from), frame.at(1.0, to));
            format!("M{x0} {} {x1} {}", round(y0), round(y1))
        };
        let zero = frame.y.place(0.0);
        html! {
            svg xmlns="http://www.w3.org/2000/svg" width=(WIDTH) height=(height) viewBox={ "0 0 " (WIDTH) " " (height) }
                role="img" font-family=(FONT) font-size=(TICK_SIZE) fill="#1a1a1a" {
                title { (plain(&self.title)) }
                rect width=(WIDTH) height=(height) fill="#fff" {}
                @if let Some(cells) = &self.cells {
                    (cells.draw(&frame))
                } @else {
                    path d=(frame.strokes(frame.width, frame.height)) stroke="#e6e6e6" stroke-width="0.7" {}
                    @if zero > 0.0 && !frame.y.named { path d=(across(zero, zero)) stroke="#aaa" stroke-width="0.7" {} }
                }
                (axes)
                @for (_, guide) in &self.guides {
                    @match *guide {
                        Guide::Level(y) => (GUIDE.paint(&across(frame.y.place(y), frame.y.place(y)), "")),
                        Guide::OneToOne => (GUIDE.paint(&across(0.0, 1.0), "")),
                    }
                }
                @for series in &self.series { (frame.draw(series.style, &series.points)) }
                (overlay)
                (legend)
            }
        }
    }
}

pub(super) fn round(pixels: f64) -> f64 {
    (pixels * 100.0).round() / 100.0
}

pub(super) fn tick_label(tick: &Tick) -> Markup {
    let signed = |text: &str| match text.parse::<f64>() {
        Ok(_) => text.replace('-', "−"),
        Err(_) => text.to_owned(),
    };
    html! {
        (signed(&tick.label))
        @if let Some(power) = tick.power { tspan dy="-5" font-size="10" { (signed(&power.to_string())) } }
    }
}

fn tick_width(tick: &Tick) -> f64 {
    let power = tick
        .power
        .map_or(0.0, |power| text_width(&power.to_string(), 10.0));
    text_width(&tick.label, TICK_SIZE) + power
}

fn widest(scale: &Scale) -> f64 {
    scale.ticks.iter().map(tick_width).fold(0.0, f64::max)
}

/// A slightly generous guess at the width of a text, since SVG cannot measure it.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    let width = |c: char| match c {
        ' ' | '.' | ',' | ':' | '(' | ')' | 'f' | 'i' | 'j' | 'l' | 'r' | 't' => 0.33,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '\u{2000}'.. => 1.0,
        c if c.is_uppercase() => 0.73,
        _ => 0.57,
    };
    size * text.chars().map(width).sum::<f64>()
}
