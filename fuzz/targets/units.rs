//! The input is a quantity, given to one key of each of three dimensions.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let escaped: String = text
        .chars()
        .map(|c| format!("\\U{:08x}", u32::from(c)))
        .collect();
    for (key, others) in [
        ("peak_stress", "peak_slip = 0.05\nfinal_slip = 0.3"),
        ("final_slip", "peak_slip = 0.05\npeak_stress = 5"),
        ("fracture_energy", "peak_slip = 0.05\npeak_stress = 5"),
    ] {
        let law = format!("type = 'bilinear'\n{key} = \"{escaped}\"\n{others}");
        shearlag_fuzz::read(&shearlag_fuzz::joint(&law), ".");
    }
});
