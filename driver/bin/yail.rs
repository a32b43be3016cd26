fn main() -> std::process::ExitCode {
    yo::yail::main()
}
