//! Moves the fronts of any line any distance.
//!
//! A front is a place where the slip passes a corner of the law. A change δs moves it by −δs/s'.
//! Adding δs to the slips is right only while that is a small part of the front's own width, which
//! under a rigid law is one cell. So the fields are carried along with the fronts instead, and
//! stretched evenly between them. To first order that is the same as adding. It only predicts, and so
//! changes no solution.

use crate::solver::continuation::vector::Vector;
use crate::solver::controls::{LEAST_SHIFT, MOST_SQUEEZE, MOST_STRETCH, OFF_LIMIT};
use crate::solver::discretisation::memory::Memory;
use crate::solver::discretisation::mesh::{Mesh, Region};

/// A node that moves with a front, or that stays in its place.
#[derive(Debug, Clone, Copy)]
struct Knot {
    node: usize,
    /// By how many cells the whole change moves it.
    speed: f64,
}

impl Knot {
    /// The share by which the whole change lengthens the stretch up to the next knot.
    fn strain_to(self, next: Self) -> f64 {
        (next.speed - self.speed) / (next.node - self.node) as f64
    }
}

/// The fronts of one state under one change.
#[derive(Default)]
pub(super) struct Fronts {
    /// In order. Nothing moves before the first or after the last.
    knots: Vec<Knot>,
    /// The multiple of the change at which a front first reaches another, or an edge of its bond.
    pub reach: f64,
    /// The largest speed.
    fastest: f64,
    /// The slip and the force of each node between two knots, as they are carried.
    carried: Vec<[f64; 2]>,
}

impl Fronts {
    pub(super) fn find(&mut self, mesh: &Mesh, memory: &Memory, at: &Vector, change: &Vector) {
        self.knots.clear();
        (self.reach, self.fastest) = (f64::INFINITY, 0.0);
        for region in &mesh.regions {
            let Some(pasts) = memory.bond() else {
                self.scan(mesh, region, [region.first, region.last], at, change);
                continue;
            };
            // What a node remembers stays in its place, so softened bond that has unloaded does too.
            let foot = mesh.laws[region.law].corners[0].max(mesh.laws[region.law].peak_slip);
            let mut first = region.first;
            for (node, past) in (region.first..).zip(&pasts[region.first..region.last]) {
                let largest = past.largest[0].x;
                if largest > foot && at.slips[node].abs() < (1.0 - OFF_LIMIT) * largest {
                    self.scan(mesh, region, [first, node], at, change);
                    first = node;
                }
            }
            self.scan(mesh, region, [first, region.last], at, change);
        }
    }

    /// Adds the fronts between two nodes that stay.
    fn scan(
        &mut self,
        mesh: &Mesh,
        region: &Region,
        [first, last]: [usize; 2],
        at: &Vector,
        change: &Vector,
    ) {
        if last < first + 3 {
            return;
        }
        let (corners, slips) = (&mesh.laws[region.law].corners, &at.slips);
        let start = self.knots.len();
        self.knots.push(Knot {
            node: first,
            speed: 0.0,
        });
        let mut from = first;
        while from <= last {
            // A run of nodes between the same two corners.
            let passed = corners.partition_point(|&corner| corner <= slips[from].abs());
            let high = corners.get(passed).map_or(f64::INFINITY, |&corner| corner);
            let (low, sign) = (
                passed.checked_sub(1).map_or(-high, |below| corners[below]),
                slips[from].signum(),
            );
            let within = |slip: &&f64| (low..high).contains(&(sign * **slip));
            let to = from + slips[from + 1..=last].iter().take_while(within).count();
            // A front is read on its side of larger slip, one node away from the corner.
            let falls_to = |outside: usize| sign * slips[outside] < low;
            let ends = [
                (from > first && falls_to(from - 1)).then_some(from + 1),
                (to < last && falls_to(to + 1)).then(|| to.saturating_sub(1)),
            ];
            for node in ends
                .into_iter()
                .flatten()
                .filter(|_| passed > 0 && to >= from + 2)
            {
                let rise = slips[node + 1] - slips[node - 1];
                let is_new = self.knots.last().is_some_and(|knot| knot.node < node);
                if is_new && rise.abs() > 1e-13 * slips[node].abs() {
                    let speed = -2.0 * change.slips[node] / rise;
                    self.fastest = self.fastest.max(speed.abs());
                    self.knots.push(Knot { node, speed });
                }
            }
            from = to + 1;
        }
        if self.knots.len() == start + 1 {
            return self.knots.truncate(start);
        }
        self.knots.push(Knot {
            node: last,
            speed: 0.0,
        });
        for pair in self.knots[start..].windows(2) {
            let strain = pair[0].strain_to(pair[1]);
            // Beyond the law's last corner the shape of the slip does not matter.
            let debonded =
                slips[(pair[0].node + pair[1].node) / 2].abs() >= corners[corners.len() - 1];
            let most = if strain < 0.0 {
                1.0
            } else if debonded {
                f64::INFINITY
            } else {
                MOST_STRETCH
            };
            self.reach = self.reach.min(most / strain.abs());
        }
    }

