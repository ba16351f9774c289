//! The command line: arguments, standard streams and exit codes. Each command has its own file.

mod completions;
mod export;
mod find;
mod fit;
mod formulas;
mod new;
mod options;
mod outcome;
mod patterns;
mod run;
mod schema;
mod streams;
mod sweep;
mod validate;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::study::threads;
use outcome::{Outcome, Refusal};

/// Predicts how a bonded reinforcement debonds: the whole load-slip path for any bond-slip law.
#[derive(Debug, Parser)]
#[command(name = "shearlag", version, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
To start:
  shearlag new > case.toml
  shearlag run case.toml --out results

Exit codes: 0 done; 1 the solver stopped early or a check failed; 2 bad input.";

#[derive(Debug, Subcommand)]
enum Command {
    /// Trace the load-displacement path of each case, and cross-check it
    Run(run::Arguments),
    /// Run every combination of a case's sweep, every row of its table of specimens, or the samples of its scatter
    Sweep(sweep::Arguments),
    /// Identify the bond-slip law from test data
    Fit(fit::Arguments),
    /// Find the value of a key, such as the bonded length, that gives a capacity or lets the bar yield
    Find(find::Arguments),
    /// Print every closed-form value and design estimate that applies, and draw each model's curve, without the solver
    Formulas(formulas::Arguments),
    /// Print the bond-slip law for a finite element program
    Export(export::Arguments),
    /// Run the built-in validation suite
    Validate(options::Destination),
    /// Print a commented case to start from
    New(new::Arguments),
    /// Print the JSON Schema of a case file
    Schema,
    /// Print the completions for a shell
    Completions(completions::Arguments),
}

/// Does a command's work on every core, or on this thread alone if no others can start.
fn in_parallel(work: impl FnOnce() -> Result<Outcome, Refusal> + Send) -> Result<Outcome, Refusal> {
    threads::pool(None).map_err(Refusal::new)?.install(work)
}

/// Runs the `shearlag` program on the arguments of this process, and returns its exit code.
pub fn command_line() -> ExitCode {
    command_line_with(std::env::args_os()).into()
}

/// Runs the `shearlag` program on these arguments, of which the first is its name, and returns its
/// exit code.
pub fn command_line_with(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let result = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => match arguments.command {
            Command::Run(arguments) => in_parallel(|| run::execute(&arguments)),
            Command::Sweep(arguments) => sweep::execute(&arguments),
            Command::Fit(arguments) => in_parallel(|| fit::execute(&arguments)),
            Command::Find(arguments) => find::execute(&arguments),
            Command::Formulas(arguments) => formulas::execute(&arguments),
            Command::Validate(destination) => in_parallel(|| validate::execute(&destination)),
            Command::Export(arguments) => export::execute(&arguments),
            Command::New(arguments) => new::execute(&arguments),
            Command::Schema => schema::execute(),
            Command::Completions(arguments) => completions::execute(&arguments),
        },
        Err(error) if error.use_stderr() => {
            streams::complain(&error.to_string());
            return 2;
        }
        Err(help) => streams::print(&help.to_string()).map(|()| Outcome::Done),
    };
    match result {
        Ok(Outcome::Done) => 0,
        Ok(Outcome::Unsound) => 1,
        Err(Refusal(messages)) => {
            messages.iter().for_each(|message| streams::error(message));
            2
        }
    }
}
