//! The joints that are timed.

use shearlag::law::Law;
use shearlag::model::{Joint, Problem, Reinforcement, Response};
use shearlag::solver::{Settings, solve};

/// The joints that the peer solves too.
pub const NAMES: [&str; 5] = [
    "CFRP sheet",
    "CFRP plate",
    "PBO bundle",
    "elastic-brittle",
    "Dugdale",
];

fn joint(
    law: Result<Law, shearlag::Invalid>,
    axial_stiffness: f64,
    perimeter: f64,
    length: f64,
) -> Problem {
    let strip = Reinforcement::strip(axial_stiffness / perimeter, perimeter, 1.0);
    Problem::new(Joint::new(length), strip, law.expect("the law is valid"))
}

/// The sheet of Martinelli 2021, section 4.
pub fn sheet(length: f64) -> Problem {
    joint(Law::bilinear(6.93, 0.05, 0.33), 2.004e6, 50.0, length)
}

/// The same sheet under a hump of this many points.
pub fn tabulated(points: u32) -> Problem {
    let hump = (1..=points).map(|point| f64::from(point) / f64::from(points));
    joint(
        Law::table(hump.map(|share| (0.33 * share, 46.8 * share * (1.0 - share).powi(2)))),
        2.004e6,
        50.0,
        190.0,
    )
}

/// One of [`NAMES`]; or "rigid-softening" or "bilinear", which have the geometry of the last two.
pub fn named(name: &str) -> Problem {
    // Mirzaei et al. 2021: seven bundles, with the substrate's compliance added to theirs.
    let bundles = |law| joint(law, 1.0 / (1.0 / 663_320.0 + 1.0 / 7.2e6), 70.0, 330.0);
    let slip = 0.387 / 0.71;
    match name {
        "CFRP sheet" => sheet(190.0),
        "CFRP plate" => joint(Law::bilinear(2.56, 0.01154, 0.972), 2.1e7, 100.0, 600.0),
        "PBO bundle" => joint(
            Law::trilinear(0.7743, 0.0786, 1.1587, 0.06),
            94_760.0,
            10.0,
            330.0,
        ),
        "elastic-brittle" => bundles(Law::elastic_brittle(0.77, 2.0 * slip * 0.77 / 0.71, 0.06)),
        "Dugdale" => bundles(Law::dugdale(0.77, slip, 0.06)),
        "rigid-softening" => bundles(Law::rigid_softening(0.77, 2.0 * slip, 0.06)),
        _ => bundles(Law::bilinear(0.77, 0.08, 2.0 * slip)),
    }
}

/// The whole path with its events, error estimate and energy balance, but without profiles.
pub fn path(problem: &Problem, cells: Option<usize>) -> Response {
    let mut settings = Settings::default();
    (settings.cells, settings.profiles) = (cells, false);
    let response = solve(problem, &settings).expect("the problem is valid");
    assert!(response.is_complete());
    response
}
