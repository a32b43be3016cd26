//! The `yue` command.

fn main() -> std::process::ExitCode {
    yo::yue::main()
}
