//! Seeded members as users bring them: a kind of member, and then each feature that suits it, by chance.

use std::f64::consts::PI;

use fastrand::Rng;

/// The kinds, which consecutive seeds take in turn.
pub const KINDS: [fn(&mut Draft); 10] = [
    ribbed_bar,
    grouted_bolt,
    fibre,
    pile,
    textile,
    strand,
    tie,
    plated_beam,
    prestressed_plate,
    composite_beam,
];

/// The case file of a seed, so that a fault can be run again with `shearlag run`.
pub fn case_text(seed: u64) -> String {
    let mut draft = Draft {
        dice: Rng::with_seed(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15)),
        text: String::new(),
    };
    KINDS[(seed % KINDS.len() as u64) as usize](&mut draft);
    draft.text
}

/// A case that is being written.
pub struct Draft {
    dice: Rng,
    text: String,
}

impl Draft {
    /// To three digits, as it would be typed.
    fn between(&mut self, low: f64, high: f64) -> f64 {
        let value = low + (high - low) * self.dice.f64();
        format!("{value:.2e}").parse().unwrap()
    }

    fn chance(&mut self, probability: f64) -> bool {
        self.dice.f64() < probability
    }

    /// Adds keys to a table; they are separated by semicolons.
    fn add(&mut self, table: &str, keys: impl AsRef<str>) {
        for key in keys.as_ref().split(';') {
            self.text += &format!("{table}.{}\n", key.trim());
        }
    }

    fn maybe(&mut self, probability: f64, table: &str, keys: impl AsRef<str>) {
        if self.chance(probability) {
            self.add(table, keys);
        }
    }

    /// Perfectly plastic, hardening, or hardening after a plateau.
    fn steel(&mut self, stress: f64) {
        let (strength, strain) = (stress * self.between(1.08, 1.4), stress / 2e5);
        let (plateau, last) = (self.between(0.008, 0.03), self.between(0.06, 0.15));
        let curve = match self.dice.u8(..4) {
            0 => format!("yield_stress = {stress}"),
            1 => format!(
                "stress_strain = [[{strain}, {stress}], [{plateau}, {stress}], [{last}, {strength}]]; strength = {strength}"
            ),
            _ => format!(
                "yield_stress = {stress}; hardening_modulus = {}; strength = {strength}",
                (strength - stress) / last
            ),
        };
        self.add("reinforcement", format!("modulus = 2e5; {curve}"));
    }

    fn table(&mut self, points: &[[f64; 2]]) {
        self.add("law", format!("type = 'table'; points = {points:?}"));
    }

    /// An unloading rule, and under one perhaps growing cycles that start at about this displacement.
    fn unloading(&mut self, first_cycle: Option<f64>) {
        if self.chance(0.45) {
            return;
        }
        let rule = ["damage", "friction"][self.dice.usize(..2)];
        self.add("law", format!("unloading = '{rule}'"));
        if let Some(size) = first_cycle.filter(|_| self.chance(0.35)) {
            let (size, back) = (
                size * self.between(0.4, 1.6),
                [-1.0, 0.0, 0.4][self.dice.usize(..3)],
            );
            let targets = [1.0, back, 1.8, 1.8 * back, 3.5].map(|share| share * size);
            self.add(
                "history",
                format!("control = 'displacement'; targets = {targets:?}"),
            );
        }
    }

    fn weak_zone(&mut self, length: f64) {
        let (from, factor) = (length * self.between(0.4, 0.7), self.between(0.0, 0.7));
        let to = from + 0.25 * length;
        self.text +=
            &format!("zone = [{{ from = {from}, to = {to}, stress_factor = {factor} }}]\n");
    }

    /// A bar in concrete, bonded over so many diameters. Gives its diameter.
    fn bar_in_concrete(&mut self, diameters: f64) -> f64 {
        let (diameter, stress) = (self.between(8.0, 32.0).round(), self.between(400.0, 600.0));
        self.add("joint", format!("length = {}", diameter * diameters));
        self.add("reinforcement", format!("diameter = {diameter}"));
        self.steel(stress);
        let (strength, spacing) = (self.between(25.0, 65.0), 5f64.max(0.65 * diameter));
        self.add("concrete", format!("compressive_strength = {strength}"));
        self.add(
            "law",
            format!("type = 'model-code-2010'; rib_spacing = {spacing}"),
        );
        let weakening = format!(
            "strain_factor = [[{}, 1], [0.02, 0.45], [0.1, 0.2]]",
            stress / 2e5
        );
        self.maybe(0.3, "law", weakening);
        diameter
    }

    /// A simply supported beam whose plate covers a share of the span.
    fn beam(&mut self, span: f64, share: f64) {
        let loading = match self.dice.u8(..3) {
            0 => "'three-point'".to_owned(),
            1 => "'uniform'".to_owned(),
            _ => format!(
                "'four-point'; shear_span = {}",
                (span * self.between(0.28, 0.44)).round()
            ),
        };
        let plate = (span * share).round();
        self.add(
            "beam",
            format!("span = {span}; plate_length = {plate}; loading = {loading}"),
        );
    }
}

