//! YueScript from the outside: the `yue` command, its Lua library, and programs under `yo`.

mod command;
mod library;
mod limits;
mod native;
mod original;
mod running;
#[path = "../support/mod.rs"]
mod support;
mod targets;
mod watching;

use assert_cmd::Command;
use support::Project;

const YUE: &str = env!("CARGO_BIN_EXE_yue");

impl Project {
    /// The arguments are split as a shell would.
    fn yue(&self, arguments: &str) -> Command {
        let mut command = self.command(YUE);
        command.args(shlex::split(arguments).unwrap()).env_remove("LUA_PATH").env_remove("LUA_PATH_5_4");
        command
    }
}

/// `yue` reports on standard output, as the original does.
#[track_caller]
fn failure(command: &mut Command) -> String {
    String::from_utf8(command.assert().code(1).stderr("").get_output().stdout.clone()).unwrap()
}

/// A test that needs another Lua says that it was left out where that is missing.
fn is_installed(program: &str) -> bool {
    let found = std::process::Command::new(program).arg("-v").output().is_ok();
    if !found {
        eprintln!("{program} is not installed, so it was not tested");
    }
    found
}
