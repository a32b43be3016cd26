//! `yo run`, `yo build` and `yo emit-c`.

use super::arguments::{BuildArguments, Emission, EmitArguments};
use crate::cache::{Cache, Unusable};
use crate::compiler::{Goal, Request};
use crate::native::{self, Plan, Product};
use crate::output::{self, Mode};
use crate::yue::program as yue;
use anyhow::{Context, Error, Result, ensure};
use indexmap::IndexSet;
use std::ffi::OsString;
use std::io::ErrorKind;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{fs, slice};

/// Becomes the program, so that its exit code, its signals and its terminal are the caller's own.
pub fn run_program(plan: &Plan, arguments: &[OsString]) -> Result<ExitCode> {
    if yue::is_yuescript(&plan.request.entry) {
        return yue::run(&plan.request, arguments);
    }
    Cache::with(|cache| {
        let mut command = Command::new(cache.path(native::build(plan, cache)?.file));
        command.arg0(&plan.request.entry).args(arguments);
        if cache.is_temporary() {
            // Someone has to stay and remove the folder.
            let status = command.status().context("cannot run the program")?;
            let code = status.code().or(status.signal().map(|signal| 128 + signal));
            return Ok(ExitCode::from(code.unwrap_or(1) as u8));
        }
        let error = command.exec();
        Err(match error.kind() {
            ErrorKind::PermissionDenied => Error::new(error).context(Unusable),
            _ => Error::new(error).context("cannot run the program"),
        })
    })
}

pub fn build(arguments: &BuildArguments) -> Result<ExitCode> {
    let plan = arguments.program.plan();
    let runs = arguments.run || !arguments.run_args.is_empty();
    if arguments.dump_ast {
        let reply = native::translate(&Request { goal: Goal::SyntaxTree, ..plan.request })?;
        output::write_to_stdout(&reply.output)?;
        return Ok(ExitCode::SUCCESS);
    }
    if arguments.lib {
        super::library::build(&plan, arguments.output.as_deref(), arguments.depfile.as_deref())?;
    } else if !arguments.emit.is_empty() {
        write_products(&plan, &arguments.emit, arguments)?;
    } else if !runs || arguments.output.is_some() {
        write_products(&plan, &[Emission::Bin], arguments)?;
    }
    if !runs {
        return Ok(ExitCode::SUCCESS);
    }
    let words = arguments.run_args.iter().flat_map(|it| it.split([',', ' ']));
    let words: Vec<_> = words.filter(|it| !it.is_empty()).map(OsString::from).collect();
    run_program(&plan, &words)
}

fn write_products(plan: &Plan, emissions: &[Emission], arguments: &BuildArguments) -> Result<()> {
    let mut outputs = Vec::new();
    let mut inputs = IndexSet::new();
    for &emission in emissions {
        let (product, mode) = match emission {
            Emission::Bin => (Product::Program, Mode::Executable),
            Emission::Obj => (Product::Object, Mode::Plain),
            Emission::Asm => (Product::Assembly, Mode::Plain),
        };
        let plan = Plan { product, ..plan.clone() };
        let (bytes, entry) = Cache::with(|cache| {
            let entry = native::build(&plan, cache)?;
            Ok((fs::read(cache.path(entry.file))?, entry))
        })?;
        inputs.extend(entry.inputs.into_iter().map(|input| input.path));
        let path = match &arguments.output {
            Some(chosen) if emissions.len() == 1 => chosen.clone(),
            Some(chosen) => with_suffix(chosen, &plan),
            None => with_suffix(plan.request.entry.file_stem().unwrap_or_default(), &plan),
        };
        outputs.push(Output { path, bytes, mode });
    }
    deliver(&outputs, &Vec::from_iter(inputs), arguments.depfile.as_deref())
}

pub fn emit_c(arguments: &EmitArguments) -> Result<ExitCode> {
    let reply = native::translate(&Request {
        goal: if arguments.lib { Goal::Library } else { Goal::Program },
        with_lines: arguments.debug,
        ..arguments.source.request(&arguments.file)
    })?;
    let output =
        Output { path: arguments.output.clone().unwrap_or("-".into()), bytes: reply.output, mode: Mode::Plain };
    deliver(slice::from_ref(&output), &reply.consulted, arguments.depfile.as_deref())?;
    Ok(ExitCode::SUCCESS)
}

pub struct Output {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    pub mode: Mode,
}

fn with_suffix(stem: impl Into<OsString>, plan: &Plan) -> PathBuf {
    let target = plan.request.c_options.target.as_deref().unwrap_or_default();
    let mut name = stem.into();
    name.push(match plan.product {
        Product::Program if target.contains("windows") || target.contains("mingw") => ".exe",
        Product::Program => "",
        Product::Object => ".o",
        Product::Assembly => ".s",
    });
    name.into()
}

/// Writes nothing unless every path may be written.
pub fn deliver(outputs: &[Output], inputs: &[PathBuf], depfile: Option<&Path>) -> Result<()> {
    let targets: Vec<_> = outputs.iter().map(|output| output.path.clone()).collect();
    for path in targets.iter().map(PathBuf::as_path).chain(depfile) {
        output::ensure_not_a_source(path, inputs)?;
    }
    if let Some(path) = depfile {
        ensure!(!targets.iter().any(|target| target == path), "`--depfile` names the output, `{}`", path.display());
        output::write(path, &output::depfile(&targets, inputs), Mode::Plain)?;
    }
    outputs.iter().try_for_each(|it| output::write(&it.path, &it.bytes, it.mode))
}
