//! A program's function of the slip, captured as polynomial pieces.
//!
//! The function is called only here, so a law does not change when the function's own data do. Cells
//! are halved until a quartic describes each, which also closes in on every jump and kink.

use crate::digits::rounded;
use crate::invalid::Invalid;

/// The cells of the first scan. With their nodes it is as fine as a formula's.
const CELLS: usize = 256;
/// The first of them is halved this often towards zero slip.
const HALVINGS: i32 = 8;
/// The gaps between a cell's nodes.
const GAPS: usize = 8;
/// The misfit that passes, as a share of the peak. The pieces are half cells, and so 30 times closer.
const CLOSE: f64 = 1e-9;
/// A misfit below this share of the peak that halving does not mend is the function's own noise.
const NOISE: f64 = 1e-6;
/// No cell at zero slip is shorter than this share of the final slip.
const FIRST_SHARE: f64 = 1e-15;
/// A function that rises this many times above its first scan has a pole.
const POLE: f64 = 1e3;
/// A misfit above this share of the peak would show in the loads at the usual tolerance.
const ROUGHEST: f64 = 1e-5;
const MOST_CALLS: usize = 200_000;

/// Gives the stress at each of some slips, or the reason why it cannot.
pub(crate) type Stresses<'a> = &'a dyn Fn(&[f64]) -> Result<Vec<f64>, String>;

/// The stress from zero slip to the final slip.
#[derive(Debug)]
pub(super) struct Captured {
    /// In order of slip. The last holds the final stress.
    pieces: Vec<Patch>,
    /// The misfit as a share of the peak, if the function was too rough to follow.
    pub(super) misfit: Option<f64>,
}

#[derive(Debug)]
struct Patch {
    from: f64,
    quartic: Quartic,
    width: f64,
    /// How many jumps and kinks come before it.
    corners: u32,
}

impl Captured {
    pub(super) fn new(function: Stresses, final_slip: f64) -> Result<Self, Invalid> {
        let mut probe = Probe {
            function,
            calls: 0,
            peak: (0.0, 0.0),
        };
        let mut open = first_cells(&mut probe, final_slip)?;
        let first_peak = probe.peak.1;
        let (mut done, mut misfit) = (Vec::new(), 0.0_f64);
        while !open.is_empty() {
            let peak = probe.peak.1;
            let (settled, rough): (Vec<Cell>, Vec<Cell>) = open
                .into_iter()
                .partition(|cell| cell.is_noise || cell.fits(peak) || cell.is_shortest(final_slip));
            done.extend(settled);
            if probe.calls + GAPS * rough.len() > MOST_CALLS {
                misfit = rough
                    .iter()
                    .map(|cell| cell.misfit / peak)
                    .fold(0.0, f64::max);
                done.extend(rough);
                break;
            }
            open = halves(&mut probe, &rough)?;
            if probe.peak.1 > POLE * first_peak {
                return Err(refuse("grows without bound", probe.peak.0));
            }
        }
        if misfit > ROUGHEST {
            let reason = "the function is too rough to follow, or gives different stresses for one slip; give measured points as a law of type table";
            return Err(Invalid::new("stress", reason));
        }
        done.sort_by(|a, b| a.from.total_cmp(&b.from));
        Ok(Self {
            pieces: pieces(&done, probe.peak.1, final_slip),
            misfit: Some(misfit).filter(|misfit| *misfit > NOISE),
        })
    }

    /// The stress at a slip, and the number of jumps and kinks before it.
    pub(super) fn at(&self, slip: f64) -> (f64, u32) {
        let next = self.pieces.partition_point(|piece| piece.from <= slip);
        let piece = &self.pieces[next.saturating_sub(1)];
        let stress = piece.quartic.at(4.0 * (slip - piece.from) / piece.width);
        (stress.max(0.0), piece.corners)
    }
}

/// The polynomial through five values at 0 to 4, by Newton's differences. A constant stays exact.
#[derive(Debug)]
struct Quartic([f64; 5]);

impl Quartic {
    fn through(mut values: [f64; 5]) -> Self {
        for order in 1..5 {
            (order..5).rev().for_each(|k| values[k] -= values[k - 1]);
        }
        Self(values)
    }

    fn straight(from: f64, to: f64) -> Self {
        Self([from, 0.25 * (to - from), 0.0, 0.0, 0.0])
    }

    fn at(&self, t: f64) -> f64 {
        let [a, b, c, d, e] = self.0;
        a + t * (b + (t - 1.0) / 2.0 * (c + (t - 2.0) / 3.0 * (d + (t - 3.0) / 4.0 * e)))
    }
}

