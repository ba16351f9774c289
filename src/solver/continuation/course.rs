//! What a quantity may have done between the two ends of a step.

use crate::solver::each::Each;

/// A quantity over one step, as the cubic through its values and rates at both ends.
pub(in crate::solver) struct Course {
    start: f64,
    rise: f64,
    /// Per whole step.
    slopes: [f64; 2],
}

impl Course {
    /// From the value and the rate at each end, and the length of the step along each tangent.
    pub fn new([from, to]: [(f64, f64); 2], lengths: [f64; 2]) -> Self {
        Self {
            start: from.0,
            rise: to.0 - from.0,
            slopes: [from.1 * lengths[0], to.1 * lengths[1]],
        }
    }

    pub fn higher_end(&self) -> f64 {
        self.start + self.rise.max(0.0)
    }

    fn at(&self, share: f64) -> f64 {
        let [first, last] = self.slopes.each(|slope| slope - self.rise);
        share * (self.rise + (1.0 - share) * (first * (1.0 - share) - last * share))
    }

    /// The shares of the step at which the cubic has its maximum and its minimum, if it has them.
    fn turns(&self) -> [f64; 2] {
        let [first, last] = self.slopes;
        let (a, b) = (
            3.0 * (first + last - 2.0 * self.rise),
            3.0 * self.rise - 2.0 * first - last,
        );
        let root = (b * b - a * first).sqrt();
        [first / (root - b), first / (-root - b)]
    }

    /// If it has a top within the step: how far its top may lie above both ends, and the share of the step there.
    pub fn hidden_top(&self) -> Option<(f64, f64)> {
        let [first, last] = self.slopes;
        let (top, above) = (self.turns()[0], self.rise.max(0.0));
        if first <= 0.0 || last >= 0.0 {
            // An end that goes against the whole change has a top beside it, unless that change is rounding.
            let is_against = if self.rise > 0.0 {
                last < 0.0
            } else {
                first > 0.0
            };
            let height = (2.0 * (self.at(top) - above)).min(10.0 * self.rise.abs());
            return (is_against && (0.0..1.0).contains(&top)).then_some((height, top));
        }
        // The tangents of a round top meet in the middle, and those of a corner at the corner.
        let meeting = (self.rise - last) / (first - last);
        Some(match meeting {
            0.35..=0.65 => (2.0 * (self.at(top) - above), top),
            0.0..=1.0 => (first * meeting - above, meeting),
            // It bends both ways, so what the nearer tangent does not explain may be a top.
            1.0.. => (self.rise - first, 0.7),
            _ => (last - self.rise, 0.3),
        })
    }

    /// The share of the step at which it dips from its `record` by more than a `ripple`, unseen at both ends.
    pub fn hidden_dip(&self, record: f64, ripple: f64) -> Option<f64> {
        let [top, bottom] = self.turns();
        let before = if (0.0..bottom).contains(&top) {
            self.at(top)
        } else {
            0.0
        };
        let unseen = self.start + self.rise.min(0.0) >= record - ripple;
        let depth = (self.start + before).max(record) - (self.start + self.at(bottom));
        // A plateau just under the record has its dips of rounding.
        let is_own = self.rise.min(0.0) - self.at(bottom) > 0.01 * ripple;
        // The cubic overshoots a sharp knee too, but a knee ends flatter than its chord.
        let recovers = self.slopes[1] > self.rise.max(0.0);
        (unseen && is_own && recovers && (0.05..0.95).contains(&bottom) && depth > 0.7 * ripple)
            .then_some(bottom)
    }

    /// Twice the height of a wave that the rates at its ends allow: a cubic departs by 4/27 of each at most.
    pub fn wave(&self) -> f64 {
        0.3 * self
            .slopes
            .iter()
            .map(|slope| (slope - self.rise).abs())
            .sum::<f64>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rise_between_two_falling_ends_has_a_top() {
        // y = x (1 − x)(x − 0.1) + 0.01 x falls at both ends, and has its top of 0.1331 at x = 0.6898.
        let course = Course::new([(0.0, -0.09), (0.01, -0.89)], [1.0; 2]);
        let (height, share) = course.hidden_top().unwrap();
        assert!(
            (share - 0.6898).abs() < 1e-3 && height > 0.09,
            "{height} at {share}"
        );
    }
}
