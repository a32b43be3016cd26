//! The programs of `tests/yue`, compiled by `yue` and run on other Luas. `tests/programs.rs` has run them with `yo`.

use crate::support::{Project, ROOT};
use crate::{YUE, is_installed};
use std::path::Path;
use std::process::Output;
use yo::files::find_files;
use yo::testing::{Outcome, Program};

#[test]
fn on_lua_5_4() {
    if is_installed("lua5.4") {
        check_all("5.4", "", &["lua5.4"]);
    }
}

#[test]
fn on_luajit() {
    if is_installed("luajit") {
        check_all("5.1", "", &["luajit"]);
    }
}

/// The Lua inside `yue` is 5.4, which also runs what is written for 5.2 and 5.3.
#[test]
fn for_other_targets() {
    check_all("5.2", "-c -l", &[YUE, "-e"]);
    check_all("5.3", "-s", &[YUE, "-e"]);
    check(programs().filter(|it| it.expectation.target.as_deref() == Some("5.5")), "--target 5.5", &[YUE, "-e"]);
}

#[test]
fn minified_and_rewritten() {
    for flag in ["-m", "-r"] {
        let runs = |it: &Program| is_for(it, "5.4") && !it.path.iter().any(|part| part == "errors");
        check(programs().filter(runs), flag, &[YUE, "-e"]);
    }
}

fn programs() -> impl Iterator<Item = Program> {
    let files = find_files(&Path::new(ROOT).join("tests/yue"), &["yue"]).unwrap();
    files.into_iter().filter_map(|path| Program::read(path).unwrap())
}

fn is_for(program: &Program, target: &str) -> bool {
    program.expectation.target.as_deref().is_none_or(|own| own == target)
}

fn check_all(target: &str, flags: &str, lua: &[&str]) {
    check(programs().filter(|it| is_for(it, target)), &format!("--target {target} {flags}"), lua);
}

fn check(programs: impl Iterator<Item = Program>, flags: &str, lua: &[&str]) {
    let project = Project::with(&[]);
    let verdicts = programs.map(|program| {
        let name = program.path.file_name().unwrap().to_str().unwrap();
        let compiled = project.yue(&format!("{flags} -o out.lua")).arg(&program.path).output().unwrap();
        let outcome = match compiled.status.success() {
            true => as_run(project.command(lua[0]).args(&lua[1..]).arg("out.lua").output().unwrap()),
            false => as_diagnostic(compiled, name),
        };
        program.expectation.judge(&outcome, name, true).map_err(|why| format!("{}: {why}", program.path.display()))
    });
    let (passes, failures): (Vec<_>, Vec<_>) = verdicts.partition(Result::is_ok);
    let failures: Vec<_> = failures.into_iter().filter_map(Result::err).collect();
    assert!(failures.is_empty() && !passes.is_empty(), "with {flags}:\n{}", failures.join("\n"));
}

fn as_run(output: Output) -> Outcome {
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into());
    Outcome { status: output.status, stdout, stderr }
}

/// Respells `LINE: message` as `yo` would, which is what directives are held against.
fn as_diagnostic(output: Output, name: &str) -> Outcome {
    let Outcome { status, stdout, .. } = as_run(output);
    let (line, message) = stdout.lines().nth(1).and_then(|it| it.split_once(": ")).unwrap_or_default();
    Outcome { status, stdout: String::new(), stderr: format!("error: {message}\n --> {name}:{line}:1\n") }
}