struct Probe<'a> {
    function: Stresses<'a>,
    calls: usize,
    /// The slip and stress of the highest value so far.
    peak: (f64, f64),
}

impl Probe<'_> {
    fn stresses(&mut self, slips: &[f64]) -> Result<Vec<f64>, Invalid> {
        if slips.is_empty() {
            return Ok(Vec::new());
        }
        let stresses = (self.function)(slips).map_err(|reason| Invalid::new("stress", reason))?;
        if stresses.len() != slips.len() {
            return Err(Invalid::new("stress", "must give one stress for each slip"));
        }
        self.calls += slips.len();
        let points = || slips.iter().copied().zip(stresses.iter().copied());
        for (slip, stress) in points() {
            if stress > self.peak.1 && stress <= 1e30 {
                self.peak = (slip, stress);
            }
        }
        let sound = -1e-12 * self.peak.1..=1e30;
        match points().find(|point| !sound.contains(&point.1)) {
            Some((slip, stress)) if stress.is_nan() => Err(refuse("is not a number", slip)),
            Some((slip, stress)) if stress < 0.0 => {
                Err(refuse(&format!("is below zero ({stress:.3e} MPa)"), slip))
            }
            Some((slip, _)) => Err(refuse("is not finite", slip)),
            None => Ok(stresses.iter().map(|stress| stress.max(0.0)).collect()),
        }
    }
}

fn refuse(what: &str, slip: f64) -> Invalid {
    let slip = rounded(slip);
    let reason = format!(
        "the function {what} at a slip of {slip} mm; it must be finite and zero or more up to final_slip"
    );
    Invalid::new("stress", reason)
}

/// A range of slip, with the stress at evenly spread nodes.
struct Cell {
    from: f64,
    to: f64,
    stress: [f64; GAPS + 1],
    /// How far the quartic through the even nodes misses the odd ones.
    misfit: f64,
    is_noise: bool,
    is_first_half: bool,
}

fn node([from, to]: [f64; 2], share: f64) -> f64 {
    if share == 1.0 {
        to
    } else {
        from + share * (to - from)
    }
}

impl Cell {
    fn new([from, to]: [f64; 2], mut stress: [f64; GAPS + 1], peak: f64) -> Self {
        if from == 0.0 {
            // The function is never asked for zero slip, where it may be 0/0, or hide a rigid start.
            let limit = Quartic::through(std::array::from_fn(|k| stress[k + 1])).at(-1.0);
            stress[0] = if limit > NOISE * peak { limit } else { 0.0 };
        }
        let even = Quartic::through(std::array::from_fn(|k| stress[2 * k]));
        let misses = (0..4).map(|k| (even.at(k as f64 + 0.5) - stress[2 * k + 1]).abs());
        Self {
            from,
            to,
            stress,
            misfit: misses.fold(0.0, f64::max),
            is_noise: false,
            is_first_half: false,
        }
    }

    fn gap(&self) -> f64 {
        (self.to - self.from) / GAPS as f64
    }

    fn nodes(&self) -> impl Iterator<Item = (f64, f64)> {
        (0..=GAPS).map(|k| (self.from + k as f64 * self.gap(), self.stress[k]))
    }

    fn fits(&self, peak: f64) -> bool {
        // A steep function magnifies the rounding of the slips. The median rise ignores a jump.
        let mut rises: [f64; GAPS] =
            std::array::from_fn(|k| (self.stress[k + 1] - self.stress[k]).abs());
        rises.sort_by(f64::total_cmp);
        let rounding = 8.0 * f64::EPSILON * self.to * rises[GAPS / 2] / self.gap();
        self.misfit <= CLOSE * peak + rounding
    }

    fn is_shortest(&self, final_slip: f64) -> bool {
        self.gap() <= 2.0 * f64::EPSILON * self.to || self.to <= FIRST_SHARE * final_slip
    }
}

fn first_cells(probe: &mut Probe, final_slip: f64) -> Result<Vec<Cell>, Invalid> {
    let width = final_slip / CELLS as f64;
    // Uneven, so that no oscillation is in step with the scan, and no round slip is an edge.
    let edge = |k: usize| (k as f64 + ((k * k * 7919) % 1021) as f64 / 2043.0) * width;
    let small = (1..=HALVINGS).rev().map(|k| edge(1) * 0.5_f64.powi(k));
    let edges: Vec<f64> = ([0.0].into_iter().chain(small))
        .chain((1..CELLS).map(edge).chain([final_slip]))
        .collect();
    let nodes = |&ends: &[f64; 2]| (1..=GAPS).map(move |k| node(ends, k as f64 / GAPS as f64));
    let slips: Vec<f64> = edges.array_windows().flat_map(nodes).collect();
    let stresses = [vec![0.0], probe.stresses(&slips)?].concat();
    let cell = |(index, &ends): (usize, &[f64; 2])| {
        let stress = std::array::from_fn(|k| stresses[index * GAPS + k]);
        Cell::new(ends, stress, probe.peak.1)
    };
    Ok(edges.array_windows().enumerate().map(cell).collect())
}

