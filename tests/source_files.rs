//! Source files as they are found on disks: their encodings, their paths and their sizes.

mod support;

use std::os::unix::fs::symlink;
use support::{Checks, Project};

const SAMPLES: [(&str, &str); 4] = [
    ("main.yo", "// note\nfn main() {\n    let word = \"é🐱\";\n    println(word, 1 +\n        2);\n}\n"),
    ("main.you", "// note\nword = \"é🐱\"\nprintln word, 1 \\\n    + 2\n"),
    ("main.yail", "// note\nval word = \"é🐱\";\nprint(word, 1 +\n    2);\n"),
    ("main.yue", "-- note\nword = \"é🐱\"\nif word\n  print word .. \" \" .. 1 +\n    2\n"),
];

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_program() {
    for (name, text) in SAMPLES {
        let note = text.lines().next().unwrap();
        let savings = [
            format!("\u{feff}{text}").into_bytes(),
            utf16(text, u16::to_le_bytes),
            utf16(&text.replace('\n', "\r\n"), u16::to_be_bytes),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.replace('\n', " \t\n").into_bytes(),
            text.trim_end().into(),
            text.replace(note, "#!/usr/bin/env yo").into_bytes(),
            [note.as_bytes(), b" caf\xe9\n", text.as_bytes()].concat(),
        ];
        let project = Project::with(&[(&name.to_uppercase(), text)]);
        project.yo(&format!("run {}", name.to_uppercase())).prints("é🐱 3\n");
        for bytes in savings {
            project.write(name, bytes);
            project.yo(&format!("run {name}")).prints("é🐱 3\n");
        }
    }
}

#[test]
fn a_block_comment_may_hold_latin_1() {
    for (name, text) in &SAMPLES[..2] {
        let project = Project::with(&[]);
        project.write(name, [b"/* caf\xe9 */ ", text.as_bytes()].concat());
        project.yo(&format!("run {name}")).prints("é🐱 3\n");
    }
}

#[test]
fn a_curly_quote_and_a_no_break_space_are_named() {
    for (name, text) in SAMPLES {
        for (plain, typed, phrase) in [("\"é", "“é", "curly"), ("= ", "=\u{a0}", "no-break space")] {
            let project = Project::with(&[(name, &text.replace(plain, typed))]);
            project.yo(&format!("check {name}")).fails(1, &[&format!("{name}:"), phrase]);
        }
    }
}

#[test]
fn another_encoding_gets_one_message_that_names_it() {
    let project = Project::with(&[]);
    project.write("latin.you", b"x = 1\nprintln \"caf\xe9\"\nprintln \"th\xe9\"\n");
    project.write("bare.yo", &utf16(SAMPLES[0].1, u16::to_le_bytes)[2..]);
    project.write("space.you", "x =\u{a0}1\n");
    for (name, phrases) in [
        ("latin.you", ["latin.you:2:13", "Latin-1"]),
        ("bare.yo", ["bare.yo:1:2", "UTF-16"]),
        ("space.you", ["space.you:1:4", "no-break space"]),
    ] {
        let stderr = project.yo(&format!("check {name}")).fails(1, &phrases);
        assert_eq!(stderr.matches(" --> ").count(), 1, "{stderr}");
    }
}

#[test]
fn extensions_may_be_in_any_case() {
    let project = Project::with(&[
        ("MAIN.YOU", "import first\nprintln one(), two()\n"),
        ("first.Yo", "use \"second\";\nfn one() -> i64 { return 1; }\n"),
        ("second.YO", "fn two() -> i64 { return 2; }\n"),
    ]);
    project.yo("run MAIN.YOU").prints("1 2\n");
}

#[test]
fn a_file_is_read_once_by_whatever_path() {
    let project = Project::with(&[
        ("main.yo", "use \"parts/a\";\nuse \"link/a.yo\";\nfn main() { println(answer()); }\n"),
        ("parts/a.yo", "use \"../main\";\nuse \"./a\";\nfn answer() -> i64 { return 42; }\n"),
    ]);
    symlink("parts", project.path("link")).unwrap();
    project.yo("run main.yo").prints("42\n");
}

#[test]
fn import_looks_in_folders() {
    let project = Project::with(&[
        ("main.you", "import tools.text\nprintln shout(\"hi\")\n"),
        ("tools/text.y", "shout = (s){ s + \"!\" }\n"),
    ]);
    project.yo("run main.you").prints("hi!\n");
}

#[test]
fn a_near_miss_in_a_use_says_what_to_write() {
    let project = Project::with(&[
        ("main.yo", "use \"tally\";\nuse \"std/math\";\nuse \":math\";\nuse \"parts\";\nfn main() {}\n"),
        ("tally.you", "x = 1\n"),
        ("parts/a.yo", ""),
    ]);
    let phrases = ["`tally.you`", "starts with a colon", "did you mean `:std/math`", "`parts` is a folder"];
    project.yo("check main.yo").fails(1, &phrases);
}

/// Programs that print `1`, each with one construct repeated within itself.
fn nested_programs(depth: usize) -> Vec<(&'static str, String)> {
    let nest = |open: &str, middle: &str, close: &str| format!("{}{middle}{}", open.repeat(depth), close.repeat(depth));
    let yo = |body: String| ("main.yo", format!("fn same(n: i64) -> i64 {{ return n; }}\nfn main() {{ {body} }}\n"));
    vec![
        yo(format!("println({});", nest("(", "1", ")"))),
        yo(format!("println({});", nest("same(", "1", ")"))),
        yo(nest("if true {\n", "println(1);", "}\n")),
        ("main.you", format!("println {}\n", nest("not not ", "true ? 1 : 0", ""))),
        ("main.you", nest("exec {\n", "println 1\n", "}\n")),
    ]
}

