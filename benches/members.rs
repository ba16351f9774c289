//! The time of a whole run, checks included, on the seeded members of the campaign.

#[path = "../tests/solver/members.rs"]
mod members;

use std::time::Instant;

use shearlag::analysis::analyse;
use shearlag::case::Case;

const COUNT: usize = 1000;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut seconds = Vec::with_capacity(COUNT);
    for seed in 0..COUNT as u64 {
        let (text, start) = (members::case_text(1_000_000 + seed), Instant::now());
        analyse(&Case::from_toml(&text, ".")?)?;
        seconds.push(start.elapsed().as_secs_f64());
    }
    seconds.sort_by(f64::total_cmp);
    for share in [50, 90, 99, 100] {
        let time = 1e3 * seconds[COUNT * share / 100 - 1];
        println!("{share} in 100 take at most {time:.1} ms");
    }
    let slow = seconds.iter().filter(|&&time| time > 0.5).count();
    println!("{slow} of {COUNT} take over half a second");
    Ok(())
}
