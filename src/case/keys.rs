//! Every key of a case file. The parser, the schema, suggestions and warnings all read these tables.

use super::build::law::TYPE_NAMES;
use super::data::keys::{COLUMN, DATA, FILE, SCALE, TRANSPOSE};
pub(super) use super::data::keys::{DECIMAL, ROWS, SHEET};
use super::kind::Key;
use super::kind::Kind::{self, *};
use super::sweep_keys::{FIND, SCATTER, SPECIMENS, SWEEP};
use super::units::Dimension;

const RATIO: Kind = Quantity(Dimension::Ratio);
const LENGTH: Kind = Quantity(Dimension::Length);
const AREA: Kind = Quantity(Dimension::Area);
const INERTIA: Kind = Quantity(Dimension::Inertia);
const FORCE: Kind = Quantity(Dimension::Force);
const PER_LENGTH: Kind = Quantity(Dimension::PerLength);
const FORCE_PER_LENGTH: Kind = Quantity(Dimension::ForcePerLength);
const NUMBER_OR_FORMULA: Kind = Either(&[Text, RATIO], "a number, or a formula in quotes");
const STRESS: Kind = Quantity(Dimension::Stress);

const PROFILE: &str = "a number, [[x, value], ...], or a formula of x and L in quotes";
#[rustfmt::skip]
const RATIO_PROFILE: Kind = Either(&[Either(&[List(&Pair(&[LENGTH, RATIO], "[x, value]")), Text], PROFILE), RATIO], PROFILE);
#[rustfmt::skip]
const LENGTH_PROFILE: Kind = Either(&[Either(&[List(&Pair(&[LENGTH, LENGTH], "[x, value]")), Text], PROFILE), LENGTH], PROFILE);

const SLIP_FORCE: Kind = List(&Pair(&[LENGTH, FORCE], "[slip, force]"));
const STRAIN_STRESS: Kind = List(&Pair(&[RATIO, STRESS], "[strain, stress]"));
#[rustfmt::skip]
const ANCHOR: Kind = Either(
    &[Either(&[Word(&["fixed"]), Either(&[SLIP_FORCE, Table(ANCHOR_CURVE)], "a curve")], "\"fixed\" or a curve"), FORCE_PER_LENGTH],
    "\"fixed\", or a stiffness such as 50000 or \"50 kN/mm\", or { points = [[slip, force], ...] }",
);
#[rustfmt::skip]
const STRESS_STRAIN: Kind = Either(
    &[STRAIN_STRESS, Either(&[Text, Table(STRESS_STRAIN_CURVE)], "a file")],
    "[[strain, stress], ...], a file's name, or a table such as { file = \"steel.csv\" }",
);

#[rustfmt::skip]
pub(crate) static CASE: &[Key] = &[
    Key::new("title", Text, "A title for the summary and the report"),
    Key::new("joint", Table(JOINT), "A shear joint; a case has this, a beam or a tie"),
    Key::new("beam", Table(BEAM), "A simply supported beam with a plate on its soffit"),
    Key::new("tie", Table(TIE), "A bar or textile in a matrix that cracks again and again"),
    Key::new("reinforcement", Table(REINFORCEMENT), "The strip, bar or bundle that is bonded").required(),
    Key::new("substrate", Table(SUBSTRATE), "What it is bonded to; a joint without it has a rigid substrate"),
    Key::new("law", Table(LAW), "The bond-slip law").required(),
    Key::new("zone", List(&Table(ZONE)), "Stretches with another bond"),
    Key::new("history", Table(HISTORY), "A programme of loading and unloading"),
    Key::new("concrete", Table(CONCRETE), "Concrete properties, for presets and design formulas"),
    Key::new("adhesive", Table(ADHESIVE), "Adhesive properties, for presets and design formulas"),
    Key::new("calibration", Table(CALIBRATION), "What is known of the measured law, for the other laws of `shearlag formulas`"),
    Key::new("solver", Table(SOLVER), "Accuracy and limits"),
    Key::new("reference", List(&Table(REFERENCE)), "Solutions of your own, to compare with the computed one"),
    Key::new("sweep", Open(SWEEP), "Keys to vary, for `shearlag sweep`"),
    Key::new("specimens", Table(SPECIMENS), "A table of tests, for `shearlag sweep`"),
    Key::new("fit", Table(super::fit::FIT), "Test data and parameters, for `shearlag fit`"),
    Key::new("scatter", Table(SCATTER), "Distributions of keys, for `shearlag sweep` and `shearlag find`"),
    Key::new("find", Table(FIND), "A key and its target, for `shearlag find`"),
];

