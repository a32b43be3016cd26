//! `yo run`, `yo check`, `yo build` and `yo emit-c` on YueScript.

use crate::support::{Checks, Project};
use std::fs;

const MAIN: &str = r#"import "shapes.square" as :area
import "macros" as $
class Late
  new: (fails) =>
    error "in new" if fails
  method: => 1
print area($three), require("data").name, ...
print select 2, pcall Late, true
os.exit 7 if ... == "exit"
area {} if ... == "fail"
"#;

fn project() -> Project {
    Project::with(&[
        ("app/main.yue", MAIN),
        ("app/macros.yue", "export macro three = -> 3"),
        ("app/shapes/square.yue", "-- squares\n\nexport area = (side) ->\n  side * side\n"),
        ("app/shapes/square.lua", "error 'an old build'"),
        ("app/data/init.lua", "return { name = require 'word' }"),
        ("app/word.yue", "'carried'"),
    ])
}

/// `run` makes a command from the program's arguments.
fn behaves(run: impl Fn(&str) -> assert_cmd::Command) {
    run("two").prints("9\tcarried\ttwo\napp/main.yue:5: in new\n");
    run("exit").assert().code(7);
    let report = run("fail").fails(101, &[]);
    assert!(report.starts_with("app/shapes/square.yue:4: attempt to perform arithmetic"), "{report}");
}

#[test]
fn run_needs_no_c_compiler() {
    let project = project();
    behaves(|argument| project.yo(&format!("run --cc absent app/main.yue -- {argument}")));
}

/// One test, since the cache then compiles Lua once.
#[test]
fn a_built_program_carries_all_that_it_needs() {
    let project = project();
    project.yo("build -g app/main.yue --depfile main.d").prints("");
    assert!(project.read("main.d").contains("app/macros.yue"));
    project.write("app/library.yue", "print yue.loadstring('6 * 7')!, pcall require, 'absent'");
    project.yo("build -g app/library.yue").fails(0, &["warning: the module `absent` was not found"]);
    project.write("app/word.yue", "'changed'");
    project.yo("build -g app/main.yue -o changed").prints("");
    fs::remove_dir_all(project.path("app")).unwrap();

    behaves(|argument| project.shell(&format!("./main {argument}")));
    assert!(project.shell("./changed").printed().starts_with("9\tchanged\n"));
    assert!(project.shell("./library").printed().starts_with("42\tfalse\t"));
}

#[test]
fn emitted_c_stands_alone() {
    let project = project();
    project.yo("emit-c app/main.yue -o main.c").prints("");
    project.shell("rm -r app && cc main.c -lm -o main").assert().success();
    behaves(|argument| project.shell(&format!("./main {argument}")));
}

#[test]
fn check_follows_modules() {
    let project = project();
    project.yo("check app").prints("");
    project.write("app/word.yue", "const x = 1\nx = 2");
    for command in ["check app/main.yue", "run app/main.yue", "build app/main.yue"] {
        project.yo(command).fails(1, &["app/word.yue:2:1", "x = 2"]);
    }
    project.yo("check absent.yue").fails(1, &["cannot read absent.yue"]);
}

#[test]
fn what_a_macro_prints_stays_out_of_the_output() {
    let project = Project::with(&[("a.yue", "$ ->\n  print 1, nil\n  io.write 'two'\nprint 3")]);
    project.yo("run a.yue").assert().success().stdout("3\n").stderr("1\tnil\ntwo");
}

/// Lua stores far jumps between lines, and every 128th instruction, in another way than the rest.
#[test]
fn lines_are_exact_in_a_long_function() {
    let mut source = String::from("here = -> debug.getinfo(2, 'l').currentline\nwrong = 0\n");
    for gap in 0..300 {
        source += &"\n".repeat(gap % 3 * gap);
        source += &format!("wrong += 1.5 if here! != {}\n", source.matches('\n').count() + 1);
    }
    Project::with(&[("a.yue", &(source + "print wrong"))]).yo("run a.yue").prints("0\n");
}

#[test]
fn an_error_with_no_place_gets_one() {
    let project = Project::with(&[("a.yue", "print 1\n\nerror {<tostring>: -> 'object'}\nreturn")]);
    project.yo("run a.yue").fails(101, &["a.yue:3: object"]);
}
