//! Reads a study, and does its runs.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::findings::{Comparison, Detail, Findings, Grid};
use super::grid::Sweep;
use super::lengths::Lengths;
use super::models;
use super::order::in_order;
use super::read;
use super::run::Run;
use super::sample::Sample;
use super::samples::Samples;
use super::scatter::Scatter;
use super::scores::Score;
use super::specimens::Specimens;
use super::spread::spread;
use super::tally::Tally;
use crate::case::scatter::Stated;
use crate::case::{Case, CaseError, Document};
use crate::study::error::StudyError;
use crate::study::monitor::Monitor;

/// The plots show no more specimens than this.
const MOST_PLOTTED: usize = 2000;
/// The band of a scatter's curves is drawn from so many of them.
const MOST_CURVES: usize = 400;

/// What `shearlag sweep` runs.
#[derive(Debug)]
pub(crate) struct Study {
    pub plan: Plan,
    /// The case of its first run that has one, with every input file.
    pub case: Case,
    /// The case file, as the user named it.
    pub source: Option<PathBuf>,
}

#[derive(Debug)]
pub(crate) enum Plan {
    Sweep(Box<Sweep>),
    Specimens(Box<Specimens>),
    Samples(Box<Samples>),
}

fn contradiction(base: &Document, one: &str, other: &str) -> CaseError {
    let error = CaseError::new(format!("contradicts [{one}]: a case has one or the other"));
    let help = format!("remove one of them, here or with --set {one}= or --set {other}=");
    base.locate(error.at(other).help(help))
}

impl Study {
    pub fn read(base: &Document) -> Result<Self, CaseError> {
        // A sweep of a fitted series is one of its mean law.
        let is_given = |name: &&str| {
            base.get(name).is_some()
                && !(*name == "specimens" && base.is_series() && base.get("sweep").is_some())
        };
        let given: Vec<&str> = ["sweep", "specimens", "scatter"]
            .into_iter()
            .filter(is_given)
            .collect();
        match given[..] {
            [name] => Self::of_table(base, name),
            [one, other, ..] => Err(contradiction(base, one, other)),
            [] => {
                let error =
                    CaseError::new("is missing, and so is [specimens] or [scatter]").at("sweep");
                let help = "add [sweep] with a line such as \"joint.length\" = { from = 20, to = 400, count = 40 }";
                Err(base.locate(error.help(help)))
            }
        }
    }

    /// The members that a case stands for: those of its series or its scatter, or else itself alone.
    pub fn of_members(base: &Document) -> Result<Self, CaseError> {
        match (base.is_series(), base.get("scatter")) {
            (true, Some(_)) => Err(contradiction(base, "specimens", "scatter")),
            (true, None) => Self::of_table(base, "specimens"),
            (false, _) => Self::of_table(base, "scatter"),
        }
    }

    fn of_table(base: &Document, name: &str) -> Result<Self, CaseError> {
        let (plan, case) = match (name, base.get(name)) {
            ("sweep", Some(table)) => {
                read::sweep(base, table).map(|(sweep, case)| (Plan::Sweep(Box::new(sweep)), case))
            }
            ("specimens", Some(table)) => Specimens::read(base, table)
                .map(|(specimens, case)| (Plan::Specimens(Box::new(specimens)), case)),
            (_, table) => {
                let stated = table.map_or(Ok(Stated::nothing()), |table| Stated::read(base, table));
                Samples::draw(base, stated.map_err(|error| base.locate(error))?)
                    .map(|(samples, case)| (Plan::Samples(Box::new(samples)), case))
            }
        }?;
        let source = base.path().map(PathBuf::from);
        Ok(Self { plan, case, source })
    }

    /// Whether it is one run of the case as it stands.
    pub fn is_single(&self) -> bool {
        matches!(&self.plan, Plan::Samples(samples) if samples.values.is_empty())
    }

    pub fn runs(&self) -> usize {
        match &self.plan {
            Plan::Sweep(sweep) => sweep.runs,
            Plan::Specimens(specimens) => specimens.table.len(),
            Plan::Samples(samples) => samples.stated.samples,
        }
    }