/// Both halves of each cell, from one call of the function.
fn halves(probe: &mut Probe, cells: &[Cell]) -> Result<Vec<Cell>, Invalid> {
    let between = |cell: &Cell| {
        let ends = [cell.from, cell.to];
        (0..GAPS).map(move |k| node(ends, (k as f64 + 0.5) / GAPS as f64))
    };
    let stresses = probe.stresses(&Vec::from_iter(cells.iter().flat_map(between)))?;
    let peak = probe.peak.1;
    let split = |(cell, new): (&Cell, &[f64])| {
        let stress = |k: usize| [&cell.stress[..], new][k % 2][k / 2];
        let middle = node([cell.from, cell.to], 0.5);
        let mut pair = [([cell.from, middle], 0), ([middle, cell.to], GAPS)]
            .map(|(ends, first)| Cell::new(ends, std::array::from_fn(|k| stress(first + k)), peak));
        let is_noise =
            (pair.iter()).all(|it| (0.1 * cell.misfit..NOISE * peak).contains(&it.misfit));
        pair.iter_mut().for_each(|half| half.is_noise = is_noise);
        pair[0].is_first_half = true;
        pair
    };
    Ok((cells.iter().zip(stresses.chunks(GAPS)))
        .flat_map(split)
        .collect())
}

/// Where the lines from the two outer cells meet, if the two halves between them lie on those lines.
fn kink([before, first, second, after]: &[Cell; 4], peak: f64) -> Option<(f64, f64)> {
    if !first.is_first_half || second.is_first_half {
        return None;
    }
    let entry = (before.stress[GAPS] - before.stress[GAPS - 1]) / before.gap();
    let exit = (after.stress[1] - after.stress[0]) / after.gap();
    let left = |slip: f64| first.stress[0] + entry * (slip - first.from);
    let right = |slip: f64| second.stress[GAPS] + exit * (slip - second.to);
    let slip = first.from + (right(first.from) - first.stress[0]) / (entry - exit);
    let is_on_lines = |(at, stress): (f64, f64)| {
        (stress - if at < slip { left(at) } else { right(at) }).abs() <= 0.1 * CLOSE * peak
    };
    // The flatter line gives the stress, so that a plateau stays level.
    let stress = match entry.abs() < exit.abs() {
        true => left(slip),
        false => right(slip),
    };
    let is_inside = first.from < slip && slip < second.to;
    (is_inside && first.nodes().chain(second.nodes()).all(is_on_lines)).then_some((slip, stress))
}

