//! The `yail` command.

fn main() -> std::process::ExitCode {
    yo::yail::main()
}
