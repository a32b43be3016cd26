//! `yue -e` and the REPL.

use crate::failure;
use crate::support::{Checks, Project};

#[test]
fn code_and_files_get_their_arguments() {
    let project = Project::with(&[("a.yue", "print #arg, arg[0], arg[-1], ..."), ("b.lua", "print(1 // 1, ...)")]);
    project.yue("-e 'print 1 + 2, ...' x").prints("3\tx\n");
    project.yue("--execute a.yue -p --").prints("2\ta.yue\t--execute\t-p\t--\n");
    project.yue("-e b.lua x").prints("1\tx\n");
    project.yue("-e 'io.write \"unfinished\"; os.exit 7'").assert().code(7).stdout("unfinished");
}

#[test]
fn modules_are_required_from_source() {
    let project = Project::with(&[("near.yue", "export x = 1"), ("lib/far.yue", "2"), ("lib/plain.lua", "return 3")]);
    let code = "import \"near\"; import \"far\"; import \"plain\"; print near.x, far, plain";
    project.yue(&format!("--path lib/?.lua -e '{code}'")).prints("1\t2\t3\n");
}

#[test]
fn an_error_is_traced_in_source_lines() {
    let source = "-- comment\n\nfail = ->\n  error \"boom\"\n\nio.write \"before \"\nfail!\nreturn\n";
    let report = failure(&mut Project::with(&[("a.yue", source)]).yue("-e a.yue"));
    let expected = "before a.yue:4: boom\nStack Traceback\n===============\n(1) 'a.yue':4\n(2) 'a.yue':7\n";
    assert!(report.starts_with(expected), "{report}");
}

#[test]
fn other_failures_are_reported() {
    let project = Project::with(&[]);
    assert!(failure(&mut project.yue("-e 'x = )'")).starts_with("1: "));
    assert_eq!(failure(&mut project.yue("-e 'error {<tostring>: -> \"object\"}'")), "object\n");
    let overflow = failure(&mut project.yue("-e 'f = -> 1 + f!\nf!'"));
    assert!(overflow.contains("stack overflow") && overflow.lines().count() < 40, "{overflow}");
    let locals = failure(&mut project.yue("--dump_locals=true -e 'secret = 42; error \"x\"; return'"));
    assert!(locals.contains("\tsecret: number = 42\n"), "{locals}");
}

#[test]
fn a_missing_file_is_not_run_as_code() {
    let project = Project::with(&[]);
    for name in ["nofile.yue", "lib/no-file.lua"] {
        project.yue(&format!("-e {name}")).fails(1, &[&format!("cannot read `{name}`"), "No such file"]);
    }
    project.yue("-e 't = yue: 1; print t.yue'").prints("1\n");
}

#[test]
fn a_c_module_finds_the_functions_of_lua() {
    let module =
        "void lua_pushinteger(void *, long long);\nint luaopen_m(void *l) { lua_pushinteger(l, 7); return 1; }";
    let project = Project::with(&[("m.c", module)]);
    let lazily = if cfg!(target_os = "macos") { "-undefined dynamic_lookup" } else { "" };
    project.shell(&format!("cc -shared -fPIC {lazily} m.c -o m.so")).assert().success();
    project.yue("-e 'print (require \"m\")'").env("LUA_CPATH_5_4", "./?.so").prints("7\n");
}

#[test]
fn the_repl_keeps_variables_and_outlives_errors() {
    let input = "x = 20\nx + 1, 'two'\n\n$\nadd = (a) ->\n  a + x\n$\ny = )\nerror 'boom'\nadd 2\n";
    let output = Project::with(&[]).yue("").write_stdin(input).printed();
    assert!(output.starts_with("21\ntwo\n1: ") && output.ends_with("\n22\n"), "{output}");
    assert!(output.contains("1 | y = )\n") && output.contains("(repl 6):1: boom\n"), "{output}");
}
