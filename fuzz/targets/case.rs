//! The input is a case file.
#![no_main]

/// Whatever could name a data file outside `cases/`.
const WAYS_OUT: [&str; 6] = ["..", "\\", "\"/", "'/", "\n/", "\r"];

libfuzzer_sys::fuzz_target!(|text: &str| {
    let may_name_a_file = ["file", "\\u", "\\U", "\\x"]
        .iter()
        .any(|key| text.contains(key));
    if !(may_name_a_file && WAYS_OUT.iter().any(|way| text.contains(way))) {
        shearlag_fuzz::read(text, concat!(env!("CARGO_MANIFEST_DIR"), "/../cases"));
    }
});
