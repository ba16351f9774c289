//! The time of a tie's whole run, checks included, against its cracks.

use std::time::Instant;

use shearlag::analysis::analyse;
use shearlag::case::Case;

/// Each case with the lengths that give it about 10 and 1,000 cracks.
const TIES: [(&str, [u32; 2]); 3] = [
    ("coupon-clamped", [850, 93_000]),
    ("coupon-clevis", [1100, 100_000]),
    ("concrete-tie", [1900, 170_000]),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for (name, lengths) in TIES {
        for length in lengths {
            let file = format!("{}/cases/{name}.toml", env!("CARGO_MANIFEST_DIR"));
            let keys = [
                format!("tie.length={length}"),
                "tie.reference_length=1000".to_owned(),
            ];
            let (mut best, mut cracks) = (f64::INFINITY, 0);
            for _ in 0..3 {
                let (case, start) = (Case::load(&file, &keys)?, Instant::now());
                cracks = analyse(&case)?
                    .cracking
                    .map_or(0, |found| found.cracks.len());
                best = best.min(start.elapsed().as_secs_f64());
            }
            println!("{name}: {cracks} cracks in {:.1} ms", 1e3 * best);
        }
    }
    Ok(())
}
