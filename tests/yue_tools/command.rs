//! Each flag of `yue` that compiles.

use crate::support::{Checks, Project};
use crate::{YUE, failure};

const GREETING: &str = "-- says hello\nwho = \"you\"\n\nprint who, extra\n";
const GREETING_LUA: &str = "local who = \"you\"\nreturn print(who, extra)\n";
const BROKEN: &str = "x = 1\n\ty = 2\n";

fn greeting() -> Project {
    Project::with(&[("a.yue", GREETING)])
}

#[test]
fn help_and_version() {
    let project = greeting();
    for flag in ["-v", "--version"] {
        project.yue(flag).prints("Yuescript version: 0.34.0\n");
    }
    for flag in ["-h", "--help"] {
        let help = project.yue(flag).printed();
        assert!(help.starts_with("Usage: yue\n") && help.contains("--no-implicit-return"), "{help}");
    }
}

#[test]
fn a_file_is_built_beside_its_source() {
    let project = Project::with(&[("a.yue", GREETING), ("b.test.yue", ""), ("c.yue", "-- only a comment")]);
    project.yue("a.yue b.test.yue c.yue").prints("Built a.yue\nBuilt b.test.yue\nBuilt c.yue\n");
    assert_eq!(project.read("a.lua"), GREETING_LUA);
    assert_eq!(project.read("b.test.lua") + &project.read("c.lua"), "");
}

#[test]
fn flags_that_shape_the_lua() {
    let project = Project::with(&[("a.yue", GREETING), ("if.yue", "if x\n    f!\n")]);
    let cases = [
        (["-p a.yue", "a.yue --print"], format!("{GREETING_LUA}\n")),
        (
            ["-p -l a.yue", "-p --line-numbers a.yue"],
            "local who = \"you\" -- 2\nreturn print(who, extra) -- 4\n\n".into(),
        ),
        (["-p -r a.yue", "-p --rewrite a.yue"], "\nlocal who = \"you\"\n\nreturn print(who, extra)\n".into()),
        (["-p -m a.yue", "-p --minify a.yue"], "local a=\"you\"return print(a,extra)\n".into()),
        (["-p -j a.yue", "-p --no-implicit-return a.yue"], "local who = \"you\"\nprint(who, extra)\n\n".into()),
        (["-p -s if.yue", "-p --spaces if.yue"], "if x then\n  return f()\nend\n\n".into()),
        (["-g a.yue", "--globals a.yue"], "print 4 1\nextra 4 12\n\n".into()),
        (
            ["-p -c a.yue", "-p --reserve-comments a.yue"],
            "-- says hello\nlocal who = \"you\"\n\nreturn print(who, extra)\n\n".into(),
        ),
    ];
    for (spellings, expected) in cases {
        spellings.iter().for_each(|arguments| project.yue(arguments).prints(&expected));
    }
    project.yue("-p if.yue").prints("if x then\n\treturn f()\nend\n\n");
    assert_eq!(project.names(), ["a.yue", "if.yue"]);
}

#[test]
fn benchmark_prints_two_times_and_writes_nothing() {
    let project = greeting();
    for arguments in ["-b a.yue", "--benchmark a.yue"] {
        let shape = project.yue(arguments).printed().replace(|it: char| it.is_ascii_digit(), "");
        assert_eq!(shape, "a.yue \nParse time:     . ms\nCompile time:   . ms\n\n");
    }
    assert_eq!(project.names(), ["a.yue"]);
}

