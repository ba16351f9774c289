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
use super::scores::Score;
use super::specimens::Specimens;
use super::spread::spread;
use super::tally::Tally;
use crate::case::{Case, CaseError, Document};
use crate::study::error::StudyError;
use crate::study::monitor::Monitor;

/// The plots show no more specimens than this.
const MOST_PLOTTED: usize = 2000;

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
}

impl Study {
    pub fn read(base: &Document) -> Result<Self, CaseError> {
        let (plan, case) = match (base.get("sweep"), base.get("specimens")) {
            (Some(table), None) => {
                read::sweep(base, table).map(|(sweep, case)| (Plan::Sweep(Box::new(sweep)), case))
            }
            (Some(_), Some(_)) => {
                let error = CaseError::new("contradicts [sweep]: a case has one or the other");
                let help = "remove one of them, here or with --set sweep= or --set specimens=";
                Err(base.locate(error.at("specimens").help(help)))
            }
            (None, Some(table)) => Specimens::read(base, table)
                .map(|(specimens, case)| (Plan::Specimens(Box::new(specimens)), case)),
            (None, None) => {
                let error = CaseError::new("is missing, and so is [specimens]").at("sweep");
                let help = "add [sweep] with a line such as \"joint.length\" = { from = 20, to = 400, count = 40 }";
                Err(base.locate(error.help(help)))
            }
        }?;
        let source = base.path().map(PathBuf::from);
        Ok(Self { plan, case, source })
    }

    pub fn runs(&self) -> usize {
        match &self.plan {
            Plan::Sweep(sweep) => sweep.runs,
            Plan::Specimens(specimens) => specimens.table.len(),
        }
    }

    /// The names of the inputs of each run.
    pub fn keys(&self) -> Vec<&str> {
        match &self.plan {
            Plan::Sweep(sweep) => sweep.axes.iter().map(|axis| &*axis.name).collect(),
            Plan::Specimens(specimens) => specimens.table.keys.iter().map(|key| &**key).collect(),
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
                let lengths = lengths.ok().flatten();
                Detail::Grid(Box::new(Grid {
                    sample,
                    models: models::curves(sweep, &kept),
                    kept,
                    lengths,
                }))
            }
            Plan::Specimens(specimens) => {
                let models = specimens.models.iter().copied().map(Some);
                let mut scores: Vec<Score> =
                    [None].into_iter().chain(models).map(Score::new).collect();
                let (plotted, mut kept) = (spread(count, MOST_PLOTTED), Vec::new());
                each(&|index| specimens.run(index), &mut |run| {
                    (scores.iter_mut().enumerate())
                        .for_each(|(predictor, score)| score.add(&run, predictor));
                    kept.extend(plotted.binary_search(&run.index).is_ok().then_some(run));
                })?;
                scores.iter_mut().for_each(Score::close);
                let table = &specimens.table;
                tally.remarks.extend_from_slice(&table.data.warnings);
                let guesses = table.data.guesses.iter();
                tally.table_guesses = guesses.map(|guess| guess.clause.clone()).collect();
                let unit = if table.measures_stress() { "psi" } else { "kN" };
                tally.remarks.extend(scores[0].doubts(count, unit));
                Detail::Comparison(Comparison { scores, kept })
            }
        };
        Ok(Findings { tally, detail })
    }
}
