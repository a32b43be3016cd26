//! One test for each program in `tests/` and `examples/`, and for each example of the manual.

mod manual;
mod support;

use anyhow::{Result, ensure};
use libtest_mimic::{Arguments, Trial};
use std::fs;
use std::path::Path;
use std::process::ExitCode;
use support::YO;
use yo::c_compiler::{CCompiler, COptions};
use yo::files::{SOURCE_EXTENSIONS, find_files};
use yo::testing::{Program, Toolchain, find_programs};

fn main() -> Result<ExitCode> {
    let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache");
    // SAFETY: there is no other thread yet.
    unsafe { std::env::set_var("YO_CACHE_DIR", cache) };
    // Unlike `CC` and `CFLAGS`, this reaches neither Cargo's build nor the C of stage 0.
    let flags = Vec::from_iter(std::env::var("YO_TEST_CC").map(|command| format!("--cc={command}").into()));
    let yo = Toolchain::Yo { yo: YO.into(), flags };
    let yo0 = Toolchain::Yo0 {
        compiler: env!("CARGO_BIN_EXE_yo0").into(),
        c_compiler: CCompiler::find(&COptions::default(), yo::HOST)?,
    };

    let mut trials = vec![trial("every_module_is_imported", every_module_is_imported)];
    for program in find_programs(&["tests".into(), "examples".into()], &[])? {
        let name = program.path.display().to_string();
        if program.path.starts_with("tests/core") {
            let (program, yo0) = (program.clone(), yo0.clone());
            trials.push(trial(format!("stage0/{name}"), move || program.check(&yo0)));
        }
        let yo = yo.clone();
        trials.push(trial(name, move || program.check(&yo)));
    }
    trials.extend(manual::trials(&yo)?);
    Ok(libtest_mimic::run(&Arguments::from_args(), trials).exit_code())
}

fn trial(name: impl Into<String>, test: impl FnOnce() -> Result<()> + Send + 'static) -> Trial {
    Trial::test(name, || test().map_err(|error| format!("{error:#}").into()))
}

/// A test whose directives are all misspelled would otherwise pass for a module, and never run.
fn every_module_is_imported() -> Result<()> {
    let files = find_files(Path::new("tests"), SOURCE_EXTENSIONS)?;
    let mut import_lines = Vec::new();
    for file in &files {
        let text = String::from_utf8_lossy(&fs::read(file)?).into_owned();
        let imports = |line: &&str| line.contains("use ") || line.contains("import ");
        import_lines.extend(text.lines().filter(imports).map(String::from));
    }
    // The files of a library are imported by the compiler itself.
    let is_library = |file: &Path| file.iter().any(|part| part.to_string_lossy().ends_with("library"));
    let mut orphans = Vec::new();
    for file in files.into_iter().filter(|file| !is_library(file)) {
        let stem = file.file_stem().unwrap().to_string_lossy().into_owned();
        if !import_lines.iter().any(|line| line.contains(&stem)) && Program::read(file.clone())?.is_none() {
            orphans.push(file);
        }
    }
    ensure!(orphans.is_empty(), "no directive, and no import: {orphans:#?}");
    Ok(())
}
