//! The state of every cell, and what the line remembers of the states that were accepted.

use super::mesh::Mesh;
use crate::law::Unloading;
use crate::solver::material::bond::BondState;
use crate::solver::material::reinforcement::{BarPast, BarState};

/// The materials in one state of the line.
#[derive(Debug, Clone)]
pub(in crate::solver) struct Materials {
    /// Of each cell.
    pub bond: Vec<BondState>,
    /// Of each node, and each cell's mean plastic strain, if the reinforcement is more than a linear spring.
    pub bar: Vec<BarState>,
    pub strains: Vec<f64>,
    /// The share of each cell's bond that pull-out and the strain factor leave.
    pub shares: Vec<f64>,
}

impl Materials {
    pub fn new(mesh: &Mesh, has_bar: bool) -> Self {
        let cells = mesh.cells();
        Self {
            bond: vec![BondState::default(); cells],
            bar: vec![BarState::default(); if has_bar { cells + 1 } else { 0 }],
            strains: vec![0.0; if has_bar { cells } else { 0 }],
            shares: vec![1.0; cells],
        }
    }
}

/// What the next state depends on. It changes only when a step is accepted.
#[derive(Debug, Clone)]
pub(in crate::solver) struct Memory {
    /// The last accepted state.
    pub accepted: Materials,
    /// Of each node, if the reinforcement is more than a linear spring.
    pub bar: Vec<BarPast>,
    rule: Unloading,
    /// The energy that the bond has taken and that its state does not show: by sliding back and
    /// forth, and while its share was another.
    pub extra_work: f64,
}

impl Memory {
    pub fn new(mesh: &Mesh, rule: Unloading, has_bar: bool) -> Self {
        let accepted = Materials::new(mesh, has_bar);
        Self {
            bar: vec![Default::default(); accepted.bar.len()],
            accepted,
            rule,
            extra_work: 0.0,
        }
    }

    /// Each cell's past, if the unloading rule needs it.
    #[inline(always)]
    pub fn bond(&self) -> Option<&[BondState]> {
        (self.rule != Unloading::Reversible).then_some(&self.accepted.bond)
    }

    /// Whether a state can depend on the way there.
    pub fn matters(&self) -> bool {
        self.bond().is_some() || !self.bar.is_empty()
    }

    /// Accepts a state, whose `materials` are left in no particular one.
    pub fn commit(&mut self, materials: &mut Materials, extra_work: f64) {
        std::mem::swap(&mut self.accepted, materials);
        for (past, state) in self.bar.iter_mut().zip(&self.accepted.bar) {
            past.commit(state);
        }
        self.extra_work = extra_work;
    }
}