    /// How far the speeds are followed for a multiple of the change; not at all for less than a cell.
    fn time(&self, multiple: f64) -> Option<f64> {
        Some(multiple.min(MOST_SQUEEZE * self.reach))
            .filter(|time| time * self.fastest > LEAST_SHIFT)
    }

    /// The node nearest to where a multiple of the change carries one.
    pub(super) fn destination(&self, node: usize, multiple: f64) -> usize {
        let next = self.knots.partition_point(|knot| knot.node < node);
        match (
            self.time(multiple),
            self.knots.get(next.wrapping_sub(1)..next + 1),
        ) {
            (Some(time), Some(&[a, b])) if a.node < b.node => {
                let speed = a.speed + a.strain_to(b) * (node - a.node) as f64;
                (node as f64 + time * speed).round() as usize
            }
            _ => node,
        }
    }

    /// Makes `to` the state `at` after a multiple of the change that the fronts were found for.
    #[inline(never)]
    pub(super) fn advance(&mut self, [at, change]: [&Vector; 2], multiple: f64, to: &mut Vector) {
        to.copy_from(at);
        to.add(multiple, change);
        let Some(time) = self.time(multiple) else {
            return;
        };
        for pair in self.knots.windows(2) {
            let (a, b) = (pair[0], pair[1]);
            if a.speed == 0.0 && b.speed == 0.0 {
                continue;
            }
            let (mut shift, strain) = (time * a.speed, time * a.strain_to(b));
            let (start, end) = (a.node as f64 + shift, b.node as f64 + time * b.speed);
            let (slips, forces, last) = (&at.slips[..], &at.forces[..], at.slips.len() - 1);
            self.carried.resize(b.node - a.node + 1, [0.0; 2]);
            for (along, carried) in self.carried.iter_mut().enumerate() {
                // A knot at an end of the line stays there, so its gradient does not matter.
                let node = a.node + along;
                let (before, after) = (node.saturating_sub(1), last.min(node + 1));
                let slip = 0.5 * shift * (slips[after] - slips[before]);
                let force = 0.5 * shift * (forces[after] - forces[before]);
                // Where the shift does far more than the slip itself, what is left of the change is mostly rounding by the mesh.
                let slip = if slip.abs() > slips[node].abs() {
                    0.0
                } else {
                    slip + multiple * change.slips[node]
                };
                *carried = [
                    slips[node] + slip,
                    forces[node] + force + multiple * change.forces[node],
                ];
                shift += strain;
            }
            let (first, stride) = (start as usize + 1, (1.0 + strain).recip());
            let stop = (end.ceil() as usize).max(first);
            let (mut pairs, mut along) = (&self.carried[..], (first as f64 - start) * stride);
            for (slip, force) in to.slips[first..stop]
                .iter_mut()
                .zip(&mut to.forces[first..stop])
            {
                while along >= 1.0 && pairs.len() > 2 {
                    (pairs, along) = (&pairs[1..], along - 1.0);
                }
                let (a, b) = (pairs[0], pairs[1]);
                (*slip, *force) = (a[0] + along * (b[0] - a[0]), a[1] + along * (b[1] - a[1]));
                along += stride;
            }
        }
    }
}
