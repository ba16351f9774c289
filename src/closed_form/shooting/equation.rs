//! The coefficients of a bond line, in the form that integrates exactly.

use std::sync::Arc;

use crate::closed_form::bar::Bar;
use crate::law::{Law, Polyline};
use crate::model::Variation;
use crate::model::line::BondLine;

/// The area that straightening the start of a curved law may take away, as a share of the area up
/// to a typical slip and of the tolerance.
const STRAIGHTENED: f64 = 0.02;

/// A table's slip below this share of a typical one counts as zero.
const AS_RIGID: f64 = 3e-7;

/// A slip of a law at which something happens, if the law has one.
pub(crate) type LawSlip = fn(&Law) -> Option<f64>;

/// A function of x of at most second degree.
#[derive(Debug, Clone, Copy)]
pub(super) struct Parabola {
    middle: f64,
    value: f64,
    slope: f64,
    /// The second derivative.
    pub curvature: f64,
}

impl Parabola {
    /// It is read well inside its ends, at which the function may jump.
    fn through(of: impl Fn(f64) -> f64, from: f64, to: f64) -> Self {
        let (middle, half) = (0.5 * (from + to), 0.25 * (to - from));
        let [first, value, last] = [middle - half, middle, middle + half].map(of);
        // Rounding must not bend a straight line or tilt a level one.
        let clean = |change: f64| match change.abs() > 1e-13 * value.abs() {
            true => change,
            false => 0.0,
        };
        Self {
            middle,
            value,
            slope: clean(last - first) / (2.0 * half),
            curvature: clean(first + last - 2.0 * value) / (half * half),
        }
    }

    pub fn at(&self, x: f64) -> f64 {
        let offset = x - self.middle;
        self.value + offset * (self.slope + 0.5 * offset * self.curvature)
    }

    pub fn slope(&self, x: f64) -> f64 {
        self.slope + (x - self.middle) * self.curvature
    }
}

/// A length with one law, on which all that varies is a parabola.
#[derive(Debug, Clone)]
pub(super) struct Span {
    pub from: f64,
    pub to: f64,
    pub law: Arc<Polyline>,
    /// The index of the line's stretch that holds it.
    pub stretch: usize,
    /// Multiplies the law's stress, with the `shape` if there is one.
    pub factor: f64,
    pub shape: Option<Parabola>,
    /// g and ε0.
    pub drive: Parabola,
    pub mismatch: Parabola,
    /// The weight of the force in the displacement; a straight line.
    pub weight: Parabola,
}

impl Span {
    /// f.
    pub fn factor_at(&self, x: f64) -> f64 {
        self.factor * self.shape.map_or(1.0, |shape| shape.at(x))
    }
}

/// A bond line with its laws as straight pieces.
#[derive(Debug, Clone)]
pub(super) struct Equation {
    pub line: BondLine,
    pub spans: Vec<Span>,
    pub bar: Bar,
}

impl Equation {
    /// Curved laws are sampled for the `tolerance`, on a path that reaches about this `slip`.
    pub fn new(line: BondLine, tolerance: f64, slip: f64) -> Self {
        let laws: Vec<_> = (line.laws.iter())
            .map(|law| pieces(law, tolerance, slip))
            .collect();
        let varying = line.stress_factor.iter().chain(line.mismatch.variation());
        let mut edges: Vec<f64> = varying.flat_map(Variation::edges).collect();
        edges.sort_by(f64::total_cmp);
        let (mut spans, close) = (Vec::new(), 1e-6 * line.length());
        for (index, stretch) in line.stretches.iter().enumerate() {
            let inner = &edges[edges.partition_point(|&x| x < stretch.from)..];
            let inner = inner
                .iter()
                .copied()
                .take_while(|&x| x < stretch.to - close);
            let mut from = stretch.from;
            for to in inner.chain([stretch.to]) {
                if to < stretch.to && to < from + close {
                    continue;
                }
                let factor = |x: f64| line.factor(stretch, x, x);
                let most = [from, from.midpoint(to), to]
                    .map(factor)
                    .into_iter()
                    .fold(0.0, f64::max);
                let shape = Parabola::through(|x| factor(x) / most, from, to);
                let is_shaped = most > 0.0 && (shape.slope != 0.0 || shape.curvature != 0.0);
                spans.push(Span {
                    from,
                    to,
                    law: Arc::clone(&laws[stretch.law]),
                    stretch: index,
                    factor: if is_shaped {
                        most
                    } else {
                        factor(from.midpoint(to))
                    },
                    shape: is_shaped.then_some(shape),
                    drive: Parabola::through(|x| line.drive.at(x), from, to),
                    mismatch: Parabola::through(|x| line.mismatch.at(x), from, to),
                    weight: Parabola::through(|x| line.displacement.force.at(x), from, to),
                });
                from = to;
            }
        }
        Self {
            spans,
            bar: Bar::of(&line),
            line,
        }
    }

