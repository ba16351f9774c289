//! `shearlag completions`.

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::{Outcome, Refusal, streams};

#[derive(Debug, Args)]
pub(super) struct Arguments {
    /// The shell to complete for
    shell: Shell,
}

pub(super) fn execute(arguments: &Arguments) -> Result<Outcome, Refusal> {
    // The generator panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(
        arguments.shell,
        &mut super::Arguments::command(),
        "shearlag",
        &mut script,
    );
    streams::print(&String::from_utf8_lossy(&script))?;
    Ok(Outcome::Done)
}
