//! C headers: has them preprocessed for `#c_header`, and learns which of them a result depends on.

use crate::c_compiler::CCompiler;
use crate::cache::Input;
use anyhow::{Result, ensure};
use indexmap::IndexSet;
use std::ffi::{OsStr, OsString};
use std::io::{Seek, Write};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs, mem};

/// The source with its includes expanded, and its macros' definitions kept.
pub fn preprocess(c_compiler: &CCompiler, source: &[u8]) -> Result<Vec<u8>> {
    let mut file = tempfile::tempfile()?;
    file.write_all(source)?;
    file.rewind()?;
    let output = c_compiler.run(c_compiler.command().args(["-w", "-E", "-dD", "-"]).stdin(file))?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(output.stdout)
}

/// What an object depends on, besides its source, by the dependency rule that the C compiler wrote.
pub fn inputs(rule: &Path, source: &Path, c_compiler: &CCompiler, started: SystemTime) -> Vec<Input> {
    let mut headers = fs::read(rule).map_or(Vec::new(), |rule| prerequisites(&rule));
    // Without a rule, or with one that we misread, nothing is certain.
    if headers.is_empty() || !headers.iter().all(|header| header.is_file()) {
        return vec![Input { path: source.into(), digest: None }];
    }
    headers.retain(|header| header != source);
    with_hiding_places(headers, c_compiler).into_iter().map(|path| Input::observe(path, started)).collect()
}

/// Adds the places where a new file would be found before one of the headers.
pub fn with_hiding_places(headers: Vec<PathBuf>, c_compiler: &CCompiler) -> Vec<PathBuf> {
    let search_path = search_path(c_compiler);
    let is_root = |folder: &&Path| folder.ends_with("include") || search_path.iter().any(|it| it == folder);
    let mut paths: IndexSet<PathBuf> = headers.iter().cloned().collect();
    for header in &headers {
        for root in header.ancestors().filter(is_root) {
            let name = header.strip_prefix(root).unwrap_or(header);
            paths.extend(search_path.iter().map(|folder| folder.join(name)));
        }
    }
    paths.into_iter().collect()
}

/// The folders that are searched before the system's.
fn search_path(c_compiler: &CCompiler) -> Vec<PathBuf> {
    let mut folders = Vec::new();
    let mut words = c_compiler.words.iter();
    while let Some(word) = words.next() {
        match word.as_bytes() {
            b"-I" | b"-isystem" | b"-iquote" => folders.extend(words.next().map(PathBuf::from)),
            [b'-', b'I', folder @ ..] => folders.push(OsStr::from_bytes(folder).into()),
            _ => {}
        }
    }
    for list in ["CPATH", "C_INCLUDE_PATH"].into_iter().filter_map(env::var_os) {
        folders.extend(env::split_paths(&list));
    }
    folders
}

/// The words after the colon of a rule in make's syntax.
fn prerequisites(rule: &[u8]) -> Vec<PathBuf> {
    let mut words = Vec::new();
    let mut word = Vec::new();
    let mut bytes = rule.iter().copied().chain([b'\n']).peekable();
    while let Some(byte) = bytes.next() {
        match (byte, bytes.peek()) {
            (b'\\', Some(b' ' | b'#')) | (b'$', Some(b'$')) => word.extend(bytes.next()),
            (b'\\', Some(b'\n')) | (b' ' | b'\t' | b'\n', _) => words.push(mem::take(&mut word)),
            _ => word.push(byte),
        }
    }
    let from_colon = words.into_iter().skip_while(|word| !word.ends_with(b":"));
    let names = from_colon.filter(|word| !word.is_empty() && !word.ends_with(b":"));
    names.map(|name| OsString::from_vec(name).into()).collect()
}