#[test]
fn output_goes_to_a_chosen_file_or_folder() {
    let project = Project::with(&[("a.yue", GREETING), ("src/deep/b.yue", GREETING), ("src/notes.txt", "")]);
    for (arguments, source, output) in [
        ("-o new/x.lua a.yue", "a.yue", "new/x.lua"),
        ("a.yue --output y.txt", "a.yue", "y.txt"),
        ("-t one src", "src/deep/b.yue", "one/deep/b.lua"),
        ("--output-to two src/deep/b.yue", "src/deep/b.yue", "two/src/deep/b.lua"),
        ("-t three src/../a.yue", "src/../a.yue", "three/a.lua"),
        ("--target_extension=tl a.yue", "a.yue", "a.tl"),
    ] {
        project.yue(arguments).prints(&format!("Built {source}\n"));
        assert_eq!(project.read(output), GREETING_LUA);
    }
    assert!(!project.path("a.lua").exists() && !project.path("src/deep/b.lua").exists());
}

#[test]
fn a_folder_is_built_in_order_with_separate_macros() {
    let project = Project::with(&[("src/tools/twice.yue", "export macro twice = (x) -> \"#{x} * 2\"")]);
    let counter = "macro count = ->\n  global seen = (seen or 0) + 1\n  seen\n";
    let mut expected = String::new();
    for number in 100..200 {
        let source = format!("import \"tools.twice\" as $\n{counter}$count + $twice {number}");
        project.write(&format!("src/parts/{number}.yue"), source);
        expected += &format!("Built src/parts/{number}.yue\n");
    }
    project.yue("src").prints(&(expected + "Built src/tools/twice.yue\n"));
    for number in 100..200 {
        assert_eq!(project.read(&format!("src/parts/{number}.lua")), format!("return 1 + ({number} * 2)\n"));
    }
    assert!(!project.path("src/tools/twice.lua").exists());
}

#[test]
fn a_failure_keeps_the_old_lua_and_holds_up_no_other_file() {
    let project = Project::with(&[("bad.yue", BROKEN), ("bad.lua", "old"), ("good.yue", GREETING)]);
    let expected = "\
Built good.yue
Failed to compile: bad.yue
2: this line is indented, but the line above opens no block
2 | \ty = 2
    \t^

Failed to read file: missing.yue
";
    assert_eq!(failure(&mut project.yue("bad.yue missing.yue good.yue")), expected);
    assert_eq!(project.read("bad.lua"), "old");
    assert_eq!(project.names(), ["bad.lua", "bad.yue", "good.lua", "good.yue"]);
}

#[test]
fn no_source_is_overwritten() {
    let project = Project::with(&[("a.yue", GREETING), ("b.yue", "1"), ("c.lua", "x = 1"), ("d/a.yue", "2")]);
    for (arguments, output) in [("-o a.yue a.yue", "a.yue"), ("-o b.yue a.yue", "b.yue"), ("c.lua", "c.lua")] {
        assert!(failure(&mut project.yue(arguments)).starts_with(&format!("Failed to write file: {output}\n")));
    }
    assert_eq!([project.read("a.yue"), project.read("b.yue"), project.read("c.lua")], [GREETING, "1", "x = 1"]);
    assert!(failure(&mut project.yue("-t b.yue a.yue")).starts_with("Failed to write file: b.yue/a.lua\n"));
    project.yue("-t out a.yue d").fails(1, &["would both be written to `out/a.lua`"]);
}

#[test]
fn standard_input_goes_to_standard_output() {
    let project = greeting();
    for flag in ["-", "--"] {
        project.yue(flag).write_stdin(GREETING).prints(GREETING_LUA);
    }
    assert!(failure(project.yue("-").write_stdin(BROKEN)).starts_with("Failed to compile.\n2: "));
}

#[test]
fn the_target_decides_what_may_be_written() {
    let project = Project::with(&[("a.yue", "const x = f!")]);
    for flag in ["--target 5.4", "--target=5.5", ""] {
        assert!(project.yue(&format!("{flag} -p a.yue")).printed().contains("<const>"));
    }
    for flag in ["--target 5.1", "--target=5.2", "--target 5.3"] {
        assert!(project.yue(&format!("{flag} -p a.yue")).printed().starts_with("local x = f()"));
    }
}

