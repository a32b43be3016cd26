//! Generated programs do the same compiled, evaluated, typed into the REPL and in a plain model, errors included.
//!
//! `YAIL_PROGRAMS` sets how many (24) and `YAIL_SEED` which (1). `CC` and `CFLAGS` choose the C compiler.

mod generator;
mod model;
mod syntax;

use assert_cmd::{Command, cargo::cargo_bin_cmd};
use model::{Model, Stop};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::path::Path;
use std::time::Duration;
use std::{env, fs};

#[derive(Debug, PartialEq)]
struct Run {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

fn run(command: &mut Command, folder: &Path) -> Run {
    let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache");
    command.current_dir(folder).env("YO_CACHE_DIR", cache).env("YAIL_GC_STRESS", "1");
    let output = command.timeout(Duration::from_secs(60)).output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Run { code: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

fn check(program: &[syntax::Statement]) -> Result<(), TestCaseError> {
    let source = syntax::joined(program, "");
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("program.yail"), &source).unwrap();

    let compiled = run(cargo_bin_cmd!("yo").args(["run", "program.yail"]), folder);
    let evaluated = run(cargo_bin_cmd!("yail").args(["--evaluate", "program.yail"]), folder);
    prop_assert_eq!(&compiled, &evaluated, "compiled and evaluated:\n{}", source);

    let (output, outcome) = Model::run_file(program);
    let (code, fault) = match outcome {
        Err(Stop::Error(message)) => (101, format!("[ERROR] {message}\n")),
        _ => (0, String::new()),
    };
    let message = compiled.stderr.split_once(": ").map_or("", |it| it.1);
    let found = (compiled.code, &compiled.stdout, message);
    prop_assert_eq!(found, (Some(code), &output, &*fault), "compiled and modelled:\n{}", source);

    if let Some(stdout) = Model::run_session(program) {
        let typed = run(cargo_bin_cmd!("yail").write_stdin(&*source), folder);
        let modelled = Run { code: Some(0), stdout, stderr: String::new() };
        prop_assert_eq!(typed, modelled, "typed and modelled:\n{}", source);
    }
    Ok(())
}

fn setting(name: &str, default: u32) -> u32 {
    env::var(name).map_or(default, |text| text.parse().expect(name))
}

#[test]
fn generated_programs_agree() {
    let config = Config {
        cases: setting("YAIL_PROGRAMS", 24),
        rng_seed: RngSeed::Fixed(setting("YAIL_SEED", 1).into()),
        max_shrink_time: 60_000,
        failure_persistence: None,
        ..Config::default()
    };
    let choices = prop::collection::vec(any::<u8>(), 0..12_000).prop_map(Choices);
    // The model recurses as deeply as its program does.
    let worker = std::thread::Builder::new().stack_size(256 << 20);
    let outcome = worker.spawn(move || TestRunner::new(config).run(&choices, |it| check(&generator::program(&it.0))));
    if let Err(failure) = outcome.unwrap().join().unwrap() {
        panic!("{failure}");
    }
}

struct Choices(Vec<u8>);

/// A failure shows the program, which says more.
impl std::fmt::Debug for Choices {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{} choices", self.0.len())
    }
}