#[rustfmt::skip]
static JOINT: &[Key] = &[
    Key::new("length", LENGTH, "Bonded length").required().plausible(1e-3, 1e6),
    Key::new("setup", Word(&["pull-push", "pull-pull"]), "Whether the substrate is held at the loaded end (the default) or the far end"),
    Key::new("free_length", LENGTH, "Bare reinforcement between the bond and the grip"),
    Key::new("far_load_ratio", RATIO, "Between two cracks: the far-end force over the loaded-end force"),
    Key::new("anchor", ANCHOR, "An anchor at the far end: fixed, a stiffness, or its force against the slip"),
    Key::new("substrate_movement", LENGTH_PROFILE, "The substrate's own displacement along the load, as of settling ground; it acts before the load"),
    Key::new("pull_out", Flag, "Whether reinforcement that has passed the loaded face loses its bond"),
];

#[rustfmt::skip]
const ANCHOR_CURVE: &[Key] = &[
    Key::new("points", SLIP_FORCE, "The anchor's force against the slip; the last force holds for ever"),
    Key::new("one_way", Flag, "Whether it resists only a positive slip, as a pile's toe or a bolt's plate does"),
    FILE,
    DATA,
    Key::new("columns", Pair(&[COLUMN, COLUMN], "[slip, force]"), "The file's slip and force columns"),
    Key::new("units", Pair(&[Unit(Dimension::Length), Unit(Dimension::Force)], "two units, such as [\"mm\", \"kN\"]"), "The units of the slips and forces"),
    SCALE,
    TRANSPOSE,
    SHEET,
    ROWS,
    DECIMAL,
    Key::new("clean", Flag, "Drop points whose slip runs backwards, raise negative forces to zero, and report it"),
];

#[rustfmt::skip]
static BEAM: &[Key] = &[
    Key::new("span", LENGTH, "Distance between the supports").required().plausible(1.0, 5e5),
    Key::new("plate_length", LENGTH, "Length of a centred plate"),
    Key::new("plate", Pair(&[LENGTH, LENGTH], "[from, to]"), "Where the plate starts and ends, from the left support"),
    Key::new("loading", Word(&["three-point", "four-point", "uniform", "points"]), "How the total load is spread; three-point by default"),
    Key::new("shear_span", LENGTH, "In four-point loading, the distance from each support to the nearer force"),
    Key::new("loads", List(&Pair(&[LENGTH, RATIO], "[x, share]")), "Point loads; the shares are scaled to add up to one"),
    Key::new("theory", Word(&["two-layer", "thin-plate"]), "Whether the plate has thickness and bending stiffness (the default) or not"),
    Key::new("symmetric", Flag, "Make both ends of a symmetric beam debond together, as papers assume; a real beam may carry less"),
    Key::new("anchor", ANCHOR, "An anchor at each end of the plate: fixed, a stiffness, or its force against the slip"),
];

#[rustfmt::skip]
static TIE: &[Key] = &[
    Key::new("length", LENGTH, "Its whole length, tabs included").required().plausible(5.0, 1e6),
    Key::new("grip", Word(&["clamped", "clevis", "protruding"]), "Whether the load enters by both layers, by the matrix, or by the reinforcement").required(),
    Key::new("tab_length", LENGTH, "With a clevis: the length at each end that cannot crack").plausible(1.0, 1e6),
    Key::new("weibull_modulus", RATIO, "The higher it is, the less the matrix's strength scatters; 10 by default"),
    Key::new("reference_length", LENGTH, "The length that first cracks at substrate.strength on average; the tie's by default"),
    Key::new("seed", RATIO, "A whole number that picks the flaws; 1 by default"),
    Key::new("flaws", List(&Pair(&[LENGTH, STRESS], "[x, strength]")), "In place of drawn flaws: the only places that can crack"),
];