    /// The names of the inputs of each run.
    pub fn keys(&self) -> Vec<&str> {
        match &self.plan {
            Plan::Sweep(sweep) => sweep.axes.iter().map(|axis| &*axis.name).collect(),
            Plan::Specimens(specimens) => specimens.table.keys.iter().map(|key| &**key).collect(),
            Plan::Samples(samples) => samples.keys(),
        }
    }

    /// Does the runs on the current rayon pool. `prepare` works on each in parallel, and `take` gets
    /// what it made in the order of the runs; an error of `take` ends the study.
    pub fn execute<T: Send>(
        &self,
        monitor: &Monitor,
        prepare: impl Fn(&Run) -> T + Sync,
        mut take: impl FnMut(T) -> Result<(), StudyError> + Send,
    ) -> Result<Findings, StudyError> {
        let (mut tally, done, count) = (Tally::default(), AtomicUsize::new(0), self.runs());
        let mut each = |run: &(dyn Fn(usize) -> Run + Sync), keep: &mut (dyn FnMut(Run) + Send)| {
            let work = |index| {
                monitor.check()?;
                let run = run(index);
                let made = prepare(&run);
                monitor.report(done.fetch_add(1, Ordering::Relaxed) + 1, Some(count))?;
                Ok((run, made))
            };
            in_order(count, work, |result: Result<_, StudyError>| {
                let (run, made) = result?;
                tally.add(&run);
                keep(run);
                take(made)
            })
        };
        let detail = match &self.plan {
            Plan::Sweep(sweep) => {
                let (sample, mut kept) = (Sample::new(sweep), BTreeMap::new());
                each(
                    &|index| sweep.run(index, sample.keeps_curve(index)),
                    &mut |run| {
                        kept.extend(sample.keeps(run.index).then_some((run.index, run)));
                    },
                )?;
                let lengths = Lengths::find(sweep, monitor).map_err(|why| tally.remarks.push(why));
                monitor.check()?;
                let mean_law = "the sweep uses the mean law of the series; without [sweep] you get the scatter and the characteristic value";
                tally
                    .remarks
                    .extend(sweep.base.is_series().then(|| mean_law.to_owned()));
                let lengths = lengths.ok().flatten();
                Detail::Grid(Box::new(Grid {
                    sample,
                    models: models::curves(sweep, &kept),
                    kept,
                    lengths,
                }))
            }
            Plan::Samples(samples) => {
                let mut scatter = Box::<Scatter>::default();
                each(
                    &|index| samples.run(index, index < MOST_CURVES),
                    &mut |run| scatter.add(run),
                )?;
                scatter.close(Some(samples));
                Detail::Scatter(scatter)
            }
            Plan::Specimens(series) if series.is_series => {
                let mut scatter = Box::<Scatter>::default();
                each(
                    &|index| series.run(index, index < MOST_CURVES),
                    &mut |run| scatter.add(run),
                )?;
                scatter.close(None);
                scatter.undetermined =
                    (scatter.kept.first()).map_or(Vec::new(), |run| series.undetermined(run));
                tally.add_table(&series.table.data);
                Detail::Scatter(scatter)
            }
            Plan::Specimens(specimens) => {
                let models = specimens.models.iter().copied().map(Some);
                let mut scores: Vec<Score> =
                    [None].into_iter().chain(models).map(Score::new).collect();
                let (plotted, mut kept) = (spread(count, MOST_PLOTTED), Vec::new());
                each(&|index| specimens.run(index, false), &mut |run| {
                    (scores.iter_mut().enumerate())
                        .for_each(|(predictor, score)| score.add(&run, predictor));
                    kept.extend(plotted.binary_search(&run.index).is_ok().then_some(run));
                })?;
                scores.iter_mut().for_each(Score::close);
                let table = &specimens.table;
                tally.add_table(&table.data);
                let unit = if table.measures_stress() { "psi" } else { "kN" };
                tally.remarks.extend(scores[0].doubts(count, unit));
                Detail::Comparison(Comparison { scores, kept })
            }
        };
        Ok(Findings { tally, detail })
    }
}
