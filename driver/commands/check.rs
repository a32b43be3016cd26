//! `yo check`.

use super::arguments::{CheckArguments, MessageFormat};
use crate::compiler::{self, Goal, Request};
use crate::diagnostics::{Diagnostic, Rejected};
use crate::files::{SOURCE_EXTENSIONS, find_files};
use crate::output;
use anyhow::{Result, ensure};
use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// One file checked as a program, with all that it imports.
struct Checked {
    entry: PathBuf,
    files: HashSet<PathBuf>,
    diagnostics: Vec<Diagnostic>,
}

pub fn check(arguments: &CheckArguments) -> Result<ExitCode> {
    let mut diagnostics = Vec::new();
    for path in &arguments.paths {
        let programs = match path.is_dir() {
            true => check_folder(path, arguments)?,
            false => vec![check_file(path, arguments)?],
        };
        for diagnostic in programs.into_iter().flat_map(|program| program.diagnostics) {
            // Programs that share a module find its errors once each.
            if !diagnostics.contains(&diagnostic) {
                diagnostics.push(diagnostic);
            }
        }
    }
    match arguments.message_format {
        _ if diagnostics.is_empty() => Ok(ExitCode::SUCCESS),
        MessageFormat::Human => Err(Rejected(diagnostics).into()),
        MessageFormat::Json => {
            let lines = diagnostics.iter().map(|it| format!("{}\n", it.to_json()));
            output::write_to_stdout(lines.collect::<String>().as_bytes())?;
            Ok(ExitCode::FAILURE)
        }
    }
}

/// A module may lean on names that its program brings in, so one that is imported is checked only that way.
fn check_folder(folder: &Path, arguments: &CheckArguments) -> Result<Vec<Checked>> {
    let mut files = find_files(folder, SOURCE_EXTENSIONS)?;
    ensure!(!files.is_empty(), "`{}` holds no source file", folder.display());
    // Programs tend to lie above their modules, and finding them first saves work.
    files.sort_by_key(|file| file.components().count());
    let mut programs: Vec<Checked> = Vec::new();
    for file in files {
        let identity = fs::canonicalize(&file)?;
        if !programs.iter().any(|program| program.files.contains(&identity)) {
            let checked = check_file(&file, arguments)?;
            programs.retain(|program| !checked.files.contains(&program.entry));
            programs.push(checked);
        }
    }
    Ok(programs)
}

fn check_file(file: &Path, arguments: &CheckArguments) -> Result<Checked> {
    let reply = compiler::compile(&Request { goal: Goal::Diagnostics, ..arguments.source.request(file) })?;
    Ok(Checked {
        entry: fs::canonicalize(file).unwrap_or_default(),
        files: reply.consulted.iter().flat_map(fs::canonicalize).collect(),
        diagnostics: reply.diagnostics,
    })
}
