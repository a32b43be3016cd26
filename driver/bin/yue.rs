fn main() -> std::process::ExitCode {
    yo::yue::main()
}
