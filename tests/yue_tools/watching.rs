//! `yue -w`.

use crate::YUE;
use crate::support::Project;
use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

struct Watcher {
    child: Child,
    lines: Receiver<String>,
}

impl Watcher {
    fn start(project: &Project, arguments: &[&str]) -> Self {
        let mut child = project.process(YUE).args(arguments).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
        Self { child, lines }
    }

    #[track_caller]
    fn wait_for(&self, wanted: &str) {
        while self.lines.recv_timeout(Duration::from_secs(60)).expect(wanted) != wanted {}
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// In one step, so that the watcher never sees half of it.
fn save(project: &Project, name: &str, text: &str) {
    project.write(&format!("{name}.draft"), text);
    fs::rename(project.path(&format!("{name}.draft")), project.path(name)).unwrap();
}

#[test]
fn changes_are_built_as_they_come() {
    let project = Project::with(&[("src/a.yue", "1")]);
    let watcher = Watcher::start(&project, &["-w", "src", "-t", "out"]);
    watcher.wait_for("Built src/a.yue");
    assert_eq!(project.read("out/a.lua"), "return 1\n");

    save(&project, "src/a.yue", "x = (");
    watcher.wait_for("Failed to compile: src/a.yue");
    assert_eq!(project.read("out/a.lua"), "return 1\n");

    save(&project, "src/new/b.yue", "2");
    watcher.wait_for("Built src/new/b.yue");
    assert_eq!(project.read("out/new/b.lua"), "return 2\n");

    project.write("out/a.lua", "edited by its owner");
    fs::remove_file(project.path("src/a.yue")).unwrap();
    fs::remove_file(project.path("src/new/b.yue")).unwrap();
    watcher.wait_for("Deleted out/new/b.lua");
    assert!(!project.path("out/new/b.lua").exists() && project.path("out/a.lua").exists());
}

#[test]
fn a_change_of_macros_rebuilds_their_users() {
    let project = Project::with(&[("a.yue", "import \"m\" as $\n$n"), ("m.yue", "export macro n = -> 1")]);
    let watcher = Watcher::start(&project, &["--watch"]);
    watcher.wait_for("Built ./m.yue");
    save(&project, "m.yue", "export macro n = -> 2");
    watcher.wait_for("Built ./a.yue");
    assert_eq!(project.read("a.lua"), "return 2\n");
}