#[rustfmt::skip]
static REINFORCEMENT: &[Key] = &[
    Key::new("modulus", STRESS, "Young's modulus").required().plausible(1e3, 1.5e6),
    Key::new("width", LENGTH, "Width of a strip").plausible(0.5, 2e4),
    Key::new("thickness", LENGTH, "Thickness of a strip").plausible(1e-3, 2e3),
    Key::new("diameter", LENGTH, "Diameter of a bar or fibre").plausible(1e-4, 3e3),
    Key::new("wall", LENGTH, "With `diameter`: the wall thickness of a tube that is bonded on its outside"),
    Key::new("area", AREA, "Area of any other section"),
    Key::new("perimeter", LENGTH, "Bonded perimeter of that section"),
    Key::new("count", Count, "Number of equal strips, bars or bundles"),
    Key::new("bonded_faces", Count, "Bonded faces of a strip: 1, or 2 if it is embedded"),
    Key::new("strength", STRESS, "Axial stress at rupture, which ends the path").plausible(8.0, 1.5e5),
    Key::new("yield_stress", STRESS, "Axial stress at which it yields; without it or `stress_strain` it stays elastic").plausible(5.0, 1e4),
    Key::new("hardening_modulus", STRESS, "Slope of the stress against the strain beyond the yield stress; 0 by default"),
    Key::new("stress_strain", STRESS_STRAIN, "Its stress-strain curve beyond the elastic line, as points or a data file; the last slope goes on"),
    Key::new("mismatch_strain", RATIO_PROFILE, "Free strain minus the substrate's, applied before the load; it may vary with x").plausible(0.0, 0.03),
    Key::new("inertia", INERTIA, "In a beam: second moment of area about the section's own centroid"),
    Key::new("centroid", LENGTH, "In a beam: distance from the bond to the centroid"),
    Key::new("depth", LENGTH, "In a beam: depth of a section given by its area"),
];

#[rustfmt::skip]
const STRESS_STRAIN_CURVE: &[Key] = &[
    Key::new("points", STRAIN_STRESS, "The stress against the total strain"),
    FILE,
    DATA,
    Key::new("columns", Pair(&[COLUMN, COLUMN], "[strain, stress]"), "The file's strain and stress columns"),
    Key::new("units", Pair(&[Unit(Dimension::Ratio), Unit(Dimension::Stress)], "two units, such as [\"%\", \"MPa\"]"), "The units of the strains and stresses"),
    SCALE,
    TRANSPOSE,
    SHEET,
    ROWS,
    DECIMAL,
    Key::new("clean", Flag, "Even out the noise of a tensile test, find its elastic line, end it at its highest stress, and report it"),
];

#[rustfmt::skip]
static SUBSTRATE: &[Key] = &[
    Key::new("modulus", STRESS, "Young's modulus").required().plausible(250.0, 1.5e6),
    Key::new("width", LENGTH, "Width of a rectangular section"),
    Key::new("thickness", LENGTH, "Thickness, or a beam's height"),
    Key::new("area", AREA, "Area of any other section"),
    Key::new("strength", STRESS, "Tensile strength, to report where it is passed; concrete.tensile_strength by default").plausible(0.1, 1.5e5),
    Key::new("inertia", INERTIA, "In a beam: second moment of area about the section's own centroid"),
    Key::new("centroid", LENGTH, "In a beam: distance from the bond to the centroid"),
];

