//! The cells of a bond line.

use std::ops::Range;
use std::sync::Arc;

use super::capped_law::CappedLaw;
use super::thinning;
use crate::law::Polyline;
use crate::model::line::BondLine;
use crate::solver::controls::{ANCHOR_GIVE, CAP_SHARE, FEW_REGIONS, MAX_CELLS, SLIGHT_EDGE};

/// What a run of cells stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::solver) enum Part {
    /// A stretch of the line.
    Line,
    /// An anchor with a curve: a cell of no length whose bond is the anchor.
    Anchor,
    /// The free length: a cell without bond, if it can yield.
    FreeLength,
}

/// A run of equal cells with one law.
#[derive(Debug, Clone)]
pub(in crate::solver) struct Span {
    pub part: Part,
    pub cells: Range<usize>,
    /// The length h of each cell.
    pub size: f64,
    /// Index into [`Mesh::laws`].
    pub law: usize,
    /// Index into [`BondLine::stretches`], for a span of the line.
    pub stretch: usize,
    /// The mean of its [`Mesh::areas`]. Zero in a void.
    pub area: f64,
}

impl Span {
    pub fn length(&self) -> f64 {
        self.cells.len() as f64 * self.size
    }
}

/// Adjacent spans with the same bond, or nearly so. Steps land where a front passes its ends.
#[derive(Debug, Clone)]
pub(in crate::solver) struct Region {
    pub part: Part,
    pub first: usize,
    pub last: usize,
    pub law: usize,
    /// The bond's force per unit of length and of the law's stress; zero in an anchor.
    pub flow: f64,
}

#[derive(Debug, Clone)]
pub(in crate::solver) struct Mesh {
    /// The place of each node.
    pub x: Vec<f64>,
    /// Turns the law's stress into each cell's force: p h f̄.
    pub areas: Vec<f64>,
    pub spans: Vec<Span>,
    /// Those that have a bond, anchors included.
    pub regions: Vec<Region>,
    /// The line's laws, and then those of its anchors.
    pub laws: Vec<CappedLaw>,
    /// The first and the last node of the line itself.
    pub ends: [usize; 2],
}

/// A [`Span`] of the line that is yet to be made. It starts where the one before ends.
struct Run {
    stretch: usize,
    to: f64,
    cells: usize,
}

/// What all meshes of one line share.
pub(in crate::solver) struct Mesher<'a> {
    pub line: &'a BondLine,
    /// The line's laws as straight pieces.
    pub laws: Vec<Arc<Polyline>>,
    /// The error in load that those bring.
    pub sampling_error: f64,
    /// Whether a law had to be thinned at more cost than that was meant to be.
    pub is_too_noisy: bool,
    pub tolerance: f64,
}

impl<'a> Mesher<'a> {
    pub fn new(line: &'a BondLine, tolerance: f64) -> Self {
        let mut laws: Vec<_> = line
            .laws
            .iter()
            .map(|law| law.polyline(tolerance))
            .collect();
        let mut sampling_error =
            (line.laws.iter()).fold(0.0, |most, law| law.sampling_error(tolerance).max(most));
        let mut is_too_noisy = false;
        for index in 0..laws.len() {
            if let Some(thinned) = thinning::thin(line, &laws, index, tolerance) {
                is_too_noisy |= !thinned.is_harmless;
                sampling_error = sampling_error.max(thinned.error);
                laws[index] = Arc::new(thinned.law);
            }
        }
        Self {
            line,
            laws,
            sampling_error,
            is_too_noisy,
            tolerance,
        }
    }

    /// As near to `cells` equal cells as a node at the end of every stretch allows.
    pub fn uniform(&self, cells: usize) -> Mesh {
        let stretches = &self.line.stretches;
        let (cells, mut end) = (cells.max(stretches.len()), 0);
        let counts = stretches.iter().enumerate().map(|(index, stretch)| {
            let share = (stretch.to - stretches[0].from) / self.line.length();
            let (first, even) = (end, (share * cells as f64).round() as usize);
            end = even.clamp(first + 1, cells + index + 1 - stretches.len());
            end - first
        });
        let mut counts: Vec<usize> = counts.collect();
        // Unequal cells would outweigh the imperfection.
        if self.line.is_imperfect {
            let pairs = counts.iter().zip(counts.iter().rev());
            counts = pairs.map(|(left, right)| *left.max(right)).collect();
        }
        let runs = stretches.iter().zip(counts).enumerate();
        self.of_runs(runs.map(|(stretch, (it, cells))| Run {
            stretch,
            to: it.to,
            cells,
        }))
    }

