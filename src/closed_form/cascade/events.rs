//! Exact states between the samples of a curve: crossings, turning points and the peak.

use super::joint::{Cascade, State};
use super::peak::LEVEL;
use crate::numerics::roots::{maximum, root};

/// A sampled maximum within this share of a level is searched, since the true one may reach it.
const NEAR: f64 = 5e-3;
/// The most such searches for one level, which only a very noisy law can use up.
const MOST_SEARCHES: usize = 200;

/// Puts a state in its place among others.
pub(super) fn insert(states: &mut Vec<State>, state: State) {
    if let Err(index) = states.binary_search_by(|other| other.position.total_cmp(&state.position)) {
        states.insert(index, state);
    }
}

impl Cascade {
    /// The first state at which a quantity reaches a level.
    pub(super) fn first_reach(
        &self,
        states: &[State],
        value: impl Fn(&State) -> f64,
        level: f64,
    ) -> Option<State> {
        // A level at a corner of the law is met at a stage's end, but for rounding.
        let slack = 4.0 * f64::EPSILON * level.abs();
        let mut searches = 0;
        for (index, state) in states.iter().enumerate() {
            let (before, here) = (&states[index.saturating_sub(1)], value(state));
            let mut beyond = *state;
            if here < level - slack {
                let turns = here > value(before)
                    && states
                        .get(index + 1)
                        .is_some_and(|next| value(next) <= here);
                if !turns || here < level - NEAR * level.abs() || searches == MOST_SEARCHES {
                    continue;
                }
                searches += 1;
                beyond = self.summit(states, index, &value);
            }
            if value(&beyond) > level + slack {
                let excess = |position| value(&self.at(position)) - level;
                return Some(self.at(root(excess, before.position, beyond.position)));
            } else if value(&beyond) >= level - slack {
                return Some(beyond);
            }
        }
        None
    }

    /// The true maximum of a quantity beside a sampled one.
    fn summit(&self, states: &[State], index: usize, value: impl Fn(&State) -> f64) -> State {
        let here = states[index];
        let sides = [index.saturating_sub(1), (index + 1).min(states.len() - 1)];
        sides.into_iter().fold(here, |best, side| {
            let (position, top) = maximum(
                |position| value(&self.at(position)),
                here.position,
                states[side].position,
            );
            if top > value(&best) + LEVEL * top.abs() {
                self.at(position)
            } else {
                best
            }
        })
    }

    /// The first maximum of a quantity from which it falls by more than a ripple.
    pub(super) fn first_turn(
        &self,
        states: &[State],
        value: impl Fn(&State) -> f64,
    ) -> Option<State> {
        let mut top = 0;
        for (index, state) in states.iter().enumerate() {
            let (highest, here) = (value(&states[top]), value(state));
            if here > highest {
                top = index;
            } else if here < highest * (1.0 - self.ripple) {
                return Some(self.summit(states, top, &value));
            }
        }
        None
    }

    /// The first state with the load of `top`: the start of its plateau, if it is on one.
    pub(super) fn plateau_start(&self, states: &[State], top: State) -> State {
        let level = top.load * (1.0 - LEVEL);
        let index = states.partition_point(|state| state.position < top.position);
        let first = states[..index].iter().position(|state| state.load >= level);
        let (index, on) = first.map_or((index, top), |first| (first, states[first]));
        let before = &states[index.saturating_sub(1)];
        let excess = |position| self.at(position).load - level;
        let start = self.at(root(excess, before.position, on.position));
        // Any smooth maximum is level to rounding over a short way, which is no plateau.
        let near = |state: &State| (state.slip - start.slip).abs() <= 1e-5 * state.slip;
        let sampled = states.get(index).filter(|state| state.load >= level);
        [sampled.copied(), Some(on)]
            .into_iter()
            .flatten()
            .find(near)
            .unwrap_or(start)
    }
}