#[rustfmt::skip]
pub(super) static LAW: &[Key] = &[
    Key::new("type", Word(&TYPE_NAMES), "The law's shape or preset").required(),
    Key::new("unloading", Word(&["reversible", "damage", "friction"]), "What the bond does where its slip falls; reversible by default"),
    Key::new("strain_factor", List(&Pair(&[RATIO, RATIO], "[strain, factor]")), "Multiplies the bond stress, by the reinforcement's largest strain so far; level beyond its ends"),
    Key::new("stress_factor", RATIO_PROFILE, "Multiplies every stress of the law; in [law], those of the zones too, and it may vary with x"),
    Key::new("slip_factor", RATIO, "Multiplies every slip of the law; in [law], those of the zones too"),
    Key::new("stiffness", Quantity(Dimension::StressPerLength), "Slope of the linear law; by default the adhesive's shear modulus over its thickness"),
    Key::new("peak_stress", STRESS, "Highest bond stress"),
    Key::new("peak_slip", LENGTH, "Slip at which the peak stress is reached"),
    Key::new("final_slip", LENGTH, "Slip from which the stress stays constant; in a table, from which its tail counts as flat"),
    Key::new("residual_stress", STRESS, "Friction beyond the final slip"),
    Key::new("fracture_energy", FORCE_PER_LENGTH, "All the area under the law up to the final slip"),
    Key::new("net_fracture_energy", FORCE_PER_LENGTH, "The area above the residual stress"),
    Key::new("ductility", PER_LENGTH, "B of the exponential law"),
    Key::new("exponent", RATIO, "The exponent of a Popovics or power-plateau law"),
    Key::new("plateau_end", LENGTH, "Slip at which softening starts"),
    Key::new("shape", Word(&["bilinear", "simplified"]), "The form of the lu-2005 law; bilinear by default"),
    Key::new("rib_spacing", LENGTH, "For model-code-2010: the clear distance between the bar's ribs"),
    Key::new("bond_condition", Word(&["good", "other"]), "For model-code-2010; good by default"),
    Key::new("cover", LENGTH, "For model-code-2010: c_min, the least cover or half the clear bar spacing; without it the concrete does not split").plausible(1.0, 1e4),
    Key::new("largest_cover", LENGTH, "With `cover`: c_max, the larger of the side cover and half the clear bar spacing; `cover` by default"),
    Key::new("confinement", RATIO, "With `cover`: k_m K_tr of the stirrups; 0 by default"),
    Key::new("stress", Text, "A formula for the stress in MPa of the slip s in mm"),
    Key::new("constants", Named(&AnyQuantity), "The formula's constants"),
    Key::new("gauges", Table(GAUGES), "For strain-gauges: the strains along the bond at one load"),
    Key::new("strain_offset", RATIO, "For strain-gauges: ε_0 of D'Antino's eq. 1; by default zero, unless the gauges clearly show one"),
    Key::new("points", List(&Pair(&[LENGTH, STRESS], "[slip, stress]")), "The points of a table"),
    FILE,
    DATA,
    Key::new("columns", Pair(&[COLUMN, COLUMN], "[slip, stress]"), "The file's slip and stress columns"),
    Key::new("units", Pair(&[Unit(Dimension::Length), Unit(Dimension::Stress)], "two units, such as [\"mm\", \"MPa\"]"), "The units of the table's slips and stresses"),
    SCALE,
    TRANSPOSE,
    SHEET,
    ROWS,
    DECIMAL,
    Key::new("clean", Flag, "Drop points whose slip runs backwards, raise negative stresses to zero, and report it"),
];

#[rustfmt::skip]
static GAUGES: &[Key] = &[
    FILE,
    DATA,
    Key::new("origin", Word(&["far-end", "loaded-end"]), "The end that positions are measured from; the far end by default"),
    Key::new("columns", Pair(&[COLUMN, COLUMN], "[position, strain]"), "The file's two columns"),
    Key::new("units", Pair(&[Unit(Dimension::Length), Unit(Dimension::Ratio)], "two units, such as [\"mm\", \"microstrain\"]"), "The units of those columns"),
    SCALE,
    TRANSPOSE,
    SHEET,
    ROWS,
    DECIMAL,
];

#[rustfmt::skip]
static CALIBRATION: &[Key] = &[
    Key::new("rising_slope", RATIO, "k_1, as a plain number in N/mm³"),
    Key::new("peak_stress", STRESS, "The highest bond stress"),
    Key::new("peak_slip", LENGTH, "The slip at that stress"),
    Key::new("final_slip", LENGTH, "The slip from which only friction is left"),
    Key::new("residual_stress", STRESS, "That friction"),
    Key::new("fracture_energy", FORCE_PER_LENGTH, "All the area up to the final slip"),
    Key::new("effective_length", LENGTH, "The effective bond length that CML 1L to 4L keep"),
    Key::new("load_share", RATIO, "The α that defines that length; 0.999 by default"),
    Key::new("beta", RATIO, "Mirzaei's β, which defines the elastic-brittle effective length; 0.8 by default"),
    Key::new("normal_stress", STRESS, "Compression across the bond, for the peak stress of Oller's eq. 3.108"),
];

#[rustfmt::skip]
static ZONE: &[Key] = &[
    Key::new("from", LENGTH, "Its start, from a joint's far end or a beam's left support").required(),
    Key::new("to", LENGTH, "Its end").required(),
    Key::new("stress_factor", RATIO, "Multiplies the bond stress; 0 is a void"),
    Key::new("law", Table(LAW), "The zone's own law"),
];

