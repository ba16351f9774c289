//! A tridiagonal system with one more row and column, solved in O(n).
//!
//! The tridiagonal part alone is singular at peaks and on plateaus, so it is never factored by
//! itself. Elimination runs down the band with partial pivoting among three rows: the two of the
//! band that reach the column, and the border. Whatever the border fills in is a multiple of its
//! own remaining entries, so one number a row records it.

use nalgebra::DVector;
use nalgebra_sparse::CsrMatrix;

/// The border is scaled to this share of a band row, so it is the pivot only once it has grown.
const BORDER_WEIGHT: f64 = 1e-3;

/// Rows are exchanged only for a pivot this many times larger, so that most need no exchange.
const EXCHANGE: f64 = 4.0;

/// Smaller entries of a solution are zeroed, since subnormal numbers are slow.
const NEGLIGIBLE: f64 = 1e-150;

/// The system `[matrix, column; border] x = [−residual; gap]`.
pub(crate) struct Bordered {
    /// The derivative of the residual by the unknowns. Its pattern is built once.
    pub matrix: CsrMatrix<f64>,
    /// The derivative of the residual by the parameter.
    pub column: DVector<f64>,
    pub residual: DVector<f64>,
    pivots: Vec<Row>,
}

/// A row during elimination.
#[derive(Clone, Copy, Default)]
struct Row {
    /// From the column being eliminated onwards.
    band: [f64; 3],
    /// Beyond those, the entries are this multiple of the border's.
    tail: f64,
    /// In the parameter's column.
    last: f64,
    /// The right-hand sides of the correction and of the tangent.
    sides: [f64; 2],
}

impl Row {
    /// Subtracts a multiple of the pivot row and moves on one column, where the border has `entering`.
    #[inline(always)]
    fn eliminated(&self, pivot: &Self, inverse: f64, entering: f64) -> Self {
        let share = self.band[0] * inverse;
        let tail = self.tail - share * pivot.tail;
        Self {
            band: [
                self.band[1] - self.band[0] * pivot.band[1] * inverse,
                self.band[2] - share * pivot.band[2],
                tail * entering,
            ],
            tail,
            last: self.last - share * pivot.last,
            sides: [
                self.sides[0] - share * pivot.sides[0],
                self.sides[1] - share * pivot.sides[1],
            ],
        }
    }
}

impl Bordered {
    /// A system of `size` equations in as many unknowns and one parameter.
    pub(crate) fn new(size: usize) -> Self {
        let band = |row: usize| row.saturating_sub(1)..size.min(row + 2);
        let offsets = (0..=size)
            .map(|row| {
                (3 * row)
                    .saturating_sub(1)
                    .min((3 * size).saturating_sub(2))
            })
            .collect();
        let columns: Vec<usize> = (0..size).flat_map(band).collect();
        let values = vec![0.0; columns.len()];
        Self {
            matrix: CsrMatrix::try_from_csr_data(size, size, offsets, columns, values)
                .expect("a band is a valid pattern for any size"),
            column: DVector::zeros(size),
            residual: DVector::zeros(size),
            pivots: vec![Row::default(); size],
        }
    }

