//! Random ties with every grip and kind of law.

use fastrand::Rng;

use super::sound;

fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low * (high / low).powf(rng.f64())
}

fn case_text(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let (stress, slip) = (between(rng, 0.5, 15.0), between(rng, 0.01, 0.5));
    let (end, rest) = (slip * between(rng, 1.5, 10.0), stress * rng.f64());
    let table = |points: String| format!("type = 'table'\npoints = [{points}]");
    let law = match seed / 3 % 11 {
        0 => table(format!("[0, {stress}]")),
        1 => table(format!("[0, {stress}], [{end}, 0]")),
        2 => table(format!("[0, {rest}], [{slip}, {stress}], [{end}, {rest}]")),
        3 => table(format!("[{slip}, {stress}], [{end}, 0]")),
        4 => table(format!("[{slip}, {stress}], [{end}, {rest}]")),
        5 => table(format!(
            "[{slip}, {stress}], [{slip}, {}]",
            rest * f64::from(rng.u8(..2))
        )),
        6 => table(format!("[{slip}, 0], [{end}, {stress}]")),
        7 => table(format!(
            "[{slip}, {stress}], [{end}, {}], [{}, {stress}], [{}, 0]",
            0.3 * rest,
            2.0 * end,
            3.0 * end
        )),
        8 => format!(
            "type = 'exponential'\nfracture_energy = {}\nductility = {}",
            stress * end,
            2.0 / end
        ),
        9 => format!("type = 'popovics'\npeak_stress = {stress}\npeak_slip = {slip}\nexponent = 3"),
        _ => format!("type = 'formula'\nstress = '{stress} * (s / {end})^0.4'\nfinal_slip = {end}"),
    };
    let (diameter, strength) = (between(rng, 1.0, 25.0), between(rng, 1.0, 5.0));
    let area = 0.785 * diameter * diameter / between(rng, 0.004, 0.06);
    let transfer = strength * area / (3.0 * diameter * stress);
    let length = transfer * between(rng, 2.0, 25.0);
    let grip = match seed % 3 {
        0 => "'clamped'".to_owned(),
        1 => "'protruding'".to_owned(),
        _ => format!(
            "'clevis'\ntab_length = {}",
            length * between(rng, 0.05, 0.4)
        ),
    };
    let (bar, factor) = match rng.u8(..6) {
        0 => ("yield_stress = 500", ""),
        1 => (
            "yield_stress = 400\nhardening_modulus = 4000\nstrength = 550",
            "",
        ),
        2 => (
            "stress_strain = [[0.002, 400], [0.015, 400], [0.06, 600]]\nstrength = 600",
            "strain_factor = [[0.002, 1], [0.02, 0.4]]",
        ),
        _ => ("strength = 2000", ""),
    };
    let mismatch = [0.0, 0.0, 1.0, -3.0][rng.usize(..4)] * between(rng, 5e-5, 1e-3);
    format!(
        "[tie]\nlength = {length}\ngrip = {grip}\nweibull_modulus = {}\nseed = {seed}
[reinforcement]\nmodulus = 200000\ndiameter = {diameter}\nmismatch_strain = {mismatch}\n{bar}
[substrate]\nmodulus = {}\narea = {area}\nstrength = {strength}
[law]\n{law}\n{factor}",
        between(rng, 3.0, 50.0),
        between(rng, 5e3, 4e4),
    )
}

#[test]
fn every_tie_finishes_and_agrees_with_the_solver() {
    let (mut cracks, mut checks) = (0, 0);
    for seed in 0..99 {
        let text = case_text(seed);
        let (analysis, found) = sound(&text);
        // The solver does not go on with a bond that the mismatch alone has broken.
        let is_broken = found.curve.iter().any(|it| it.point.debonded_length > 0.0);
        let is_excused = is_broken && found.curve[0].point.displacement != 0.0;
        assert!(is_excused || analysis.not_checked.is_empty(), "{text}");
        assert!(found.cracks.is_sorted_by(|a, b| a.load <= b.load), "{text}");
        let is_open = found.cracks.iter().all(|crack| crack.width > 0.0);
        assert!(is_open || found.fails_on_cracking, "{text}");
        for states in [&found.curve, &found.test_record] {
            let slack = 1e-3 * states[states.len() - 1].point.displacement.abs();
            let rises =
                states.is_sorted_by(|a, b| a.point.displacement <= b.point.displacement + slack);
            assert!(rises, "{text}");
        }
        cracks += found.cracks.len();
        checks += analysis.checks.len();
    }
    assert!(
        cracks > 200 && checks > 200,
        "{cracks} cracks, {checks} checks"
    );
}
