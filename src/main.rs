//! The `isostat` command.

fn main() -> std::process::ExitCode {
    isostat::run_command_line()
}
