//! The `yo` command: reads the command line, does what it says, and turns the outcome into an exit code.

mod arguments;
mod build;
mod check;
mod doc;
mod format;
mod help;
mod library;
mod new;
mod test;
mod watch;

pub use build::run_program;

use crate::compiler::Goal;
use crate::{cache, diagnostics, output};
use anyhow::Result;
use arguments::{Command, RunArguments};
use clap::Parser;
use std::process::ExitCode;
use std::{env, io};

pub fn main() -> ExitCode {
    survive_the_file_size_limit();
    let command = Command::parse_from(arguments::modernise(env::args_os().collect()));
    finish(match command {
        Command::Run(arguments) => run(&arguments),
        Command::Build(arguments) => build::build(&arguments),
        Command::EmitC(arguments) => build::emit_c(&arguments),
        Command::Check(arguments) => check::check(&arguments),
        Command::Doc(arguments) => doc::doc(&arguments),
        Command::Test(arguments) => test::test(&arguments),
        Command::Fmt(arguments) => format::format(&arguments),
        Command::Lsp { answer: false, .. } => crate::lsp::serve(),
        Command::Lsp { answer: true, .. } => crate::lsp::answer().map(|()| ExitCode::SUCCESS),
        Command::New { path } => new::new(&path),
        Command::Clean => clean(),
        Command::Completions { shell } => help::completions(shell),
        Command::Man { output } => help::man(output.as_deref()),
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

fn run(arguments: &RunArguments) -> Result<ExitCode> {
    let mut plan = arguments.program.plan();
    match arguments.test_function {
        Some(number) => {
            plan.request.goal = Goal::Tests;
            run_program(&plan, &[number.to_string().into()])
        }
        None if arguments.watch => watch::watch(&plan),
        None => run_program(&plan, &arguments.arguments),
    }
}

fn clean() -> Result<ExitCode> {
    let megabytes = cache::clean()? as f64 / f64::from(1 << 20);
    output::write_to_stdout(format!("removed {megabytes:.1} MB\n").as_bytes())?;
    Ok(ExitCode::SUCCESS)
}