    /// Solves for the `correction`, and with the same factors for a `tangent`: a null vector of the
    /// equations that has a positive product with the border. Returns the sign of the determinant,
    /// or `None` if the system is singular.
    pub(super) fn solve(
        &mut self,
        border: &[f64],
        gap: f64,
        correction: &mut [f64],
        tangent: &mut [f64],
    ) -> Option<f64> {
        let size = self.pivots.len();
        let (values, column, residual) = (
            self.matrix.values(),
            self.column.as_slice(),
            self.residual.as_slice(),
        );
        let (border, corner) = (&border[..size], border[size]);
        let value = |index: usize| values.get(index).copied().unwrap_or(0.0);
        let entry = |index: usize| border.get(index).copied().unwrap_or(0.0);
        let band_row = |row: usize, band| Row {
            band,
            tail: 0.0,
            last: column[row],
            sides: [-residual[row], 0.0],
        };

        let typical: f64 = self
            .matrix
            .row(size / 2)
            .values()
            .iter()
            .map(|value| value.abs())
            .sum();
        let scale = BORDER_WEIGHT * typical / border.iter().map(|entry| entry.abs()).sum::<f64>();
        let scale = if scale.is_normal() {
            scale.min(1e100)
        } else {
            1.0
        };
        let mut carried = band_row(0, [value(0), value(1), 0.0]);
        let mut bottom = Row {
            band: [0, 1, 2].map(|index| scale * entry(index)),
            tail: scale,
            last: scale * corner,
            sides: [scale * gap, scale],
        };
        let mut negative = false;
        for (index, slot) in self.pivots.iter_mut().enumerate() {
            let below = if index + 1 < size {
                band_row(
                    index + 1,
                    [
                        value(3 * index + 2),
                        value(3 * index + 3),
                        value(3 * index + 4),
                    ],
                )
            } else {
                Row::default()
            };
            let entering = entry(index + 3);
            let least = EXCHANGE * carried.band[0].abs();
            let mut eliminate = |pivot: Row, below: Row, bottom: Row| {
                negative ^= pivot.band[0] < 0.0;
                let inverse = 1.0 / pivot.band[0];
                *slot = pivot;
                slot.band[0] = inverse;
                (
                    below.eliminated(&pivot, inverse, entering),
                    bottom.eliminated(&pivot, inverse, entering),
                )
            };
            let exchanged = below.band[0].abs() > least || bottom.band[0].abs() > least;
            (carried, bottom) = if !exchanged {
                eliminate(carried, below, bottom)
            } else if below.band[0].abs() >= bottom.band[0].abs() {
                eliminate(below, carried, bottom)
            } else {
                eliminate(bottom, below, carried)
            };
            negative ^= exchanged;
        }
        negative ^= bottom.last < 0.0;

        let parameter = bottom.sides.map(|side| side / bottom.last);
        (correction[size], tangent[size]) = (parameter[0], parameter[1]);
        let (mut next, mut after, mut beyond) = ([0.0; 2], [0.0; 2], [0.0; 2]);
        let solutions = correction[..size].iter_mut().zip(&mut tangent[..size]);
        for (index, (row, (correction, tangent))) in
            self.pivots.iter().zip(solutions).enumerate().rev()
        {
            let mut here = [0, 1].map(|k| {
                let known = row.sides[k]
                    - row.last * parameter[k]
                    - row.tail * beyond[k]
                    - row.band[2] * after[k];
                known * row.band[0] - row.band[1] * row.band[0] * next[k]
            });
            beyond = [0, 1].map(|k| beyond[k] + entry(index + 2) * after[k]);
            if index % 32 == 0 {
                let flush = |value: f64| if value.abs() < NEGLIGIBLE { 0.0 } else { value };
                (here, next) = (here.map(flush), next.map(flush));
            }
            (*correction, *tangent) = (here[0], here[1]);
            (after, next) = (next, here);
        }
        // A zero pivot anywhere spreads to the first unknown.
        (next[0] + next[1])
            .is_finite()
            .then_some(if negative { -1.0 } else { 1.0 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use nalgebra::DMatrix;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    /// Compares both solutions and the determinant's sign with nalgebra's dense LU.
    fn agrees_with_dense(system: &mut Bordered, border: &[f64]) {
        let size = system.column.len();
        let mut dense = DMatrix::zeros(size + 1, size + 1);
        system
            .matrix
            .triplet_iter()
            .for_each(|(row, column, &value)| dense[(row, column)] = value);
        dense
            .view_mut((0, size), (size, 1))
            .copy_from(&system.column);
        dense.row_mut(size).copy_from_slice(border);
        let lu = dense.full_piv_lu();
        let (mut correction, mut tangent) = (DVector::zeros(size + 1), DVector::zeros(size + 1));
        let sign = system.solve(
            border,
            0.7,
            correction.as_mut_slice(),
            tangent.as_mut_slice(),
        );
        assert_eq!(sign, Some(lu.determinant().signum()));
        let sides = [
            (-&system.residual).push(0.7),
            DVector::zeros(size).push(1.0),
        ];
        for (ours, side) in [correction, tangent].iter().zip(sides) {
            let theirs = lu.solve(&side).unwrap();
            assert!(
                (ours - &theirs).norm() <= 1e-8 * theirs.norm(),
                "{ours} against {theirs}"
            );
        }
    }

    fn chain(diagonal: &[f64]) -> Bordered {
        let mut system = Bordered::new(diagonal.len());
        for (row, column, value) in system.matrix.triplet_iter_mut() {
            *value = if row == column { diagonal[row] } else { -1.0 };
        }
        system.column.fill(1.0);
        system.residual = DVector::from_fn(diagonal.len(), |row, _| (row as f64).cos());
        system
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]
        #[test]
        fn random_systems_match_dense_lu(size in 1usize..20, numbers in prop::collection::vec(-1.0..1.0f64, 120)) {
            let mut numbers = numbers.into_iter();
            let mut system = Bordered::new(size);
            let slots = system.matrix.values_mut().iter_mut().chain(&mut system.column).chain(&mut system.residual);
            slots.zip(&mut numbers).for_each(|(slot, number)| *slot = number);
            agrees_with_dense(&mut system, &numbers.take(size + 1).collect::<Vec<_>>());
        }
    }

    #[test]
    fn a_singular_inner_matrix_is_no_obstacle() {
        // A free chain of springs, which can move as a whole.
        let mut diagonal = vec![2.0; 30];
        (diagonal[0], diagonal[29]) = (1.0, 1.0);
        agrees_with_dense(&mut chain(&diagonal), &[1.0; 31]);
    }

    #[test]
    fn a_null_vector_at_the_far_top_is_no_obstacle() {
        // The null vector is 2^−i: without the border as a pivot, elimination would grow by 2^200.
        let mut diagonal = vec![2.5; 200];
        (diagonal[0], diagonal[199]) = (0.5, 2.0);
        agrees_with_dense(&mut chain(&diagonal), &[1.0; 201]);
    }

    #[test]
    fn a_singular_system_is_reported() {
        let mut system = chain(&[1.0, 1.0]);
        system.column.fill(0.0);
        assert_eq!(
            system.solve(&[0.0, 0.0, 1.0], 1.0, &mut [0.0; 3], &mut [0.0; 3]),
            None
        );
    }
}
