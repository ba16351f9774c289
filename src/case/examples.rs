//! The commented cases that are built into the program.

/// A commented case that runs as it is, from any folder.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// The name that `shearlag new` takes.
    pub name: &'static str,
    /// What it shows, in one line.
    pub description: &'static str,
    /// The case file.
    pub text: &'static str,
}

macro_rules! from_cases {
    ($($name:literal: $description:literal,)*) => {
        &[$(Example {
            name: $name,
            description: $description,
            text: include_str!(concat!("../../cases/", $name, ".toml")),
        },)*]
    };
}

/// The built-in examples. The first is the default.
pub fn examples() -> &'static [Example] {
    from_cases! {
        "cfrp-sheet": "CFRP sheet on concrete, with a bilinear law",
    }
}
