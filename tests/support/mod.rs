//! A folder with a cache of its own, in which to use `yo` as a person would.
#![allow(dead_code, reason = "each test file uses its own part")]

use assert_cmd::Command;
use assert_cmd::assert::Assert;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::Duration;
use tempfile::TempDir;

pub const YO: &str = env!("CARGO_BIN_EXE_yo");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub struct Project {
    folder: TempDir,
}

/// A program that prints a word.
pub fn printing(word: &str) -> String {
    format!("fn main() {{ println(\"{word}\"); }}\n")
}

impl Project {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let project = Self { folder: tempfile::tempdir().unwrap() };
        fs::create_dir(project.path("")).unwrap();
        for (name, text) in files {
            project.write(name, text);
        }
        project
    }

    /// Holds `main.yo`, which prints `hello`.
    pub fn hello() -> Self {
        Self::with(&[("main.yo", &printing("hello"))])
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join("project").join(name)
    }

    pub fn cache(&self) -> PathBuf {
        self.folder.path().join("cache")
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.path("")).unwrap();
        let mut names: Vec<_> = entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// `cp` writes it, since a file that another thread's child holds open for writing cannot be run.
    pub fn write_script(&self, name: &str, body: &str) {
        let draft = self.folder.path().join("draft");
        fs::write(&draft, format!("#!/bin/sh\n{body}\n")).unwrap();
        self.command("cp").arg(&draft).arg(name).assert().success();
        fs::set_permissions(self.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }

    pub fn process(&self, program: impl AsRef<Path>) -> std::process::Command {
        let mut command = std::process::Command::new(program.as_ref());
        command.current_dir(self.path("")).env("YO_CACHE_DIR", self.cache());
        command.env_remove("CC").env_remove("CFLAGS");
        command
    }

    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::from_std(self.process(program));
        command.timeout(Duration::from_secs(120));
        command
    }

    /// The arguments are split as a shell would.
    pub fn yo(&self, arguments: &str) -> Command {
        let mut command = self.command(YO);
        command.args(shlex::split(arguments).unwrap());
        command
    }

    pub fn shell(&self, script: &str) -> Command {
        let mut command = self.command("sh");
        command.env("YO", YO).args(["-c", script]);
        command
    }
}

pub trait Checks {
    /// It succeeds, prints exactly this, and complains of nothing.
    fn prints(&mut self, text: &str);

    /// It exits with a code, and its standard error, which is returned, holds each of the phrases.
    fn fails(&mut self, code: i32, phrases: &[&str]) -> String;

    /// It succeeds, and this is what it prints.
    fn printed(&mut self) -> String;
}

impl Checks for Command {
    #[track_caller]
    fn prints(&mut self, text: &str) {
        self.assert().success().stdout(text.to_owned()).stderr("");
    }

    #[track_caller]
    fn fails(&mut self, code: i32, phrases: &[&str]) -> String {
        let assert: Assert = self.assert().code(code);
        let stderr = String::from_utf8_lossy(&assert.get_output().stderr).into_owned();
        for phrase in phrases {
            assert!(stderr.contains(phrase), "no `{phrase}` in:\n{stderr}");
        }
        stderr
    }

    #[track_caller]
    fn printed(&mut self) -> String {
        String::from_utf8(self.assert().success().get_output().stdout.clone()).unwrap()
    }
}
