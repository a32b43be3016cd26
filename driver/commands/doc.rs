//! `yo doc`.

use super::arguments::DocArguments;
use crate::compiler::{self, Goal, Request};
use crate::diagnostics::Rejected;
use crate::files::has_extension;
use crate::output::{self, Mode};
use anyhow::{Result, ensure};
use std::path::Path;
use std::process::ExitCode;

pub fn doc(arguments: &DocArguments) -> Result<ExitCode> {
    let path = arguments.output.as_deref().unwrap_or(Path::new("-"));
    let is_page = arguments.html || has_extension(path, &["html"]);
    let goal = if is_page { Goal::ReferencePage } else { Goal::Reference };
    let reply = compiler::compile(&Request { goal, ..arguments.source.request(&arguments.file) })?;
    ensure!(reply.diagnostics.is_empty(), Rejected(reply.diagnostics));
    output::ensure_not_a_source(path, &reply.consulted)?;
    output::write(path, &reply.output, Mode::Plain)?;
    Ok(ExitCode::SUCCESS)
}
