//! Runs programs that say in comments what must happen. `yo test`, `make quick` and `make test` all come here.

mod expectation;
mod toolchain;

pub use expectation::{Expectation, Outcome};
pub use toolchain::Toolchain;

use crate::files::{SOURCE_EXTENSIONS, find_files, has_extension};
use anyhow::{Context, Result, bail};
use std::io::{Write, stdout};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs, thread};

#[derive(Clone)]
pub struct Program {
    pub path: PathBuf,
    pub expectation: Expectation,
    /// The `#[test]` function to run in place of `main`.
    pub function: Option<TestFunction>,
}

#[derive(Clone)]
pub struct TestFunction {
    pub number: usize,
    pub name: String,
}

impl Program {
    /// A file with no directive is no program: it is a module that one imports.
    pub fn read(path: PathBuf) -> Result<Option<Self>> {
        let name = || path.display().to_string();
        let bytes = fs::read(&path).with_context(name)?;
        let opening = if has_extension(&path, &["yue"]) { "--" } else { "//" };
        let expectation = Expectation::parse(&String::from_utf8_lossy(&bytes), opening).with_context(name)?;
        Ok(expectation.map(|expectation| Self { path, expectation, function: None }))
    }

    pub fn name(&self) -> String {
        let function = self.function.as_ref().map(|function| format!("::{}", function.name));
        format!("{}{}", self.path.strip_prefix(".").unwrap_or(&self.path).display(), function.unwrap_or_default())
    }

    pub fn check(&self, toolchain: &Toolchain) -> Result<()> {
        let outcome = toolchain.run(self)?;
        if self.function.is_some() {
            return expectation::expect_success(&outcome);
        }
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        let finds_every_error = !matches!(toolchain, Toolchain::Yo0 { .. });
        self.expectation.judge(&outcome, &name, finds_every_error)
    }
}

/// The programs among some files and folders whose paths hold one of the filters, if there are any.
pub fn find_programs(places: &[PathBuf], filters: &[String]) -> Result<Vec<Program>> {
    let mut programs = Vec::new();
    for place in places {
        for path in find_files(place, SOURCE_EXTENSIONS)? {
            let name = path.to_string_lossy();
            if filters.is_empty() || filters.iter().any(|filter| name.contains(filter)) {
                // `yo run` has Lua 5.4 and no other.
                let is_runnable = |it: &Program| it.expectation.target.as_deref().is_none_or(|it| it == "5.4");
                programs.extend(Program::read(path)?.filter(is_runnable));
            }
        }
    }
    Ok(programs)
}

/// Checks the programs in parallel, prints each failure and a summary, and tells whether all passed.
pub fn run_all(programs: &[Program], toolchain: &Toolchain) -> Result<bool> {
    if programs.is_empty() {
        let advice = "a test is a `#[test]` function, or a program with `// expect: TEXT` comments";
        bail!("no test program was found\n{advice}");
    }
    toolchain::time_limit()?;
    let (next, failures) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let work = || -> Result<()> {
        while let Some(program) = programs.get(next.fetch_add(1, Ordering::Relaxed)) {
            if let Err(error) = program.check(toolchain) {
                failures.fetch_add(1, Ordering::Relaxed);
                report_failure(program, &error)?;
            }
        }
        Ok(())
    };
    let worker_count = thread::available_parallelism()?.get();
    thread::scope(|scope| {
        let workers: Vec<_> = (0..worker_count).map(|_| scope.spawn(work)).collect();
        let mut results = workers.into_iter().map(|worker| worker.join());
        results.try_for_each(|result| result.expect("a worker does not panic"))
    })?;
    let failed = failures.into_inner();
    writeln!(stdout(), "{} passed, {failed} failed", programs.len() - failed)?;
    Ok(failed == 0)
}

fn report_failure(program: &Program, error: &anyhow::Error) -> Result<()> {
    // A test runs in a folder of its own, so its messages have whole paths.
    let here = env::current_dir()?;
    let mut reason = format!("{error:#}");
    if here.parent().is_some() {
        reason = reason.replace(&format!("{}/", here.display()), "");
    }
    Ok(writeln!(stdout(), "FAILED {}\n    {}", program.name(), reason.trim().replace('\n', "\n    "))?)
}
