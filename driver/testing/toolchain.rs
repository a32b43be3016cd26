//! The ways to get from a test program to its outcome. Each run has an empty working folder and a time limit.

use super::{Outcome, Program};
use crate::c_compiler::CCompiler;
use anyhow::{Context, Result, bail};
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf, absolute};
use std::process::Command;
use std::time::Duration;
use wait_timeout::ChildExt;

const DEFAULT_SECONDS: u64 = 60;
/// A program that prints in an endless loop must not exhaust the runner's memory.
const OUTPUT_LIMIT: u64 = 16 << 20;

#[derive(Clone)]
pub enum Toolchain {
    /// `yo run`, with more arguments for it.
    Yo { yo: PathBuf, flags: Vec<OsString> },
    /// `yo build` with more arguments, as for another target, then the program under an emulator if one is named.
    Built { yo: PathBuf, flags: Vec<OsString>, emulator: Vec<OsString> },
    /// A stage of the self-hosted compiler, then the C compiler.
    Yoc { compiler: PathBuf, c_compiler: CCompiler },
    /// Stage 0, which reads the library from the working folder and stops at the first error.
    Yo0 { compiler: PathBuf, c_compiler: CCompiler },
}

impl Toolchain {
    pub(super) fn run(&self, program: &Program) -> Result<Outcome> {
        let source = absolute(&program.path)?;
        let scratch = tempfile::tempdir()?;
        let scratch = scratch.path();
        let working_folder = scratch.join("work");
        fs::create_dir(&working_folder)?;
        let mut command = match self {
            Self::Yo { yo, flags } => {
                let mut command = Command::new(yo);
                command.arg("run").args(flags).arg(source);
                command.args(program.function.as_ref().map(|it| format!("--test-function={}", it.number)));
                command
            }
            Self::Built { yo, flags, emulator } => {
                let program = scratch.join("program");
                let mut build = Command::new(yo);
                build.arg("build").args(flags).arg(source).arg("-o").arg(&program);
                let outcome = observe(&mut build, "", scratch)?;
                if !outcome.status.success() {
                    return Ok(outcome);
                }
                let words = [emulator, &[program.into()][..]].concat();
                let mut command = Command::new(&words[0]);
                command.args(&words[1..]);
                command
            }
            Self::Yoc { compiler, c_compiler } | Self::Yo0 { compiler, c_compiler } => {
                let (c_file, program) = (scratch.join("program.c"), scratch.join("program"));
                let mut translation = Command::new(compiler);
                translation.arg(source).arg("-o").arg(&c_file);
                let outcome = observe(&mut translation, "", scratch)?;
                if !outcome.status.success() {
                    return Ok(outcome);
                }
                c_compiler.build_program(&c_file, &program)?;
                Command::new(program)
            }
        };
        observe(command.current_dir(working_folder), &program.expectation.input, scratch)
    }
}

/// The streams are files, which never fill up as a pipe does while we wait.
fn observe(command: &mut Command, input: &str, scratch: &Path) -> Result<Outcome> {
    let [stdin, stdout, stderr] = ["stdin", "stdout", "stderr"].map(|name| scratch.join(name));
    fs::write(&stdin, input)?;
    let mut child = command
        .stdin(File::open(stdin)?)
        .stdout(File::create(&stdout)?)
        .stderr(File::create(&stderr)?)
        .spawn()
        .with_context(|| format!("cannot run {}", command.get_program().display()))?;
    let seconds = std::env::var("YO_TEST_SECS").ok().and_then(|it| it.parse().ok()).unwrap_or(DEFAULT_SECONDS);
    let Some(status) = child.wait_timeout(Duration::from_secs(seconds))? else {
        child.kill()?;
        child.wait()?;
        bail!("stopped after {seconds} seconds");
    };
    Ok(Outcome { status, stdout: read_start(&stdout)?, stderr: read_start(&stderr)? })
}

fn read_start(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(OUTPUT_LIMIT).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into())
}
