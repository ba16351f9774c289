//! The unknowns of a line, or a change in them.

/// The slip and the force at each node, and the load.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Vector {
    pub slips: Vec<f64>,
    pub forces: Vec<f64>,
    pub load: f64,
}

impl Vector {
    pub fn zeros(nodes: usize) -> Self {
        Self {
            slips: vec![0.0; nodes],
            forces: vec![0.0; nodes],
            load: 0.0,
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.slips.copy_from_slice(&other.slips);
        self.forces.copy_from_slice(&other.forces);
        self.load = other.load;
    }

    /// Adds a multiple of another.
    pub fn add(&mut self, factor: f64, other: &Self) {
        add(&mut self.slips, factor, &other.slips);
        add(&mut self.forces, factor, &other.forces);
        self.load += factor * other.load;
    }

    pub fn scale(&mut self, factor: f64) {
        for column in [&mut self.slips, &mut self.forces] {
            column.iter_mut().for_each(|value| *value *= factor);
        }
        self.load *= factor;
    }

    /// The largest size of a slip, and of a force.
    pub fn largest(&self) -> [f64; 2] {
        let larger = |most: f64, value: f64| {
            if value.abs() > most {
                value.abs()
            } else {
                most
            }
        };
        let nodes = self.slips.iter().zip(&self.forces);
        nodes.fold([0.0; 2], |most, (&slip, &force)| {
            [larger(most[0], slip), larger(most[1], force)]
        })
    }
}

fn add(ours: &mut [f64], factor: f64, theirs: &[f64]) {
    let theirs = &theirs[..ours.len()];
    for (node, value) in ours.iter_mut().enumerate() {
        *value += factor * theirs[node];
    }
}
