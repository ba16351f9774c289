//! The effective bond lengths of a sweep over length: one for each combination of its other axes.

use std::collections::BTreeMap;

use rayon::prelude::*;
use serde_json::{Value, json};

use super::columns::estimates_of;
use super::labels::{self, Ruler, result_axis};
use crate::output::chart::{Chart, Xy};
use crate::output::sweep::{Figure, rows};
use crate::output::text::number;
use crate::output::units::quantity;
use crate::study::sweep::effective_length::definition;
use crate::study::sweep::{EffectiveLength, Lattice, Measure, Scales, Sweep, spread};

/// Each takes a dozen runs of its own, and all are held in memory.
const MOST_GROUPS: usize = 10_000;

type Found = Result<(EffectiveLength, Scales), String>;

pub(super) struct Lengths<'a> {
    sweep: &'a Sweep,
    /// The axis of the length.
    pub axis: usize,
    others: Vec<usize>,
    /// By the first run of each group.
    found: BTreeMap<usize, Found>,
}

impl<'a> Lengths<'a> {
    /// The lengths, if the sweep is over length; or a warning that there would be too many.
    pub fn find(sweep: &'a Sweep) -> Result<Option<Self>, String> {
        let Some(axis) = sweep.length_axis() else {
            return Ok(None);
        };
        let groups = sweep.runs / sweep.axes[axis].len();
        if groups > MOST_GROUPS {
            return Err(format!(
                "no effective bond lengths: the other keys have {groups} combinations, and the limit is {MOST_GROUPS}"
            ));
        }
        let found = (0..groups).into_par_iter().map(|group| {
            let start = sweep.group_start(group, axis);
            (start, sweep.effective_length(start, axis))
        });
        Ok(Some(Self {
            sweep,
            axis,
            others: (0..sweep.axes.len()).filter(|&a| a != axis).collect(),
            found: found.collect(),
        }))
    }

    /// The definition, and why there is no length where there is none.
    pub fn explanation(&self) -> String {
        let why = self.found.values().find_map(|found| found.as_ref().err());
        let why = why.map_or(String::new(), |why| format!(" Where there is none: {why}."));
        let definition = definition(self.sweep.effective_share);
        format!("The effective length is {definition}.{why}")
    }

    fn header(&self) -> Vec<String> {
        let scaled = self.sweep.scale(Measure::Length);
        let results = ["effective_length_mm"]
            .into_iter()
            .chain(scaled.map(|_| "effective_length_scaled"))
            .chain([
                "peak_load_N",
                "long_joint_load_N",
                "friction_N_per_mm",
                "reason",
            ]);
        (self.others.iter().map(|&a| self.sweep.axes[a].name.clone()))
            .chain(results.map(str::to_owned))
            .collect()
    }

    fn cells(&self, (&start, found): (&usize, &Found)) -> Vec<Value> {
        let value = |of: fn(&EffectiveLength) -> f64| found.as_ref().ok().map(|f| of(&f.0)).into();
        let scaled = self.sweep.scale(Measure::Length);
        (self.others.iter())
            .map(|&axis| rows::level_cell(&self.sweep.level(start, axis)))
            .chain([value(|found| found.length)])
            .chain(scaled.map(|_| self.scaled(start).into()))
            .chain([
                value(|found| found.load),
                value(|found| found.long_joint_load),
                value(|found| found.friction),
                found.as_ref().err().map(String::as_str).into(),
            ])
            .collect()
    }

    fn scaled(&self, start: usize) -> Option<f64> {
        let (found, scales) = self.found.get(&start)?.as_ref().ok()?;
        Some(scales.apply(Measure::Length, found.length))
    }

    pub fn csv(&self) -> Vec<u8> {
        rows::csv(&self.header(), self.found.iter().map(|g| self.cells(g)))
    }

    pub fn json(&self) -> Value {
        let header = self.header();
        let row = |group| rows::object(&header, self.cells(group));
        json!({
            "definition": definition(self.sweep.effective_share),
            "share": self.sweep.effective_share,
            "values": self.found.iter().map(row).collect::<Vec<_>>(),
        })
    }

    /// A table for people under its header, and a remark if it leaves some lengths out.
    pub fn listing(&self, most: usize) -> (Vec<Vec<String>>, Option<String>) {
        let (sweep, groups) = (self.sweep, self.found.len());
        let scale = sweep.scale(Measure::Length);
        let header = (self.others.iter().map(|&a| sweep.axes[a].name.clone()))
            .chain(["Effective length".to_owned()])
            .chain(scale.map(|scale| labels::over("Length", scale)))
            .chain(["Peak load there".to_owned()]);
        let row = |group| {
            let start = sweep.group_start(group, self.axis);
            let found = self.found.get(&start).and_then(|found| found.as_ref().ok());
            let values = [found.map(|found| quantity(found.0.length, "mm"))]
                .into_iter()
                .chain(scale.map(|_| self.scaled(start).map(|length| number(length, 4))))
                .chain([found.map(|found| quantity(found.0.load, "N"))]);
            (self.others.iter().map(|&a| labels::value(sweep, start, a)))
                .chain(values.map(|value| value.unwrap_or_else(|| "none".to_owned())))
                .collect()
        };
        let mut table = vec![header.collect()];
        table.extend(spread(groups, most).into_iter().map(row));
        let remark = (groups > most).then(|| format!("These are {most} of the {groups} lengths."));
        (table, remark)
    }

    /// Where a group's length lies on the plot of peak loads, if it is within the swept lengths.
    pub fn mark(&self, start: usize) -> Option<Xy> {
        let (found, scales) = self.found.get(&start)?.as_ref().ok()?;
        let place = self.sweep.place_of_length(start, self.axis, found.length)?;
        Some((place, scales.apply(Measure::Load, found.load)))
    }

    /// The lengths against the other numeric axis with the most values, if there is one.
    pub fn figure(&self) -> Option<Figure> {
        let sweep = self.sweep;
        let mut others = sweep.varied();
        others.retain(|&axis| axis != self.axis);
        let numeric = others.iter().filter(|&&axis| sweep.axes[axis].is_numeric());
        let along = *numeric.max_by_key(|&&axis| sweep.axes[axis].len())?;
        others.retain(|&axis| axis != along);
        let ruler = Ruler::new(sweep, &Lattice::new(sweep, vec![along], 400));
        let lines = Lattice::new(sweep, others, 7);
        let title = format!("Effective bond length against {}", sweep.axes[along].name);
        let axis = result_axis(sweep, "Effective length", Measure::Length).including(0.0);
        let mut chart = Chart::new(title, ruler.axis.clone(), axis);
        for (index, &start) in lines.offsets.iter().enumerate() {
            let points = ruler.points(start, |run| self.scaled(run));
            chart = chart.series(
                labels::line(sweep, start, &lines),
                ruler.style(index),
                points,
            );
        }
        let estimate = |run, column| sweep.scaled_estimate(run, column, Measure::Length);
        chart = ruler.overlay(
            chart,
            &lines,
            &estimates_of(sweep, Measure::Length),
            estimate,
        );
        self.found.values().any(Result::is_ok).then(|| Figure {
            file: "effective-length.svg",
            chart,
            remark: String::new(),
        })
    }
}
