//! Every set-up against the plain joint, and against itself when longer or more exact.

use shearlag::case::Case;
use shearlag::model::Response;
use shearlag::solver::solve;

use super::compare;

/// Martinelli's law, and a rigid one of the same strength and energy.
const LAWS: [(&str, &str); 2] = [
    ("bilinear", "[[0.05, 6.93], [0.33, 0]]"),
    ("Dugdale", "[[0, 6.93], [0.165, 6.93], [0.165, 0]]"),
];

/// About four transfer lengths of his sheet.
const LENGTH: f64 = 190.0;

/// The plain joint, then the other set-ups without memory, then those with it.
fn members(length: f64) -> [(&'static str, String); 12] {
    let joint = |rest: &str| format!("joint.length = {length}\n{rest}");
    let beam = |loading: &str| {
        format!(
            "beam = {{ span = {}, plate_length = {length}, loading = '{loading}' }}
            substrate = {{ modulus = 3e4, width = 100, thickness = {} }}",
            1.25 * length,
            0.1 * length
        )
    };
    let void = format!(
        "zone = [{{ from = {}, to = {}, stress_factor = 0 }}]",
        0.4 * length,
        0.5 * length
    );
    [
        ("plain", joint("")),
        (
            "pull-pull",
            joint("joint.setup = 'pull-pull'\nsubstrate = { modulus = 2e5, area = 30 }"),
        ),
        (
            "far load ratio 1e-12",
            joint("joint.far_load_ratio = 1e-12"),
        ),
        ("between cracks", joint("joint.far_load_ratio = 0.5")),
        ("fixed anchor", joint("joint.anchor = 'fixed'")),
        ("mismatch", joint("reinforcement.mismatch_strain = 4e-4")),
        ("void", joint(&void)),
        ("three-point beam", beam("three-point")),
        ("uniform beam", beam("uniform")),
        ("damage", joint("law.unloading = 'damage'")),
        ("friction", joint("law.unloading = 'friction'")),
        (
            "between cracks, damage",
            joint("joint.far_load_ratio = 0.5\nlaw.unloading = 'damage'"),
        ),
    ]
}

fn path_of(text: &str) -> impl Fn() -> Response + use<> {
    let mut case = Case::from_toml(text, ".").expect("the case is valid");
    case.settings.profiles = false;
    move || {
        let response = solve(&case.problem, &case.settings).expect("the case is valid");
        assert!(response.is_complete());
        response
    }
}

pub fn compare_all() {
    for (law, points) in LAWS {
        let path = |member: &str, tolerance: f64| {
            path_of(&format!(
                "reinforcement.modulus = 240000\nreinforcement.width = 50\nreinforcement.thickness = 0.167
                law.type = 'table'\nlaw.points = {points}\nsolver.tolerance = {tolerance:e}\n{member}"
            ))
        };
        let (short, long) = (members(LENGTH), members(10.0 * LENGTH));
        for (size, members) in [("", &short), ("long ", &long)] {
            for (name, member) in &members[1..] {
                let what = format!("{law}, {size}{name}: against plain");
                compare(&what, path(member, 1e-4), path(&members[0].1, 1e-4));
            }
        }
        for ((name, short), (_, long)) in short.iter().zip(&long) {
            let what = format!("{law}, {name}: ten times the length");
            compare(&what, path(long, 1e-4), path(short, 1e-4));
        }
        for (name, member) in &short {
            let what = format!("{law}, {name}: tolerance 1e-6");
            compare(&what, path(member, 1e-6), path(member, 1e-4));
        }
    }
    let bar = |length: f64, rest: &str| {
        path_of(&format!(
            "joint.length = {length}\nreinforcement.modulus = 2e5\nreinforcement.diameter = 20
            law.type = 'table'\nlaw.points = [[0.5, 9], [1.5, 10], [8, 3]]\n{rest}"
        ))
    };
    let steel = "reinforcement.yield_stress = 500\nreinforcement.hardening_modulus = 2000";
    for (name, rest) in [
        ("hardening", steel),
        (
            "yield plateau",
            "reinforcement.stress_strain = [[0.0025, 500], [0.02, 500], [0.08, 650]]",
        ),
        (
            "strain factor",
            &format!("{steel}\nlaw.strain_factor = [[0.0025, 1], [0.02, 0.3]]"),
        ),
        ("pull-out", "joint.pull_out = true"),
    ] {
        for length in [400.0, 800.0] {
            let what = format!("rebar of {length} mm, {name}: against elastic");
            compare(&what, bar(length, rest), bar(length, ""));
        }
    }
}
