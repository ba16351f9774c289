//! The coordinates in which the search moves, and the case that each point of them stands for.

use std::sync::Arc;

use crate::case::fit::{Parameter, is_of_law, is_profile};
use crate::case::node::Node;
use crate::case::units::Dimension;
use crate::case::{CaseError, Document};
use crate::law::Law;
use crate::numerics::signal::Xy;

/// Without bounds, a parameter stays within this factor of its start.
const REACH: f64 = 1e4;
/// Slips of a law that must come in this order.
const ORDERED: [&str; 3] = ["law.peak_slip", "law.plateau_end", "law.final_slip"];
/// A gap between two such slips is the logarithm's argument less this share of the lower slip, so
/// that it can close.
const CLOSED_GAP: f64 = 0.02;

/// One unknown. Its coordinate is zero at the start, and a change of one is a large change.
#[derive(Debug, Clone, Copy)]
pub(super) struct Axis {
    start: f64,
    /// The change in value for a change of one; `None` if the coordinate is a logarithm.
    pub step: Option<f64>,
    /// Of the coordinate.
    pub bounds: [f64; 2],
}

impl Axis {
    pub fn linear(start: f64, step: f64, bounds: [f64; 2]) -> Self {
        Self {
            start,
            step: Some(step),
            bounds: bounds.map(|value| (value - start) / step),
        }
    }

    /// For a value that keeps its sign.
    fn logarithmic(start: f64, bounds: Option<[f64; 2]>) -> Self {
        let ratios = bounds.map_or([1.0 / REACH, REACH], |bounds| {
            bounds.map(|value| value / start)
        });
        let [a, b] = ratios.map(|ratio| if ratio > 0.0 { ratio.ln() } else { -REACH.ln() });
        Self {
            start,
            step: None,
            bounds: [a.min(b), a.max(b)],
        }
    }

    fn of(parameter: &Parameter, law: &Law) -> Self {
        let Parameter { start, bounds, .. } = *parameter;
        let is_friction = parameter.key.ends_with("residual_stress");
        let is_signed =
            parameter.key.ends_with("mismatch_strain") || parameter.key.ends_with("far_load_ratio");
        let may_be_negative = is_signed || parameter.dimension.is_none();
        let crosses_zero = bounds.is_some_and(|[low, high]| low < 0.0 && high > 0.0);
        let may_be_zero =
            start == 0.0 || is_friction || is_signed || (may_be_negative && crosses_zero);
        if !may_be_zero {
            return Self::logarithmic(start, bounds);
        }
        let step = match bounds {
            _ if is_friction => start.max(0.1 * law.peak_stress()),
            _ if start != 0.0 => start.abs(),
            Some([low, high]) => 0.25 * (high - low),
            None if parameter.key.ends_with("mismatch_strain") => 1e-3,
            None if parameter.key.ends_with("hardening_modulus") => 1000.0,
            None if parameter.dimension == Some(Dimension::Length) => 100.0,
            None => 1.0,
        };
        let [low, high] = bounds.unwrap_or([start - 100.0 * step, start + 100.0 * step]);
        Self::linear(
            start,
            step,
            [
                if may_be_negative { low } else { low.max(0.0) },
                high.max(start + 1e-9 * step),
            ],
        )
    }

    pub fn value(&self, coordinate: f64) -> f64 {
        match self.step {
            Some(step) => self.start + step * coordinate,
            None => self.start * coordinate.exp(),
        }
    }

    pub fn coordinate(&self, value: f64) -> f64 {
        match self.step {
            Some(step) => (value - self.start) / step,
            None => (value / self.start).ln(),
        }
    }
}

/// The unknowns of the case: the named parameters, then a table's stresses, then the gaps between its slips.
#[derive(Debug, Clone)]
pub(super) struct Space {
    pub parameters: Arc<[Parameter]>,
    pub axes: Vec<Axis>,
    /// For each parameter, another that it must not fall below. Its axis is then the gap between
    /// them, so that a descent meets a bound and not laws that do not exist.
    floors: Vec<Option<usize>>,
    /// The type of law that takes the place of the case's own.
    law_type: Option<&'static str>,
    /// The starting slips of the free-form table, if there is one.
    slips: Vec<f64>,
}

impl Space {
    /// `law` gives the scales. With a `law_type`, the parameters include all of that type's.
    pub fn new(parameters: &[Parameter], law: &Law, law_type: Option<&'static str>) -> Self {
        let index_of = |key: &&str| parameters.iter().position(|other| other.key == *key);
        let floor = |parameter: &Parameter| {
            let rank = ORDERED.iter().position(|key| *key == parameter.key)?;
            let floor = ORDERED[..rank].iter().rev().find_map(index_of)?;
            (parameter.bounds.is_none() && parameters[floor].start > 0.0).then_some(floor)
        };
        let floors: Vec<Option<usize>> = parameters.iter().map(floor).collect();
        let axis = |(parameter, floor): (&Parameter, &Option<usize>)| match floor {
            Some(floor) => {
                let lower = parameters[*floor].start;
                let closed = CLOSED_GAP * lower;
                let gap = (parameter.start - lower).max(0.0) + closed;
                Axis::logarithmic(gap, Some([closed, REACH * parameter.start]))
            }
            None => Axis::of(parameter, law),
        };
        Self {
            axes: parameters.iter().zip(&floors).map(axis).collect(),
            parameters: parameters.into(),
            floors,
            law_type,
            slips: Vec::new(),
        }
    }

