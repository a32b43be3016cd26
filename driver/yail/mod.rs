//! The `yail` command: a REPL, or the run of a file. The REPL itself is `selfhost/yail/repl/`.

mod terminal;

use crate::c_compiler::COptions;
use crate::commands::{finish, run_program};
use crate::compiler::{self, Request};
use crate::files::has_extension;
use crate::native::Plan;
use anyhow::{Context, Result};
use clap::Parser;
use std::ffi::{CString, c_char};
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const AFTER_HELP: &str = "\
In the REPL, `q`, `exit` or Ctrl-D leaves, and Ctrl-C stops a computation.

Environment:
  YAIL_HISTORY     the file of the REPL's history (~/.yail_history)
  YAIL_GC_STRESS   1 collects garbage at every allocation
  CC, CFLAGS       the C compiler that builds FILE, and its flags

Exit codes: 0 success, 1 a syntax error, 2 wrong usage, 101 an error while FILE ran.";

/// Runs a Yail program, or without one starts the REPL
#[derive(Parser)]
#[command(name = "yail", version, after_help = AFTER_HELP)]
pub struct Arguments {
    /// The program, which is compiled to native code if its name ends in .yail
    file: Option<PathBuf>,
    /// Run FILE as the REPL would: at once and with no C compiler, but more slowly
    #[arg(short, long, requires = "file")]
    evaluate: bool,
}

pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    // SAFETY: it installs no handler. Yo writes with C's stdio, and like a C program should end when a pipe closes.
    unsafe { libc::signal(libc::SIGPIPE, libc::SIG_DFL) };
    finish(match arguments.file {
        None => terminal::converse(),
        // The compiler tells a language by the extension, which a script or a pipe may not have.
        Some(file) if arguments.evaluate || !has_extension(&file, &["yail"]) => evaluate(&file),
        Some(file) => compile_and_run(file),
    })
}

fn compile_and_run(entry: PathBuf) -> Result<ExitCode> {
    let c_options = COptions { optimise: true, ..COptions::default() };
    let request = Request { entry, c_options, ..Request::default() };
    run_program(&Plan { request, ..Plan::default() }, &[])
}

fn evaluate(file: &Path) -> Result<ExitCode> {
    let source = fs::read(file).with_context(|| format!("cannot read `{}`", file.display()))?;
    let path = CString::new(file.as_os_str().as_bytes())?;
    compiler::initialize();
    // SAFETY: the path and the source outlive the call.
    let is_valid = unsafe { yail_evaluate(path.as_ptr(), source.as_ptr(), source.len() as i64) };
    Ok(ExitCode::from(u8::from(!is_valid)))
}

unsafe extern "C" {
    fn yail_evaluate(path: *const c_char, bytes: *const u8, size: i64) -> bool;
}
