//! Watches a quantity along the path for its highest local maximum.

/// A point of the path with the value there.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Top {
    pub point: usize,
    pub value: f64,
}

/// The maxima of one quantity. Ripples smaller than the tolerance are not maxima.
#[derive(Debug, Clone, Copy)]
pub(super) struct Summit {
    tolerance: f64,
    /// The highest point since the quantity last set out to rise.
    pub climbing: Option<Top>,
    /// The highest maximum so far.
    pub highest: Option<Top>,
    /// The first maximum that a fall followed.
    pub first_fall: Option<Top>,
}

impl Summit {
    pub(super) fn new(tolerance: f64) -> Self {
        Self {
            tolerance,
            climbing: None,
            highest: None,
            first_fall: None,
        }
    }

    /// Whether `value` is above `top` by more than rounding; of a plateau, the start is kept.
    fn beats(&self, value: f64, top: Option<Top>) -> bool {
        top.is_none_or(|top| value > top.value + 1e-3 * self.tolerance * top.value.abs())
    }

    /// Takes in the next point; `scale` is the size against which a fall is measured.
    pub(super) fn pass(&mut self, point: usize, value: f64, scale: f64) {
        if self.beats(value, self.climbing) {
            self.climbing = Some(Top { point, value });
        } else if self.climbing.is_some_and(|top| {
            top.value - value > self.tolerance * top.value.abs().max(1e-3 * scale)
        }) {
            self.first_fall = self.first_fall.or(self.climbing);
            self.level_off();
        }
    }

    /// Counts the present climb as a maximum.
    pub(super) fn level_off(&mut self) {
        if self
            .climbing
            .is_some_and(|top| self.beats(top.value, self.highest))
        {
            self.highest = self.climbing;
        }
    }

    /// The value that a new maximum would have to pass to matter.
    pub(super) fn record(&self) -> f64 {
        self.climbing.map_or(f64::NEG_INFINITY, |top| top.value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn watch(values: &[f64]) -> (Option<usize>, Option<usize>) {
        let mut summit = Summit::new(1e-2);
        values
            .iter()
            .enumerate()
            .for_each(|(point, &value)| summit.pass(point, value, 1.0));
        (
            summit.first_fall.map(|top| top.point),
            summit.highest.map(|top| top.point),
        )
    }

    #[test]
    fn the_highest_maximum_is_found_and_ripples_are_not() {
        assert_eq!(
            watch(&[0.0, 2.0, 1.0, 3.0, 3.0, 1.0, 9.0]),
            (Some(1), Some(3))
        );
        assert_eq!(watch(&[0.0, 2.0, 1.99, 3.0]), (None, None));
    }
}
