//! Finds source files by their extensions.

use anyhow::{Result, anyhow, ensure};
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

pub const SOURCE_EXTENSIONS: &[&str] = &["yo", "you", "y", "yail", "yue"];

/// Upper case counts too.
pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    let own = path.extension().unwrap_or_default();
    extensions.iter().any(|it| own.eq_ignore_ascii_case(it))
}

/// The files in and below a folder, sorted by name. Hidden files and folders are left out.
pub fn find_files(folder: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>> {
    ensure!(folder.symlink_metadata().is_ok(), "cannot find `{}`", folder.display());
    let is_shown = |entry: &DirEntry| entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".");
    let walk = WalkDir::new(folder).sort_by_file_name().into_iter();
    let mut files = Vec::new();
    for entry in walk.filter_entry(is_shown) {
        // Its text already holds its cause, which would otherwise be shown twice.
        let path = entry.map_err(|error| anyhow!("{error}"))?.into_path();
        if has_extension(&path, extensions) && path.is_file() {
            files.push(path);
        }
    }
    Ok(files)
}