    /// The same equation, with each law holding the stress that it has on reaching a threshold.
    pub fn up_to(&self, threshold: LawSlip) -> Self {
        let mut cut = self.clone();
        for span in &mut cut.spans {
            let stretch = &self.line.stretches[span.stretch];
            let Some(slip @ f64::MIN_POSITIVE..) = threshold(&self.line.laws[stretch.law]) else {
                continue;
            };
            let count = span.law.slips().partition_point(|&s| s < slip) + 1;
            if let Ok(law) = Polyline::new(span.law.points().take(count)) {
                span.law = Arc::new(law);
            }
        }
        cut
    }

    /// The same equation with a reinforcement that does not yield.
    pub fn elastic(&self) -> Self {
        let mut elastic = self.clone();
        elastic.line.plastic = None;
        elastic.bar = Bar::of(&elastic.line);
        elastic
    }

    pub fn extent(&self) -> [f64; 2] {
        [self.spans[0].from, self.spans[self.spans.len() - 1].to]
    }

    /// The index of the span that a move from x in a direction enters. The outer spans have no end.
    pub fn span_at(&self, x: f64, direction: f64) -> usize {
        let passed = |span: &Span| span.to < x || (span.to == x && direction > 0.0);
        self.spans.partition_point(passed).min(self.spans.len() - 1)
    }

    /// g.
    pub fn drive(&self, x: f64) -> f64 {
        self.spans[self.span_at(x, 1.0)].drive.at(x)
    }

    /// The bar's strain at which the slip has no gradient.
    pub fn level_strain(&self, x: f64, load: f64) -> f64 {
        let span = &self.spans[self.span_at(x, 1.0)];
        load * span.drive.at(x) - span.mismatch.at(x)
    }

    /// The slip's gradient under a force and a load.
    pub fn gradient(&self, x: f64, force: f64, load: f64) -> f64 {
        self.bar.strain(force) - self.level_strain(x, load)
    }

    /// The force that gives the slip this gradient.
    pub fn force(&self, x: f64, gradient: f64, load: f64) -> f64 {
        self.bar.force(gradient + self.level_strain(x, load))
    }

    /// The bar's strain per unit of force, at a force.
    pub fn compliance(&self, force: f64) -> f64 {
        self.bar.branch(self.bar.strain(force)).compliance
    }

    /// Whether the reinforcement's point x is still in its hole.
    pub fn is_embedded(&self, x: f64, slip: f64) -> bool {
        self.line.mouth.is_none_or(|mouth| x + slip <= mouth)
    }

    /// The slip's second derivative just below and just above a slip, where it has no gradient. A
    /// stretch can rest at that slip where the first is negative and the second positive.
    pub fn curvatures(&self, span: &Span, x: f64, slip: f64, load: f64) -> [f64; 2] {
        let (slips, stresses) = (span.law.slips(), span.law.stresses());
        let (first, after) = (
            slips.partition_point(|&s| s < slip.abs()),
            slips.partition_point(|&s| s <= slip.abs()),
        );
        let [inner, outer] = match first < after {
            true => [stresses[first], stresses[after - 1]],
            false => [span.law.stress(slip.abs()); 2],
        };
        let sides = match slip {
            0.0 => [-outer, outer],
            0.0.. => [inner, outer],
            _ => [-outer, -inner],
        };
        let strain = self.level_strain(x, load);
        let gain = self.bar.branch(strain).gain(strain) * self.line.perimeter * span.factor_at(x);
        sides.map(|stress| gain * stress - load * span.drive.slope(x) + span.mismatch.slope(x))
    }

    /// The displacement, from the slips at the ends and the integral of the force times its weight.
    /// It leaves out the plastic stretch of a free length.
    pub fn displacement(&self, slips: [f64; 2], weighted_force: f64, load: f64) -> f64 {
        let measure = &self.line.displacement;
        measure.ends[0] * slips[0]
            + measure.ends[1] * slips[1]
            + measure.load * load
            + self.line.movement
            - weighted_force
    }
}

/// A law as straight pieces, without a start so steep that it would take segments without number.
/// A table that all but jumps is taken to jump. The first pieces of a power law give way to one
/// chord, which encloses next to no area.
fn pieces(law: &Law, tolerance: f64, slip: f64) -> Arc<Polyline> {
    let line = law.polyline(tolerance);
    let or_as_given =
        |changed: Result<Polyline, _>| changed.map_or_else(|_| Arc::clone(&line), Arc::new);
    let all_but_zero = 0.0..AS_RIGID * slip;
    if !law.is_curved() && !line.is_rigid() && all_but_zero.contains(&line.slips()[1]) {
        let point = |(s, stress)| (if all_but_zero.contains(&s) { 0.0 } else { s }, stress);
        return or_as_given(Polyline::new(line.points().map(point)));
    }
    if !law.is_curved() || line.is_rigid() {
        return line;
    }
    let allowed = STRAIGHTENED * tolerance.min(1e-4) * line.energy(slip);
    let is_thin = |&(s, stress): &(f64, f64)| (line.energy(s) - 0.5 * s * stress).abs() <= allowed;
    let last = line.points().take_while(is_thin).count().saturating_sub(1);
    let secant = |point: usize| line.stresses()[point] / line.slips()[point];
    if last < 2 || secant(1) < 4.0 * secant(last) {
        return line;
    }
    or_as_given(Polyline::new(line.points().skip(last)))
}
