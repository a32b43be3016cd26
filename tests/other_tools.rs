//! Yo beside other programs: C libraries, C programs, gdb and Neovim. Those that need a package that `make test` does
//! not are ignored, and `.ci/run` runs them.

mod support;

use support::{Project, ROOT};

fn printed(command: &mut assert_cmd::Command) -> String {
    String::from_utf8_lossy(&command.assert().success().get_output().stdout).into()
}

#[test]
fn a_c_program_uses_a_yo_library() {
    let examples = format!("{ROOT}/examples/c_interop");
    let script = format!(
        "$YO build --lib '{examples}/words.yo' && cc -Wall -Werror '{examples}/use_words.c' -I. libwords.a -lm && ./a.out"
    );
    assert_eq!(printed(&mut Project::with(&[]).shell(&script)), "4 words, 3 distinct\n");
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
        printed(project.yo(&format!("run '{ROOT}/examples/c_interop/{name}' -l z")).write_stdin(input))
    };
    assert_eq!(run("squeeze.yo", "again ".repeat(100)), "600 bytes; smaller: true restored: true\n");
    assert_eq!(run("checksum.you", "123456789\n".into()), "cbf43926\n");
}

#[test]
#[ignore = "needs gdb"]
fn gdb_steps_by_source_line_and_shows_the_users_names() {
    let yo = "fn scale(width: i64) -> i64 {\n    let area = width * 3;\n    let half = area / 2;\n    return half;\n}\n\
        fn main() {\n    println(scale(4));\n}\n";
    let youlang = "scale = (width) {\n    area = width * 3\n    half = area / 2\n    half\n}\nmain = {\n    println scale(4)\n}\n";
    for (name, source) in [("a.yo", yo), ("a.you", youlang)] {
        let project = Project::with(&[(name, source)]);
        project.yo(&format!("build --debug {name} -o program")).assert().success();
        let commands = format!("-ex 'break {name}:2' -ex run -ex next -ex 'print area' -ex next -ex backtrace");
        let log = printed(&mut project.shell(&format!("gdb -batch {commands} ./program")));
        for expected in ["half = area / 2", "$1 = 12", "(width=4)", "scale", &format!("{name}:4"), &format!("{name}:7")]
        {
            assert!(log.contains(expected), "no `{expected}` in:\n{log}");
        }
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
    assert_eq!(printed(&mut project.shell(&script)), expected);
}
