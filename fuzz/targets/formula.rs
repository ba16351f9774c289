//! The input is a formula of the slip, which is parsed, surveyed and sampled.
#![no_main]

use shearlag::law::Law;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(law) = Law::formula(text, [("a", 110.0), ("b", 0.02)], 0.6) {
        std::hint::black_box((law.stress(0.1), law.polyline(1e-3)));
    }
});
