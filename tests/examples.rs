//! The examples on real files, against an answer that is worked out here.

mod support;

use serde_json::{Deserializer, Value, json};
use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use support::{Checks, Project, ROOT};
use yo::files::find_files;

fn example(project: &Project, name: &str) -> assert_cmd::Command {
    let mut command = project.yo("run");
    command.arg(Path::new(ROOT).join("examples").join(name)).arg("--");
    command
}

fn manual() -> Vec<PathBuf> {
    find_files(&Path::new(ROOT).join("docs"), &["md"]).unwrap()
}

fn values(text: &str) -> Vec<Value> {
    Deserializer::from_str(text).into_iter().map(Result::unwrap).collect()
}

/// The values survive as they were written, and once serde_json has spelled them, the layout is its own too.
fn assert_pretty_prints(lines: &str) {
    let originals = values(lines);
    assert!(originals.len() > 1);
    let compact: String = originals.iter().map(|value| format!("{value}\n")).collect();
    let pretty: String = originals.iter().map(|value| format!("{value:#}\n")).collect();
    let project = Project::with(&[("lines.jsonl", lines)]);
    assert!(values(&example(&project, "pretty_json.yo").arg("lines.jsonl").printed()) == originals);
    example(&project, "pretty_json.yo").write_stdin(compact).prints(&pretty);
}

#[test]
fn the_pretty_printer_agrees_with_serde_json() {
    let pages = manual().into_iter().map(|page| {
        let text = fs::read_to_string(&page).unwrap();
        let rows: Vec<_> = text.lines().map(|it| json!({"text": it, "share": it.len() as f64 / -64.0})).collect();
        format!("{}\n", json!({"path": page, "rows": rows, "odd": [[], {}, [[null]], true, false, "\u{1}日😀"]}))
    });
    assert_pretty_prints(&pages.collect::<String>());
}

#[test]
#[ignore = "needs ../shared"]
fn the_pretty_printer_agrees_with_serde_json_on_the_shared_pairs() {
    assert_pretty_prints(&fs::read_to_string("../shared/cases/yuescript/pairs.jsonl").unwrap());
}

#[test]
fn the_pretty_printer_refuses_what_serde_json_does() {
    let project = Project::with(&[]);
    for text in ["{\"a\": 1,}", "[1 2]", "\"open", "[01]", "{a: 1}", "\"\\x\"", "[tru]", &"[".repeat(100_000)] {
        assert!(serde_json::from_str::<Value>(text).is_err());
        project.write("bad.json", text);
        example(&project, "pretty_json.yo").arg("bad.json").fails(1, &["bad.json:1:"]);
    }
}

#[test]
fn the_word_counter_counts_the_manual() {
    let project = Project::with(&[]);
    let text: String = manual().iter().map(|page| fs::read_to_string(page).unwrap()).collect();
    let mut frequencies: HashMap<String, usize> = HashMap::new();
    for word in text.split_ascii_whitespace() {
        let word = word.trim_matches(|it: char| it.is_ascii() && !it.is_ascii_alphanumeric());
        *frequencies.entry(word.to_ascii_lowercase()).or_default() += 1;
    }
    frequencies.remove("");
    let (word, count) = frequencies.iter().max_by_key(|(_, count)| **count).unwrap();
    let (lines, words) = (text.lines().count(), text.split_ascii_whitespace().count());
    let ending = |name| format!("{lines:7} {words:7} {:7} {name}\n\n{count:7} {word}\n", text.len());

    let from_files = example(&project, "word_count.yo").args(["--top", "1"]).args(manual()).printed();
    assert!(from_files.ends_with(&ending("total")), "{from_files}");
    example(&project, "word_count.yo").args(["--top", "1"]).write_stdin(text.clone()).prints(&ending("-"));
    example(&project, "word_count.yo").arg("absent.txt").fails(1, &["absent.txt"]);
}

#[test]
fn the_sudoku_solver_tells_bad_puzzles_apart() {
    let project = Project::with(&[]);
    let solve = |cells: String| example(&project, "sudoku.you").write_stdin(cells).assert();
    let open = solve(".".repeat(81)).success();
    assert!(open.get_output().stdout.ends_with(b"one of several solutions.\n"));
    solve(format!("12345678.{:.<72}", "........9")).code(1).stdout("This puzzle has no solution.\n");
    example(&project, "sudoku.you").write_stdin("123").fails(1, &["81st"]);
}

#[test]
fn grep_finds_the_lines_of_the_manual_that_plain_code_finds() {
    let text: String = manual().iter().map(|page| fs::read_to_string(page).unwrap()).collect();
    let project = Project::with(&[("manual.md", &text)]);
    let check = |flags: &str, pattern: &str, matches: fn(&str) -> bool| {
        let found = (1..).zip(text.lines()).filter(|(_, line)| matches(line));
        let wanted: String = found.map(|(number, line)| format!("{number}:{line}\n")).collect();
        assert!(!wanted.is_empty());
        example(&project, "grep.yo").args([flags, pattern, "manual.md"]).prints(&wanted);
    };
    check("-n", "^(fn|struct) .*[{]$", |it| (it.starts_with("fn ") || it.starts_with("struct ")) && it.ends_with('{'));
    check("-ni", "hash(map|set)?", |it| it.to_ascii_lowercase().contains("hash"));
    check("-nv", r"\d", |it| !it.contains(|character: char| character.is_ascii_digit()));
    example(&project, "grep.yo").args(["(a*)*b"]).write_stdin("a".repeat(100_000)).assert().code(1).stdout("");
    example(&project, "grep.yo").args(["a(b", "manual.md"]).fails(2, &["at 4: expected `)`"]);
    example(&project, "grep.yo").args(["a", "absent.txt"]).fails(2, &["absent.txt"]);
}

#[test]
fn the_interpreter_stops_scripts_that_go_too_deep() {
    let project = Project::with(&[]);
    for script in ["fn f(n) { return f(n); } f(1);".into(), "(".repeat(100_000), "1+".repeat(100_000)] {
        example(&project, "interpreter.yo").write_stdin(script).fails(1, &["line 1:", "nested too deeply"]);
    }
}
