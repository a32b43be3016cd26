//! Keeps the cache within its size, dropping first what was used longest ago.
//!
//! Listing the cache takes longer than a small build, so it happens only after an eighth of the limit has been
//! written. The length of the file `written` is the count of blocks since then, which racing builds can append to.

use super::{FILES, LOCK, RECORDS, WORK, location, open_lock};
use crate::environment;
use anyhow::{Context, Result};
use std::cmp::Reverse;
use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::Path;

const WRITTEN: &str = "written";
const BLOCK_SIZE: u64 = 4096;
const DEFAULT_LIMIT_IN_MEGABYTES: u64 = 512;

pub(super) fn limit_in_blocks() -> Result<u64> {
    let megabytes = environment::number("YO_CACHE_MB", DEFAULT_LIMIT_IN_MEGABYTES)?;
    Ok(megabytes.saturating_mul((1 << 20) / BLOCK_SIZE))
}

pub(super) fn count_written(folder: &Path, size: usize) {
    let marks = vec![b'.'; size.div_ceil(BLOCK_SIZE as usize)];
    let counter = OpenOptions::new().append(true).create(true).open(folder.join(WRITTEN));
    _ = counter.and_then(|mut counter| counter.write_all(&marks));
}

/// While another build holds the lock, this is left to a later one. So is a failure.
pub(super) fn trim_if_due(folder: &Path, lock: &File, limit: u64) {
    let written = fs::metadata(folder.join(WRITTEN)).map_or(0, |counter| counter.len());
    if written > limit / 8 && lock.try_lock().is_ok() {
        _ = trim(folder, limit - limit / 8);
    }
}

/// Empties the cache, after the builds that are using it. Gives the bytes freed.
pub fn clean() -> Result<u64> {
    let Some(folder) = location().filter(|folder| folder.is_dir()) else {
        return Ok(0);
    };
    let empty = || {
        // Where a file belongs, a folder is damage. A lock that is a file must stay.
        for name in [LOCK, WRITTEN] {
            _ = fs::remove_dir(folder.join(name));
        }
        let lock = open_lock(&folder)?;
        lock.lock()?;
        trim(&folder, 0)
    };
    empty().with_context(|| format!("cannot clean `{}`", folder.display()))
}

/// The caller holds the exclusive lock, so whatever is in `work` was left by a build that was killed.
fn trim(folder: &Path, mut blocks_left: u64) -> io::Result<u64> {
    let list = |part| fs::read_dir(folder.join(part)).into_iter().flatten();
    let mut entries = Vec::new();
    for entry in list(FILES).chain(list(RECORDS)) {
        let entry = entry?;
        let metadata = entry.metadata()?;
        entries.push((Reverse(metadata.modified()?), metadata.len(), entry.path()));
    }
    entries.sort();
    let mut freed = 0;
    for (_, size, path) in entries {
        blocks_left = blocks_left.saturating_sub(size.div_ceil(BLOCK_SIZE));
        if blocks_left == 0 {
            remove(&path)?;
            freed += size;
        }
    }
    for abandoned in list(WORK) {
        remove(&abandoned?.path())?;
    }
    fs::write(folder.join(WRITTEN), "")?;
    Ok(freed)
}

fn remove(path: &Path) -> io::Result<()> {
    fs::remove_file(path).or_else(|_| fs::remove_dir_all(path))
}
