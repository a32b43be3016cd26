//! The open files, and which program each belongs to. A Yo file need not `use` all that it needs, so it is checked as a
//! part of the program that holds it.

use super::question::{Question, Topic};
use crate::files::has_extension;
use anyhow::{Context, Result};
use lsp_types::{Position, Range, Url};
use serde::Deserialize;
use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Path, PathBuf};

const EXTENSIONS: [&str; 3] = ["yo", "you", "y"];
/// How many of a file's neighbours are searched for uses of its names.
const MOST_NEIGHBOURS: usize = 64;

#[derive(Deserialize)]
pub struct Place {
    pub path: String,
    pub range: Range,
    /// The text of a file that is not on the disk.
    #[serde(default)]
    pub text: Option<String>,
}

impl Place {
    pub fn is_in_library(&self) -> bool {
        self.path.starts_with(':')
    }

    /// The compiler writes what a C header declares as source, which it names as in `<declarations of zlib.h>`.
    pub fn is_in_header(&self) -> bool {
        self.path.starts_with('<')
    }

    /// Whether it is in a file that the user can edit.
    pub fn is_in_program(&self) -> bool {
        !self.is_in_library() && !self.is_in_header()
    }
}

#[derive(Deserialize)]
pub struct Remark {
    pub message: String,
    pub location: Option<Place>,
    #[serde(default)]
    pub notes: Vec<Remark>,
}

#[derive(Deserialize)]
pub struct Report {
    pub diagnostics: Vec<Remark>,
    files: Vec<String>,
}

#[derive(Clone, Default)]
pub struct Workspace {
    buffers: BTreeMap<String, String>,
    /// As the editor spelled them, by canonical path.
    urls: HashMap<String, Url>,
    entries: HashMap<String, String>,
}

pub fn canonical(path: impl AsRef<Path>) -> String {
    let path = path.as_ref();
    let in_folder = || Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(in_folder).unwrap_or_else(|| path.into()).to_string_lossy().into()
}

pub fn path_of(url: &Url) -> Result<String> {
    Ok(canonical(url.to_file_path().ok().with_context(|| format!("{url} is not a file"))?))
}

pub fn has_names(path: &str) -> bool {
    has_extension(Path::new(path), &EXTENSIONS)
}

impl Workspace {
    pub fn set_text(&mut self, url: &Url, text: String) -> Result<String> {
        let path = path_of(url)?;
        self.urls.insert(path.clone(), url.clone());
        self.buffers.insert(path.clone(), text);
        Ok(path)
    }

    pub fn close(&mut self, path: &str) {
        self.buffers.remove(path);
        self.forget_entries();
    }

    pub fn forget_entries(&mut self) {
        self.entries.clear();
    }

    pub fn text(&self, path: &str) -> Option<&String> {
        self.buffers.get(path)
    }

    /// The text of a file, open or not. Positions do not count a byte-order mark.
    pub fn read(&self, path: &str) -> Result<String> {
        if let Some(text) = self.text(path) {
            return Ok(text.clone());
        }
        let bytes = fs::read(path).with_context(|| format!("cannot read `{path}`"))?;
        Ok(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').into())
    }

    pub fn open_paths(&self) -> Vec<String> {
        self.buffers.keys().cloned().collect()
    }

    pub fn url_of(&self, path: &str) -> Result<Url> {
        let path = canonical(path);
        let url = self.urls.get(&path).cloned().or_else(|| Url::from_file_path(&path).ok());
        url.with_context(|| format!("{path} has no URL"))
    }

    pub fn question(&self, topic: Topic, entry: &str, path: &str, position: Position) -> Question {
        Question { topic, entry: entry.into(), path: path.into(), position, buffers: self.buffers.clone() }
    }

    pub fn check(&self, entry: &str) -> Result<Report> {
        self.question(Topic::Diagnostics, entry, entry, Position::default()).ask()
    }

    /// The nearest `main` or `full` above the file whose program holds it; failing that, the file itself.
    pub fn entry_of(&mut self, path: &str) -> String {
        if !self.entries.contains_key(path) {
            let folders = Path::new(path).ancestors().skip(1).filter(|_| has_names(path));
            let names = ["main.yo", "main.you", "main.y", "full.yo"];
            let mut candidates = folders.flat_map(|folder| names.map(|name| folder.join(name)));
            let entry = candidates.find(|entry| entry.is_file() && self.holds(&canonical(entry), path));
            self.entries.insert(path.into(), entry.map_or_else(|| path.into(), canonical));
        }
        self.entries[path].clone()
    }

    fn holds(&self, entry: &str, path: &str) -> bool {
        entry == path || self.check(entry).is_ok_and(|report| report.files.iter().any(|file| canonical(file) == path))
    }

    /// Every program that may use a name of this file: its own, and those that are open or beside it and name it.
    pub fn programs_around(&mut self, path: &str) -> Vec<String> {
        let stem = Path::new(path).file_stem().unwrap_or_default().to_string_lossy();
        let folder = Path::new(path).parent().and_then(|folder| fs::read_dir(folder).ok());
        let neighbours = folder.into_iter().flatten().flatten().map(|entry| entry.path());
        let names_it =
            |file: &PathBuf| fs::read(file).is_ok_and(|text| String::from_utf8_lossy(&text).contains(&*stem));
        let neighbours = neighbours.filter(|file| has_extension(file, &EXTENSIONS) && names_it(file));

        let mut files = vec![path.to_string()];
        files.extend(self.open_paths().into_iter().filter(|file| has_names(file)));
        files.extend(neighbours.take(MOST_NEIGHBOURS).map(canonical));
        let mut entries = Vec::from_iter(files.iter().map(|file| self.entry_of(file)));
        entries.sort();
        entries.dedup();
        entries
    }
}
