//! Reads the directives of a test program, and holds what happened against them.

use anyhow::{Context, Result, bail, ensure};
use similar::TextDiff;
use std::collections::BTreeSet;
use std::process::ExitStatus;

const FAULT_EXIT_CODE: i32 = 101;
/// How much of a program's output a report shows.
const MOST_LINES: usize = 30;
const LONGEST_LINE: usize = 1000;

/// A line that must be blamed, and some text that the message must hold.
#[derive(Clone, Debug)]
struct Blame {
    line: usize,
    text: String,
}

#[derive(Clone, Debug, Default)]
pub struct Expectation {
    pub input: String,
    /// The one Lua that a YueScript program is for.
    pub target: Option<String>,
    stdout: String,
    stderr: String,
    errors: Vec<Blame>,
    fault: Option<Blame>,
    exit_code: Option<i32>,
}

/// What came of compiling a program and, if that went well, of running it.
pub struct Outcome {
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
}

impl Expectation {
    /// Gives `None` for a file with no directive. `opening` is what starts a comment.
    pub fn parse(source: &str, opening: &str) -> Result<Option<Self>> {
        let mut expectation = None;
        let source = source.replace("\r\n", "\n");
        for (line, content) in (1..).zip(source.split(['\n', '\r'])) {
            if let Some((name, text)) = find_directive(content, opening) {
                let expectation: &mut Self = expectation.get_or_insert_default();
                expectation.add(name, text, line).with_context(|| format!("line {line}"))?;
            }
        }
        Ok(expectation)
    }

    fn add(&mut self, name: &str, text: &str, line: usize) -> Result<()> {
        let blame = || Blame { line, text: text.trim().into() };
        match name {
            "expect" => self.stdout.extend([text, "\n"]),
            "stderr" => self.stderr.extend([text, "\n"]),
            "input" => self.input.extend([text, "\n"]),
            "target" => self.target = Some(text.trim().into()),
            "error" => self.errors.push(blame()),
            "fault" => ensure!(self.fault.replace(blame()).is_none(), "a second `// fault`"),
            _ => {
                let code = text.trim().parse().context("`// exit:` takes a number")?;
                ensure!(self.exit_code.replace(code).is_none(), "a second `// exit`");
            }
        }
        Ok(())
    }

    /// Whether the program is one that must not compile.
    pub fn is_rejection(&self) -> bool {
        !self.errors.is_empty()
    }

    pub fn judge(&self, outcome: &Outcome, file_name: &str, finds_every_error: bool) -> Result<()> {
        let verdict = if self.errors.is_empty() {
            self.judge_run(outcome, file_name)
        } else {
            self.judge_errors(outcome, file_name, finds_every_error)
        };
        match verdict {
            Err(reason) if !outcome.stderr.is_empty() => {
                bail!("{reason}\nstandard error:\n{}", abridge(&outcome.stderr))
            }
            verdict => verdict,
        }
    }

    fn judge_run(&self, outcome: &Outcome, file_name: &str) -> Result<()> {
        let fault_code = self.fault.as_ref().map(|_| FAULT_EXIT_CODE);
        expect_code(outcome, self.exit_code.or(fault_code).unwrap_or(0))?;
        expect_text("standard output", &self.stdout, &outcome.stdout)?;
        let Some(Blame { line, text }) = &self.fault else {
            return expect_text("standard error", &self.stderr, &outcome.stderr);
        };
        let site = format!("{file_name}:{line}: ");
        let report = outcome.stderr.strip_prefix(&self.stderr);
        let first_line = report.and_then(|it| it.lines().next()).unwrap_or_default();
        let Some((_, message)) = first_line.split_once(&site) else {
            bail!("expected a fault at line {line}");
        };
        ensure!(message.contains(text), "the fault does not say `{text}`");
        Ok(())
    }

