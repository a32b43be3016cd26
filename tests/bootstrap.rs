//! The fixed point, and C that does not depend on where it is made. `build.rs` has left stages 1 and 2 behind.

mod support;

use std::fs;
use std::path::Path;
use support::{Checks, Project, ROOT};
use yo::stages::{CORE_COMPILER, Chain};

const STAGES: &str = env!("OUT_DIR");

/// A checkout of the compiler's sources, with the stage 2 that they gave.
fn checkout(project: &Project, name: &str) -> Chain {
    let root = project.path(name);
    fs::create_dir_all(root.join("build")).unwrap();
    let sources = ["selfhost", "stdlib", "runtime-c"].map(|it| Path::new(ROOT).join(it));
    project.command("cp").arg("-R").args(sources).arg(&root).prints("");
    let stage2 = Path::new(STAGES).join("stage2");
    project.command("cp").arg("-R").arg(stage2).arg(root.join("build")).prints("");
    Chain::new(&root, &root.join("build"))
}

fn c_of_stage(stage: u32) -> String {
    fs::read_to_string(Path::new(STAGES).join(format!("stage{stage}/yoc.c"))).unwrap()
}

#[test]
fn stages_2_and_3_are_the_same_in_any_checkout() {
    let project = Project::with(&[]);
    let chain = checkout(&project, "some other/plâce");
    chain.write_c(3).unwrap();
    chain.compare().unwrap();
    assert!(c_of_stage(2).len() > 100_000, "two empty files would also be the same");
}

#[test]
fn the_comparison_finds_a_planted_difference() {
    let project = Project::with(&[]);
    let chain = checkout(&project, "checkout");
    let file = "checkout/selfhost/source/decode.yo";
    let planted = project.read(file).replacen("a curly quote", "a planted word", 1);
    assert_ne!(planted, project.read(file));
    project.write(file, planted);
    chain.write_c(3).unwrap();

    let report = chain.compare().unwrap_err().to_string();
    let has_line = |sign, text| report.lines().any(|it| it.starts_with(sign) && it.contains(text));
    assert!(has_line('-', "a curly quote") && has_line('+', "a planted word"), "{report}");
    assert!(report.lines().count() < 50, "{report}");
}

#[test]
fn yo_writes_the_fixed_point_from_any_working_folder() {
    let project = Project::with(&[]);
    let from_inside = project.yo("emit-c main.yo").current_dir(Path::new(ROOT).join("selfhost")).printed();
    assert!(from_inside == c_of_stage(2));
    let from_afar = project.yo("emit-c").arg(Path::new(ROOT).join(CORE_COMPILER)).printed();
    assert!(from_afar == c_of_stage(2));
}

#[test]
fn stage_0_writes_the_same_c_in_any_checkout() {
    let project = Project::with(&[]);
    let chain = checkout(&project, "checkout");
    let yo0 = Path::new(env!("CARGO_BIN_EXE_yo0"));
    chain.translate(yo0, &[CORE_COMPILER], &chain.c_file(1).unwrap()).unwrap();
    assert!(project.read("checkout/build/stage1/yoc.c") == c_of_stage(1));
}