    /// With this many times the cells in every span, however narrow, up to the limit.
    pub fn refined(&self, mesh: &Mesh, factor: f64) -> Mesh {
        self.graded(mesh, &vec![factor; mesh.cells()])
    }

    /// The same with a factor for each cell. A span is split where the factor changes.
    pub fn graded(&self, mesh: &Mesh, factors: &[f64]) -> Mesh {
        let mut runs = Vec::new();
        for span in mesh.spans.iter().filter(|span| span.part == Part::Line) {
            let mut node = span.cells.start;
            for alike in factors[span.cells.clone()].chunk_by(|a, b| a == b) {
                node += alike.len();
                runs.push(Run {
                    stretch: span.stretch,
                    to: mesh.x[node],
                    cells: (alike.len() as f64 * alike[0]).ceil() as usize,
                });
            }
        }
        if runs.iter().map(|run| run.cells).sum::<usize>() > MAX_CELLS {
            return self.uniform(MAX_CELLS);
        }
        self.of_runs(runs)
    }

    fn of_runs(&self, runs: impl IntoIterator<Item = Run>) -> Mesh {
        let (line, tolerance) = (self.line, self.tolerance);
        let mut mesh = Mesh {
            x: vec![line.stretches[0].from],
            areas: Vec::new(),
            spans: Vec::new(),
            regions: Vec::new(),
            laws: Vec::new(),
            ends: [0; 2],
        };
        let anchors = line.anchors.iter().flatten();
        let anchor = |end: usize, mesh: &mut Mesh| {
            if line.anchors[end].is_some() {
                let law = line.laws.len() + line.anchors[..end].iter().flatten().count();
                mesh.extend(Part::Anchor, mesh.one_cell(0.0), law, 0.0);
            }
        };
        anchor(0, &mut mesh);
        mesh.ends[0] = mesh.cells();
        for run in runs {
            let (stretch, first) = (&line.stretches[run.stretch], mesh.cells());
            let flow = line.perimeter * stretch.factor;
            mesh.extend(Part::Line, run, stretch.law, flow);
            for cell in (first..mesh.cells()).filter(|_| line.stress_factor.is_some()) {
                let (from, to) = (mesh.x[cell], mesh.x[cell + 1]);
                mesh.areas[cell] = line.perimeter * (to - from) * line.factor(stretch, from, to);
            }
        }
        mesh.join_slight_edges(line.length());
        mesh.ends[1] = mesh.cells();
        anchor(1, &mut mesh);
        if line.plastic.is_some() && line.free_length > 0.0 {
            mesh.extend(Part::FreeLength, mesh.one_cell(line.free_length), 0, 0.0);
        }

        // The scheme oscillates where the law is steeper than 4/(C p f h²).
        let mut coarsest = vec![0.0f64; line.laws.len()];
        for span in mesh.spans.iter().filter(|span| span.part == Part::Line) {
            for area in &mesh.areas[span.cells.clone()] {
                coarsest[span.law] = coarsest[span.law].max(area * span.size);
            }
        }
        let bonds =
            line.laws
                .iter()
                .zip(&self.laws)
                .zip(coarsest)
                .map(|((law, polyline), coarsest)| {
                    let cap = (CAP_SHARE * 4.0 / (line.compliance * coarsest)).min(1e100);
                    CappedLaw::of_bond(law, polyline, line.unloading, cap, tolerance)
                });
        let anchors = anchors.map(|curve| {
            let stretch = line.compliance * line.length() * curve.peak_stress();
            let cap = curve.peak_stress() / (ANCHOR_GIVE * tolerance * stretch);
            let mut law = CappedLaw::new(curve, line.unloading, cap, (0.0, 0.0), tolerance);
            law.bond.is_one_way = line.is_anchor_one_way;
            law
        });
        mesh.laws = bonds.chain(anchors).collect();
        mesh
    }
}

