//! `yo lsp`, spoken to as an editor would.

mod support;

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};
use support::{Project, YO};

struct Editor {
    project: Project,
    server: Child,
    replies: BufReader<ChildStdout>,
}

impl Editor {
    fn with(files: &[(&str, &str)]) -> Self {
        let project = Project::with(files);
        let mut server = project.process(YO).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Self { project, server, replies };
        assert_eq!(editor.request("initialize", json!({ "capabilities": {} }))["result"]["serverInfo"]["name"], "yo");
        editor
    }

    fn url(&self, name: &str) -> String {
        format!("file://{}", self.project.path("").canonicalize().unwrap().join(name).display())
    }

    fn send_text(&mut self, body: &str) {
        write!(self.server.stdin.as_ref().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let mut header = String::new();
            self.replies.read_line(&mut header).unwrap();
            self.replies.read_line(&mut String::new()).unwrap();
            let mut body = vec![0; header.trim().trim_start_matches("Content-Length: ").parse().unwrap()];
            self.replies.read_exact(&mut body).unwrap();
            let message = serde_json::from_slice(&body).unwrap();
            if is_wanted(&message) {
                return message;
            }
        }
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.send_text(&json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params }).to_string());
        self.receive(|message| message["id"] == 1)
    }

    /// Gives the buffer a text that is never saved, and returns its diagnostics.
    fn edit(&mut self, name: &str, text: &str) -> Vec<Value> {
        let url = self.url(name);
        let params = json!({ "textDocument": { "uri": url, "version": 1 }, "contentChanges": [{ "text": text }] });
        self.send_text(&json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": params }).to_string());
        self.receive(|message| message["params"]["uri"] == url)["params"]["diagnostics"].as_array().unwrap().clone()
    }

    fn ask(&mut self, method: &str, name: &str, line: u32, character: u32) -> Value {
        let params = json!({
            "textDocument": { "uri": self.url(name) },
            "position": { "line": line, "character": character },
            "context": { "includeDeclaration": true, "triggerKind": 1 },
            "newName": "renamed",
        });
        let mut response = self.request(&format!("textDocument/{method}"), params);
        response.get_mut("result").map(Value::take).unwrap_or(response)
    }

    /// `NAME:LINE:COLUMN` for each location.
    fn places(&mut self, method: &str, name: &str, line: u32, character: u32) -> Vec<String> {
        let locations = self.ask(method, name, line, character);
        let describe = |location: &Value| {
            let (file, start) = (location["uri"].as_str().unwrap(), &location["range"]["start"]);
            format!("{}:{}:{}", file.rsplit('/').next().unwrap(), start["line"], start["character"])
        };
        locations.as_array().unwrap().iter().map(describe).collect()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        self.server.wait().unwrap();
    }
}

fn values_of(list: &Value, key: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap().to_string()).collect()
}

const GEOMETRY: &str = "\
/// The area of a square.
area = (side) { side * side }
Point = struct {
    public x: i32
    secret: i32
}
";

const MAIN: &str = "\
use \"geometry.you\";
fn main() {
    let side = 2.5;
    let twice = [side]() -> f64 { return area(side) * 2.0; };
    println(twice(), [1].size);
}
fn unused<T>(value: T) { area(value); }
";

fn two_languages() -> Editor {
    Editor::with(&[("geometry.you", GEOMETRY), ("main.yo", MAIN)])
}

#[test]
fn unsaved_buffers_get_diagnostics_in_every_language() {
    let mut editor = Editor::with(&[]);
    for (name, broken, mended) in [
        ("a.yo", "\nfn main() { nothing(); }", "fn main() {}"),
        ("a.you", "\nprintln nothing", "println 1"),
        ("a.yail", "\nval a = ;", "val a = 1;"),
        ("a.yue", "\nx = = 1", "x = 1"),
    ] {
        let diagnostics = editor.edit(name, broken);
        assert_eq!(diagnostics.len(), 1, "{name}: {diagnostics:?}");
        assert_eq!(diagnostics[0]["range"]["start"]["line"], 1, "{name}");
        assert_eq!(editor.edit(name, mended), Vec::<Value>::new(), "{name}");
    }
}

