//! The `yo` command: reads the command line, does what it says, and turns the outcome into an exit code.

mod arguments;
mod build;
mod check;
mod doc;
mod format;
mod library;

pub use build::run_program;

use crate::testing::{self, Toolchain};
use crate::{cache, diagnostics, output};
use anyhow::Result;
use arguments::{Command, TestArguments};
use clap::Parser;
use std::process::ExitCode;
use std::{env, io};

pub fn main() -> ExitCode {
    survive_the_file_size_limit();
    let command = Command::parse_from(arguments::modernise(env::args_os().collect()));
    finish(match command {
        Command::Run(run) => run_program(&run.program.plan(), &run.arguments),
        Command::Build(arguments) => build::build(&arguments),
        Command::EmitC(arguments) => build::emit_c(&arguments),
        Command::Check(arguments) => check::check(&arguments),
        Command::Doc(arguments) => doc::doc(&arguments),
        Command::Test(arguments) => test(&arguments),
        Command::Fmt(arguments) => format::format(&arguments),
        Command::Lsp { answer: false, .. } => crate::lsp::serve(),
        Command::Lsp { answer: true, .. } => crate::lsp::answer().map(|()| ExitCode::SUCCESS),
        Command::Clean => clean(),
    })
}

/// A write past the limit then fails as one to a full disk does. Were the signal ignored, children would inherit that.
fn survive_the_file_size_limit() {
    extern "C" fn do_nothing(_: libc::c_int) {}
    // SAFETY: the handler touches nothing.
    unsafe { libc::signal(libc::SIGXFSZ, do_nothing as *const () as libc::sighandler_t) };
}

/// Reports an error, and makes it exit code 1.
pub fn finish(outcome: Result<ExitCode>) -> ExitCode {
    outcome.unwrap_or_else(|error| {
        // Whoever closed the pipe, `head` for one, has seen all that they wanted to.
        let kind = error.downcast_ref().map(io::Error::kind);
        if kind != Some(io::ErrorKind::BrokenPipe) {
            diagnostics::report(&error);
        }
        ExitCode::FAILURE
    })
}

fn test(arguments: &TestArguments) -> Result<ExitCode> {
    let programs = testing::find_programs(&arguments.paths, &arguments.filter)?;
    let toolchain =
        Toolchain::Yo { yo: env::current_exe()?, flags: Vec::from_iter(arguments.debug.then(|| "--debug".into())) };
    let all_passed = testing::run_all(&programs, &toolchain)?;
    Ok(ExitCode::from(u8::from(!all_passed)))
}

fn clean() -> Result<ExitCode> {
    let megabytes = cache::clean()? as f64 / f64::from(1 << 20);
    output::write_to_stdout(format!("removed {megabytes:.1} MB\n").as_bytes())?;
    Ok(ExitCode::SUCCESS)
}
