//! `yo test`: the programs in the comment format, and the `#[test]` functions, which only the compiler can list.

use super::arguments::TestArguments;
use crate::compiler::{self, Goal, Request};
use crate::files::find_files;
use crate::testing::{self, Expectation, Program, TestFunction, Toolchain};
use anyhow::{Result, bail};
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};

/// Stands for the tests of a file with errors. No filter leaves it out, since the wanted test may be among them.
const UNKNOWN_TESTS: &str = "(does not compile)";

pub fn test(arguments: &TestArguments) -> Result<ExitCode> {
    if let Some(absent) = arguments.paths.iter().find(|path| !path.exists()) {
        bail!("cannot find `{}`\nto pick tests by name, use `--filter`", absent.display());
    }
    let mut programs = testing::find_programs(&arguments.paths, &arguments.filter)?;
    let filters = &arguments.filter;
    let is_wanted = |test: &Program| {
        let name = test.name();
        filters.is_empty() || name.ends_with(UNKNOWN_TESTS) || filters.iter().any(|it| name.contains(it))
    };
    for place in &arguments.paths {
        // Youlang has no attributes, and a test that is written with one must not pass unseen.
        for path in find_files(place, &["yo", "you"])? {
            programs.extend(test_functions(path)?.into_iter().filter(is_wanted));
        }
    }
    if programs.is_empty() && !filters.is_empty() {
        bail!("no test has `{}` in its path or name", filters.join("` or `"));
    }
    let flags = Vec::from_iter(arguments.debug.then(|| "--debug".into()));
    let all_passed = testing::run_all(&programs, &Toolchain::Yo { yo: env::current_exe()?, flags })?;
    Ok(ExitCode::from(u8::from(!all_passed)))
}

fn test_functions(path: PathBuf) -> Result<Vec<Program>> {
    // Most files plainly have none, and a module that does not compile alone must not fail for that.
    let text = String::from_utf8_lossy(&fs::read(&path)?).replace('\0', "");
    let mut attributes = text.split("#[").skip(1).filter_map(|rest| rest.split(']').next());
    if !attributes.any(|list| list.contains("test")) {
        return Ok(Vec::new());
    }
    let reply = compiler::compile(&Request { entry: path.clone(), goal: Goal::TestNames, ..Request::default() })?;
    let names = match reply.diagnostics.is_empty() {
        true => String::from_utf8_lossy(&reply.output).into_owned(),
        // As a test program it is run anyway, and may be meant to fail.
        false if Program::read(path.clone())?.is_some() => String::new(),
        // This one fails with the file's errors.
        false => UNKNOWN_TESTS.into(),
    };
    let test = |(number, name): (usize, &str)| Program {
        path: path.clone(),
        expectation: Expectation::default(),
        function: Some(TestFunction { number, name: name.into() }),
    };
    Ok(names.lines().enumerate().map(test).collect())
}
