//! The ways to get from a test program to its outcome. Each run has an empty working folder and a time limit.

use super::expectation::abridge;
use super::{Outcome, Program};
use crate::c_compiler::CCompiler;
use crate::environment;
use anyhow::{Context, Result, bail, ensure};
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf, absolute};
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};
use wait_timeout::ChildExt;

const DEFAULT_SECONDS: u64 = 60;
/// A program that prints in an endless loop must not fill the disk.
const OUTPUT_LIMIT: u64 = 16 << 20;
/// How often a running test is held against its limits.
const PATIENCE: Duration = Duration::from_millis(100);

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
        let executable = scratch.join("program");
        if let Some(rejection) = self.build(&source, &executable, scratch)? {
            return Ok(rejection);
        }
        let mut command = match self {
            Self::Yo { yo, flags } => {
                let mut command = Command::new(yo);
                command.arg("run").args(flags).arg(source);
                command.args(program.function.as_ref().map(|it| format!("--test-function={}", it.number)));
                command
            }
            Self::Built { emulator, .. } if !emulator.is_empty() => {
                let mut command = Command::new(&emulator[0]);
                command.args(&emulator[1..]).arg(&executable);
                command
            }
            _ => Command::new(&executable),
        };
        observe(command.current_dir(working_folder), &program.expectation.input, scratch)
    }

    /// Gives the outcome of a compiler that refuses the program.
    fn build(&self, source: &Path, executable: &Path, scratch: &Path) -> Result<Option<Outcome>> {
        let outcome = match self {
            Self::Yo { .. } => return Ok(None),
            Self::Built { yo, flags, .. } => {
                observe(Command::new(yo).arg("build").args(flags).arg(source).arg("-o").arg(executable), "", scratch)?
            }
            Self::Yoc { compiler, c_compiler } | Self::Yo0 { compiler, c_compiler } => {
                let c_file = executable.with_extension("c");
                let outcome = observe(Command::new(compiler).arg(source).arg("-o").arg(&c_file), "", scratch)?;
                if outcome.status.success() {
                    c_compiler.build_program(&c_file, executable)?;
                }
                outcome
            }
        };
        Ok((!outcome.status.success()).then_some(outcome))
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
    let ending = wait_within_limits(&mut child, [&stdout, &stderr]);
    let (stdout, stderr) = (read_start(&stdout)?, read_start(&stderr)?);
    match ending {
        Ok(status) => Ok(Outcome { status, stdout, stderr }),
        Err(reason) => {
            child.kill()?;
            child.wait()?;
            bail!("{reason}\n{}", abridge(&(stderr + &stdout)))
        }
    }
}

pub(super) fn time_limit() -> Result<Duration> {
    environment::number("YO_TEST_SECS", DEFAULT_SECONDS).map(Duration::from_secs)
}

fn wait_within_limits(child: &mut Child, streams: [&Path; 2]) -> Result<ExitStatus> {
    let (started, limit) = (Instant::now(), time_limit()?);
    loop {
        let status = child.wait_timeout(PATIENCE)?;
        for stream in streams {
            ensure!(fs::metadata(stream)?.len() <= OUTPUT_LIMIT, "stopped after {} MB of output", OUTPUT_LIMIT >> 20);
        }
        match status {
            Some(status) => return Ok(status),
            None => ensure!(started.elapsed() < limit, "stopped after {} seconds", limit.as_secs()),
        }
    }
}

fn read_start(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(OUTPUT_LIMIT).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into())
}
