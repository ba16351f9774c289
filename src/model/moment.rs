//! The bending moment of a unit load on a simply supported span.

/// The moment along the span under a total load of one.
#[derive(Debug, Clone)]
pub(crate) enum Moment {
    /// A parabola over this span.
    Uniform(f64),
    /// Straight between these `(x, moment)` corners, the supports included.
    Corners(Vec<(f64, f64)>),
}

impl Moment {
    /// Under `(x, force)` point loads, or a uniform load if there are none.
    pub(crate) fn new(span: f64, mut loads: Vec<(f64, f64)>) -> Self {
        if loads.is_empty() {
            return Self::Uniform(span);
        }
        loads.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut shear: f64 = loads
            .iter()
            .map(|(x, force)| force * (1.0 - x / span))
            .sum();
        let mut last = (0.0, 0.0);
        let mut corners = vec![last];
        for (x, force) in loads {
            if x > last.0 {
                last = (x, last.1 + shear * (x - last.0));
                corners.push(last);
            }
            shear -= force;
        }
        corners.push((span, 0.0));
        Self::Corners(corners)
    }

    pub(crate) fn at(&self, x: f64) -> f64 {
        match self {
            Self::Uniform(span) => 0.5 * x * (1.0 - x / span),
            Self::Corners(corners) => {
                let next = corners
                    .partition_point(|corner| corner.0 < x)
                    .clamp(1, corners.len() - 1);
                let ((x0, m0), (x1, m1)) = (corners[next - 1], corners[next]);
                m0 + (m1 - m0) * (x - x0) / (x1 - x0)
            }
        }
    }

    /// Where the moment has a corner or its summit.
    pub(crate) fn landmarks(&self) -> Vec<f64> {
        match self {
            Self::Uniform(span) => vec![0.5 * span],
            Self::Corners(corners) => corners.iter().map(|corner| corner.0).collect(),
        }
    }

    /// The integral of the product of two moments from one place to another.
    pub(crate) fn product(&self, other: &Self, from: f64, to: f64) -> f64 {
        let mut cuts = [self.landmarks(), other.landmarks(), vec![from, to]].concat();
        cuts.retain(|x| (from..=to).contains(x));
        cuts.sort_by(f64::total_cmp);
        // Three Gauss points are exact for the quartic that two parabolas make.
        let rule = [(-0.6f64.sqrt(), 5.0), (0.0, 8.0), (0.6f64.sqrt(), 5.0)];
        let piece = |ends: &[f64]| {
            let (middle, half) = (0.5 * (ends[0] + ends[1]), 0.5 * (ends[1] - ends[0]));
            let at = |x: f64| self.at(x) * other.at(x);
            rule.iter()
                .map(|(place, weight)| weight * at(middle + place * half))
                .sum::<f64>()
                * half
                / 9.0
        };
        cuts.windows(2).map(piece).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;

    #[test]
    fn virtual_work_gives_the_textbook_deflections() {
        let central = Moment::new(10.0, vec![(5.0, 1.0)]);
        let thirds = Moment::new(10.0, vec![(20.0 / 3.0, 0.5), (10.0 / 3.0, 0.5)]);
        // Mid-span deflections of a prismatic beam: 1/48, 23/1296 and 5/384 of P l³/EI.
        for (moment, share) in [
            (central.clone(), 1.0 / 48.0),
            (thirds, 23.0 / 1296.0),
            (Moment::new(10.0, vec![]), 5.0 / 384.0),
        ] {
            assert_relative_eq!(
                moment.product(&central, 0.0, 10.0),
                1000.0 * share,
                max_relative = 1e-13
            );
        }
    }
}
