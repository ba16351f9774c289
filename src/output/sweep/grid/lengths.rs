//! The tables and the plot of a sweep's effective bond lengths.

use serde_json::{Value, json};

use super::columns::estimates_of;
use super::labels::{self, Ruler, result_axis};
use crate::output::chart::{Chart, Xy};
use crate::output::parts::Figure;
use crate::output::sweep::rows;
use crate::output::table::Table;
use crate::output::text::number;
use crate::output::units::quantity;
use crate::study::sweep::{
    Definition, EffectiveLength, Group, Lattice, Lengths, Measure, Sweep, spread,
};

pub(super) struct ShownLengths<'a> {
    sweep: &'a Sweep,
    pub found: &'a Lengths,
    /// The axes other than the length's.
    others: Vec<usize>,
}

impl<'a> ShownLengths<'a> {
    pub fn new(sweep: &'a Sweep, found: &'a Lengths) -> Self {
        let others = (0..sweep.axes.len()).filter(|&axis| axis != found.axis);
        Self {
            sweep,
            found,
            others: others.collect(),
        }
    }

    /// Its name with the load that it refers to, since other effective lengths refer to other loads.
    pub fn name(&self) -> String {
        match self.sweep.effective_length {
            Definition::Share(share) => {
                let percent = number(100.0 * share, 6);
                format!("Effective length ({percent} % of the long-joint load)")
            }
            Definition::Mirzaei => "Effective length (Mirzaei, eqs 47 to 50)".to_owned(),
        }
    }

    /// The definition, and why there is no length where there is none.
    pub fn explanation(&self) -> String {
        let why = self
            .found
            .groups
            .values()
            .find_map(|group| group.found.as_ref().err());
        let why = why.map_or(String::new(), |why| format!(" Where there is none: {why}."));
        let definition = self.sweep.effective_length.in_words();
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
                "share",
            ]);
        (self.others.iter().map(|&a| self.sweep.axes[a].name.clone()))
            .chain(results.map(str::to_owned))
            .collect()
    }

    fn cells(&self, (&start, group): (&usize, &Group)) -> Vec<Value> {
        let found = &group.found;
        let value = |of: fn(&EffectiveLength) -> f64| found.as_ref().ok().map(of).into();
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
                self.sweep.effective_length.share().into(),
            ])
            .collect()
    }

    fn scaled(&self, start: usize) -> Option<f64> {
        self.found.groups.get(&start)?.scaled_length()
    }

    pub fn table(&self) -> Table<'a> {
        let rows = Vec::from_iter(self.found.groups.iter().map(|group| self.cells(group)));
        Table::new(self.header(), rows.into_iter())
    }

    pub fn json(&self) -> Value {
        let header = self.header();
        let row = |group| rows::object(&header, self.cells(group));
        json!({
            "definition": self.sweep.effective_length.in_words(),
            "share": self.sweep.effective_length.share(),
            "values": self.found.groups.iter().map(row).collect::<Vec<_>>(),
        })
    }

    /// A table for people under its header, and a remark if it leaves some lengths out.
    pub fn listing(&self, most: usize) -> (Vec<Vec<String>>, Option<String>) {
        let (sweep, groups) = (self.sweep, self.found.groups.len());
        let scale = sweep.scale(Measure::Length);
        let header = (self.others.iter().map(|&a| sweep.axes[a].name.clone()))
            .chain([self.name()])
            .chain(scale.map(|scale| labels::over("Length", scale)))
            .chain(["Peak load there".to_owned()]);
        let all: Vec<_> = self.found.groups.iter().collect();
        let row = |index: usize| {
            let (&start, group) = all[index];
            let found = group.found.as_ref().ok();
            let values = [found.map(|found| quantity(found.length, "mm"))]
                .into_iter()
                .chain(scale.map(|_| self.scaled(start).map(|length| number(length, 4))))
                .chain([found.map(|found| quantity(found.load, "N"))]);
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
        let group = self.found.groups.get(&start)?;
        let load = group.found.as_ref().ok()?.load;
        Some((group.place?, group.scales.apply(Measure::Load, load)))
    }

    /// The lengths against the other numeric axis with the most values, if there is one.
    pub fn figure(&self) -> Option<Figure> {
        let sweep = self.sweep;
        let mut others = sweep.varied();
        others.retain(|&axis| axis != self.found.axis);
        let numeric = others.iter().filter(|&&axis| sweep.axes[axis].is_numeric());
        let along = *numeric.max_by_key(|&&axis| sweep.axes[axis].len())?;
        others.retain(|&axis| axis != along);
        let ruler = Ruler::new(sweep, &Lattice::new(sweep, vec![along], 400));
        let lines = Lattice::new(sweep, others, 7);
        let title = format!("Effective bond length against {}", sweep.axes[along].name);
        let axis = result_axis(sweep, "Effective length", Measure::Length).including(0.0);
        let mut chart = Chart::new(title, ruler.axis.clone(), axis).heading(self.name());
        for (index, &start) in lines.offsets.iter().enumerate() {
            let points = ruler.points(start, |run| self.scaled(run));
            chart = chart.series(
                labels::line(sweep, start, &lines),
                ruler.style(index),
                points,
            );
        }
        let estimate = |run, column: usize| *self.found.groups.get(&run)?.estimates.get(column)?;
        chart = ruler.overlay(
            chart,
            &lines,
            &estimates_of(sweep, Measure::Length),
            estimate,
        );
        (self.found.groups.values())
            .any(|group| group.found.is_ok())
            .then(|| Figure::new("effective-length.svg", chart, ""))
    }
}
