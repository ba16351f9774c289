//! Which runs of a sweep are kept for plots and tables: a bounded lattice, fixed before any run.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::Sweep;

const MOST_PANELS: usize = 4;
const MOST_LINES: usize = 7;
const MOST_POINTS: usize = 400;
const MOST_CELLS: usize = 120;
const MOST_LISTED: usize = 200;

/// At most `most` of the numbers below `count`, evenly spread, with both ends.
pub(crate) fn spread(count: usize, most: usize) -> Vec<usize> {
    let taken = count.min(most);
    let place = |index: usize| index as f64 * (count - 1) as f64 / (taken.max(2) - 1) as f64;
    (0..taken).map(|i| place(i).round() as usize).collect()
}

/// Runs that differ along some axes. Each is a number to add to that of a run at their start.
#[derive(Debug, Clone)]
pub(crate) struct Lattice {
    pub axes: Vec<usize>,
    pub offsets: Vec<usize>,
    /// Whether it leaves out some of the axes' values.
    pub thinned: bool,
}

impl Lattice {
    /// At most `most` combinations, shared fairly among the axes.
    pub fn new(sweep: &Sweep, axes: Vec<usize>, most: usize) -> Self {
        let lengths: Vec<usize> = axes.iter().map(|&axis| sweep.axes[axis].len()).collect();
        let mut counts = vec![1; axes.len()];
        loop {
            let size: usize = counts.iter().product();
            let fits = |&i: &usize| counts[i] < lengths[i] && size + size / counts[i] <= most;
            match (0..axes.len()).filter(fits).min_by_key(|&i| counts[i]) {
                Some(index) => counts[index] += 1,
                None => break,
            }
        }
        let mut offsets = vec![0];
        for ((&axis, &length), &count) in axes.iter().zip(&lengths).zip(&counts) {
            let (positions, stride) = (spread(length, count), sweep.stride(axis));
            offsets = (offsets.iter())
                .flat_map(|offset| positions.iter().map(move |p| offset + p * stride))
                .collect();
        }
        Self {
            axes,
            offsets,
            thinned: counts != lengths,
        }
    }

    fn crossed<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = usize> + 'a {
        (self.offsets.iter()).flat_map(|a| other.offsets.iter().map(move |b| a + b))
    }
}

#[derive(Debug)]
pub(crate) struct Sample {
    /// The plots of overlaid curves, and the curves in each.
    pub panels: Lattice,
    pub curves: Lattice,
    /// The lines of the plot of peak loads, and the points of each, which lie along one axis.
    pub lines: Lattice,
    pub points: Lattice,
    /// A map's columns and rows, each along one axis. Any other axis is at its first value.
    pub map: Option<[Lattice; 2]>,
    /// The runs that a report lists.
    pub listed: Vec<usize>,
    with_curve: HashSet<usize>,
    kept: HashSet<usize>,
}

impl Sample {
    pub fn new(sweep: &Sweep) -> Self {
        let varied = sweep.varied();
        let without = |axis: Option<usize>| -> Vec<usize> {
            (varied.iter().copied().filter(|&other| Some(other) != axis)).collect()
        };
        // Numbers before names, and then the axis with the most values.
        let mut ranked = varied.clone();
        ranked.sort_by_key(|&a| Reverse((sweep.axes[a].is_numeric(), sweep.axes[a].len())));
        let along = ranked.first().copied().unwrap_or(0);
        let panel = (varied.iter().copied())
            .min_by_key(|&axis| sweep.axes[axis].len())
            .filter(|_| varied.len() > 1 && sweep.runs > MOST_LINES);
        let side = |axis: usize| Lattice::new(sweep, vec![axis], MOST_CELLS);
        let mut sample = Self {
            panels: Lattice::new(sweep, Vec::from_iter(panel), MOST_PANELS),
            curves: Lattice::new(sweep, without(panel), MOST_LINES),
            lines: Lattice::new(sweep, without(Some(along)), MOST_LINES),
            points: Lattice::new(sweep, vec![along], MOST_POINTS),
            map: ranked.get(1).map(|&across| [side(along), side(across)]),
            listed: spread(sweep.runs, MOST_LISTED),
            with_curve: HashSet::new(),
            kept: HashSet::new(),
        };
        sample.with_curve = sample.panels.crossed(&sample.curves).collect();
        sample.kept = (sample.map.iter().flat_map(|[x, y]| x.crossed(y)))
            .chain(sample.lines.crossed(&sample.points))
            .chain(sample.listed.iter().chain(&sample.with_curve).copied())
            .collect();
        sample
    }

    pub fn keeps(&self, run: usize) -> bool {
        self.kept.contains(&run)
    }

    pub fn keeps_curve(&self, run: usize) -> bool {
        self.with_curve.contains(&run)
    }
}
