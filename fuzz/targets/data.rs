//! The first byte chooses the options of a tabulated law, and the rest is its data file.
#![no_main]

const OPTIONS: [&str; 5] = [
    "clean = true\n",
    "units = ['mm', 'MPa']\n",
    "columns = [2, 1]\n",
    "columns = ['slip', 'stress']\n",
    "sheet = 1\n",
];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((choice, contents)) = input.split_first() else {
        return;
    };
    let mut law = "type = 'table'\nfile = 'fuzzed.csv'\n".to_owned();
    for (bit, option) in OPTIONS.iter().enumerate() {
        if choice >> bit & 1 == 1 {
            law += option;
        }
    }
    std::fs::write("fuzzed.csv", contents).expect("the working folder is writable");
    shearlag_fuzz::read(&shearlag_fuzz::joint(&law), ".");
});
