//! `yo fmt`.

use super::arguments::FormatArguments;
use crate::compiler;
use crate::diagnostics::{self, Rejected};
use crate::files::find_files;
use crate::output::{self, Mode};
use anyhow::{Context, Result, ensure};
use similar::TextDiff;
use std::fs;
use std::path::Path;
use std::process::ExitCode;

const EXTENSIONS: &[&str] = &["yo", "you", "y", "yail"];

/// A file that fails does not stop the others.
pub fn format(arguments: &FormatArguments) -> Result<ExitCode> {
    let mut succeeded = true;
    for place in &arguments.paths {
        let files = if place.is_dir() { find_files(place, EXTENSIONS)? } else { vec![place.clone()] };
        for file in files {
            succeeded &= format_file(&file, arguments.check).inspect_err(diagnostics::report).unwrap_or(false);
        }
    }
    Ok(ExitCode::from(u8::from(!succeeded)))
}

/// Tells whether the file is now as it should be.
fn format_file(path: &Path, only_checks: bool) -> Result<bool> {
    let source = fs::read(path).with_context(|| format!("cannot read `{}`", path.display()))?;
    let reply = compiler::format(path, &source)?;
    ensure!(reply.diagnostics.is_empty(), Rejected(reply.diagnostics));
    if reply.output == source {
        return Ok(true);
    }
    if only_checks {
        let (before, after) = (String::from_utf8_lossy(&source), String::from_utf8_lossy(&reply.output));
        let name = path.to_string_lossy();
        let diff = TextDiff::from_lines(&*before, &*after).unified_diff().header(&name, &name).to_string();
        output::write_to_stdout(diff.as_bytes())?;
        return Ok(false);
    }
    // A link stays a link, and a script stays executable.
    let file = fs::canonicalize(path)?;
    let permissions = fs::metadata(&file)?.permissions();
    output::replace(&file, &reply.output, Mode::Plain).with_context(|| format!("cannot write `{}`", path.display()))?;
    fs::set_permissions(&file, permissions)?;
    Ok(true)
}