#[test]
fn columns_count_utf16_units() {
    let diagnostics = Editor::with(&[]).edit("a.yo", "fn main() { println(\"é🐱\", oops); }");
    let range = json!({ "start": { "line": 0, "character": 27 }, "end": { "line": 0, "character": 31 } });
    assert_eq!(diagnostics[0]["range"], range);
}

#[test]
fn a_file_is_checked_as_part_of_its_program() {
    let main = "use \"parts/a\";\nfn helper() {}\nfn main() { a(); }";
    let mut editor = Editor::with(&[("main.yo", main), ("parts/a.yo", "fn a() {}")]);
    assert_eq!(editor.edit("parts/a.yo", "fn a() { helper(); }"), Vec::<Value>::new());
}

#[test]
fn every_language_has_an_outline() {
    let mut editor = Editor::with(&[
        ("a.yo", "struct S { field: i64 }\nfn f() {}"),
        ("a.you", "S = struct { field: i64 }\nf = {}"),
        ("a.yail", "val S = 1;\nval f = func() { 1 };"),
        ("a.yue", "class S\n  field: 1\nf = -> 1"),
    ]);
    for name in ["a.yo", "a.you", "a.yail", "a.yue"] {
        let symbols = editor.ask("documentSymbol", name, 0, 0);
        assert_eq!(values_of(&symbols, "name"), ["S", "f"], "{name}");
        assert_eq!(symbols[1]["kind"], 12, "{name}");
    }
}

#[test]
fn definitions_cross_the_languages_and_lead_into_the_library() {
    let mut editor = two_languages();
    assert_eq!(editor.places("definition", "main.yo", 3, 42), ["geometry.you:1:0"]);
    let location = editor.ask("definition", "main.yo", 4, 26)[0].take();
    let text = std::fs::read_to_string(location["uri"].as_str().unwrap().trim_start_matches("file://")).unwrap();
    let line = text.lines().nth(location["range"]["start"]["line"].as_u64().unwrap() as usize).unwrap();
    assert!(line.contains("size: i64"), "{line}");
}

#[test]
fn hover_shows_the_inferred_type_and_the_comment() {
    let mut editor = two_languages();
    assert_eq!(editor.ask("hover", "main.yo", 2, 9)["contents"]["value"], "```yo\nside: f64\n```");
    let text = editor.ask("hover", "main.yo", 3, 42)["contents"]["value"].to_string();
    assert!(text.contains("area(f64) -> f64") && text.contains("The area of a square."), "{text}");
}

#[test]
fn references_reach_captures_other_files_and_unused_templates() {
    let mut editor = two_languages();
    assert_eq!(editor.places("references", "main.yo", 2, 9), ["main.yo:2:8", "main.yo:3:17", "main.yo:3:46"]);
    assert_eq!(editor.places("references", "geometry.you", 1, 1), ["geometry.you:1:0", "main.yo:3:41", "main.yo:6:25"]);
}

#[test]
fn rename_edits_every_file_but_never_the_library() {
    let mut editor = two_languages();
    let changes = editor.ask("rename", "main.yo", 3, 42)["changes"].take();
    assert_eq!(values_of(&changes[editor.url("geometry.you")], "newText"), ["renamed"]);
    assert_eq!(values_of(&changes[editor.url("main.yo")], "newText"), ["renamed", "renamed"]);
    assert!(editor.ask("rename", "main.yo", 4, 6)["error"]["message"].to_string().contains("standard library"));
}

#[test]
fn members_complete_in_half_typed_code() {
    let mut editor = two_languages();
    editor.edit("main.yo", "fn main() {\n    let items = [1];\n    println(items.\n}\n");
    let labels = values_of(&editor.ask("completion", "main.yo", 2, 18), "label");
    assert!(labels.contains(&"append".into()) && labels.contains(&"size".into()), "{labels:?}");
    editor.edit("b.you", "import geometry\np = Point()\nif p.\n");
    assert_eq!(values_of(&editor.ask("completion", "b.you", 2, 5), "label"), ["x"]);
}

#[test]
fn completion_closes_the_brackets_of_its_line_and_knows_the_expected_variant() {
    let mut editor = Editor::with(&[]);
    for (line, expected) in [
        ("while true { if [1][0] > 0 { println(\"(\", [p.", ["x", "y"]),
        ("let other: Side = .", ["left", "right"]),
        ("match side { .", ["left", "right"]),
        ("if side == .", ["left", "right"]),
    ] {
        let types = "struct P { x: i64, y: i64 } variant Side { left, right }";
        editor.edit("a.yo", &format!("{types}\nfn f(p: P, side: Side) {{\n{line}\n}}\n"));
        assert_eq!(values_of(&editor.ask("completion", "a.yo", 2, line.len() as u32), "label"), expected, "{line}");
    }
}

