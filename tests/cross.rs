//! The test programs on other machines, through `yo build --target`. `make cross` runs these.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use yo::testing::{Program, Toolchain, find_programs, run_all};

/// `YO` names another build to test, such as an installed one.
fn yo() -> PathBuf {
    std::env::var_os("YO").map_or(env!("CARGO_BIN_EXE_yo").into(), PathBuf::from)
}

/// The programs that build, among those that `FILTER` picks. Diagnostics are the same for every target.
fn programs() -> Vec<Program> {
    let filters = Vec::from_iter(std::env::var("FILTER").ok());
    let mut programs = find_programs(&["tests".into(), "examples".into()], &filters).unwrap();
    programs.retain(|program| !program.expectation.is_rejection());
    programs
}

fn run_for(target: &str, emulator: &[&str]) {
    let flags = ["--target", target].map(OsString::from).into();
    let toolchain = Toolchain::Built { yo: yo(), flags, emulator: emulator.iter().map(OsString::from).collect() };
    let mut programs = programs();
    if emulator.first().is_some_and(|it| it.starts_with("qemu")) {
        // qemu-user makes vfork a fork, so there posix_spawn cannot report that a program is missing.
        programs.retain(|program| !program.path.ends_with("process/runs_other_programs.yo"));
    }
    assert!(run_all(&programs, &toolchain).unwrap());
}

#[test]
#[ignore = "needs qemu-user, gcc-aarch64-linux-gnu and libc6-dev-arm64-cross"]
fn programs_pass_on_aarch64() {
    run_for("aarch64-linux-gnu", &["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"]);
}

#[test]
#[ignore = "needs gcc-i686-linux-gnu and libc6-dev-i386-cross"]
fn programs_pass_on_i386() {
    run_for("i386-linux-gnu", &["/usr/i686-linux-gnu/lib/ld-linux.so.2", "--library-path", "/usr/i686-linux-gnu/lib"]);
}

#[test]
#[ignore = "needs musl-tools"]
fn programs_pass_on_static_musl() {
    run_for("x86_64-linux-musl", &[]);
}

#[test]
#[ignore = "needs gcc-mingw-w64-x86-64-win32"]
fn programs_link_for_windows() {
    let folder = tempfile::tempdir().unwrap();
    let mut programs = programs();
    // mingw's headers pack `div_t` and make `stdout` a call in a macro, and `#c_header` leaves both out.
    let needs_unix_headers = ["c_header/headers_of_the_system.you", "c_header/variables.you"];
    programs.retain(|program| !needs_unix_headers.iter().any(|name| program.path.ends_with(name)));
    let failures: Vec<_> = programs.iter().filter_map(|it| link_for_windows(&it.path, folder.path()).err()).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    println!("{} linked", programs.len());
}

fn link_for_windows(source: &Path, folder: &Path) -> Result<(), String> {
    let program = folder.join("program.exe");
    let mut build = Command::new(yo());
    let output =
        build.args(["build", "--target", "x86_64-w64-mingw32", "-o"]).args([&program, source]).output().unwrap();
    if output.status.success() && std::fs::read(program).unwrap().starts_with(b"MZ") {
        return Ok(());
    }
    Err(format!("{}: {}", source.display(), String::from_utf8_lossy(&output.stderr)))
}
