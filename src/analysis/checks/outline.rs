//! Distances from a polyline in the plane, without trying every chord.

use std::ops::Range;

use crate::numerics::plane::Place;

/// So few chords are tried one by one.
const LEAF: usize = 8;

/// A polyline with a tree of boxes around its runs of chords. Chord k runs from place k to k + 1.
pub(super) struct Outline {
    places: Vec<Place>,
    /// The least and greatest corner of each box; the halves of box k are 2k + 1 and 2k + 2.
    boxes: Vec<[Place; 2]>,
}

/// A box of the tree, and the chords in it.
type Node = (usize, Range<usize>);

fn halves((node, chords): &Node) -> Option<[Node; 2]> {
    let middle = chords.start.midpoint(chords.end);
    (chords.len() > LEAF).then(|| {
        [
            (2 * node + 1, chords.start..middle),
            (2 * node + 2, middle..chords.end),
        ]
    })
}

impl Outline {
    /// The polyline through two or more places.
    pub fn new(places: Vec<Place>) -> Self {
        let nodes = 2 * places.len().div_ceil(LEAF).next_power_of_two();
        let mut outline = Self {
            boxes: vec![[Place(0.0, 0.0); 2]; nodes],
            places,
        };
        outline.enclose(&outline.root());
        outline
    }

    fn root(&self) -> Node {
        (0, 0..self.places.len() - 1)
    }

    fn enclose(&mut self, node: &Node) -> [Place; 2] {
        let join = |[low, high]: [Place; 2], at: &Place| {
            [
                Place(low.0.min(at.0), low.1.min(at.1)),
                Place(high.0.max(at.0), high.1.max(at.1)),
            ]
        };
        let bounds = match halves(node) {
            Some([a, b]) => self.enclose(&a).iter().fold(self.enclose(&b), join),
            None => {
                let places = &self.places[node.1.start..=node.1.end];
                places.iter().fold([places[0]; 2], join)
            }
        };
        self.boxes[node.0] = bounds;
        bounds
    }

    fn to_box(&self, node: &Node, at: Place) -> f64 {
        let [low, high] = self.boxes[node.0];
        at.distance(Place(
            at.0.max(low.0).min(high.0),
            at.1.max(low.1).min(high.1),
        ))
    }

    /// The distance of a place from one chord.
    pub fn to_chord(&self, chord: usize, at: Place) -> f64 {
        at.distance_to_chord(self.places[chord], self.places[chord + 1])
    }

    /// The distance of a place from the polyline, or any bound on it that is at most `enough`.
    pub fn distance(&self, at: Place, enough: f64) -> f64 {
        let mut least = f64::INFINITY;
        self.search(&self.root(), at, enough, &mut least);
        least
    }

    fn search(&self, node: &Node, at: Place, enough: f64, least: &mut f64) {
        let Some(halves) = halves(node) else {
            let gaps = node.1.clone().map(|chord| self.to_chord(chord, at));
            *least = gaps.fold(*least, f64::min);
            return;
        };
        let mut halves = halves.map(|half| (self.to_box(&half, at), half));
        if halves[1].0 < halves[0].0 {
            halves.reverse();
        }
        for (gap, half) in halves {
            if gap < *least && *least > enough {
                self.search(&half, at, enough, least);
            }
        }
    }

    /// The largest distance of another polyline's places from this one; infinite if one is not a number.
    pub fn farthest(&self, other: &Self) -> f64 {
        let widen = |most: f64, &at: &Place| match at.distance(at) == 0.0 {
            true => most.max(self.distance(at, most)),
            false => f64::INFINITY,
        };
        other.places.iter().fold(0.0, widen)
    }

    /// The first chord, from `start` on, that passes within `radius` of a place.
    pub fn first_within(&self, start: usize, at: Place, radius: f64) -> Option<usize> {
        self.first_in(&self.root(), start, at, radius)
    }

    fn first_in(&self, node: &Node, start: usize, at: Place, radius: f64) -> Option<usize> {
        if node.1.end <= start || self.to_box(node, at) > radius {
            return None;
        }
        match halves(node) {
            Some(halves) => (halves.iter()).find_map(|half| self.first_in(half, start, at, radius)),
            None => (node.1.start.max(start)..node.1.end)
                .find(|&chord| self.to_chord(chord, at) <= radius),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tree_finds_what_trying_every_chord_finds() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in [2, 9, 10, 17, 18, 300] {
            let mut place = || Place(random.f64(), random.f64());
            let outline = Outline::new((0..count).map(|_| place()).collect());
            for _ in 0..50 {
                let at = place();
                let gaps = || (0..count - 1).map(|chord| outline.to_chord(chord, at));
                assert_eq!(outline.distance(at, 0.0), gaps().fold(9.0, f64::min));
                let first = gaps().enumerate().position(|(k, gap)| k >= 5 && gap <= 0.1);
                assert_eq!(outline.first_within(5, at, 0.1), first);
            }
        }
    }

    #[test]
    fn a_place_that_is_not_a_number_is_infinitely_far() {
        let line = |x| Outline::new(vec![Place(0.0, 0.0), Place(x, 1.0)]);
        assert_eq!(line(0.0).farthest(&line(0.5)), 0.5);
        assert_eq!(line(0.0).farthest(&line(f64::NAN)), f64::INFINITY);
    }
}
