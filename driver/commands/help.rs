//! `yo completions` and `yo man`, both made from the definition of the command line.

use super::arguments::{Command, ENVIRONMENT, EXIT_CODES};
use crate::output::{self, Mode};
use anyhow::{Context, Result};
use clap::CommandFactory;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};
use std::fs;
use std::path::Path;
use std::process::ExitCode;

pub fn completions(shell: clap_complete::Shell) -> Result<ExitCode> {
    let mut text = Vec::new();
    clap_complete::generate(shell, &mut Command::command().mut_subcommands(without_hidden_options), "yo", &mut text);
    output::write_to_stdout(&text)?;
    Ok(ExitCode::SUCCESS)
}

/// `clap_complete` would offer them too.
fn without_hidden_options(command: clap::Command) -> clap::Command {
    let shown = command.get_arguments().filter(|argument| !argument.is_hide_set()).cloned();
    let about = command.get_about().cloned().unwrap_or_default();
    clap::Command::new(command.get_name().to_owned()).about(about).args(shown)
}

pub fn man(folder: Option<&Path>) -> Result<ExitCode> {
    let Some(folder) = folder else {
        output::write_to_stdout(&main_page()?)?;
        return Ok(ExitCode::SUCCESS);
    };
    fs::create_dir_all(folder)
        .and_then(|()| clap_mangen::generate_to(Command::command(), folder))
        .with_context(|| format!("cannot write into `{}`", folder.display()))?;
    output::write(&folder.join("yo.1"), &main_page()?, Mode::Plain)?;
    Ok(ExitCode::SUCCESS)
}

/// The end of `--help` becomes the sections that a manual page has for it.
fn main_page() -> Result<Vec<u8>> {
    let man = Man::new(Command::command().disable_help_subcommand(true));
    let mut page = Vec::new();
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_options_section(&mut page)?;
    man.render_subcommands_section(&mut page)?;
    let mut roff = Roff::new();
    for (title, rows) in [("ENVIRONMENT", ENVIRONMENT), ("EXIT STATUS", EXIT_CODES)] {
        roff.control("SH", [title]);
        for &(term, meaning) in rows {
            roff.control("TP", []).text([bold(term)]).text([roman(meaning)]);
        }
    }
    roff.to_writer(&mut page)?;
    Ok(page)
}
