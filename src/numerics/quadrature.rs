//! Integrals of smooth functions.

/// The eight-point Gauss-Legendre rule on (−1, 1): positive nodes and their weights.
pub(crate) const GAUSS: [(f64, f64); 4] = [
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_3),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_5),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_3),
];

/// The mean of `f` between two places. It is exact for a polynomial of up to degree 15.
pub(crate) fn gauss_mean(f: impl Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    let at = |node: f64| f(0.5 * (from + to + node * (to - from)));
    let pair = |(node, weight): (f64, f64)| 0.5 * weight * (at(node) + at(-node));
    GAUSS.into_iter().map(pair).sum()
}
