//! Compiles files and folders, on all processors. A file that fails holds up no other, and keeps its old Lua.

use super::arguments::Settings;
use super::compiler::{self, Compiled, Product, Verdict};
use super::say;
use crate::files::has_extension;
use crate::output::{self, Mode};
use anyhow::{Result, ensure};
use std::collections::HashMap;
use std::num::NonZero;
use std::os::unix::ffi::OsStrExt;
use std::path::{Component, Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, slice, thread};
use walkdir::WalkDir;

const STACK_SIZE: usize = 64 << 20;

#[derive(Clone)]
pub struct Source {
    pub path: PathBuf,
    /// The folder on the command line that it was found under.
    root: Option<PathBuf>,
}

pub struct Report {
    pub succeeded: bool,
    pub is_macro_module: bool,
    pub written: Option<PathBuf>,
    text: Vec<u8>,
}

impl Report {
    fn success(text: Vec<u8>) -> Self {
        Self { succeeded: true, is_macro_module: false, written: None, text }
    }

    fn failure(what: &str, path: &Path, details: &[u8]) -> Self {
        let text = [b"Failed to ", what.as_bytes(), b": ", bytes_of(path), b"\n", details].concat();
        Self { succeeded: false, ..Self::success(text) }
    }
}

fn bytes_of(path: &Path) -> &[u8] {
    path.as_os_str().as_bytes()
}

pub fn build_paths(paths: &[PathBuf], settings: &Settings) -> Result<bool> {
    let mut sources = Vec::new();
    for path in paths {
        match path.is_dir() {
            true => sources.extend(sources_under(path)),
            false => sources.push(Source { path: path.clone(), root: None }),
        }
    }
    Ok(build(&sources, settings)?.iter().all(|report| report.succeeded))
}

/// A subfolder that cannot be listed counts as a source, which then fails to be read.
pub fn sources_under(folder: &Path) -> Vec<Source> {
    let paths = WalkDir::new(folder).sort_by_file_name().into_iter().filter_map(|entry| match entry {
        Ok(entry) => Some(entry.into_path()).filter(|path| has_extension(path, &["yue"]) && path.is_file()),
        Err(error) => error.path().filter(|path| path.exists()).map(PathBuf::from),
    });
    paths.map(|path| Source { path, root: Some(folder.into()) }).collect()
}

/// Prints the successes and then the failures, and gives the reports in the order of the sources.
pub fn build(sources: &[Source], settings: &Settings) -> Result<Vec<Report>> {
    if !settings.prints && !settings.shows_times && settings.product != Product::Globals {
        ensure_separate_outputs(sources, settings)?;
    }
    let reports = in_parallel(sources, |source| build_one(source, settings));
    let (good, bad): (Vec<_>, Vec<_>) = reports.iter().partition(|report| report.succeeded);
    good.iter().chain(&bad).try_for_each(|report| say(&report.text))?;
    Ok(reports)
}

fn ensure_separate_outputs(sources: &[Source], settings: &Settings) -> Result<()> {
    let mut writers = HashMap::new();
    for source in sources {
        let output = output_path(source, settings, "lua".as_ref());
        if let Some(other) = writers.insert(output.clone(), &source.path) {
            ensure!(
                fs::canonicalize(other).ok() == fs::canonicalize(&source.path).ok(),
                "`{}` and `{}` would both be written to `{}`",
                other.display(),
                source.path.display(),
                output.display()
            );
        }
    }
    Ok(())
}

fn in_parallel(sources: &[Source], work: impl Fn(&Source) -> Report + Sync) -> Vec<Report> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        indices.map_while(|index| Some((index, work(sources.get(index)?)))).collect::<Vec<_>>()
    };
    let worker_count = thread::available_parallelism().map_or(1, NonZero::get).min(sources.len());
    let mut reports = thread::scope(|scope| {
        // This thread works too, so all gets done even if no other can be started.
        let start = |_| thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, worker).ok();
        let helpers: Vec<_> = (1..worker_count).filter_map(start).collect();
        let mut reports = worker();
        reports.extend(helpers.into_iter().flat_map(|helper| helper.join().expect("a worker does not panic")));
        reports
    });
    reports.sort_by_key(|(index, _)| *index);
    reports.into_iter().map(|(_, report)| report).collect()
}

fn build_one(source: &Source, settings: &Settings) -> Report {
    let path = &source.path;
    let Ok(bytes) = fs::read(path) else {
        return Report::failure("read file", path, b"");
    };
    let mut compiled = compiler::compile(&bytes, path, source.root.as_deref(), settings);
    let is_macro_module = compiled.verdict == Verdict::MacroModule;
    let built = || [b"Built ", bytes_of(path), b"\n"].concat();
    let report = match compiled.verdict {
        Verdict::Rejected => Report::failure("compile", path, &[&compiled.text[..], b"\n"].concat()),
        Verdict::NotMinified => Report::failure("minify", path, &compiled.text),
        _ if settings.shows_times => Report::success([bytes_of(path), times(&compiled).as_bytes()].concat()),
        _ if settings.prints || settings.product == Product::Globals => {
            compiled.text.push(b'\n');
            Report::success(compiled.text)
        }
        Verdict::MacroModule => Report::success(built()),
        Verdict::Compiled => {
            let output = output_path(source, settings, compiled.extension.as_ref());
            match save(compiled.text, path, &output, settings) {
                Ok(()) => Report { written: Some(output), ..Report::success(built()) },
                Err(error) => Report::failure("write file", &output, format!("{}\n", error.root_cause()).as_bytes()),
            }
        }
    };
    Report { is_macro_module, ..report }
}

fn times(compiled: &Compiled) -> String {
    let in_five_digits = |seconds: f64| {
        let milliseconds = seconds * 1000.0;
        let decimals = (4.0 - milliseconds.log10().floor()).clamp(0.0, 9.0) as usize;
        format!("{milliseconds:.decimals$} ms")
    };
    let (parsing, writing) = (in_five_digits(compiled.parse_seconds), in_five_digits(compiled.write_seconds));
    format!(" \nParse time:     {parsing}\nCompile time:   {writing}\n\n")
}

fn output_path(source: &Source, settings: &Settings, extension: &Path) -> PathBuf {
    if let Some(file) = &settings.output_file {
        return file.clone();
    }
    let mut path = source.path.clone();
    if let Some(folder) = &settings.output_folder {
        let below_root = source.root.as_ref().and_then(|root| path.strip_prefix(root).ok()).unwrap_or(&path);
        // A path that would lead out of the folder keeps only its last part.
        let stays_inside = below_root.components().all(|it| matches!(it, Component::Normal(_) | Component::CurDir));
        path = folder.join(if stays_inside { below_root.as_os_str() } else { path.file_name().unwrap_or_default() });
    }
    let mut name = path.with_extension("").into_os_string();
    name.extend([".".as_ref(), extension.as_os_str()]);
    name.into()
}

fn save(mut lua: Vec<u8>, source: &PathBuf, output: &Path, settings: &Settings) -> Result<()> {
    if settings.with_line_numbers && settings.product == Product::Lua {
        // By this line `yue.traceback` knows that the numbers are there, and which file they belong to.
        lua.splice(..0, [b"-- [yue]: ", bytes_of(source), b"\n"].concat());
    }
    output::ensure_not_a_source(output, slice::from_ref(source))?;
    if let Some(folder) = output.parent() {
        fs::create_dir_all(folder)?;
    }
    output::write(output, &lua, Mode::Plain)
}