fn pieces(cells: &[Cell], peak: f64, final_slip: f64) -> Vec<Patch> {
    let (mut pieces, mut corners, mut index) = (Vec::new(), 0, 0);
    let mut add = |from: f64, to: f64, quartic: Quartic, ends_in_corner: bool| {
        pieces.push(Patch {
            from,
            quartic,
            width: to - from,
            corners,
        });
        corners += u32::from(ends_in_corner);
    };
    while let Some(cell) = cells.get(index) {
        let (from, to, [first, .., last]) = (cell.from, cell.to, cell.stress);
        let around = (index.checked_sub(1)).and_then(|start| cells[start..].first_chunk());
        if let Some((slip, stress)) = around.and_then(|around| kink(around, peak)) {
            index += 1;
            let (to, last) = (cells[index].to, cells[index].stress[GAPS]);
            add(from, slip, Quartic::straight(first, stress), true);
            add(slip, to, Quartic::straight(stress, last), false);
        } else if !cell.is_shortest(final_slip) {
            let middle = node([from, to], 0.5);
            for (from, to, start) in [(from, middle, 0), (middle, to, GAPS / 2)] {
                let values = std::array::from_fn(|k| cell.stress[start + k]);
                add(from, to, Quartic::through(values), false);
            }
        } else if from == 0.0 {
            // A power of the slip is still on its way to zero, and a rigid start has settled.
            let is_rigid = cell.stress[1] > 0.99 * last;
            let start = if is_rigid { last } else { 0.0 };
            add(from, to, Quartic::straight(start, last), false);
        } else {
            let is_jump = (last - first).abs() > NOISE * peak;
            let end = if is_jump { first } else { last };
            add(from, to, Quartic::straight(first, end), is_jump);
        }
        index += 1;
    }
    let end = cells.last().map_or(0.0, |cell| cell.stress[GAPS]);
    add(
        final_slip,
        2.0 * final_slip,
        Quartic::straight(end, end),
        false,
    );
    pieces
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use crate::law::Law;

    /// The law of a function, and how often that was called.
    fn law(function: impl Fn(f64) -> f64, final_slip: f64) -> (Result<Law, String>, usize) {
        let calls = Cell::new(0);
        let stresses = |slips: &[f64]| {
            calls.set(calls.get() + slips.len());
            Ok(slips.iter().map(|&slip| function(slip)).collect())
        };
        let law = Law::function("f", &stresses, &[], final_slip);
        (law.map_err(|invalid| invalid.reason), calls.get())
    }

    /// The reference is the same formula with its branches in sight.
    #[test]
    fn a_function_gives_the_law_of_its_formula() {
        for (text, end) in [
            ("110*s*exp(-s^2/0.02)", 0.6),
            ("110*s*exp(-s^2/0.02)", 600.0),
            ("max(0, min(6.93*s/0.05, 6.93*(0.33 - s)/0.28))", 0.5),
            ("min(s/0.1, 1)*5", 0.4),
            ("s < 0.1 ? 50*s : 1", 0.3),
            ("s < 0.3 ? 5 : 0", 0.3),
            ("s < 1 ? 12*s^0.4 : max(4, 12 - 2*(s - 1))", 8.0),
            ("2 + 3*sqrt(s)", 0.2),
            ("5*sqrt(1 - s/0.25)", 0.25),
            ("5*(1 - exp(-s))/s", 3.0),
            ("5*s*(1.2 + sin(200*s))", 1.0),
        ] {
            let formula = Law::formula::<&str>(text, [], end).unwrap();
            let (captured, calls) = law(|slip| formula.stress(slip), end);
            let (captured, peak) = (captured.unwrap(), formula.peak_stress());
            assert!(calls < 12_000, "{text}: {calls} calls");
            assert_eq!(captured.warnings(1e-4), [""; 0], "{text}");
            for k in 1..1000 {
                let slip = 1.1 * end * (f64::from(k) / 1000.0).powi(4);
                let gap = captured.stress(slip) - formula.stress(slip);
                assert!(gap.abs() < 1e-7 * peak, "{text} at {slip}: {gap}");
            }
            let facts = |law: &Law| {
                let line = law.polyline(1e-4);
                let is_rigid = line.slips()[1] == 0.0;
                let elastic = law.elastic_slip().unwrap_or(0.0);
                [
                    law.fracture_energy(),
                    law.debonding_slip(),
                    law.residual_stress(),
                    elastic,
                    is_rigid.into(),
                ]
            };
            for (found, wanted) in facts(&captured).into_iter().zip(facts(&formula)) {
                let is_close = (found - wanted).abs() <= 1e-9 * wanted + 1e-12;
                assert!(is_close, "{text}: {found} against {wanted}");
            }
        }
    }

    #[test]
    fn noise_is_not_chased_and_roughness_is_reported() {
        let hump = |slip: f64| 20.0 * slip * (1.0 - slip);
        let (single, calls) = law(|slip| f64::from(hump(slip) as f32), 1.0);
        let single = single.unwrap();
        assert!((single.fracture_energy() - 20.0 / 6.0).abs() < 1e-6);
        assert!(
            calls < 12_000 && single.warnings(1e-4).is_empty(),
            "{calls}"
        );

        let rough = |noise: f64| law(|slip| hump(slip) + noise * (1e9 * slip).sin().abs(), 1.0).0;
        assert!(rough(2e-5).unwrap().warnings(1e-3)[0].contains("too rough"));
        assert!(rough(0.1).unwrap_err().contains("too rough"));
    }

    #[test]
    fn an_unsound_function_is_refused_with_the_slip() {
        let refusal = |function: fn(f64) -> f64| law(function, 1.0).0.unwrap_err();
        assert!(refusal(|s| 0.5 - s).contains("below zero"));
        assert!(refusal(|s| (0.5 - s).sqrt()).contains("not a number at a slip of 0.50"));
        assert!(refusal(|s| 1.0 / s.sqrt()).contains("without bound"));
        assert!(refusal(|s| 1.0 / (s - 0.3).abs()).contains("without bound at a slip of 0.3"));
        assert!(refusal(|_| 0.0).contains("the function gives no stress"));
    }
}