fn ribbed_bar(draft: &mut Draft) {
    let diameters = draft.between(4.0, 45.0);
    let diameter = draft.bar_in_concrete(diameters);
    let head = diameter.powi(2) * draft.between(100.0, 400.0);
    draft.maybe(
        0.2,
        "joint",
        format!("anchor = [[0.4, {}], [3, {head}]]", 0.55 * head),
    );
    draft.maybe(0.4, "joint", format!("free_length = {}", 12.0 * diameter));
    draft.maybe(0.3, "substrate", "modulus = 33000; area = 60000");
    draft.maybe(0.2, "law", "stress_factor = '1 - 0.6*exp((x - L)/50)'");
    let pulls_out = draft.chance(0.25);
    draft.add("joint", format!("pull_out = {pulls_out}"));
    draft.unloading((!pulls_out).then_some(0.7));
}

fn grouted_bolt(draft: &mut Draft) {
    let (length, diameter) = (draft.between(800.0, 6000.0), draft.between(18.0, 32.0));
    draft.add("joint", format!("length = {length}"));
    draft.add("reinforcement", format!("diameter = {diameter}"));
    let stress = draft.between(400.0, 650.0);
    draft.steel(stress);
    let (bond, slip) = (draft.between(1.2, 8.0), draft.between(0.3, 3.0));
    let last = [
        slip * draft.between(2.0, 9.0),
        bond * draft.between(0.1, 0.75),
    ];
    draft.table(&[[slip, bond], last]);
    let plate = draft.between(6e4, 3e5);
    draft.maybe(
        0.4,
        "joint",
        format!("anchor = [[4, {plate}], [14, {plate}], [25, 0]]"),
    );
    draft.maybe(0.5, "joint", "free_length = 500");
    if draft.chance(0.25) {
        draft.weak_zone(length);
    }
    draft.unloading(Some(3.0));
}

fn fibre(draft: &mut Draft) {
    let (diameter, strength) = (draft.between(0.3, 1.0), draft.between(1100.0, 2400.0));
    let (length, bond) = (draft.between(8.0, 30.0), draft.between(1.0, 7.0));
    draft.add("joint", format!("length = {length}; pull_out = true"));
    let steel = format!("modulus = 2e5; diameter = {diameter}; strength = {strength}");
    draft.add("reinforcement", steel);
    let yielding = format!(
        "yield_stress = {}; hardening_modulus = 6000",
        0.8 * strength
    );
    draft.maybe(0.4, "reinforcement", yielding);
    let last = [
        0.008 * [1.0, 12.0][draft.dice.usize(..2)],
        bond * draft.between(0.3, 0.6),
    ];
    draft.table(&[[0.008, bond], last]);
    let hook = 0.25 * PI * diameter.powi(2) * strength * draft.between(0.25, 0.85);
    let straightened = format!("anchor = [[0.7, {hook}], [2.5, {}], [5, 0]]", 0.55 * hook);
    draft.maybe(0.8, "joint", straightened);
    draft.maybe(0.3, "joint", "free_length = 5");
    draft.unloading(None);
}

fn pile(draft: &mut Draft) {
    let (length, diameter) = (draft.between(8e3, 5e4), draft.between(450.0, 1500.0));
    draft.add("joint", format!("length = {length}"));
    draft.add(
        "reinforcement",
        format!("modulus = 32000; diameter = {diameter}"),
    );
    let (shaft, slip) = (draft.between(0.025, 0.14), 0.01 * diameter);
    let last = [2.0 * slip, shaft * draft.between(0.7, 1.0)];
    draft.table(&[[0.25 * slip, 0.45 * shaft], [slip, shaft], last]);
    let toe = 0.25 * PI * diameter.powi(2) * draft.between(0.5, 7.0);
    let curve = [[slip, 0.45 * toe], [10.0 * slip, toe]];
    draft.maybe(
        0.8,
        "joint",
        format!("anchor = {{ points = {curve:?}, one_way = true }}"),
    );
    draft.maybe(0.4, "law", "stress_factor = '1.5 - 1.4*x/L'");
    draft.maybe(0.3, "joint", "substrate_movement = '30*(x/L)^2'");
    if draft.chance(0.5) {
        draft.weak_zone(length);
    }
    draft.unloading(Some(slip));
}

fn textile(draft: &mut Draft) {
    let (length, modulus) = (draft.between(80.0, 500.0), draft.between(7e4, 2.4e5));
    draft.add("joint", format!("length = {length}"));
    let section = "width = 4; thickness = 0.12; bonded_faces = 2; count = 5";
    let strength = 0.013 * modulus;
    draft.add(
        "reinforcement",
        format!("modulus = {modulus}; strength = {strength}; {section}"),
    );
    let (bond, slip) = (draft.between(0.3, 2.2), draft.between(0.02, 0.3));
    let last = [
        slip + draft.between(0.3, 1.4),
        bond * draft.between(0.03, 0.3),
    ];
    draft.table(&[[slip, bond], last]);
    draft.maybe(0.3, "joint", "free_length = 250");
    let pulls_out = draft.chance(0.3);
    draft.add("joint", format!("pull_out = {pulls_out}"));
    draft.unloading((!pulls_out).then_some(0.4));
}