    fn judge_errors(&self, outcome: &Outcome, file_name: &str, finds_all: bool) -> Result<()> {
        expect_code(outcome, 1)?;
        expect_text("standard output", "", &outcome.stdout)?;
        let mut reported = Vec::new();
        for diagnostic in split_diagnostics(&outcome.stderr) {
            match first_position(diagnostic) {
                Some((path, line)) if path.ends_with(file_name) => reported.push((line, diagnostic)),
                _ => bail!("an error does not point into {file_name}"),
            }
        }
        let found: BTreeSet<_> = reported.iter().map(|(line, _)| *line).collect();
        let wanted: BTreeSet<_> = self.errors.iter().map(|blame| blame.line).collect();
        if !finds_all && !found.is_empty() && found.is_subset(&wanted) {
            return Ok(());
        }
        ensure!(found == wanted, "expected errors at lines {wanted:?}, found them at {found:?}");
        for Blame { line, text } in &self.errors {
            // The diagnostic quotes the source line, and with it the directive.
            let says_it = |row: &str| row.contains(text) && !is_quotation(row);
            let mut here = reported.iter().filter(|(at, _)| at == line);
            ensure!(
                here.any(|(_, diagnostic)| diagnostic.lines().any(says_it)),
                "the error at line {line} does not say `{text}`"
            );
        }
        Ok(())
    }
}

/// The name and text of the first `// name: text` on a line. `error` and `fault` need no text.
fn find_directive<'a>(line: &'a str, opening: &str) -> Option<(&'a str, &'a str)> {
    line.match_indices(opening).find_map(|(start, _)| {
        let comment = line[start + opening.len()..].trim_start();
        match comment.split_once(':') {
            Some((name @ ("expect" | "stderr" | "input" | "error" | "fault" | "exit"), text)) => {
                Some((name, text.strip_prefix(' ').unwrap_or(text)))
            }
            Some((name @ "target", text)) if opening == "--" && text.starts_with(" 5.") => Some((name, text)),
            _ => matches!(comment.trim_end(), "error" | "fault").then(|| (comment.trim_end(), "")),
        }
    })
}

/// Each diagnostic starts with a line that starts with `error`.
fn split_diagnostics(stderr: &str) -> Vec<&str> {
    stderr.split("\nerror").filter(|it| !it.is_empty()).collect()
}

/// The file and line of the first `FILE:LINE:COLUMN`. One after an arrow wins over one in the message.
fn first_position(diagnostic: &str) -> Option<(&str, usize)> {
    let text = diagnostic.split_once("--> ").map_or(diagnostic, |it| it.1);
    text.match_indices(':').find_map(|(colon, _)| {
        let (line, rest) = text[colon + 1..].split_once(':')?;
        let has_column = rest.starts_with(|it: char| it.is_ascii_digit());
        has_column.then_some((&text[..colon], line.parse().ok()?))
    })
}

fn is_quotation(row: &str) -> bool {
    let margin = |it: char| it == ' ' || it.is_ascii_digit();
    row.trim_start_matches(margin).starts_with('|')
}

/// A `#[test]` function may print what it likes, which is shown only if it fails.
pub(super) fn expect_success(outcome: &Outcome) -> Result<()> {
    let printed = [&outcome.stdout, &outcome.stderr].map(|text| abridge(text)).join("\n");
    ensure!(outcome.status.success(), "{}\n({})", printed.trim(), outcome.status);
    Ok(())
}

fn expect_code(outcome: &Outcome, code: i32) -> Result<()> {
    let status = outcome.status;
    ensure!(status.code() == Some(code), "expected exit code {code}, found {status}");
    Ok(())
}

fn expect_text(stream: &str, expected: &str, found: &str) -> Result<()> {
    if expected == found {
        return Ok(());
    }
    let (expected, found) = (with_visible_ends(expected), with_visible_ends(found));
    let diff = TextDiff::from_lines(&expected, &found);
    let diff = diff.unified_diff().context_radius(2).to_string();
    bail!("{stream} differs (-expected +found):\n{}", abridge(&diff))
}

/// Marks a line that ends in white space, which a diff would otherwise show as the same as one that does not.
fn with_visible_ends(text: &str) -> String {
    text.replace('\r', "\\r").replace(" \n", " ⏎\n").replace("\t\n", "\t⏎\n")
}

pub(super) fn abridge(text: &str) -> String {
    let shorten = |line: &str| match line.char_indices().nth(LONGEST_LINE) {
        Some((end, _)) => format!("{}...", &line[..end]),
        None => line.into(),
    };
    let mut lines: Vec<_> = text.lines().take(MOST_LINES + 1).map(shorten).collect();
    if let Some(last) = lines.get_mut(MOST_LINES) {
        *last = "...".into();
    }
    lines.join("\n")
}
