//! The `yo` command.

fn main() -> std::process::ExitCode {
    yo::commands::main()
}
