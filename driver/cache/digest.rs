//! Names things by their content.

use std::hash::Hash;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};
use std::{fmt, fs};
use walkdir::WalkDir;
use xxhash_rust::xxh3::{Xxh3, xxh3_128};

#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub struct Digest(u128);

impl Digest {
    const ABSENT: Self = Self(0);

    pub fn of(value: impl Hash) -> Self {
        let mut hasher = Xxh3::new();
        value.hash(&mut hasher);
        Self(hasher.digest128())
    }

    pub fn of_bytes(bytes: &[u8]) -> Self {
        Self(xxh3_128(bytes))
    }

    pub fn parse(text: &[u8]) -> Option<Self> {
        let digits = str::from_utf8(text).ok().filter(|it| it.len() == 32)?;
        u128::from_str_radix(digits, 16).ok().map(Self)
    }

    /// What is at a path: a file, a folder with all below it, or nothing. A pipe or a device has no digest.
    fn of_path(path: &Path) -> Option<Self> {
        match fs::metadata(path) {
            Err(_) => Some(Self::ABSENT),
            Ok(found) if found.is_file() => Some(Self::of_bytes(&fs::read(path).ok()?)),
            Ok(found) if found.is_dir() => {
                let mut files = Vec::new();
                for entry in WalkDir::new(path).sort_by_file_name() {
                    let path = entry.ok()?.into_path();
                    if path.is_file() {
                        files.push((Self::of_path(&path)?, path));
                    }
                }
                Some(Self::of(files))
            }
            Ok(_) => None,
        }
    }

    /// Tells one version of a large program from another without reading it. No write can keep a file's ctime.
    pub fn of_program(path: &Path) -> Self {
        Self::of(fs::metadata(path).ok().map(|it| {
            let modified = (it.mtime(), it.mtime_nsec());
            (it.ino(), it.size(), modified, it.ctime(), it.ctime_nsec())
        }))
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:032x}", self.0)
    }
}

/// A path that a result depends on.
#[derive(Clone, Debug, Hash, PartialEq, Eq)]
pub struct Input {
    pub path: PathBuf,
    /// What the tool found there. Where that is not certain, the result cannot be used again.
    pub digest: Option<Digest>,
}

impl Input {
    /// Looks at a path after a tool that `started` earlier has. A change since then leaves open what the tool saw.
    pub fn observe(path: PathBuf, started: SystemTime) -> Self {
        let digest = Digest::of_path(&path).filter(|_| !may_have_changed(&path, started));
        Self { path, digest }
    }

    pub fn is_unchanged(&self) -> bool {
        self.digest.is_some() && self.digest == Digest::of_path(&self.path)
    }
}

fn may_have_changed(path: &Path, since: SystemTime) -> bool {
    // Removing a file leaves its mark on the nearest folder that remains.
    let path = Path::new(".").join(path);
    let Some(nearest) = path.ancestors().find(|it| it.exists()) else {
        return true;
    };
    let depth = if nearest == path { usize::MAX } else { 0 };
    let mut entries = WalkDir::new(nearest).max_depth(depth).into_iter();
    entries.any(|entry| match entry.map(|it| fs::metadata(it.path())) {
        Ok(Ok(found)) => latest_change(&found) >= since,
        _ => true,
    })
}

/// File systems round the time of a change down: to a tick of the kernel's clock, or to whole seconds.
fn latest_change(file: &fs::Metadata) -> SystemTime {
    let rounding = Duration::from_millis(if file.ctime_nsec() == 0 { 2000 } else { 20 });
    UNIX_EPOCH + Duration::new(file.ctime().max(0) as u64, file.ctime_nsec() as u32) + rounding
}
