//! The unknowns of multiple shooting: the load, and two numbers at each node.
//!
//! A [`Rest`] is one node, whose unknowns are its edges, and shots leave it both ways.

use super::equation::Equation;
use super::integrate::Start;
use super::linear::Change;
use super::rest::Rest;

/// A cut through the line.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cut {
    pub x: f64,
    pub slip: f64,
    pub force: f64,
    /// The factor of its slip in the [held](Trial::held) measure.
    pub held: f64,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Node {
    Cut(Cut),
    Rest(Rest),
}

impl Node {
    pub fn cut(x: f64, slip: f64, force: f64) -> Self {
        Self::Cut(Cut {
            x,
            slip,
            force,
            held: 0.0,
        })
    }

    pub fn slip(&self) -> f64 {
        match self {
            Self::Cut(cut) => cut.slip,
            Self::Rest(rest) => rest.slip,
        }
    }

    /// The start of a shot towards the first end (0) or the last (1).
    pub fn start(&self, equation: &Equation, towards: usize, load: f64) -> Start {
        match self {
            Self::Cut(cut) => {
                let strain = equation.bar.strain(cut.force);
                Start {
                    x: cut.x,
                    slip: cut.slip,
                    strain,
                    gradient: strain - equation.level_strain(cut.x, load),
                    side: 1.0,
                }
            }
            Self::Rest(rest) => rest.start(equation, towards, load),
        }
    }
}

/// The sizes against which the unknowns are measured.
#[derive(Debug, Clone, Copy)]
pub(super) struct Measures {
    pub slip: f64,
    pub force: f64,
    pub length: f64,
    pub load: f64,
}

/// A trial state of the line.
#[derive(Debug, Clone)]
pub(super) struct Trial {
    pub load: f64,
    /// In order of x. Each end is a cut, and so is each neighbour of a rest.
    pub nodes: Vec<Node>,
    pub scales: Measures,
    /// The factor of the load in the measure that Newton's method holds, which picks one state of
    /// the path. `None` until the first tangent sets it.
    pub held: Option<f64>,
}

impl Trial {
    /// Whether all its unknowns are numbers. A step from singular equations leaves some that are not.
    pub fn is_finite(&self) -> bool {
        let size = |node: &Node| match node {
            Node::Cut(cut) => cut.x + cut.slip + cut.force,
            Node::Rest(rest) => rest.edges[0] + rest.edges[1],
        };
        (self.load + self.nodes.iter().map(size).sum::<f64>()).is_finite()
    }

    pub fn end_slips(&self) -> [f64; 2] {
        [0, self.nodes.len() - 1].map(|node| self.nodes[node].slip())
    }

    /// Holds the distance along a tangent, and scales that to a length of one. The load and the
    /// slips at the ends count most, since they are what a path reports.
    pub fn hold_along(&mut self, tangent: &mut Change) {
        let last = self.nodes.len() - 1;
        let weight = |index| match index == 0 || index == last {
            true => 1.0,
            false => 0.3 / last as f64,
        };
        let mut square = tangent.load * tangent.load;
        for (index, (node, change)) in self.nodes.iter().zip(&tangent.nodes).enumerate() {
            if let Node::Cut(_) = node {
                square += weight(index) * change[0] * change[0];
            }
        }
        tangent.scale(1.0 / square.sqrt());
        for (index, (node, change)) in self.nodes.iter_mut().zip(&tangent.nodes).enumerate() {
            if let Node::Cut(cut) = node {
                cut.held = weight(index) * change[0];
            }
        }
        self.held = Some(tangent.load);
    }

    /// Holds the cut at x at a slip, and nothing else. Says whether there is such a cut.
    pub fn hold_slip(&mut self, x: f64, slip: f64) -> bool {
        let mut is_held = false;
        for node in &mut self.nodes {
            if let Node::Cut(cut) = node {
                cut.held = 0.0;
                if cut.x == x && !is_held {
                    (cut.slip, cut.held, is_held) = (slip, 1.0, true);
                }
            }
        }
        self.held = Some(0.0);
        is_held
    }

    /// What a change does to the held measure.
    pub fn measure(&self, change: &Change) -> f64 {
        let part = |(node, change): (&Node, &[f64; 2])| match node {
            Node::Cut(cut) => cut.held * change[0],
            Node::Rest(_) => 0.0,
        };
        let slips: f64 = self.nodes.iter().zip(&change.nodes).map(part).sum();
        slips + self.held.unwrap_or(0.0) * change.load
    }

    /// The state after a multiple of a change.
    pub fn moved(&self, equation: &Equation, factor: f64, change: &Change) -> Self {
        let (mut state, scales) = (self.clone(), self.scales);
        state.load += factor * change.load * scales.load;
        let mut has_rest = false;
        for (node, change) in state.nodes.iter_mut().zip(&change.nodes) {
            match node {
                Node::Cut(cut) => {
                    cut.slip += factor * change[0] * scales.slip;
                    cut.force += factor * change[1] * scales.force;
                }
                Node::Rest(rest) => {
                    has_rest = true;
                    for (edge, outwards) in [(0, -1.0), (1, 1.0)] {
                        rest.edges[edge] += factor * change[edge] * scales.length;
                        // The gradient at the end of the room has changed sign.
                        let beyond = outwards * (rest.edges[edge] - rest.room[edge]);
                        if beyond > 0.0 {
                            rest.edges[edge] = rest.room[edge] - outwards * beyond;
                            rest.sides[edge] *= -1.0;
                        }
                    }
                }
            }
        }
        if has_rest {
            state.release(equation, |rest| {
                rest.edges[0] > rest.room[1] || rest.edges[1] < rest.room[0]
            });
            state.swallow();
        }
        state
    }

