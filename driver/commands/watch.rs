//! `yo run --watch`. Each run is a plain `yo run` in a child. An event only says that it is time to compare the files
//! with the last look, which is right however an editor saves.

use crate::cache::Digest;
use crate::compiler::{self, Goal, Request};
use crate::native::Plan;
use anyhow::{Context, Result};
use notify::{Event, RecursiveMode, Watcher};
use std::io::{Write, stderr};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::sync::mpsc;
use std::time::Duration;
use std::{env, thread};

/// Saving a file takes several steps, and this is the time that they are given to finish.
const SETTLING: Duration = Duration::from_millis(50);
/// For what sends no event: the program's end, and a file in a folder that did not exist.
const LONGEST_WAIT: Duration = Duration::from_millis(300);

/// Ends only with an error or a signal.
pub fn watch(plan: &Plan) -> Result<ExitCode> {
    let mut arguments: Vec<_> = env::args_os().skip(1).collect();
    if let Some(own_flag) = arguments.iter().position(|argument| argument == "--watch") {
        arguments.remove(own_flag);
    }
    loop {
        let paths = sources(plan)?;
        let (sender, events) = mpsc::channel();
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            if !event.is_ok_and(|event| event.kind.is_access()) {
                _ = sender.send(());
            }
        })
        .context("cannot watch the sources")?;
        for folder in paths.iter().filter_map(|path| path.parent()) {
            _ = watcher.watch(&Path::new(".").join(folder), RecursiveMode::NonRecursive);
        }
        let look = || Vec::from_iter(paths.iter().map(|path| Digest::of_program(path)));
        let seen = look();

        let mut child = Command::new(env::current_exe()?).args(&arguments).spawn()?;
        let mut is_running = true;
        while look() == seen {
            if let Some(status) = child.try_wait()?.filter(|_| is_running) {
                is_running = false;
                _ = writeln!(stderr(), "[{status}; waiting for a change]");
            }
            _ = events.recv_timeout(LONGEST_WAIT);
        }
        child.kill()?;
        child.wait()?;
        thread::sleep(SETTLING);
    }
}

/// Also those of a program with errors, and those that it lacks.
fn sources(plan: &Plan) -> Result<Vec<PathBuf>> {
    let consulted = compiler::compile(&Request { goal: Goal::Diagnostics, ..plan.request.clone() })?.consulted;
    Ok([consulted, vec![plan.request.entry.clone()], plan.extra_files.clone()].concat())
}
