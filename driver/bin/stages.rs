//! `yo-stages`, the Makefile's helper. It runs from the root, and finds `yo0` beside itself.

use anyhow::{Result, bail};
use std::env;
use std::path::{Path, absolute};
use std::process::ExitCode;
use std::time::Instant;
use yo::c_compiler::{CCompiler, COptions};
use yo::stages::{CORE_COMPILER, Chain};
use yo::testing::{self, Toolchain};

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let outcome = match arguments.as_slice() {
        [command] if command == "bootstrap" => bootstrap(),
        [command, yoc, filters @ ..] if command == "test" => test(Path::new(yoc), filters),
        _ => {
            eprintln!("usage: yo-stages bootstrap\n       yo-stages test YOC [FILTER]...");
            return ExitCode::from(2);
        }
    };
    if let Err(error) = outcome {
        eprintln!("error: {error:#}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn bootstrap() -> Result<()> {
    let root = env::current_dir()?;
    let chain = Chain::new(&root, &root.join("build"));
    let yo0 = env::current_exe()?.with_file_name("yo0");
    for stage in 1..=3 {
        let writer = if stage == 1 { "yo0" } else { "yoc" };
        let folder = format!("build/stage{stage}");
        let writing = format!("{writer} compiles {CORE_COMPILER} to {folder}/yoc.c");
        step(stage - 1, &writing, || match stage {
            1 => chain.translate(&yo0, &[CORE_COMPILER], &chain.c_file(1)?),
            _ => chain.write_c(stage),
        })?;
        if stage == 3 {
            step(3, "its C is compared with stage 2's", || chain.compare())?;
        }
        // The earlier stages run once, which repays no optimisation.
        let options = COptions { optimise: stage == 3, ..COptions::default() };
        let c_compiler = CCompiler::find(&options, yo::HOST)?;
        let manner = if options.optimise { ", optimised" } else { "" };
        let building = format!("{} builds {folder}/yoc{manner}", c_compiler.name());
        step(stage, &building, || chain.build(stage, &c_compiler))?;
    }
    println!("fixed point: the C of stages 2 and 3 is the same, byte for byte");
    Ok(())
}

fn step(stage: u32, description: &str, work: impl FnOnce() -> Result<()>) -> Result<()> {
    print!("stage {stage}: {description:<60}");
    std::io::Write::flush(&mut std::io::stdout())?;
    let start = Instant::now();
    let outcome = work();
    println!("{:6.2} s", start.elapsed().as_secs_f64());
    outcome
}

/// The core compiler knows only Yo and Youlang, so the other programs wait for `make test`.
fn test(yoc: &Path, filters: &[String]) -> Result<()> {
    let mut programs = testing::find_programs(&["tests".into(), "examples".into()], filters)?;
    programs.retain(|program| program.path.extension().is_some_and(|it| it != "yail" && it != "yue"));
    let toolchain =
        Toolchain::Yoc { compiler: absolute(yoc)?, c_compiler: CCompiler::find(&COptions::default(), yo::HOST)? };
    if !testing::run_all(&programs, &toolchain)? {
        bail!("some programs failed");
    }
    Ok(())
}
