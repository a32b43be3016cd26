//! YueScript: the `yue` command, and the Lua VM behind macros and programs. The compiler is `selfhost/yue/`.
//!
//! `yue` stands in for the original command, so it words its reports as that does and prints them to standard output.

mod arguments;
mod batch;
mod compiler;
mod execute;
mod lua;
pub mod program;
mod watch;

use crate::commands::finish;
use crate::output::write_to_stdout;
use anyhow::{Context, Result};
use arguments::{Action, Settings};
use compiler::Verdict;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::{env, ptr};

/// The version of the language, and of the command that this one replaces.
const VERSION: &str = "0.34.0";
const WRONG_USAGE: u8 = 2;

pub fn main() -> ExitCode {
    end_with_closed_pipes();
    crate::compiler::initialize();
    let (action, settings) = match arguments::parse(env::args_os().collect()) {
        Ok(parsed) => parsed,
        Err(mistake) => {
            _ = writeln!(io::stderr(), "Error: {mistake}\n`yue -h` lists the options.");
            return ExitCode::from(WRONG_USAGE);
        }
    };
    let succeeded = match action {
        Action::Help => say(arguments::HELP).map(|()| true),
        Action::Version => say(format!("Yuescript version: {VERSION}\n")).map(|()| true),
        Action::Filter => filter(&settings),
        Action::Compile(paths) => batch::build_paths(&paths, &settings),
        Action::Watch(folder) => watch::watch(&folder, &settings),
        Action::Execute { words, script } => execute::execute(&words, script, &settings),
        Action::Converse => execute::converse(&settings),
    };
    finish(succeeded.map(|succeeded| ExitCode::from(u8::from(!succeeded))))
}

fn filter(settings: &Settings) -> Result<bool> {
    let mut source = Vec::new();
    io::stdin().read_to_end(&mut source).context("cannot read the input")?;
    let compiled = compiler::compile(&source, Path::new(""), None, settings);
    if compiled.verdict == Verdict::Rejected {
        say([b"Failed to compile.\n", &compiled.text[..], b"\n"].concat())?;
        return Ok(false);
    }
    say(compiled.text).map(|()| true)
}

/// Prints after whatever Lua has printed, which waits in C's buffer.
fn say(text: impl AsRef<[u8]>) -> Result<()> {
    // SAFETY: null stands for every stream.
    unsafe { libc::fflush(ptr::null_mut()) };
    write_to_stdout(text.as_ref()).context("cannot write the output")
}

/// Lua's `print` takes no notice of a failed write, so a loop of them would outlive its reader.
fn end_with_closed_pipes() {
    // SAFETY: it installs no handler.
    unsafe { libc::signal(libc::SIGPIPE, libc::SIG_DFL) };
}
