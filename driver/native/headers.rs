//! Learns from the C compiler's dependency file which headers an object was made from.

use crate::cache::Input;
use indexmap::IndexSet;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;
use std::{env, fs, mem};

/// The folders that a command searches before the system's.
pub fn search_path(command: &Command) -> Vec<PathBuf> {
    let mut folders = Vec::new();
    let mut arguments = command.get_args();
    while let Some(argument) = arguments.next() {
        match argument.as_bytes() {
            b"-I" | b"-isystem" | b"-iquote" => folders.extend(arguments.next().map(PathBuf::from)),
            [b'-', b'I', folder @ ..] => folders.push(OsStr::from_bytes(folder).into()),
            _ => {}
        }
    }
    for list in ["CPATH", "C_INCLUDE_PATH"].into_iter().filter_map(env::var_os) {
        folders.extend(env::split_paths(&list));
    }
    folders
}

/// The headers that were read, and the places where a new file would hide one of them.
pub fn inputs(rule: &Path, source: &Path, search_path: &[PathBuf], started: SystemTime) -> Vec<Input> {
    let mut headers = fs::read(rule).map_or(Vec::new(), |rule| prerequisites(&rule));
    // Without a rule, or with one that we misread, nothing is certain.
    if headers.is_empty() || !headers.iter().all(|header| header.is_file()) {
        let path = source.into();
        return vec![Input { path, digest: None }];
    }
    headers.retain(|header| header != source);
    let mut paths: IndexSet<PathBuf> = headers.iter().cloned().collect();
    for header in &headers {
        let is_root = |folder: &&Path| folder.ends_with("include") || search_path.iter().any(|it| it == folder);
        for root in header.ancestors().filter(is_root) {
            let name = header.strip_prefix(root).unwrap_or(header);
            paths.extend(search_path.iter().map(|folder| folder.join(name)));
        }
    }
    let observe = |path| Input::observe(path, started);
    paths.into_iter().map(observe).collect()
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
