//! Finds and parses every file of a program. An import stands for the file's items, the first time that it is read.

use super::parse::parse_file;
use super::source::{Failure, Language, Outcome, Position, SourceFile, Sources, decode, fail};
use super::syntax::Item;
use indexmap::IndexSet;
use std::fs;
use std::path::{Component, Path, PathBuf};

struct Loader<'a> {
    sources: &'a mut Sources,
    entry_folder: PathBuf,
    library_folder: PathBuf,
    seen: IndexSet<PathBuf>,
    items: Vec<Item>,
}

pub fn load_program(entry: &Path, sources: &mut Sources) -> Outcome<Vec<Item>> {
    let library_folder = canonical(&sources.root.join("stdlib"), None)?;
    let mut entry_folder = canonical(entry, None)?;
    entry_folder.pop();
    let mut loader = Loader { sources, entry_folder, library_folder, seen: IndexSet::new(), items: Vec::new() };
    loader.load(&loader.library_folder.join("prelude.yo"), None)?;
    loader.sources.entry = loader.load(entry, None)?;
    Ok(loader.items)
}

impl Loader<'_> {
    /// Gives the file's number.
    fn load(&mut self, path: &Path, importer: Option<Position>) -> Outcome<usize> {
        let identity = canonical(path, importer)?;
        let (file, is_new) = self.seen.insert_full(identity.clone());
        if !is_new {
            return Ok(file);
        }
        let bytes = fs::read(path).map_err(|cause| unreadable(path, importer, &cause))?;
        let is_youlang = path.extension().is_some_and(|extension| extension == "you" || extension == "y");
        let language = if is_youlang { Language::Youlang } else { Language::Yo };
        let (is_library, stable_path) = match identity.strip_prefix(&self.library_folder) {
            Ok(inside) => (true, format!(":{}", inside.display())),
            Err(_) => (false, relative_path(&identity, &self.entry_folder)),
        };
        self.sources.files.push(SourceFile { path: path.to_path_buf(), stable_path, language, is_library });
        if is_youlang && !is_library {
            self.import(":youlang/prelude", Position { file, line: 1, column: 1 })?;
        }
        for item in parse_file(&decode(&bytes), file, language)? {
            match item {
                Item::Import(name, position) => self.import(&name, position)?,
                item => self.items.push(item),
            }
        }
        Ok(file)
    }

    fn import(&mut self, name: &str, position: Position) -> Outcome<()> {
        let importer = self.sources.file(position);
        let (folder, stem) = match name.strip_prefix(':') {
            Some(stem) => (self.library_folder.as_path(), stem),
            None => (importer.path.parent().unwrap_or(Path::new("")), name),
        };
        let endings = match importer.language {
            Language::Yo => [".yo", ".you", ".y", ""],
            Language::Youlang => [".you", ".y", ".yo", ""],
        };
        let beside = endings.map(|ending| folder.join(format!("{stem}{ending}")));
        // Youlang has no `:`, so `import std.io` falls back on the library.
        let in_library = endings.map(|ending| self.library_folder.join(format!("{stem}{ending}")));
        let fallbacks = in_library.iter().filter(|_| importer.language == Language::Youlang);
        match beside.iter().chain(fallbacks).find(|path| path.is_file()) {
            Some(path) => self.load(path, Some(position)).map(drop),
            None => fail(position, format!("cannot find the module `{name}`")),
        }
    }
}

fn canonical(path: &Path, importer: Option<Position>) -> Outcome<PathBuf> {
    path.canonicalize().map_err(|cause| unreadable(path, importer, &cause))
}

fn unreadable(path: &Path, importer: Option<Position>, cause: &std::io::Error) -> Failure {
    Failure::new(importer, format!("cannot read {}: {cause}", path.display()))
}

fn relative_path(path: &Path, folder: &Path) -> String {
    let shared = path.components().zip(folder.components()).take_while(|(left, right)| left == right).count();
    let upward = folder.components().skip(shared).map(|_| Component::ParentDir);
    upward.chain(path.components().skip(shared)).collect::<PathBuf>().display().to_string()
}