const LENGTH_OR_FORMULA: Kind = Either(&[Text, LENGTH], "a length, or a formula in quotes");
const FORCE_OR_FORMULA: Kind = Either(&[Text, FORCE], "a load, or a formula in quotes");
#[rustfmt::skip]
const EVENT: Kind = Word(&["elastic limit", "yield", "peak", "debonding onset", "snap-back", "end", "elastic_limit", "debonding_onset", "snap_back", "elastic-limit", "debonding-onset"]);
const AT: Kind = Either(
    &[EVENT, Table(STATE)],
    "\"elastic limit\", \"yield\", \"peak\", \"debonding onset\", \"snap-back\", \"end\", or a table such as { slip = 0.5 }",
);

#[rustfmt::skip]
static STATE: &[Key] = &[
    Key::new("load", FORCE_OR_FORMULA, "The first state with this load"),
    Key::new("displacement", LENGTH_OR_FORMULA, "The first state with this displacement"),
    Key::new("slip", LENGTH_OR_FORMULA, "The first state with this slip at the loaded end, or at the plate end that debonds"),
    Key::new("debonded_length", LENGTH_OR_FORMULA, "The first state with this debonded length; for a beam, of both ends together"),
    Key::new("after", EVENT, "The event after which that state is looked for"),
];

#[rustfmt::skip]
static REFERENCE: &[Key] = &[
    Key::new("name", Text, "Its name in the checks and plots"),
    Key::new("quantity", Word(&super::reference::Quantity::NAMES), "What it gives").required(),
    Key::new("value", NUMBER_OR_FORMULA, "Its value, or a formula of the case's keys, the constants and, for a field or a curve, x"),
    Key::new("load", FORCE_OR_FORMULA, "For a field: the load at which it holds, on the way up"),
    Key::new("at", AT, "For a field, in place of `load`: the state in which it holds"),
    Key::new("from", LENGTH_OR_FORMULA, "The least x, or displacement, for which it claims to hold"),
    Key::new("to", LENGTH_OR_FORMULA, "The greatest"),
    Key::new("origin", Word(&["far-end", "loaded-end", "support", "plate-end", "mid-span"]), "Where a field's x is zero; a joint's far end or a beam's left support by default"),
    Key::new("parameter", Pair(&[NUMBER_OR_FORMULA, NUMBER_OR_FORMULA], "[from, to]"), "For a curve whose displacement and value are formulas of t: the range of t"),
    Key::new("displacement", NUMBER_OR_FORMULA, "That curve's displacement, as a formula of t"),
    Key::new("constants", Named(&NUMBER_OR_FORMULA), "Names for the formulas, each worked out in turn"),
    Key::new("tolerance", RATIO, "The largest relative gap that passes"),
    FILE,
    DATA,
    Key::new("columns", Pair(&[COLUMN, COLUMN], "[x, value] or [displacement, load]"), "The file's two columns"),
    Key::new("units", Pair(&[Unit(Dimension::Length), Text], "two units, such as [\"mm\", \"kN\"]"), "The units of those columns"),
    SCALE,
    TRANSPOSE,
    SHEET,
    ROWS,
    DECIMAL,
];

#[rustfmt::skip]
static HISTORY: &[Key] = &[
    Key::new("control", Word(&["load", "displacement"]), "What the targets prescribe").required(),
    Key::new("targets", List(&AnyQuantity), "The loads or displacements to reach, in turn").required(),
];

#[rustfmt::skip]
static CONCRETE: &[Key] = &[
    Key::new("compressive_strength", STRESS, "Mean cylinder strength f_cm").plausible(1.0, 400.0),
    Key::new("characteristic_strength", STRESS, "Characteristic cylinder strength f_ck").plausible(1.0, 400.0),
    Key::new("tensile_strength", STRESS, "Mean tensile strength f_ctm").plausible(0.1, 25.0),
    Key::new("modulus", STRESS, "Young's modulus; the substrate's by default").plausible(1e3, 1.5e5),
    Key::new("poisson_ratio", RATIO, "Poisson's ratio; 0.2 by default"),
    Key::new("surface_factor", RATIO, "Brosens' k_c, from 0.65 for a bad surface to 1, the default"),
    Key::new("reference_depth", LENGTH, "Depth t_ref of the concrete that the bond deforms; 40 mm by default").plausible(1.0, 500.0),
    Key::new("width_constant", RATIO, "Brosens' k_e; 1.47 by default"),
    Key::new("energy_constant", LENGTH, "Brosens' C_F; 0.40 mm by default"),
    Key::new("holzenkaempfer_constant", LENGTH, "Holzenkämpfer's c_F; 0.092 mm by default"),
];

