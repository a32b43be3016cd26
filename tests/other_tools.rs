//! Yo beside other programs: C libraries, C programs, gdb and Neovim. Those that need a package that `make test` does
//! not are ignored, and `.ci/run` runs them.

mod support;

use support::{Checks, Project, ROOT};

#[test]
fn a_c_program_uses_a_yo_library() {
    let examples = format!("{ROOT}/examples/c_interop");
    let project = Project::with(&[]);
    project.yo(&format!("build --lib '{examples}/words.yo'")).prints("");
    let script = format!("cc -Wall -Werror '{examples}/use_words.c' -I. libwords.a -lm && ./a.out");
    project.shell(&script).prints("4 words, 3 distinct\n");
}

#[test]
fn a_header_has_no_keyword_of_c_plus_plus_for_a_name() {
    let project = Project::with(&[("a.yo", "struct S { class: i64 }\n#[no_mangle] fn f(new: S) {}")]);
    project.yo("build --lib a.yo").prints("");
    let header = project.read("a.h");
    assert!(header.contains("int64_t v_class;") && header.contains("void f(T_S v_new);"), "{header}");
}

#[test]
fn a_header_of_the_users_is_not_overwritten() {
    let project = Project::with(&[("a.yo", "#[no_mangle] fn f() {}"), ("a.h", "mine")]);
    project.yo("build --lib a.yo").assert().code(1);
    assert_eq!(project.names(), ["a.h", "a.yo"]);
    assert_eq!(project.read("a.h"), "mine");
}

#[test]
#[ignore = "needs zlib's header"]
fn both_languages_call_zlib() {
    let project = Project::with(&[]);
    let run = |name: &str, input: String| {
        project.yo(&format!("run '{ROOT}/examples/c_interop/{name}' -l z")).write_stdin(input).printed()
    };
    assert_eq!(run("squeeze.yo", "again ".repeat(100)), "600 bytes; smaller: true restored: true\n");
    assert_eq!(run("checksum.you", "123456789\n".into()), "cbf43926\n");
}

const YO_TO_DEBUG: &str = "\
fn scale(width: i64) -> i64 {
    let area = width * 3;
    let half = area / 2;
    return half;
}
fn main() {
    println(scale(4));
    let items = [1, 2];
    println(items[items.size]);
}
";

const YOULANG_TO_DEBUG: &str = "\
scale = (width) {
    area = width * 3
    half = area / 2
    half
}
main = {
    println scale(4)
    items = [1, 2]
    println items[len(items)]
}
";

#[test]
#[ignore = "needs gdb"]
fn gdb_steps_by_source_line_and_shows_the_users_names() {
    for (name, source) in [("a.yo", YO_TO_DEBUG), ("a.you", YOULANG_TO_DEBUG)] {
        let project = Project::with(&[(name, source)]);
        project.yo(&format!("build --debug {name} -o program")).prints("");
        let commands = format!("-ex 'break {name}:2' -ex run -ex next -ex 'print area' -ex next -ex backtrace");
        let log = project.shell(&format!("gdb -batch {commands} ./program")).printed();
        let (inner, outer) = (format!("{name}:4"), format!("{name}:7"));
        for expected in ["half = area / 2", "$1 = 12", "(width=4)", "scale", &inner, &outer] {
            assert!(log.contains(expected), "no `{expected}` in:\n{log}");
        }
    }
}

#[test]
#[ignore = "needs gdb"]
fn with_our_settings_gdb_steps_over_the_library_and_stops_at_a_fault() {
    for (name, source) in [("a.yo", YO_TO_DEBUG), ("a.you", YOULANG_TO_DEBUG)] {
        let project = Project::with(&[(name, source)]);
        project.yo(&format!("build --debug {name} -o program")).prints("");
        let gdb = |commands: String| {
            let settings = format!("-x '{ROOT}/editors/gdbinit'");
            project.shell(&format!("gdb -batch {settings} {commands} ./program 2>&1")).printed()
        };
        let log = gdb(format!("-ex 'tbreak {name}:7' -ex run {}", "-ex step ".repeat(7)));
        assert!(log.contains("half = area / 2") && log.contains("items = [1, 2]") && !log.contains(":std/"), "{log}");
        let log = gdb("-ex run -ex backtrace".into());
        assert!(log.lines().any(|line| line.starts_with('#') && line.ends_with(&format!("{name}:9"))), "{log}");
    }
}

const NEOVIM_SCRIPT: &str = r#"
vim.cmd('edit main.yo')
assert(vim.wait(20000, function() return #vim.diagnostic.get(0) > 0 end), 'no diagnostic came')
local at = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 2, character = 13 } }
local function ask(method) return select(2, next(vim.lsp.buf_request_sync(0, method, at, 20000))).result end
io.write(vim.diagnostic.get(0)[1].message, '\n')
io.write(ask('textDocument/definition')[1].range.start.line, '\n')
io.write(ask('textDocument/hover').contents.value, '\n')
"#;

#[test]
#[ignore = "needs Neovim"]
fn neovim_gets_a_diagnostic_a_definition_and_a_hover() {
    let source = "/// Doubles.\nfn twice(n: i64) -> i64 { return n * 2; }\nfn main() { twice(oops); }\n";
    let project = Project::with(&[("main.yo", source), ("script.lua", NEOVIM_SCRIPT)]);
    let script = format!(
        "HOME=$PWD PATH=$(dirname $YO):$PATH nvim --headless -n -i NONE -u '{ROOT}/editors/neovim.lua' \
         -c 'luafile script.lua' -c 'qall!'"
    );
    let expected = "unknown name `oops`\n1\n```yo\nfn twice(n: i64) -> i64\n```\n\nDoubles.\n";
    assert_eq!(project.shell(&script).printed(), expected);
}
