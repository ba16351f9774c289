//! The `shearlag` program.

fn main() -> std::process::ExitCode {
    shearlag::command_line()
}
