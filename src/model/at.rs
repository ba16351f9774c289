//! A state on a path, named by an event or by the value of a quantity.

use super::{EventKind, Point, Response};
use crate::digits::rounded;

/// A point has a value if it is within this share of it. Paths land much more closely.
const ON: f64 = 1e-5;

/// A quantity that tells the states of a path apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// [`Point::load`].
    Load,
    /// [`Point::displacement`].
    Displacement,
    /// [`Point::slip`].
    Slip,
    /// [`Point::debonded_length`].
    DebondedLength,
}

impl Measure {
    pub(crate) const ALL: [Self; 4] = [
        Self::Load,
        Self::Displacement,
        Self::Slip,
        Self::DebondedLength,
    ];

    /// Its name in a case file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Load => "load",
            Self::Displacement => "displacement",
            Self::Slip => "slip",
            Self::DebondedLength => "debonded_length",
        }
    }

    pub(crate) fn unit(self) -> &'static str {
        if self == Self::Load { "N" } else { "mm" }
    }

    pub(crate) fn of(self, point: &Point) -> f64 {
        match self {
            Self::Load => point.load,
            Self::Displacement => point.displacement,
            Self::Slip => point.slip,
            Self::DebondedLength => point.debonded_length,
        }
    }
}

/// A state whose fields are wanted.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum At {
    /// The first event of a kind.
    Event(EventKind),
    /// The first state in which a quantity has a value.
    Value(Measure, f64),
    /// The first such state after an event.
    After(EventKind, Measure, f64),
}

impl At {
    /// The value that a path must land on each time it passes. Zero is met only at an event.
    pub(crate) fn level(self) -> Option<(Measure, f64)> {
        match self {
            Self::Value(measure, value) | Self::After(_, measure, value) if value != 0.0 => {
                Some((measure, value))
            }
            _ => None,
        }
    }

    /// Whether it is named by a value, which a point has.
    pub(crate) fn has_value_in(self, point: &Point) -> bool {
        match self {
            Self::Event(_) => false,
            Self::Value(measure, value) | Self::After(_, measure, value) => {
                (measure.of(point) - value).abs() <= ON * value.abs()
            }
        }
    }

    /// Its point in a path that was traced with it among the `profiles_at`, or why there is none.
    pub(crate) fn point(self, response: &Response) -> Result<usize, String> {
        let words = |name: &str| name.replace('_', " ");
        let event = |kind: EventKind| {
            let missing = || format!("the computed path has no {}", words(kind.name()));
            response.index_of(kind).ok_or_else(missing)
        };
        let (start, measure, value, when) = match self {
            Self::Event(kind) => return event(kind),
            Self::Value(measure, value) => (0, measure, value, String::new()),
            Self::After(kind, measure, value) => {
                let when = format!(" after its {}", words(kind.name()));
                (event(kind)? + 1, measure, value, when)
            }
        };
        let values = || (response.points.iter().skip(start)).map(|point| measure.of(point));
        let has_fields = |point: usize| response.profiles.iter().any(|it| it.point == point);
        let is_on =
            |&point: &usize| self.has_value_in(&response.points[point]) && has_fields(point);
        if let Some(point) = (start..response.points.len()).find(is_on) {
            return Ok(point);
        }
        let (name, unit) = (words(measure.name()), measure.unit());
        let wanted = format!("a {name} of {} {unit}{when}", rounded(value));
        let nearest = match (values().reduce(f64::min), values().reduce(f64::max)) {
            (Some(least), _) if value < least => least,
            (_, Some(most)) if value > most => most,
            (None, _) => return Err(format!("the computed path does not reach {wanted}")),
            _ => return Err(format!("the computed path jumps over {wanted}")),
        };
        Err(format!(
            "the computed path does not reach {wanted}, but only {} {unit}",
            rounded(nearest)
        ))
    }
}
