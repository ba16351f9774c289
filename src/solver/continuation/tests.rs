//! The continuation on problems with no mechanics in them, whose paths are known by algebra.

use approx::assert_abs_diff_eq;
use nalgebra::DVector;

use super::{Bordered, Equations, Follower, State, Verdict};

/// One equation in x and λ: the function gives its residual and both derivatives.
struct Plane<F>(F);

impl<F: Fn(f64, f64) -> [f64; 3]> Equations for Plane<F> {
    fn linearise(&mut self, unknowns: &[f64], system: &mut Bordered) -> f64 {
        [
            system.residual[0],
            system.matrix.values_mut()[0],
            system.column[0],
        ] = self.0(unknowns[0], unknowns[1]);
        system.residual[0].abs() / 1e-13
    }

    fn weigh(&self, _: &[f64], vector: &[f64], weighed: &mut [f64]) {
        weighed.copy_from_slice(vector);
    }
}

/// Sets out with λ rising, and steps until `done` holds for the points so far.
fn follow(
    equations: &mut impl Equations,
    start: &[f64],
    done: impl Fn(&[DVector<f64>]) -> bool,
) -> (Vec<DVector<f64>>, Follower) {
    let mut follower = Follower::new(DVector::from_column_slice(start), 1e-7);
    let heading = DVector::zeros(start.len() - 1).push(1.0);
    follower
        .set_out(equations, start, heading.as_slice())
        .unwrap();
    let mut points = vec![follower.from.unknowns.clone()];
    while !done(&points) {
        assert!(points.len() < 2000, "the path does not end");
        follower.advance(equations, 0.1, |_, _, _, _| 0.0).unwrap();
        follower.accept();
        points.push(follower.from.unknowns.clone());
    }
    (points, follower)
}

fn beyond(x: f64) -> impl Fn(&[DVector<f64>]) -> bool {
    move |points| points[points.len() - 1][0] > x
}

#[test]
fn it_goes_round_a_circle_without_turning_back() {
    let mut circle = Plane(|x: f64, y: f64| [x * x + y * y - 1.0, 2.0 * x, 2.0 * y]);
    let (points, _) = follow(&mut circle, &[1.0, 0.0], |points| points.len() > 140);
    let turns: Vec<f64> = points
        .windows(2)
        .map(|pair| (pair[0][0] * pair[1][1] - pair[0][1] * pair[1][0]).asin())
        .collect();
    assert!(turns.iter().all(|&turn| turn > 0.0));
    assert!(turns.iter().sum::<f64>() > 2.0 * std::f64::consts::TAU);
    points
        .iter()
        .for_each(|point| assert_abs_diff_eq!(point.norm(), 1.0, epsilon = 1e-12));
}

#[test]
fn it_lands_on_the_top_of_a_fold() {
    // λ = x³ − 3x has its maximum of 2 at x = −1.
    let mut fold = Plane(|x: f64, y: f64| [x * x * x - 3.0 * x - y, 3.0 * x * x - 3.0, -1.0]);
    let (_, mut follower) = follow(&mut fold, &[-2.0, -2.0], beyond(-1.0));
    // The step that passed the top, again.
    follower.accept();
    let rate = |_: &mut _, state: &State| state.tangent[1];
    let ends = [follower.from.tangent[1], follower.to.tangent[1]];
    follower.land(
        &mut fold,
        ends,
        rate,
        |rate| if rate.abs() < 1e-10 { 0.0 } else { -rate },
        |_| Verdict::Narrow,
    );
    assert_abs_diff_eq!(follower.to.unknowns[0], -1.0, epsilon = 1e-9);
    assert_abs_diff_eq!(follower.to.unknowns[1], 2.0, epsilon = 1e-12);
}

#[test]
fn it_turns_a_corner_of_more_than_a_right_angle() {
    // λ = −20 |x| turns by 174°.
    let mut roof = Plane(|x: f64, y: f64| [20.0 * x.abs() + y, 20.0 * x.signum(), 1.0]);
    let (points, follower) = follow(&mut roof, &[-0.05, -1.0], beyond(0.05));
    assert!(points.windows(2).all(|pair| pair[1][0] > pair[0][0]));
    assert!(points.iter().any(|point| point.norm() < 1e-5));
    assert_eq!(follower.bifurcations, 0);
}

#[test]
fn it_runs_straight_through_a_pitchfork_and_counts_it() {
    let mut pitchfork = Plane(|x: f64, y: f64| [x * (y - x * x), y - 3.0 * x * x, x]);
    let (points, follower) = follow(&mut pitchfork, &[0.0, -0.97], |points| {
        points[points.len() - 1][1] > 1.0
    });
    assert!(points.iter().all(|point| point[0] == 0.0));
    assert_eq!(follower.bifurcations, 1);
}

/// Bratu's problem, u'' + λ exp(u) = 0 on (0, 1) with u = 0 at both ends, by central differences.
struct Bratu(usize);

impl Equations for Bratu {
    fn linearise(&mut self, unknowns: &[f64], system: &mut Bordered) -> f64 {
        let (load, scale) = (unknowns[self.0], (self.0 as f64 + 1.0).powi(-2));
        let at = |node: usize| unknowns[..self.0].get(node).copied().unwrap_or(0.0);
        for (row, column, value) in system.matrix.triplet_iter_mut() {
            *value = if row == column {
                2.0 - scale * load * at(row).exp()
            } else {
                -1.0
            };
        }
        for row in 0..self.0 {
            system.column[row] = -scale * at(row).exp();
            system.residual[row] =
                2.0 * at(row) - at(row.wrapping_sub(1)) - at(row + 1) + load * system.column[row];
        }
        system.residual.amax() / 1e-13
    }

    fn weigh(&self, _: &[f64], vector: &[f64], weighed: &mut [f64]) {
        weighed.copy_from_slice(vector);
    }
}

#[test]
fn it_passes_the_fold_of_bratus_problem() {
    let (points, _) = follow(&mut Bratu(99), &[0.0; 100], |points| {
        points[points.len() - 1][49] > 3.0
    });
    let highest = points.iter().map(|point| point[99]).fold(0.0, f64::max);
    // The largest of 8 (θ/cosh θ)², which parametrises the exact solutions, is 3.51383.
    assert_abs_diff_eq!(highest, 3.51383, epsilon = 5e-4);
    assert!(points[points.len() - 1][99] < 2.5);
}
