//! Collins' (2001) measures of how safe a model is, as in section 3.9 of Oller's thesis.

use crate::invalid::{Invalid, positive};

/// Collins' class of a ratio of tested to predicted load (Oller's Table 3.7).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum SafetyClass {
    /// Below 0.50.
    ExtremelyDangerous,
    /// From 0.50 to below 0.65.
    Dangerous,
    /// From 0.65 to below 0.85.
    LowSafety,
    /// From 0.85 to below 1.30.
    AppropriateSafety,
    /// From 1.30 to 2.00.
    Conservative,
    /// Above 2.00.
    ExtremelyConservative,
}

impl SafetyClass {
    /// The classes, by rising ratio.
    pub const ALL: [Self; 6] = [
        Self::ExtremelyDangerous,
        Self::Dangerous,
        Self::LowSafety,
        Self::AppropriateSafety,
        Self::Conservative,
        Self::ExtremelyConservative,
    ];

    /// The class of a ratio. NaN counts as the worst.
    pub fn of(ratio: f64) -> Self {
        match ratio {
            _ if ratio > 2.0 => Self::ExtremelyConservative,
            1.3.. => Self::Conservative,
            0.85.. => Self::AppropriateSafety,
            0.65.. => Self::LowSafety,
            0.5.. => Self::Dangerous,
            _ => Self::ExtremelyDangerous,
        }
    }

    fn row(self) -> (&'static str, &'static str, u32) {
        match self {
            Self::ExtremelyDangerous => ("extremely dangerous", "< 0.50", 10),
            Self::Dangerous => ("dangerous", "0.50–0.65", 5),
            Self::LowSafety => ("low safety", "0.65–0.85", 2),
            Self::AppropriateSafety => ("appropriate safety", "0.85–1.30", 0),
            Self::Conservative => ("conservative", "1.30–2.00", 1),
            Self::ExtremelyConservative => ("extremely conservative", "> 2.00", 2),
        }
    }

    /// Its name in words.
    pub fn name(self) -> &'static str {
        self.row().0
    }

    /// Its ratios, as a table's heading.
    pub fn range(self) -> &'static str {
        self.row().1
    }

    /// The penalty for each percent of the tests that fall in it.
    pub fn demerit_points(self) -> u32 {
        self.row().2
    }
}

/// Oller's percentiles, each with its quantile of the standard normal distribution.
const QUANTILES: [(u32, f64); 7] = [
    (1, -2.326_347_874),
    (5, -1.644_853_627),
    (25, -0.674_489_750),
    (50, 0.0),
    (75, 0.674_489_750),
    (95, 1.644_853_627),
    (99, 2.326_347_874),
];

/// The statistics of a model's ratios of tested to predicted load (Oller's Tables 3.5 and 3.7).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// The number of tests.
    pub count: usize,
    /// The least ratio.
    pub minimum: f64,
    /// The greatest ratio.
    pub maximum: f64,
    /// The arithmetic mean.
    pub mean: f64,
    /// The median.
    pub median: f64,
    /// The sample standard deviation; `None` for a single test.
    pub standard_deviation: Option<f64>,
    /// That over the mean.
    pub coefficient_of_variation: Option<f64>,
    /// Collins' percentiles 1, 5, 25, 50, 75, 95 and 99, each with its ratio; empty for a single
    /// test. The ratios are skewed, so each half is mirrored about the median and given a normal
    /// distribution of its own. With a wide scatter the lowest can be negative.
    pub percentiles: Vec<(u32, f64)>,
    /// The percentage of the tests in each of [`SafetyClass::ALL`].
    pub class_percentages: [f64; 6],
    /// The sum of those percentages times their demerit points, from 0 (best) to 1000.
    pub demerit_points: f64,
}

impl Statistics {
    /// The statistics of the given ratios.
    ///
    /// # Errors
    /// If there are none, or one is not a positive number.
    pub fn new(ratios: impl IntoIterator<Item = f64>) -> Result<Self, Invalid> {
        let checked = ratios.into_iter().map(|ratio| positive("ratio", ratio));
        let mut ratios = checked.collect::<Result<Vec<_>, _>>()?;
        ratios.sort_by(f64::total_cmp);
        let (Some(&minimum), Some(&maximum)) = (ratios.first(), ratios.last()) else {
            return Err(Invalid::new("ratio", "needs at least one test"));
        };
        let (count, size) = (ratios.len(), ratios.len() as f64);
        let mean = ratios.iter().sum::<f64>() / size;
        let median = 0.5 * (ratios[(count - 1) / 2] + ratios[count / 2]);
        let variance = |part: &[f64], centre: f64| {
            part.iter()
                .map(|ratio| (ratio - centre).powi(2))
                .sum::<f64>()
                / (size - 1.0)
        };
        let standard_deviation = (count > 1).then(|| variance(&ratios, mean).sqrt());
        let (low, high) = ratios.split_at(count / 2);
        let [low, high] = [low, high].map(|half| (2.0 * variance(half, median)).sqrt());
        let percentile =
            |(percent, z): (u32, f64)| (percent, median + z * if z < 0.0 { low } else { high });
        let percentage = |class| {
            100.0
                * ratios
                    .iter()
                    .filter(|&&ratio| SafetyClass::of(ratio) == class)
                    .count() as f64
                / size
        };
        let points = |class: SafetyClass| percentage(class) * f64::from(class.demerit_points());
        Ok(Self {
            count,
            minimum,
            maximum,
            mean,
            median,
            standard_deviation,
            coefficient_of_variation: standard_deviation.map(|deviation| deviation / mean),
            percentiles: standard_deviation
                .map_or_else(Vec::new, |_| QUANTILES.map(percentile).into()),
            class_percentages: SafetyClass::ALL.map(percentage),
            demerit_points: SafetyClass::ALL.map(points).iter().sum(),
        })
    }
}
