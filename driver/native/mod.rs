//! From a source file to native code: the compiler, the C compiler, then the linker.
//!
//! The cache is asked about the whole build first, which makes an unchanged program start at once, and then about
//! each step, so that a change which leaves the C as it was does not reach the C compiler.

mod complaints;
mod parallel;
mod steps;
mod toolchain;

use crate::cache::{Cache, Digest, Entry, Input};
use crate::compiler::{self, Reply, Request};
use crate::diagnostics::Rejected;
use crate::files::has_extension;
use crate::yue::program::{self as yue, is_yuescript};
use anyhow::{Context, Result, ensure};
use indexmap::IndexSet;
use std::ffi::OsString;
use std::num::NonZero;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};
use steps::Steps;

#[derive(Clone, Copy, Debug, Default, Hash, PartialEq)]
pub enum Product {
    #[default]
    Program,
    Object,
    Assembly,
}

#[derive(Clone, Debug, Default, Hash)]
pub struct Plan {
    pub request: Request,
    pub product: Product,
    pub library_folders: Vec<PathBuf>,
    pub libraries: Vec<OsString>,
    /// C to compile, and objects and archives to link.
    pub extra_files: Vec<PathBuf>,
    /// How many C compilers may run at once; by default one for each processor.
    pub jobs: Option<NonZero<usize>>,
}

const SOURCE_FOLDER_MACRO: &[u8] = b"YO_SOURCE_DIR";

pub fn build(plan: &Plan, cache: &Cache) -> Result<Entry> {
    let started = SystemTime::now();
    let toolchain = toolchain::find(&plan.request.c_options, cache)?;
    let own_build = Digest::of_program(&env::current_exe()?);
    let working_folder = env::current_dir().ok();
    let key = Digest::of((plan, toolchain.identity, own_build, working_folder));
    if let Some(entry) = cache.find(key) {
        return Ok(entry);
    }

    let is_program = plan.product == Product::Program;
    let reply = translate(&Request { in_units: is_program, ..plan.request.clone() })?;
    let units = if reply.units.is_empty() { vec![reply.output] } else { reply.units };
    let steps = Steps::new(plan, &toolchain, cache);
    let observe = |path| Input::observe(path, started);
    let mut inputs: IndexSet<Input> = reply.consulted.into_iter().map(observe).collect();

    // A macro can read anything, so YueScript is always compiled anew.
    let is_yue = is_yuescript(&plan.request.entry);
    let opening = source_folder_definition(&plan.request.entry);
    let mut objects = parallel::map(&units, plan.jobs, |unit| {
        // Without it a unit is the same from any folder, and is compiled once for all of them.
        let is_needed = unit.windows(SOURCE_FOLDER_MACRO.len()).any(|text| text == SOURCE_FOLDER_MACRO);
        steps.compile_generated(&[if is_needed { &opening[..] } else { &[] }, unit].concat())
    })?;
    let mut entry = if is_program {
        for file in &plan.extra_files {
            objects.push(extra_object(file, &steps, cache, started)?);
        }
        steps.link(&objects).map_err(|error| with_positions(error, &plan.request))?
    } else {
        Entry { file: objects[0].file, inputs: Vec::new() }
    };
    inputs.extend(objects.into_iter().flat_map(|object| object.inputs));
    entry.inputs = inputs.into_iter().collect();
    if !steps.links_unknown_files() && !is_yue {
        cache.remember(key, &entry)?;
    }
    Ok(entry)
}

/// Runs the compiler, whose diagnostics become the error.
pub fn translate(request: &Request) -> Result<Reply> {
    let reply = compiler::compile(request)?;
    ensure!(reply.diagnostics.is_empty(), Rejected(reply.diagnostics));
    if is_yuescript(&request.entry) { yue::into_c(reply, request) } else { Ok(reply) }
}

/// The linker knows only the names that it misses. The compiler, asked again, says where they are declared.
fn with_positions(error: anyhow::Error, request: &Request) -> anyhow::Error {
    let Some(complaints::Undefined(names)) = error.downcast_ref() else { return error };
    match compiler::compile(&Request { undefined: names.clone(), ..request.clone() }) {
        Ok(reply) if reply.diagnostics.len() == names.len() => anyhow::anyhow!(Rejected(reply.diagnostics)),
        _ => error,
    }
}

fn extra_object(file: &Path, steps: &Steps, cache: &Cache, started: SystemTime) -> Result<Entry> {
    let bytes = fs::read(file).with_context(|| format!("cannot read `{}`", file.display()))?;
    if has_extension(file, &["c"]) {
        return steps.compile_foreign(file);
    }
    Ok(Entry { file: cache.store(&bytes)?, inputs: vec![Input::observe(file.into(), started)] })
}

/// The C names the places of faults relative to the entry file. With this they read as the user's diagnostics do.
fn source_folder_definition(entry: &Path) -> Vec<u8> {
    let path = entry.as_os_str().as_bytes();
    let folder_end = path.iter().rposition(|&byte| byte == b'/');
    let mut line = String::from("#define YO_SOURCE_DIR \"");
    for &byte in &path[..folder_end.map_or(0, |slash| slash + 1)] {
        if byte.is_ascii_alphanumeric() || b"/._-".contains(&byte) {
            line.push(byte.into());
        } else {
            line += &format!("\\{byte:03o}");
        }
    }
    (line + "\"\n").into()
}