/// Programs that print `1`, each with one long chain.
fn chained_programs(length: usize) -> Vec<(&'static str, String)> {
    let yo = |body: String| ("main.yo", format!("fn main() {{ let zero = 0; {body} }}\n"));
    vec![
        yo(format!("println(1{});", " + zero".repeat(length))),
        yo(format!("{} {{ println(1); }}", "if zero > 0 { zero += 1; } else\n".repeat(length))),
        ("main.you", format!("zero = 0\nprintln 1{}\n", " - zero".repeat(length))),
        ("main.you", format!("zero = 0\nif false {{}}\n{}else {{ println 1 }}", "elif zero > 0 {}\n".repeat(length))),
    ]
}

#[test]
fn deep_nesting_and_long_chains_compile() {
    for (name, text) in nested_programs(200).into_iter().chain(chained_programs(2000)) {
        Project::with(&[(name, &text)]).yo(&format!("run {name}")).prints("1\n");
    }
}

/// Left to itself, clang stops at 256 levels.
#[test]
#[ignore = "needs clang"]
fn clang_takes_the_deepest_nesting() {
    let text = format!("fn main() {{\n{}println(1);{}}}\n", "if true {\n".repeat(490), "}\n".repeat(490));
    Project::with(&[("main.yo", &text)]).yo("run --debug --cc clang main.yo").prints("1\n");
}

#[test]
fn input_past_a_limit_gets_one_message() {
    for (programs, limit) in [(nested_programs(50_000), "500 levels"), (chained_programs(50_000), "2500 links")] {
        for (name, text) in programs {
            let stderr = Project::with(&[(name, &text)]).yo(&format!("check {name}")).fails(1, &[name, limit]);
            assert_eq!(stderr.matches(" --> ").count(), 1, "{stderr}");
        }
    }
}

#[test]
fn a_file_past_the_size_limit_is_not_read() {
    let project = Project::with(&[("main.yo", "use \"huge\";\nfn main() {}\n")]);
    std::fs::File::create(project.path("huge.yo")).unwrap().set_len(1 << 30).unwrap();
    project.yo("check main.yo").fails(1, &["main.yo:1:1", "64 MiB"]);
    for name in ["huge.yail", "huge.yue"] {
        std::fs::File::create(project.path(name)).unwrap().set_len(65 << 20).unwrap();
        project.yo(&format!("check {name}")).fails(1, &[name, "64 MiB"]);
    }
}

#[test]
fn input_without_an_end_is_refused_within_4_gib() {
    let halves = "macro m = (n) -> tonumber(n) > 60 and '1' or \"f($m(#{n + 1}), $m(#{n + 1}))\"\nprint $m 0";
    for (name, text, phrase) in [
        ("a.yo", "struct A { a: A }\nfn main() { let a: A; }", "holds itself"),
        ("a.yo", "use A = B;\nuse B = [A];\nfn main() { let a: A; }", "in terms of itself"),
        ("a.yo", "fn f<T>(x: T) { f([x]); }\nfn main() { f(1); }", "without end"),
        ("a.you", "f = (x){ f([x]) }\nf 1", "without end"),
        ("a.yue", "macro m = -> '$m!'\nprint $m!", "expand to itself"),
        ("a.yue", halves, "100,000 times"),
        ("a.yue", "macro m = ->\n  s = 'x'\n  while true do s ..= s\n  s\nprint $m!", "not enough memory"),
        ("a.yue", "macro m = ->\n  s = ''\n  while true do s ..= 'x'\n  s\nprint $m!", "never to end"),
    ] {
        let project = Project::with(&[(name, text)]);
        let stderr = project.shell(&format!("ulimit -v 4194304; $YO check {name}")).fails(1, &[phrase]);
        assert!(stderr.contains(&format!("--> {name}:")) && stderr.len() < 2000, "{stderr}");
    }
}

#[test]
fn the_syntax_dump_shows_how_operators_group() {
    let project = Project::with(&[("a.yo", "let n = 1 + 2 << 3 & 4;"), ("b.you", "n = 1 + 2 << 3 & 4")]);
    project.yo("a.yo -dump-ast").prints("(file a.yo [\n  (let n _ (+ 1 (& (<< 2 3) 4)))])\n");
    project.yo("b.you -dump-ast").prints("(file b.you [\n  (bind [(target n _)] (& (<< (+ 1 2) 3) 4))])\n");
}

#[test]
fn a_c_header_is_read_again_when_it_changes() {
    let project = Project::with(&[
        ("it's here/main.you", "#c_header add.h\nprintln add(2, STEP)\n"),
        ("it's here/add.h", "#define STEP 3\nint add(int a, int b);\n"),
        ("add.c", "int add(int a, int b) { return a + b; }\n"),
    ]);
    project.yo("run \"it's here/main.you\" add.c").prints("5\n");
    project.write("it's here/add.h", "#define STEP 40\nint add(int a, int b);\n");
    project.yo("run \"it's here/main.you\" add.c").prints("42\n");
}

#[test]
fn nested_functions_that_need_each_other_have_a_limit_together() {
    let link = |n: usize| format!("f{n} = (x){{ {} f{}(x) {} }}\n", "exec { ".repeat(200), n + 1, "}".repeat(200));
    let text = (0..100).map(link).collect::<String>() + "f100 = (x){ x }\nprintln f0(1)\n";
    Project::with(&[("main.you", &text)]).yo("check main.you").fails(1, &["main.you:", "10,000 levels"]);
}
