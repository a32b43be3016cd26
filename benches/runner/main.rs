//! `make bench`: every figure is a ratio to a peer that was measured in the same run. Nothing here passes or fails
//! on a time; a run fails only if a command does, or if twins print different things.

mod building;
mod chart;
mod editing;
mod measure;
mod shapes;
mod table;
mod twins;
mod yuescript;

use anyhow::Result;
use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

pub struct Bench {
    filters: Vec<String>,
    scratch: tempfile::TempDir,
}

impl Bench {
    pub fn wants(&self, name: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| name.contains(filter))
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// `yo` has a cache of its own here, and the C compiler that its peers have.
    pub fn command(&self, program: impl AsRef<Path>, arguments: &[&dyn AsRef<Path>]) -> Command {
        let mut command = Command::new(program.as_ref());
        command.args(arguments.iter().map(|argument| argument.as_ref()));
        command.env("YO_CACHE_DIR", self.path("cache")).env("CC", "gcc").env_remove("CFLAGS");
        // Cargo's folders in this list would slow the start of every process.
        command.env_remove("LD_LIBRARY_PATH");
        command
    }

    pub fn yo(&self, arguments: &[&dyn AsRef<Path>]) -> Command {
        self.command(env!("CARGO_BIN_EXE_yo"), arguments)
    }
}

/// Says so when a peer is missing, since its column will be too.
pub fn is_installed(program: &str) -> bool {
    let folders = env::var_os("PATH").unwrap_or_default();
    let found = env::split_paths(&folders).any(|folder| folder.join(program).is_file());
    if !found {
        println!("({program} is not installed, and is left out)");
    }
    found
}

fn main() -> Result<()> {
    let bench = Bench {
        filters: env::args().skip(1).filter(|it| !it.starts_with("--")).collect(),
        scratch: tempfile::tempdir()?,
    };
    twins::against_c(&bench)?;
    twins::against_lua(&bench)?;
    yuescript::compiling(&bench)?;
    building::throughput(&bench)?;
    building::scaling(&bench)?;
    building::edit_and_run(&bench)?;
    building::rebuild(&bench)?;
    editing::server(&bench)?;
    Ok(())
}