    /// The state with its load, slips and forces all multiplied.
    pub fn scaled(mut self, factor: f64) -> Self {
        self.load *= factor;
        for node in &mut self.nodes {
            if let Node::Cut(cut) = node {
                (cut.slip, cut.force) = (factor * cut.slip, factor * cut.force);
            }
        }
        self
    }

    /// Drops the cuts that a rest has reached, and joins rests that meet.
    fn swallow(&mut self) {
        let mut index = 1;
        while index + 1 < self.nodes.len() {
            let ([before, after], Node::Cut(cut)) = (
                [self.nodes[index - 1], self.nodes[index + 1]],
                self.nodes[index],
            ) else {
                index += 1;
                continue;
            };
            match (before, after) {
                (Node::Rest(mut first), Node::Rest(second))
                    if first.edges[1] >= second.edges[0] && first.is_like(&second) =>
                {
                    (first.edges[1], first.sides[1]) = (second.edges[1], second.sides[1]);
                    (self.nodes).splice(index - 1..=index + 1, [Node::Rest(first)]);
                    continue;
                }
                (Node::Rest(_), Node::Rest(_)) => {}
                (Node::Rest(rest), _) if rest.edges[1] > cut.x => {
                    self.nodes.remove(index);
                    continue;
                }
                (_, Node::Rest(rest)) if rest.edges[0] < cut.x => {
                    self.nodes.remove(index);
                    index = (index - 1).max(1);
                    continue;
                }
                _ => {}
            }
            index += 1;
        }
    }

    /// Lets each rest that has `vanished` slip. Says whether there was one.
    pub fn release(&mut self, equation: &Equation, vanished: impl Fn(&Rest) -> bool) -> bool {
        let mut any = false;
        for index in (0..self.nodes.len()).rev() {
            let Node::Rest(rest) = self.nodes[index] else {
                continue;
            };
            if !vanished(&rest) {
                continue;
            }
            any = true;
            let (x, slip, force) = rest.remnant(equation, self.load, self.scales.length);
            let at_x = |node: &Node| matches!(node, Node::Cut(cut) if cut.x == x);
            self.nodes.remove(index);
            match self.nodes.iter_mut().find(|node| at_x(node)) {
                Some(Node::Cut(cut)) => (cut.slip, cut.force) = (slip, force),
                _ => {
                    let place = self.place_of(x);
                    self.nodes.insert(place, Node::cut(x, slip, force));
                }
            }
        }
        any
    }

    /// The index that a new node at x would take, between the ends.
    fn place_of(&self, x: f64) -> usize {
        let is_before = |node: &Node| match node {
            Node::Cut(cut) => cut.x < x,
            Node::Rest(rest) => rest.edges[0] < x,
        };
        (self.nodes.partition_point(is_before)).clamp(1, self.nodes.len() - 1)
    }

    /// The state with a new rest at zero slip, at the cut that is nearest to having one.
    pub fn arrested(&self, equation: &Equation) -> Option<Self> {
        let last = self.nodes.len() - 1;
        let candidate = |index: usize| {
            let Node::Cut(cut) = self.nodes[index] else {
                return None;
            };
            let around = &self.nodes[index.saturating_sub(1)..=last.min(index + 1)];
            let mut rest = [1.0, -1.0].into_iter().find_map(|direction| {
                let span = equation.span_at(cut.x, direction);
                Rest::at(equation, span, cut.x, 0.0, self.load)
            })?;
            let shares = |node: &Node| matches!(node, Node::Rest(other) if other.room == rest.room);
            if around.iter().any(shares) {
                return None;
            }
            rest.sides = [around[0], around[around.len() - 1]].map(|node| node.slip().signum());
            let curvature = rest.curvature(equation, 0, self.load).abs();
            let gradient = equation.gradient(cut.x, cut.force, self.load);
            let distance = (2.0 * cut.slip.abs() / curvature).sqrt() + gradient.abs() / curvature;
            Some((distance, index, rest))
        };
        let (distance, index, rest) = (0..=last)
            .filter_map(candidate)
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        if distance > 0.5 * self.scales.length.min(equation.line.length()) {
            return None;
        }
        let mut state = self.clone();
        let is_rest = |index: usize| matches!(self.nodes[index], Node::Rest(_));
        match index {
            _ if index == last || (index > 0 && is_rest(index + 1)) => {
                state.nodes.insert(index, Node::Rest(rest));
            }
            _ if index == 0 || is_rest(index - 1) => {
                state.nodes.insert(index + 1, Node::Rest(rest))
            }
            _ => state.nodes[index] = Node::Rest(rest),
        }
        Some(state)
    }

    /// Whether the bond can hold every rest.
    pub fn is_admissible(&self, equation: &Equation) -> bool {
        self.nodes.iter().all(|node| match node {
            Node::Rest(rest) => rest.holds(equation, self.load),
            Node::Cut(_) => true,
        })
    }
}