#[test]
fn macros_are_found_along_the_path_and_see_the_options() {
    let project = Project::with(&[
        ("a.yue", "import \"far\" as $\n$mode"),
        ("lib/far.yue", "export macro mode = -> \"'#{yue.options.mode} #{yue.options.target}'\""),
    ]);
    assert!(failure(&mut project.yue("a.yue")).contains("cannot find the module `far`"));
    for path in ["--path lib/?.lua", "--path=lib/?.yue", "--path lib --path elsewhere"] {
        project.yue(&format!("{path} --mode=fast --target=5.1 -p a.yue")).prints("return 'fast 5.1'\n\n");
    }
}

#[test]
fn a_macro_that_eats_memory_is_stopped() {
    let project = Project::with(&[("a.yue", "macro m = -> string.rep 'x', 1 << 30\n$m")]);
    let report = failure(&mut project.yue("a.yue"));
    assert!(report.contains("\n2: ") && report.contains("not enough memory"), "{report}");
}

#[test]
fn wrong_usage_is_refused() {
    let project = Project::with(&[("a.yue", GREETING), ("b.yue", GREETING)]);
    for (arguments, complaint) in [
        ("-o x.lua a.yue b.yue", "multiple input files"),
        ("-o x.lua .", "multiple input files"),
        ("-w a.yue", "can not be used with file input"),
        ("a.yue -", "first and only argument"),
        ("-- a.yue", "first and only argument"),
        ("--target 5.0 a.yue", "5.1 to 5.5"),
        ("--target=jit a.yue", "5.1 to 5.5"),
        ("a.yue -t", "needs a value"),
        ("-e", "needs a value"),
        ("-p", "no file"),
        ("--unheard a.yue", "unknown option `--unheard`"),
    ] {
        project.yue(arguments).fails(2, &[complaint]);
    }
    assert_eq!(project.names(), ["a.yue", "b.yue"]);
}

#[test]
fn rewritten_lua_fails_on_the_source_line() {
    let source = "\
class Bomb
  new: =>
    @text = [[two
lines]]

  first: =>
    items = [x for x in *{1, 2} when x > 1]
    items

  -- a comment
  burst: =>
    error \"burst\"
print select 2, pcall Bomb!\\burst

print select 2, pcall -> nil + 1
";
    let project = Project::with(&[("a.yue", source)]);
    project.yue("-r a.yue").prints("Built a.yue\n");
    project.yue("-e a.lua").prints("a.lua:12: burst\na.lua:15: attempt to perform arithmetic on a nil value\n");
}

#[test]
fn minified_lua_keeps_scopes_and_tokens_apart() {
    let source = r#"
macro lua = (code) -> {:code, type: "lua"}
global a, b = "global a", "global b"
first = 1
second = {first: first, [ [[k]] ]: 2}
const third = 3 - -first
print a, b, second.first, second.k, third, 1 .. 2
$lua [==[
  local first = first + 1 -- shadows
  repeat local done = first until done
  for first = first, first do print(first) end
  local object = { n = 5 }
  function object:get() return self.n end
  local function count(n) return n > 0 and count(n - 1) + 1 or 0 end
  do local _ENV = { show = print }; show(object:get(), count(3), 0xe + 1, 1e+1) end
]==]
"#;
    let project = Project::with(&[("a.yue", source), ("text.yue", "macro t = -> {code: '?!', type: 'text'}\n$t")]);
    project.yue("-m a.yue").prints("Built a.yue\n");
    assert!(!project.read("a.lua").contains("third") && !project.read("a.lua").contains('\n'));
    project.yue("-e a.lua").prints("global a\tglobal b\t1\t2\t4\t12\n2\n5\t3\t15\t10.0\n");
    assert!(failure(&mut project.yue("-m text.yue")).starts_with("Failed to minify: text.yue\nline 1 "));
}

#[test]
fn a_closed_pipe_ends_a_program() {
    let script = format!("'{YUE}' -e 'print 1 while true' | head -n 1");
    greeting().shell(&script).prints("1\n");
}
