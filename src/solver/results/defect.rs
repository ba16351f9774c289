//! The error of a state, from the local errors of its cells.
//!
//! A cell keeps the first integral of the equations, so its two nodes lie on an exact solution,
//! only at a distance that is off by δx = C p τ' h³/12, where C includes any plastic compliance.
//! The problem is self-adjoint, so the tangent (ṡ, Ṅ) weighs what that does to the path: with D the
//! displacement that does work with λ,
//!
//! ```text
//! δλ Ḋ − δD λ̇ = Σ δx (s' Ṅ − s'' ṡ/C) + Σ p h (stress removed by the cap) ṡ
//! ```
//!
//! Where the bond's factor changes by Δf along a cell, the cell also misses C h p Δf τ h/12 of its stretch, and
//! p Δf τ' Δs h/12 of its force. The terms are summed by size, so that no lucky cancellation passes for accuracy.

use crate::law::Unloading;
use crate::solver::continuation::bordered::Row;
use crate::solver::continuation::vector::Vector;
use crate::solver::controls::DAMAGE_RIPPLE;
use crate::solver::discretisation::memory::Materials;
use crate::solver::discretisation::mesh::Part;
use crate::solver::discretisation::scheme::Scheme;
use crate::solver::each::Each;
use crate::solver::material::bond::BondState;
use crate::solver::material::piecewise::{Piecewise, Spot};

/// The right-hand side above. `rows` are the equations, linearised at the state.
#[inline(never)]
pub(in crate::solver) fn defect(
    scheme: &Scheme,
    [at, rates]: [&Vector; 2],
    materials: &Materials,
    rows: &[Row],
) -> f64 {
    let (line, x) = (scheme.line, &scheme.mesh.x);
    // The error of a strain-based bar's plastic strain is of another form, and is found by a coarser pass.
    let is_strain_based = scheme.is_strain_based();
    // An even drive puts an even force into bond at rest, which any mesh has right.
    let is_even = line.drive.is_constant() && !is_strain_based;
    let even_rate = f64::from(is_even) * rates.load * line.drive.at(0.0) / line.compliance;
    let (mut stretched, mut capped, varies) = (0.0, 0.0, line.varies());
    for (span, law) in scheme.mesh.bonded() {
        // The drive is straight or a parabola along a span, so its change from cell to cell is even.
        let change = |cell: usize| {
            f64::from(line.drive.is_bending())
                * (line.drive.at(x[cell + 1]) - line.drive.at(x[cell]))
        };
        let [first, last] =
            [span.cells.start, span.cells.end - 1].each(|cell| at.load * change(cell));
        let step = (last - first) / (span.cells.len() - 1).max(1) as f64;
        let is_capped = law.lost_area() > 0.0;
        let (start, count) = (span.cells.start, span.cells.len());
        let [slips, forces, slip_rates, force_rates] =
            [&at.slips, &at.forces, &rates.slips, &rates.forces]
                .each(|field| &field[start..][..=count]);
        let (states, rows) = (&materials.bond[start..][..count], &rows[start..][..count]);
        let (mut even_change, stiffness_of_line) = (first - step, line.compliance.recip());
        for cell in 0..count {
            let (state, row) = (&states[cell], &rows[cell]);
            even_change += step;
            let (area, mut drive_change) = (scheme.mesh.areas[start + cell], even_change);
            if varies && count > 1 {
                // The change of a cell's mean, from its neighbours'.
                let [before, after] = [cell.saturating_sub(1), (cell + 1).min(count - 1)];
                let change =
                    |of: &[f64]| (of[start + after] - of[start + before]) / (after - before) as f64;
                drive_change -= change(&scheme.mismatch);
                let (stress, rise) = (state.stress, slips[cell + 1] - slips[cell]);
                let stretch =
                    (row.flexibility[0] + row.flexibility[1]) * stress.value * force_rates[cell];
                let force = (stress.slopes[0] + stress.slopes[1]) * rise * slip_rates[cell];
                stretched +=
                    change(&scheme.mesh.areas).abs() * (stretch.abs() + force.abs()) / 12.0;
            }
            if is_capped && state.is_loading(0) && state.reach() > 0.0 {
                let rate = 0.5 * (slip_rates[cell] + slip_rates[cell + 1]);
                let sign = (state.slips[0] + state.slips[1]).signum();
                capped += area * law.shortfall(state.largest) * rate * sign;
            }
            let shares = &materials.shares[start + cell..scheme.mesh.ends[1].max(start + cell + 1)];
            let is_last_embedded = shares.get(1).is_none_or(|next| *next == 0.0);
            if line.mouth.is_some()
                && span.part == Part::Line
                && shares[0] > 0.0
                && is_last_embedded
            {
                // The cell at the mouth has its bond at one end, but takes the means of the whole.
                let by_slip = (state.stress.slopes[0] + state.stress.slopes[1])
                    * (slips[cell + 1] - slips[cell]);
                let by_force = (row.flexibility[0] + row.flexibility[1]) * state.stress.value;
                stretched += 0.125
                    * area
                    * ((by_slip * slip_rates[cell]).abs() + (by_force * force_rates[cell]).abs());
            }
            if line.unloading == Unloading::Damage {
                let rate = 0.5 * (slip_rates[cell] + slip_rates[cell + 1]);
                stretched +=
                    DAMAGE_RIPPLE * area * damage_error(&law.bond.stress, state) * rate.abs();
            }
            // Under friction only first loading follows the law; elsewhere the stress is held or constant.
            let stiffness = match line.unloading {
                Unloading::Friction if !(state.is_loading(0) && state.is_loading(1)) => continue,
                Unloading::Friction => state.limit.slopes.each(|slope| area * slope),
                _ if state.stress.slopes[0] == 0.0 && state.stress.slopes[1] == 0.0 => continue,
                _ if is_strain_based && materials.strains[cell] != 0.0 => continue,
                _ => row.stiffness,
            };
            let (rise, gain) = (
                slips[cell + 1] - slips[cell],
                forces[cell + 1] - forces[cell],
            );
            let flexibility = row.flexibility;
            // h s' and h s''/C at the cell's first node, where the first integral is exact.
            let gradient = rise - flexibility[0] * gain + 0.5 * span.size * drive_change;
            let bend =
                (gain * row.weights[0] - stiffness[0] * rise) - drive_change * stiffness_of_line;
            let stiffness = stiffness[0].abs() + stiffness[1].abs();
            // However steep the law, a cell cannot be off by more than its length.
            let offset = ((flexibility[0] + flexibility[1]) * stiffness * (1.0 / 12.0)).min(1.0);
            stretched += offset
                * (gradient * (force_rates[cell] - even_rate) * row.weights[0]
                    - bend * slip_rates[cell])
                    .abs();
        }
    }
    stretched + f64::abs(capped)
}

/// The error in stress of a damaged cell, which multiplies the means of its secant and of its slip,
/// though both vary along it.
fn damage_error(law: &Piecewise, state: &BondState) -> f64 {
    let ([a, b], reach) = (state.largest, state.reach());
    if a.piece + b.piece == 0 || (state.is_loading(0) && state.is_loading(1)) {
        return 0.0;
    }
    let secant = |at: Spot| {
        if at.piece > 0 {
            law.value(at) / at.x
        } else {
            law.slope(at)
        }
    };
    // The secant of a rigid law is far from straight, and no share of the cell has more than all its stress.
    let spread = (secant(b) - secant(a))
        .abs()
        .min(6.0 * state.limit.value / reach);
    spread * (state.slips[1] * a.x - state.slips[0] * b.x).abs() / (12.0 * reach)
}
