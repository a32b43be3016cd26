//! Times commands, and reads their peak memory.

use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read, Seek};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};
use std::time::Instant;
use std::{env, mem};

#[derive(Clone, Copy)]
pub struct Sample {
    pub seconds: f64,
    pub megabytes: f64,
    /// A hash of standard output.
    pub printed: u64,
}

/// Makes one side's command, anew for each run. It may first edit a file, which is not timed.
pub type Contender<'a> = &'a dyn Fn() -> Result<Command>;

/// Takes turns among the contenders, so that a busy spell hurts them alike, and keeps the fastest run of each.
pub fn race(contenders: &[Contender], default_runs: usize) -> Result<Vec<Sample>> {
    let runs = env::var("BENCH_RUNS").map_or(Ok(default_runs), |runs| runs.parse())?;
    let round = || -> Result<Vec<_>> { contenders.iter().map(|make| once(make()?)).collect() };
    let mut best = round()?;
    for _ in 1..runs {
        for (best, sample) in best.iter_mut().zip(round()?) {
            if sample.seconds < best.seconds {
                *best = sample;
            }
        }
    }
    Ok(best)
}

pub fn once(mut command: Command) -> Result<Sample> {
    let mut stdout = tempfile::tempfile()?;
    command.stdout(stdout.try_clone()?);
    // A hook forces a true fork. A child that borrows our address space would report our peak as its own.
    // SAFETY: the hook does nothing.
    unsafe { command.pre_exec(|| Ok(())) };
    let start = Instant::now();
    let child = command.spawn().with_context(|| format!("{command:?}"))?;
    let (status, usage) = wait(child.id())?;
    let elapsed = start.elapsed().as_secs_f64();
    ensure!(status.success(), "{command:?} failed: {status}");

    let in_seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let processor_time = in_seconds(usage.ru_utime) + in_seconds(usage.ru_stime);
    let by_processor = env::var("BENCH_CLOCK").is_ok_and(|clock| clock == "cpu");
    let units_in_megabyte = if cfg!(target_os = "macos") { 1 << 20 } else { 1 << 10 };
    Ok(Sample {
        seconds: if by_processor { processor_time } else { elapsed },
        megabytes: usage.ru_maxrss as f64 / f64::from(units_in_megabyte),
        printed: hash_of(&mut stdout)?,
    })
}

fn wait(process: u32) -> io::Result<(ExitStatus, libc::rusage)> {
    let mut status = 0;
    // SAFETY: `rusage` is plain numbers, and both pointers are to live locals.
    unsafe {
        let mut usage = mem::zeroed();
        match libc::wait4(process as libc::pid_t, &mut status, 0, &mut usage) {
            -1 => Err(io::Error::last_os_error()),
            _ => Ok((ExitStatus::from_raw(status), usage)),
        }
    }
}

/// Reads in pieces, because our own size is the least that a child can report.
fn hash_of(file: &mut File) -> io::Result<u64> {
    file.rewind()?;
    let (mut hasher, mut piece) = (DefaultHasher::new(), [0; 8192]);
    loop {
        match file.read(&mut piece)? {
            0 => return Ok(hasher.finish()),
            size => hasher.write(&piece[..size]),
        }
    }
}
