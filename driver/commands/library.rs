//! `yo build --lib`: a static library and its header.

use super::build::{Output, deliver};
use crate::c_compiler::{COptions, full_triple};
use crate::cache::Cache;
use crate::compiler::{Goal, Request};
use crate::native::{self, Plan, Product};
use crate::output::Mode;
use anyhow::{Context, Result, anyhow, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// `NAME.yo` becomes `libNAME.a`, unless another path is chosen, and `NAME.h` beside that.
pub fn build(plan: &Plan, chosen: Option<&Path>, depfile: Option<&Path>) -> Result<()> {
    let request = |goal| Request { goal, ..plan.request.clone() };
    let header = native::translate(&request(Goal::Header))?;
    let plan = Plan { request: request(Goal::Library), product: Product::Object, ..plan.clone() };
    let archive = Cache::with(|cache| {
        let folder = cache.workspace()?;
        fs::copy(cache.path(native::build(&plan, cache)?.file), folder.path().join("library.o"))?;
        let mut archiver = find_archiver(&plan.request.c_options, crate::HOST)?;
        let archiving = archiver.args(["rcs", "library.a", "library.o"]).current_dir(folder.path()).output();
        let outcome = archiving.context("cannot run `ar`, which makes static libraries")?;
        ensure!(outcome.status.success(), "`ar` failed: {}", String::from_utf8_lossy(&outcome.stderr));
        Ok(fs::read(folder.path().join("library.a"))?)
    })?;

    let stem = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let path = chosen.map_or_else(|| format!("lib{}.a", stem(&plan.request.entry)).into(), PathBuf::from);
    let name = stem(&path);
    let header_path = path.with_file_name(format!("{}.h", name.strip_prefix("lib").unwrap_or(&name)));
    let first_line = header.output.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
    let is_ours = fs::read(&header_path).map_or(true, |old| old.starts_with(first_line));
    ensure!(is_ours, "the header would overwrite `{}`\nchoose another name with `-o`", header_path.display());
    let outputs = [(path, archive), (header_path, header.output)];
    deliver(&outputs.map(|(path, bytes)| Output { path, bytes, mode: Mode::Plain }), &header.consulted, depfile)
}

/// `AR`, or the target's own `ar`.
fn find_archiver(options: &COptions, host: &str) -> Result<Command> {
    let target = options.target.as_deref().map_or(host.into(), full_triple);
    let mut build = cc::Build::new();
    build.host(host).target(&target).opt_level(0).debug(false).cargo_metadata(false).cargo_warnings(false);
    build.try_get_archiver().map_err(|error| anyhow!("no `ar` is known for `{target}`: {error}"))
}