#[rustfmt::skip]
static ADHESIVE: &[Key] = &[
    Key::new("modulus", STRESS, "Young's modulus").plausible(30.0, 1e5),
    Key::new("thickness", LENGTH, "Thickness of the layer").plausible(5e-3, 50.0),
    Key::new("shear_modulus", STRESS, "Shear modulus, in place of the one from Young's modulus").plausible(10.0, 1e5),
    Key::new("poisson_ratio", RATIO, "Poisson's ratio; 0.3 by default"),
    Key::new("resin_thickness", LENGTH, "Thickness of all the resin between the plies of a wet lay-up"),
    Key::new("resin_shear_modulus", STRESS, "Shear modulus of that resin; the adhesive's by default").plausible(10.0, 1e5),
];

#[rustfmt::skip]
static SOLVER: &[Key] = &[
    Key::new("tolerance", RATIO, "Relative error of the peak load, 1e-4 by default; the mesh follows from it"),
    Key::new("cells", Count, "A fixed uniform mesh of this many cells instead"),
    Key::new("method", Word(&["finite-difference", "exact"]), "The solver (the default), or the exact solution where it applies"),
    Key::new("max_load", FORCE, "End the path at this load"),
    Key::new("max_slip", LENGTH, "End the path at this slip"),
    Key::new("profiles_at", List(&AT), "States whose fields are written and plotted"),
];

/// Ways of saying one thing within a table. Setting a key of one way removes those of the others.
#[rustfmt::skip]
pub(super) const ALTERNATIVES: &[(&[&str], &[&[&str]])] = &[
    (&["beam"], &[&["plate_length"], &["plate"]]),
    (&["tie"], &[&["flaws"], &["weibull_modulus", "reference_length", "seed"]]),
    (&["reinforcement"], &[&["width", "thickness", "bonded_faces"], &["diameter", "wall"], &["area", "perimeter", "depth"]]),
    (&["find"], &[&["capacity"], &["reach"]]),
    (&["law"], &[&["final_slip"], &["fracture_energy"], &["net_fracture_energy"]]),
    (&["law", "anchor", "stress_strain"], &[&["points"], &["file", "data", "columns", "scale", "transpose", "sheet", "rows", "decimal"]]),
];

/// Whether a text at this dotted key is the name of a data file.
pub(super) fn names_file(key: &str) -> bool {
    matches!(key.rsplit('.').next(), Some("file" | "stress_strain"))
}

/// Keys, and the symbols or other words that people try for them, in lower case.
pub(super) const SYNONYMS: &[(&str, &[&str])] = &[
    ("modulus", &["e", "young", "youngs", "stiffness"]),
    ("length", &["l", "lb"]),
    ("span", &["l", "length"]),
    ("width", &["b", "w"]),
    ("thickness", &["t", "h", "height", "depth"]),
    ("diameter", &["d", "phi"]),
    ("wall", &["wall_thickness"]),
    ("stiffness", &["k", "slope"]),
    ("cover", &["c", "c_min", "cmin"]),
    ("largest_cover", &["c_max", "cmax"]),
    ("inertia", &["i"]),
    ("yield_stress", &["fy", "f_y", "yield", "yield_strength"]),
    (
        "hardening_modulus",
        &["eh", "e_h", "esh", "e_sh", "hardening"],
    ),
    ("strength", &["fu", "f_u", "ultimate_strength"]),
    ("count", &["n", "number"]),
    ("type", &["kind", "model", "name"]),
    (
        "peak_stress",
        &["tau", "tau_max", "tau_m", "tau_c", "strength", "max_stress"],
    ),
    ("peak_slip", &["s0", "s_0", "s1", "s_1"]),
    (
        "final_slip",
        &["sf", "s_f", "su", "s_u", "ultimate_slip", "max_slip"],
    ),
    ("residual_stress", &["tau_r", "tau_f", "friction"]),
    ("fracture_energy", &["g", "gf", "g_f"]),
    ("stress", &["formula", "expression"]),
    ("file", &["path", "csv"]),
    ("from", &["start"]),
    ("to", &["end"]),
    ("compressive_strength", &["fc", "f_c", "fcm", "f_cm"]),
    ("characteristic_strength", &["fck", "f_ck"]),
    ("tensile_strength", &["ft", "f_t", "fctm", "f_ctm"]),
    (
        "reinforcement",
        &["plate", "frp", "bar", "strip", "fibre", "fiber"],
    ),
    ("law", &["bond", "interface"]),
];
