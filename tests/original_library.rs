//! `-stdlib-root`: programs build against a library in the manner of the original Yo compiler's.
//!
//! The programs in `original/programs` keep to the names that both libraries have, so `programs.rs` runs them too.

mod support;

use std::path::Path;
use support::{Checks, Project, ROOT};
use yo::testing::find_programs;

fn library_flag() -> String {
    format!("-stdlib-root={ROOT}/tests/original/library")
}

fn run(project: &Project, file: &Path) -> assert_cmd::Command {
    let mut command = project.yo("-run");
    command.arg(library_flag()).arg(file);
    command
}

#[test]
fn programs_print_the_same_as_with_our_library() {
    let programs = find_programs(&[Path::new(ROOT).join("tests/original/programs")], &[]).unwrap();
    assert!(!programs.is_empty());
    let project = Project::with(&[]);
    for program in programs {
        let expected = project.yo("run").arg(&program.path).printed();
        run(&project, &program.path).prints(&expected);
    }
}

#[test]
fn the_library_takes_the_place_of_ours() {
    let project = Project::with(&[
        ("theirs.yo", r#"fn main() { printf(b"%s\n", libraryName()); }"#),
        ("ours.yo", "fn main() { println(1); }"),
    ]);
    run(&project, "theirs.yo".as_ref()).prints("original\n");
    project.yo("check theirs.yo").fails(1, &["theirs.yo:1:29", "libraryName"]);
    run(&project, "ours.yo".as_ref()).fails(1, &["ours.yo:1:13", "println"]);
}

#[test]
fn the_library_checks_its_own_indices() {
    let project = Project::with(&[("main.yo", "fn main() { let items = [1]; items[1] = 2; }")]);
    run(&project, "main.yo".as_ref()).assert().code(3).stdout("fatal: index\n");
}

#[test]
fn a_missing_library_is_named() {
    Project::hello().yo("-stdlib-root=nowhere main.yo").fails(1, &["nowhere", "not a folder"]);
}
