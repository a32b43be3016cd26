//! How soon the language server answers an edit.

use crate::Bench;
use crate::measure::race;
use crate::table::{Cell, Table};
use anyhow::{Context, Result};
use lsp_server::{Message, Notification};
use serde_json::json;
use std::fs;
use std::io::BufReader;
use std::process::Stdio;
use std::time::Instant;

pub fn server(bench: &Bench) -> Result<()> {
    let name = "server/selfhost";
    if !bench.wants(name) {
        return Ok(());
    }
    let file = fs::canonicalize("selfhost/check/checker.yo")?;
    let text = fs::read_to_string(&file)?;
    let mut server = bench.yo(&[&"lsp"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (mut input, output) = server.stdin.take().zip(server.stdout.take()).context("no pipes")?;
    let mut output = BufReader::new(output);
    let mut answer = f64::INFINITY;
    for edit in 0..10 {
        let document = json!({ "uri": format!("file://{}", file.display()), "version": edit });
        let changes = json!([{ "text": format!("{text}fn edited() -> i64 {{ return {edit}; }}\n") }]);
        let params = json!({ "textDocument": document, "contentChanges": changes });
        let start = Instant::now();
        Message::from(Notification::new("textDocument/didChange".into(), params)).write(&mut input)?;
        Message::read(&mut output)?.context("the server has gone")?;
        answer = answer.min(start.elapsed().as_secs_f64());
    }
    drop(input);
    server.wait()?;

    let check = race(&[&|| Ok(bench.yo(&[&"check", &"selfhost/main.yo"]))], 10)?[0].seconds;
    let mut table = Table::new("Diagnostics after an edit in the compiler", &["yo check", "server", "ratio"]);
    table.row(name, vec![Cell::Seconds(check), Cell::Seconds(answer), Cell::Ratio(answer / check)]);
    Ok(())
}
