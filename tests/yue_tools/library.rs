//! The `yue` library, in each of its homes. The checks themselves are in library.lua.

use crate::is_installed;
use crate::support::{Checks, Project, ROOT, YO};

const PASSED: &str = "{\n    [1] = 1\n    [key] = {\n        [1] = \"text\"\n    }\n}\nnil\nall passed\n";

fn project() -> Project {
    Project::with(&[
        ("checks.lua", include_str!("library.lua")),
        ("pack/sum.yue", "-- adds\nexport add = (a, b) ->\n\n  a + b\n"),
        ("failing.yue", "-- one\n-- two\nerror \"at load\"\n"),
        ("broken.yue", "x = ("),
        ("named.yue", "name"),
    ])
}

#[test]
fn under_the_command() {
    project().yue("-e checks.lua").prints(PASSED);
}

#[test]
fn in_a_macro() {
    let project = project();
    project.write("a.yue", "macro check = ->\n  dofile 'checks.lua'\n  'true'\n$check");
    project.yue("-p a.yue").prints(&format!("{PASSED}return true\n\n"));
}

#[test]
fn as_a_module_of_a_stock_lua() {
    if !is_installed("lua5.4") {
        return;
    }
    let project = project();
    let mut make = project.command("make");
    make.args(["-C", ROOT, "CFLAGS=-O0", &format!("YO={YO}")]).arg(project.path("yue.so"));
    make.env_remove("MAKEFLAGS").assert().success();
    project.command("lua5.4").arg("checks.lua").env("LUA_CPATH_5_4", "./?.so").prints(PASSED);
}

#[test]
fn a_file_built_with_line_numbers_is_traced_to_its_source() {
    let project = project();
    project.yue("-l failing.yue").prints("Built failing.yue\n");
    let report = crate::failure(&mut project.yue("-e 'yue \"failing\"'"));
    assert!(report.starts_with("failing.yue:3: at load\n"), "{report}");
}
