//! The commented cases that are built into the program.

/// A commented case that runs as it is, from any folder.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// The name that `shearlag new` takes.
    pub name: &'static str,
    /// What it shows, in one line.
    pub description: &'static str,
    /// The case file.
    pub text: &'static str,
}

macro_rules! from_cases {
    ($($name:literal: $description:literal,)*) => {
        &[$(Example {
            name: $name,
            description: $description,
            text: include_str!(concat!("../../cases/", $name, ".toml")),
        },)*]
    };
}

/// The built-in examples. The first is the default.
pub fn examples() -> &'static [Example] {
    from_cases! {
        "cfrp-sheet": "CFRP sheet on concrete, with a bilinear law",
        "cfrp-plate": "Stiff CFRP plate on a long bond",
        "pbo-bundle": "Fibre bundle in mortar, with friction",
        "pbo-calibration": "Eight trilinear laws from a measured one, for `shearlag formulas`",
        "two-peak-law": "Law of any shape, given as points",
        "exponential": "Exponential law",
        "formula": "Law written as a formula",
        "lu-2005": "Law derived from the concrete's strength",
        "us-units": "Joint in inches, psi and pounds",
        "plated-beam": "Plated beam in three-point bending",
        "four-point-beam": "Plated beam in four-point bending",
        "uniform-load": "Plated beam under a uniform load",
        "off-centre-plate": "Off-centre plate under point loads",
        "steel-beam": "Beam of any section, by area, inertia and centroid",
        "timber-concrete-beam": "Composite beam of two thick layers",
        "pull-pull": "Joint with both layers in tension",
        "double-lap": "Adhesive double-lap joint, with Hart-Smith's law",
        "between-cracks": "Strip pulled at both ends",
        "anchored": "Strip with an anchor at its far end",
        "rupture": "Textile with a free length, pulled until it breaks",
        "zones": "Joint with a void and weak stretches",
        "thermal-mismatch": "Joint strained by temperature before the load",
        "damage-cycles": "Load cycles with secant unloading",
        "friction-unloading": "Slip that remains after unloading with friction",
        "rock-bolt": "Fully grouted rock bolt",
        "ribbed-bar": "Ribbed bar with the Model Code 2010 law",
        "splitting": "Ribbed bar that splits its cover",
        "rebar-anchorage": "Long anchorage of a bar that yields, and then grips less",
        "yielding-bolt": "Rock bolt with a yield plateau, pulled until it breaks",
        "steel-fibre": "Hooked fibre, pulled right out",
        "pile": "Pile with shaft friction and a toe",
        "pile-downdrag": "Pile in sand that settles, with a one-way toe",
        "heated-bond": "Bond that weakens with temperature along its length",
        "tie": "Tie between two cracks, with its crack width",
        "concrete-tie": "Concrete tie that cracks again and again",
        "coupon-clamped": "Tensile coupon of textile in mortar, clamped",
        "coupon-clevis": "The same coupon, pulled by tabs on its mortar",
        "coupon-protruding": "The same coupon, pulled by its textile",
        "prestressed-plate": "Prestressed plate, held by anchors at its ends",
        "verify-textbook": "Solutions of your own, compared with the computed one",
        "verify-approximation": "Where an approximation holds, for `shearlag sweep`",
        "sweep": "Peak load against bonded length, for `shearlag sweep`",
        "scatter": "Scatter of the inputs and a characteristic capacity, for `shearlag sweep`",
        "development-length": "Length at which a bar yields, for `shearlag find`",
    }
}
