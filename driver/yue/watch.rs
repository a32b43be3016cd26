//! `yue -w`. An event only says that it is time to look: what changed is found by comparing the files with the last
//! look, which is right however an editor saves and whatever events were merged or lost.

use super::arguments::Settings;
use super::batch::{self, Source};
use super::say;
use anyhow::{Context, Result, ensure};
use notify::{Event, RecursiveMode, Watcher};
use std::collections::HashMap;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

/// Saving a file takes several steps, and this is the time that they are given to finish.
const SETTLING: Duration = Duration::from_millis(50);

/// Tells one version of a file from the next.
#[derive(Clone, Copy, PartialEq)]
struct Stamp(u64, u64, i64, i64);

impl Stamp {
    fn of(path: &Path) -> Option<Self> {
        fs::metadata(path).ok().map(|it| Self(it.ino(), it.size(), it.ctime(), it.ctime_nsec()))
    }
}

#[derive(Default)]
struct Known {
    stamp: Option<Stamp>,
    written: Option<(PathBuf, Option<Stamp>)>,
}

pub fn watch(folder: &Path, settings: &Settings) -> Result<bool> {
    let failure = || format!("cannot watch `{}`", folder.display());
    let (sender, changes) = mpsc::channel();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
        // Our own reading of the files is an event too.
        if !event.is_ok_and(|event| event.kind.is_access()) {
            _ = sender.send(());
        }
    })
    .with_context(failure)?;
    watcher.watch(folder, RecursiveMode::Recursive).with_context(failure)?;
    let mut known = HashMap::new();
    loop {
        ensure!(folder.is_dir(), "`{}` is gone", folder.display());
        catch_up(folder, settings, &mut known)?;
        changes.recv().with_context(failure)?;
        thread::sleep(SETTLING);
        changes.try_iter().for_each(drop);
    }
}

fn catch_up(folder: &Path, settings: &Settings, known: &mut HashMap<PathBuf, Known>) -> Result<()> {
    let sources = batch::sources_under(folder);
    let is_new = |source: &Source| known.get(&source.path).is_none_or(|it| it.stamp != Stamp::of(&source.path));
    let (changed, unchanged): (Vec<_>, Vec<_>) = sources.into_iter().partition(is_new);
    // Any file may import the macros that have changed.
    if rebuild(&changed, settings, known)? {
        rebuild(&unchanged, settings, known)?;
    }
    for (_, gone) in known.extract_if(|path, _| !path.exists()) {
        // Only what we wrote, and nobody has touched since, is ours to delete.
        if let Some((output, stamp)) = gone.written
            && stamp == Stamp::of(&output)
            && fs::remove_file(&output).is_ok()
        {
            say(format!("Deleted {}\n", output.display()))?;
        }
    }
    Ok(())
}

/// Tells whether a module of macros was among the sources.
fn rebuild(sources: &[Source], settings: &Settings, known: &mut HashMap<PathBuf, Known>) -> Result<bool> {
    // The stamps come first, so that a change during the build is seen at the next look.
    let stamps: Vec<_> = sources.iter().map(|source| Stamp::of(&source.path)).collect();
    let reports = batch::build(sources, settings)?;
    let has_macros = reports.iter().any(|report| report.succeeded && report.is_macro_module);
    for ((source, stamp), report) in sources.iter().zip(stamps).zip(reports) {
        let entry = known.entry(source.path.clone()).or_default();
        entry.stamp = stamp;
        if let Some(output) = report.written {
            entry.written = Some((output.clone(), Stamp::of(&output)));
        }
    }
    Ok(has_macros)
}
