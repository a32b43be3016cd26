//! Runs the C compiler on several units at once, within `-j` and within the slots that make has to spare.

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};
use jobserver::{Acquired, Client};
use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

/// So few units are done before a progress bar could be read.
const FEW: usize = 3;

/// Gives the results in the order of the items. After an error no further item is started.
pub fn map<T: Sync, R: Send>(
    items: &[T],
    jobs: Option<NonZero<usize>>,
    work: impl Fn(&T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    // SAFETY: the descriptors in MAKEFLAGS are used only if they are pipes, and we have opened none of our own.
    let jobserver = unsafe { Client::from_env_ext(true) }.client.ok();
    let progress = if items.len() > FEW { ProgressBar::new(items.len() as u64) } else { ProgressBar::hidden() };
    progress.set_style(ProgressStyle::with_template("compiling C {bar:30} {pos}/{len} {elapsed}")?);
    let next = AtomicUsize::new(0);
    let is_wanted = || next.load(Ordering::Relaxed) < items.len();

    let worker = |number: usize| {
        let mut results = Vec::new();
        while is_wanted() {
            // The first worker runs in the slot that make gave to us.
            let _slot = match &jobserver {
                Some(jobserver) if number > 0 => wait_for_slot(jobserver, is_wanted),
                _ => None,
            };
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { break };
            results.push((index, work(item).inspect_err(|_| next.store(items.len(), Ordering::Relaxed))));
            progress.inc(1);
        }
        results
    };
    let worker_count = jobs.or(thread::available_parallelism().ok()).map_or(1, NonZero::get).min(items.len());
    let mut results: Vec<_> = thread::scope(|scope| {
        let workers: Vec<_> = (0..worker_count).map(|number| scope.spawn(move || worker(number))).collect();
        workers.into_iter().flat_map(|worker| worker.join().expect("a worker does not panic")).collect()
    });
    progress.finish_and_clear();
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// Polls, because a blocked read could not be given up when the work runs out.
fn wait_for_slot(jobserver: &Client, is_wanted: impl Fn() -> bool) -> Option<Acquired> {
    while is_wanted() {
        if let Ok(Some(slot)) = jobserver.try_acquire() {
            return Some(slot);
        }
        thread::sleep(Duration::from_millis(10));
    }
    None
}
