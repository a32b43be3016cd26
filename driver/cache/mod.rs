//! Remembers the results of builds. It trusts nothing that it finds: a miss costs time, but a wrong hit is a wrong
//! program.
//!
//! ```text
//! files/DIGEST   C, objects and programs, named for their content and checked against it before each use
//! records/KEY    the file that a step made, and what each of its inputs held
//! library/       see `library_copies`
//! work/          the folders of builds in progress
//! ```
//!
//! Everything arrives by renaming, so builds may race and may be killed. Each holds a shared lock, and files are
//! deleted only under the exclusive one.

mod digest;
mod eviction;

pub use digest::{Digest, Input};
pub use eviction::clean;

use crate::output::{self, Mode};
use anyhow::{Context, Result};
use std::ffi::{CString, OsStr};
use std::fs::{self, File, OpenOptions};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf, absolute};
use std::time::SystemTime;
use std::{env, io};
use tempfile::TempDir;

const FILES: &str = "files";
const LOCK: &str = "lock";
const RECORDS: &str = "records";
const WORK: &str = "work";

pub struct Cache {
    folder: PathBuf,
    _lock: File,
    temporary: Option<TempDir>,
}

/// The result of a step.
pub struct Entry {
    pub file: Digest,
    pub inputs: Vec<Input>,
}

/// The cache keeps to a subfolder of its own, so that `yo clean` is harmless wherever `YO_CACHE_DIR` points.
fn location() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).filter(|it| !it.is_empty()).map(PathBuf::from);
    let parent = variable("YO_CACHE_DIR")
        .or_else(|| Some(variable("XDG_CACHE_HOME")?.join("yo")))
        .or_else(|| Some(variable("HOME")?.join(".cache/yo")))?;
    absolute(parent.join("yo-builds")).ok()
}

/// Where the language server puts the files of the embedded library, for an editor to open.
pub fn library_copies() -> Result<PathBuf> {
    Ok(location().context("there is no folder for the cache; set YO_CACHE_DIR")?.join("library"))
}

fn open_lock(folder: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    options.read(true).append(true).create(true).open(folder.join(LOCK))
}

impl Cache {
    /// Runs a build with the user's cache or, if that cannot be written, with one that lasts as long as `work`.
    pub fn with<T>(work: impl Fn(&Cache) -> Result<T>) -> Result<T> {
        let limit = eviction::limit_in_blocks()?;
        if let Some(Ok(cache)) = location().map(|folder| Self::open(folder, None, limit)) {
            match work(&cache) {
                Err(error) if error.is::<Unusable>() => {}
                outcome => return outcome,
            }
        }
        let temporary = tempfile::Builder::new().prefix("yo-").tempdir();
        let temporary = temporary.context("cannot write to the cache or to a temporary folder")?;
        work(&Self::open(temporary.path().into(), Some(temporary), limit)?)
    }

    fn open(folder: PathBuf, temporary: Option<TempDir>, limit_in_blocks: u64) -> io::Result<Self> {
        for part in [FILES, RECORDS, WORK] {
            fs::create_dir_all(folder.join(part))?;
        }
        let lock = open_lock(&folder)?;
        eviction::trim_if_due(&folder, &lock, limit_in_blocks);
        lock.lock_shared()?;
        Ok(Self { folder, _lock: lock, temporary })
    }

    pub fn is_temporary(&self) -> bool {
        self.temporary.is_some()
    }

    pub fn path(&self, file: Digest) -> PathBuf {
        self.folder.join(FILES).join(file.to_string())
    }

    fn record_path(&self, key: Digest) -> PathBuf {
        self.folder.join(RECORDS).join(key.to_string())
    }

    /// The entry for a key, if its inputs are as they were and its file is whole.
    pub fn find(&self, key: Digest) -> Option<Entry> {
        let record = self.record_path(key);
        let entry = decode(&fs::read(&record).ok()?)?;
        let file = self.path(entry.file);
        let is_good = entry.inputs.iter().all(Input::is_unchanged)
            && Digest::of_bytes(&fs::read(&file).ok()?) == entry.file
            && is_executable(&file);
        is_good.then(|| {
            for used in [record, file] {
                _ = File::open(used).and_then(|it| it.set_modified(SystemTime::now()));
            }
            entry
        })
    }

    /// Does nothing if an input is uncertain.
    pub fn remember(&self, key: Digest, entry: &Entry) -> Result<()> {
        encode(entry).map_or(Ok(()), |record| self.write(&self.record_path(key), &record))
    }

    pub fn store(&self, bytes: &[u8]) -> Result<Digest> {
        let digest = Digest::of_bytes(bytes);
        self.write(&self.path(digest), bytes)?;
        Ok(digest)
    }

    /// Stores text under a name that the C compiler knows as C. The name is stable, which ccache needs.
    pub fn store_c(&self, text: &[u8]) -> Result<PathBuf> {
        let path = self.path(Digest::of_bytes(text)).with_extension("c");
        self.write(&path, text)?;
        Ok(path)
    }

    /// A folder for a tool's output, removed when it is dropped.
    pub fn workspace(&self) -> Result<TempDir> {
        tempfile::tempdir_in(self.folder.join(WORK)).context(Unusable)
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        output::replace(path, bytes, Mode::Executable).context(Unusable)?;
        eviction::count_written(&self.folder, bytes.len());
        Ok(())
    }
}

/// Marks an error that a cache in another place might not have.
#[derive(Debug)]
pub struct Unusable;

impl std::fmt::Display for Unusable {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("cannot use the cache")
    }
}

fn is_executable(path: &Path) -> bool {
    let path = CString::new(path.as_os_str().as_bytes());
    // SAFETY: the path ends in NUL, and outlives the call.
    path.is_ok_and(|path| unsafe { libc::access(path.as_ptr(), libc::X_OK) == 0 })
}

/// A digest of the rest, the file's digest, then for each input its digest and its path, ended by NUL.
fn encode(entry: &Entry) -> Option<Vec<u8>> {
    let mut body = entry.file.to_string().into_bytes();
    for input in &entry.inputs {
        body.extend(input.digest?.to_string().bytes());
        body.extend(input.path.as_os_str().as_bytes());
        body.push(0);
    }
    Some([Digest::of_bytes(&body).to_string().into_bytes(), body].concat())
}

fn decode(record: &[u8]) -> Option<Entry> {
    let (checksum, body) = split_digest(record)?;
    let (file, rest) = split_digest(body).filter(|_| checksum == Digest::of_bytes(body))?;
    let fields = rest.split(|&byte| byte == 0).filter_map(split_digest);
    let inputs = fields.map(|(digest, path)| Input { path: OsStr::from_bytes(path).into(), digest: Some(digest) });
    Some(Entry { file, inputs: inputs.collect() })
}

fn split_digest(bytes: &[u8]) -> Option<(Digest, &[u8])> {
    let (digits, rest) = bytes.split_at_checked(32)?;
    Some((Digest::parse(digits)?, rest))
}