impl Mesh {
    /// The next span, if it is no part of the line.
    fn one_cell(&self, length: f64) -> Run {
        Run {
            stretch: 0,
            to: self.x[self.cells()] + length,
            cells: 1,
        }
    }

    /// Adds a span; `flow` is as in a [`Region`].
    fn extend(&mut self, part: Part, run: Run, law: usize, flow: f64) {
        let (stretch, to, count) = (run.stretch, run.to, run.cells);
        let (first, last) = (self.cells(), self.cells() + count);
        let (from, size) = (self.x[first], (to - self.x[first]) / count as f64);
        self.x
            .extend((1..count).map(|node| from + node as f64 * size));
        self.x.push(to);
        let area = if part == Part::Anchor {
            1.0
        } else {
            flow * size
        };
        self.areas.resize(last, area);
        self.spans.push(Span {
            part,
            cells: first..last,
            size,
            law,
            stretch,
            area,
        });
        let same =
            |region: &&mut Region| (region.last, region.law, region.flow) == (first, law, flow);
        if let Some(region) = self.regions.last_mut().filter(same) {
            region.last = last;
        } else if area > 0.0 {
            self.regions.push(Region {
                part,
                first,
                last,
                law,
                flow,
            });
        }
    }

    /// Makes one region of neighbours whose edge hardly shows in the path, if there are many. A step for each
    /// edge would make the cost grow with the square of their number.
    fn join_slight_edges(&mut self, length: f64) {
        if self.regions.len() <= FEW_REGIONS {
            return;
        }
        let (x, mut before) = (&self.x, self.regions[0].clone());
        self.regions.dedup_by(|next, joined| {
            let last = std::mem::replace(&mut before, next.clone());
            let shorter = (x[last.last] - x[last.first]).min(x[next.last] - x[next.first]);
            let contrast = (last.flow - next.flow).abs() / last.flow.max(next.flow);
            let void = x[next.first] - x[last.last];
            let is_slight = (contrast * shorter).max(void) < SLIGHT_EDGE * length;
            let joins = is_slight && (last.part, last.law) == (next.part, next.law);
            if joins {
                (joined.last, joined.flow) = (next.last, joined.flow.max(next.flow));
            }
            joins
        });
    }

    /// All of them, those of anchors and of the free length included.
    pub fn cells(&self) -> usize {
        self.x.len() - 1
    }

    /// Those of the line itself.
    pub fn line_cells(&self) -> usize {
        self.ends[1] - self.ends[0]
    }

    /// Whether any stretch of the line has cells of more than one size.
    pub fn is_graded(&self) -> bool {
        let of_line = |span: &Span| (span.part == Part::Line).then_some(span.stretch);
        (self.spans.windows(2))
            .any(|pair| of_line(&pair[0]).is_some_and(|it| Some(it) == of_line(&pair[1])))
    }

    /// The spans that have a bond, anchors included, with their laws.
    pub fn bonded(&self) -> impl Iterator<Item = (&Span, &CappedLaw)> + Clone {
        let spans = self.spans.iter().filter(|span| span.area > 0.0);
        spans.map(|span| (span, &self.laws[span.law]))
    }

    pub fn bonded_length(&self) -> f64 {
        self.bonded().map(|(span, _)| span.length()).sum()
    }

    /// The force that all the bond carries on its residual stress.
    pub fn friction(&self) -> f64 {
        let force = |(span, law): (&Span, &CappedLaw)| {
            span.area * span.cells.len() as f64 * law.residual_stress()
        };
        self.bonded().map(force).sum()
    }

    /// A function of the two ends of each of the line's cells, and zero for any other cell.
    pub fn per_cell(&self, of: impl Fn(f64, f64) -> f64) -> Vec<f64> {
        let cells = self.x.windows(2).enumerate();
        let on_line = self.ends[0]..self.ends[1];
        cells
            .map(|(cell, x)| {
                if on_line.contains(&cell) {
                    of(x[0], x[1])
                } else {
                    0.0
                }
            })
            .collect()
    }
}