#[test]
fn rename_refuses_a_name_that_would_break_or_change_the_program() {
    let main = "let limit = 1;\nfn main() {\n    let count = 2;\n    let other = 3;\n    println(count, limit);\n}\n";
    let mut editor = Editor::with(&[("main.yo", main)]);
    for (name, reason) in [("fn", "would break"), ("other", "would"), ("limit", "would change its meaning")] {
        let (document, position) = (json!({ "uri": editor.url("main.yo") }), json!({ "line": 2, "character": 9 }));
        let params = json!({ "textDocument": document, "position": position, "newName": name });
        let response = editor.request("textDocument/rename", params);
        assert!(response["error"]["message"].to_string().contains(reason), "{name}: {response}");
    }
}

#[test]
fn an_import_leads_to_its_file() {
    let mut editor = two_languages();
    assert_eq!(editor.places("definition", "main.yo", 0, 8), ["geometry.you:0:0"]);
    editor.edit("b.you", "import geometry\n");
    assert_eq!(editor.places("definition", "b.you", 0, 9), ["geometry.you:0:0"]);
}

#[test]
fn a_name_from_a_c_header_leads_to_its_binding_and_cannot_be_renamed() {
    let main = "#c_header add.h\nprintln add(1, 2)\n";
    let mut editor = Editor::with(&[("add.h", "int add(int, int);\n"), ("main.you", main)]);
    assert_eq!(editor.places("definition", "main.you", 1, 9), ["declarations_of_add.h.yo:0:13"]);
    assert_eq!(editor.places("references", "main.you", 1, 9), ["main.you:1:8"]);
    assert!(editor.ask("rename", "main.you", 1, 9)["error"]["message"].to_string().contains("C header"));
}

#[test]
fn formatting_replaces_the_buffer() {
    let mut editor = Editor::with(&[]);
    editor.edit("a.yo", "fn main(){\n}");
    let options = json!({ "tabSize": 4, "insertSpaces": true });
    let params = json!({ "textDocument": { "uri": editor.url("a.yo") }, "options": options });
    let edit = editor.request("textDocument/formatting", params)["result"][0].take();
    assert_eq!(edit["newText"], "fn main() {\n}\n");
    assert_eq!(edit["range"]["end"], json!({ "line": 1, "character": 1 }));
}

#[test]
fn malformed_messages_get_errors_and_the_server_goes_on() {
    let mut editor = two_languages();
    editor.send_text("{ not json");
    assert_eq!(editor.receive(|_| true)["error"]["code"], -32700);
    assert_eq!(editor.request("textDocument/hover", json!({ "position": "x" }))["error"]["code"], -32602);
    assert_eq!(editor.request("no/such", json!(null))["error"]["code"], -32601);
    assert_eq!(editor.ask("hover", "main.yo", 9999, 9999), Value::Null);
    assert_eq!(editor.places("definition", "main.yo", 3, 42), ["geometry.you:1:0"]);
}

#[test]
fn every_prefix_of_a_program_gets_an_answer() {
    let mut editor = two_languages();
    for (name, text) in [("main.yo", MAIN), ("geometry.you", GEOMETRY)] {
        for end in (0..text.len()).step_by(7) {
            editor.edit(name, &text[..end]);
            assert_eq!(editor.ask("hover", name, 2, 9).get("error"), None, "{}", &text[..end]);
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn memory_stays_flat_over_a_thousand_edits() {
    let mut editor = Editor::with(&[]);
    let mut resident_after = |edits: usize| {
        for number in 0..edits {
            editor.edit("a.yail", &format!("val a = {number}{}", ";".repeat(number % 2)));
        }
        let status = std::fs::read_to_string(format!("/proc/{}/statm", editor.server.id())).unwrap();
        status.split(' ').nth(1).unwrap().parse::<u64>().unwrap()
    };
    let (early, late) = (resident_after(50), resident_after(950));
    assert!(late < early + 256, "{early} pages grew to {late}");
}
