//! Writes the user's output files: whole or not at all, and never over a source.

use crate::files::{SOURCE_EXTENSIONS, has_extension};
use anyhow::{Context, Result, ensure};
use std::env;
use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy)]
pub enum Mode {
    Plain = 0o666,
    Executable = 0o777,
}

/// Refuses a path that is one of the inputs, under any name, or some other source file.
pub fn ensure_not_a_source(path: &Path, inputs: &[PathBuf]) -> Result<()> {
    let Some(existing) = fs::metadata(path).ok().filter(Metadata::is_file) else {
        return Ok(());
    };
    let is_it = |input: &PathBuf| fs::metadata(input).is_ok_and(|it| is_same_file(&it, &existing));
    let is_source = has_extension(&fs::canonicalize(path)?, SOURCE_EXTENSIONS);
    ensure!(
        !is_source && !inputs.iter().any(is_it),
        "the output would overwrite the source file `{}`\nchoose another name with `-o`",
        path.display()
    );
    Ok(())
}

/// `-` is standard output.
pub fn write(path: &Path, bytes: &[u8], mode: Mode) -> Result<()> {
    write_by_kind(path, bytes, mode).with_context(|| format!("cannot write `{}`", path.display()))
}

pub fn write_to_stdout(bytes: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes).and_then(|()| stdout.flush())
}

fn write_by_kind(path: &Path, bytes: &[u8], mode: Mode) -> io::Result<()> {
    match fs::metadata(path) {
        _ if path == Path::new("-") => write_to_stdout(bytes),
        Ok(existing) if is_stdout(&existing) => write_to_stdout(bytes),
        // A device or a pipe must stay what it is.
        Ok(existing) if !existing.is_file() => OpenOptions::new().write(true).open(path)?.write_all(bytes),
        // So must a symbolic link.
        Ok(_) => replace(&fs::canonicalize(path)?, bytes, mode),
        Err(_) => replace(path, bytes, mode),
    }
}

/// Writes beside the file and renames, so that a reader sees the old content or the new.
pub fn replace(path: &Path, bytes: &[u8], mode: Mode) -> io::Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    let mut options = OpenOptions::new();
    options.write(true).create_new(true).mode(mode as u32);
    let mut file = tempfile::Builder::new().prefix(".yo-").make_in(folder, |path| options.open(path))?;
    file.as_file_mut().write_all(bytes)?;
    // It is closed first, because nobody can run a program that is open for writing.
    file.into_temp_path().persist(path)?;
    Ok(())
}

fn is_same_file(first: &Metadata, second: &Metadata) -> bool {
    (first.dev(), first.ino()) == (second.dev(), second.ino())
}

fn is_stdout(file: &Metadata) -> bool {
    let stdout = io::stdout().as_fd().try_clone_to_owned().map(File::from);
    stdout.and_then(|it| it.metadata()).is_ok_and(|it| is_same_file(&it, file))
}

/// A rule for make and Ninja. Each input also gets an empty rule, so that deleting one is no error.
pub fn depfile(targets: &[PathBuf], inputs: &[PathBuf]) -> Vec<u8> {
    let found = inputs.iter().filter(|input| input.exists());
    // make compares names as text, and a rule that generates a source names it from here.
    let here = env::current_dir().unwrap_or_default();
    let inputs: Vec<_> = found.map(|input| make_word(input.strip_prefix(&here).unwrap_or(input))).collect();
    let targets: Vec<_> = targets.iter().map(|target| make_word(target)).collect();
    let mut text = targets.join(&b' ');
    text.push(b':');
    for input in &inputs {
        text.extend([b" \\\n  ", &input[..]].concat());
    }
    text.push(b'\n');
    for input in &inputs {
        text.extend([&input[..], b":\n"].concat());
    }
    text
}

fn make_word(path: &Path) -> Vec<u8> {
    let mut word = Vec::new();
    for &byte in path.as_os_str().as_bytes() {
        match byte {
            b' ' | b'#' | b':' => word.push(b'\\'),
            b'$' => word.push(b'$'),
            _ => {}
        }
        word.push(byte);
    }
    word
}