    /// The same parameters with a table that starts from these points, of which some stress is above zero.
    pub fn with_table(&self, points: &[Xy], free_slips: bool) -> Self {
        let mut axes = self.axes[..self.parameters.len()].to_vec();
        let (end, highest) = points.iter().fold((0.0_f64, 0.0_f64), |(a, b), point| {
            (a.max(point.0), b.max(point.1))
        });
        axes.extend(
            points
                .iter()
                .map(|point| Axis::linear(point.1, highest, [0.0, 30.0 * highest])),
        );
        let slips: Vec<f64> = points.iter().map(|point| point.0).collect();
        if free_slips {
            let gaps = slips
                .iter()
                .zip([0.0].iter().chain(&slips))
                .map(|(slip, before)| slip - before);
            axes.extend(
                gaps.map(|gap| {
                    Axis::logarithmic(gap.max(1e-3 * end), Some([1e-5 * end, 30.0 * end]))
                }),
            );
        }
        Self {
            axes,
            slips,
            law_type: Some("table"),
            ..self.clone()
        }
    }

    pub fn has_table(&self) -> bool {
        !self.slips.is_empty()
    }

    pub fn has_free_slips(&self) -> bool {
        self.axes.len() > self.parameters.len() + self.slips.len()
    }

    /// Whether a parameter's bound means something: the user's, zero, or the slip before it.
    pub fn is_limit(&self, index: usize, x: &[f64]) -> bool {
        self.parameters[index].bounds.is_some()
            || self.value(index, x) == 0.0
            || (self.floors[index].is_some() && x[index] == self.axes[index].bounds[0])
    }

    /// The points of the free-form table; none without one.
    pub fn table(&self, x: &[f64]) -> Vec<Xy> {
        let value = |index: usize| self.axes.get(index).map(|axis| axis.value(x[index]));
        let (first, count) = (self.parameters.len(), self.slips.len());
        let mut slip = 0.0;
        let point = |(index, &fixed): (usize, &f64)| {
            slip = value(first + count + index).map_or(fixed, |gap| slip + gap);
            (slip, value(first + index).unwrap_or(0.0).max(0.0))
        };
        self.slips.iter().enumerate().map(point).collect()
    }

    /// The value of a named parameter, which rounding never takes past its bounds.
    pub fn value(&self, index: usize, x: &[f64]) -> f64 {
        let (axis, value) = (&self.axes[index], self.axes[index].value(x[index]));
        if let Some(floor) = self.floors[index] {
            return self.value(floor, x) + (value - axis.value(axis.bounds[0])).max(0.0);
        }
        match (self.parameters[index].bounds, axis.step) {
            (_, Some(step)) if value.abs() < 1e-14 * step => 0.0,
            (Some([low, high]), _) => value.clamp(low, high),
            _ => value,
        }
    }

    /// Moves each parameter for whose key there is a value as near to it as its bounds allow.
    pub fn place(&self, x: &mut [f64], value_of: impl Fn(&str) -> Option<f64>) {
        // A gap is measured from its floor, which must be in place by then.
        let mut order: Vec<usize> = (0..self.parameters.len()).collect();
        order.sort_by_key(|&index| {
            ORDERED
                .iter()
                .position(|key| *key == self.parameters[index].key)
        });
        for index in order {
            let (axis, Some(mut value)) =
                (&self.axes[index], value_of(&self.parameters[index].key))
            else {
                continue;
            };
            if let Some(floor) = self.floors[index] {
                value += axis.value(axis.bounds[0]) - self.value(floor, x);
            }
            x[index] = axis
                .coordinate(value)
                .max(axis.bounds[0])
                .min(axis.bounds[1]);
        }
    }

    /// The document with the values at `x`.
    pub fn document(&self, base: &Document, x: &[f64]) -> Result<Document, CaseError> {
        let mut document = base.clone();
        if let Some(law_type) = self.law_type {
            let entries = base.get("law").map(Node::entries).unwrap_or_default();
            for key in entries
                .iter()
                .map(|entry| format!("law.{}", entry.name))
                .filter(|key| {
                    is_of_law(key) && !base.get(key).is_some_and(|it| is_profile(key, it))
                })
            {
                document.remove(&key)?;
            }
            document.set("law.type", law_type)?;
        }
        for (index, parameter) in self.parameters.iter().enumerate() {
            document.set(&parameter.key, self.value(index, x))?;
        }
        if self.has_table() {
            let points =
                (self.table(x).into_iter()).map(|(slip, stress)| Node::from_iter([slip, stress]));
            document.set("law.points", points.collect::<Node>())?;
        }
        Ok(document)
    }
}