fn strand(draft: &mut Draft) {
    let (length, prestrain) = (draft.between(1200.0, 5000.0), draft.between(0.0055, 0.007));
    draft.add("joint", format!("length = {length}"));
    draft.maybe(0.5, "joint", "setup = 'pull-pull'");
    let steel = "modulus = 196000; area = 100; perimeter = 52; strength = 1860";
    draft.add(
        "reinforcement",
        format!("{steel}; mismatch_strain = -{prestrain}"),
    );
    let curve = "stress_strain = [[0.0075, 1470], [0.011, 1700], [0.04, 1860]]";
    draft.maybe(0.5, "reinforcement", curve);
    draft.add("substrate", "modulus = 32000; area = 16000");
    let (bond, slip) = (draft.between(3.0, 7.5), draft.between(0.04, 0.3));
    let last = [2.0, bond * draft.between(1.0, 1.4)];
    draft.table(&[[slip, bond], last]);
    draft.unloading(None);
}

fn tie(draft: &mut Draft) {
    let diameters = draft.between(3.0, 13.0);
    let area = 0.25 * PI * draft.bar_in_concrete(diameters).powi(2) / draft.between(0.007, 0.04);
    draft.add("joint", "setup = 'pull-pull'; anchor = 'fixed'");
    draft.add("substrate", format!("modulus = 30000; area = {area}"));
    draft.maybe(0.4, "reinforcement", "mismatch_strain = 3e-4");
    draft.unloading(None);
}

fn plated_beam(draft: &mut Draft) {
    let depth = draft.between(220.0, 650.0);
    let (span, share) = (depth * draft.between(7.0, 15.0), draft.between(0.55, 0.95));
    draft.beam(span.round(), share);
    let section = format!("width = {}; thickness = {depth}", 0.5 * depth);
    draft.add("substrate", format!("modulus = 25000; {section}"));
    let thickness = draft.between(1.5, 6.0);
    draft.add(
        "reinforcement",
        format!("width = {}; thickness = {thickness}", 0.35 * depth),
    );
    let stress = draft.between(230.0, 360.0);
    draft.steel(stress);
    let points = [
        [0.04, draft.between(2.5, 8.0)],
        [draft.between(0.12, 0.5), 0.0],
    ];
    draft.table(&points);
    let bolts = draft.between(2e4, 1.3e5);
    draft.maybe(
        0.25,
        "beam",
        format!("anchor = [[0.8, {bolts}], [4, {bolts}], [7, 0]]"),
    );
    draft.unloading(None);
}

fn prestressed_plate(draft: &mut Draft) {
    let (span, share) = (draft.between(3500.0, 7000.0), draft.between(0.65, 0.93));
    draft.beam(span, share);
    let girder =
        "modulus = 210000; area = 7270; inertia = 1.627e8; centroid = 180; thickness = 360";
    draft.add("substrate", girder);
    let plate = "modulus = 170000; width = 100; thickness = 1.4; strength = 2600";
    let prestrain = draft.between(0.001, 0.004);
    draft.add(
        "reinforcement",
        format!("{plate}; mismatch_strain = -{prestrain}"),
    );
    let (bond, plateau) = (draft.between(12.0, 26.0), draft.between(0.06, 0.6));
    draft.table(&[[0.05, bond], [plateau, bond], [plateau + 0.4, 0.0]]);
    let anchor = ["'fixed'", "3e5", "[[0.5, 2e5], [2, 2e5], [5, 0]]"][draft.dice.usize(..3)];
    draft.maybe(0.6, "beam", format!("anchor = {anchor}"));
    draft.unloading(None);
}

fn composite_beam(draft: &mut Draft) {
    let depth = draft.between(180.0, 400.0);
    draft.beam(19.0 * depth, 1.0);
    let slab = draft.between(60.0, 110.0);
    draft.add(
        "substrate",
        format!("modulus = 30000; width = 650; thickness = {slab}"),
    );
    draft.add(
        "reinforcement",
        format!("modulus = 12000; width = 140; thickness = {depth}"),
    );
    let (bond, slip) = (draft.between(0.3, 2.0), draft.between(0.3, 1.3));
    let points = [[1.0, 0.65], [4.0, 1.0], [9.0, 1.0], [15.0, 0.35]];
    let count = [2, 4][draft.dice.usize(..2)];
    draft.table(&points.map(|point| [point[0] * slip, point[1] * bond])[..count]);
    draft.unloading(Some(0.1 * depth));
}
