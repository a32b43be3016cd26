//! The world turns against a build, or against the program that it made. Each mishap ends with a message, or with
//! the signal that the user sent, and leaves nothing half written. A limit on file size stands for a full disk.

mod support;

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, ExitStatus, Stdio};
use std::time::Duration;
use support::{Checks, Project, YO, printing};
use wait_timeout::ChildExt;

const ENDLESS_PRINTING: &str = "fn main() { while true { println(\"line\"); } }";
const FULL_DISK: &str = "trap '' XFSZ; ulimit -f 1";

/// Builds the project's one source file as `program`.
fn built(name: &str, source: &str) -> Project {
    let project = Project::with(&[(name, source)]);
    project.yo("build --debug -o program").arg(name).prints("");
    project
}

/// Starts `yo` as a terminal would, in a process group of its own.
fn start(project: &Project, arguments: &[&str]) -> Child {
    let mut command = project.process(YO);
    command.args(arguments).process_group(0).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn press_ctrl_c(child: &Child) {
    // SAFETY: it only sends a signal, to the group that `start` made.
    assert_eq!(unsafe { libc::killpg(child.id() as i32, libc::SIGINT) }, 0);
}

/// How it ended, and its standard error.
fn finish(mut child: Child) -> (ExitStatus, String) {
    if child.wait_timeout(Duration::from_secs(60)).unwrap().is_none() {
        child.kill().unwrap();
    }
    let output = child.wait_with_output().unwrap();
    (output.status, String::from_utf8_lossy(&output.stderr).into())
}

fn read_a_line(child: &mut Child) -> impl BufRead + use<> {
    let mut reader = BufReader::new(child.stdout.take().unwrap());
    assert_eq!(reader.by_ref().lines().next().unwrap().unwrap(), "line");
    reader
}

#[test]
fn ctrl_c_in_a_build_leaves_the_old_output() {
    let project = Project::with(&[("main.yo", &printing("hello")), ("out", "old")]);
    project.shell("mkfifo started").prints("");
    let stall = "case \"$*\" in *' -c '*) [ -p started ] && { echo > started; exec sleep 60; };; esac\nexec cc \"$@\"";
    project.write_script("slow", stall);
    // One C compiler at a time, so that only one says that it has started.
    let build = start(&project, &["build", "main.yo", "-g", "-j", "1", "-o", "out", "--cc", "./slow"]);
    project.shell("cat started && rm started").prints("\n");
    press_ctrl_c(&build);
    let (status, stderr) = finish(build);
    assert_eq!((status.signal(), stderr.as_str()), (Some(libc::SIGINT), ""));
    assert_eq!(project.read("out"), "old");
    assert_eq!(project.names(), ["main.yo", "out", "slow"]);
    project.shell("$YO build main.yo -g -o out --cc ./slow && ./out").prints("hello\n");
}

#[test]
fn ctrl_c_and_a_closed_pipe_end_a_program_quietly() {
    let project = Project::with(&[("main.yo", ENDLESS_PRINTING)]);
    let mut run = start(&project, &["run", "-g", "main.yo"]);
    let _open_pipe = read_a_line(&mut run);
    press_ctrl_c(&run);
    let (status, stderr) = finish(run);
    assert_eq!((status.signal(), stderr.as_str()), (Some(libc::SIGINT), ""));

    let mut run = start(&project, &["run", "-g", "main.yo"]);
    drop(read_a_line(&mut run));
    let (status, stderr) = finish(run);
    assert_eq!((status.signal(), stderr.as_str()), (Some(libc::SIGPIPE), ""));
}

#[test]
fn a_c_compiler_that_dies_half_way_spoils_no_later_build() {
    let project = Project::with(&[("main.yo", &printing("hello")), ("doomed", "")]);
    let script = "cc \"$@\" || exit\ncase \"$*\" in *' -c '*) [ -e doomed ] || exit 0;; *) exit 0;; esac\n\
                  while [ \"$1\" != -o ]; do shift; done\necho half > \"$2\"\nkill -KILL $$";
    project.write_script("mortal", script);
    project.yo("run -g main.yo --cc ./mortal").fails(1, &["stopped"]);
    fs::remove_file(project.path("doomed")).unwrap();
    project.yo("run -g main.yo --cc ./mortal").prints("hello\n");
}

#[test]
fn a_full_disk_in_a_build_is_not_called_our_bug() {
    let project = Project::with(&[("main.yo", &printing("hello")), ("out", "old")]);
    for limit in [FULL_DISK, "ulimit -f 1"] {
        for command in ["build -g main.yo -o out", "emit-c main.yo -o out"] {
            let stderr = project.shell(&format!("{limit}; $YO {command}")).fails(1, &["too large"]);
            assert!(!stderr.contains("bug"), "{stderr}");
        }
    }
    assert_eq!(project.read("out"), "old");
    assert_eq!(project.names(), ["main.yo", "out"]);
    project.yo("run -g main.yo").prints("hello\n");
}

#[test]
fn a_program_whose_output_is_lost_says_so() {
    let project = built("main.yo", "fn main() { for n in 0..<300 { println(\"line\", n); } }");
    project.shell(&format!("{FULL_DISK}; ./program > log")).fails(101, &["cannot write to standard output"]);
    let project = built("main.yo", ENDLESS_PRINTING);
    project.shell(&format!("{FULL_DISK}; ./program > log")).fails(101, &["cannot write to standard output"]);
}

#[test]
fn a_stack_overflow_ends_with_a_message_after_the_output() {
    for (name, source) in [
        ("main.yo", "fn down(n: i64) -> i64 { return down(n + 1) + 1; }\nfn main() { println(\"begun\"); down(0); }"),
        ("main.you", "down = (n: i32) -> i32 { down(n + 1) + 1 }\nprintln \"begun\"\ndown 0"),
    ] {
        let project = built(name, source);
        project.shell("ulimit -s 1024; ./program > log").fails(101, &["stack overflow"]);
        assert_eq!(project.read("log"), "begun\n");
    }
}

#[test]
fn a_failed_allocation_names_its_line() {
    for (name, source) in [
        ("main.yo", "fn main() { let all = [1];\nwhile true { all.append(1); } }"),
        ("main.yo", "fn main() { let text = \"text\";\nwhile true { text = text + text; } }"),
        ("main.you", "size = 2000000000\nprintln len(i64[size])"),
    ] {
        let site = format!("{name}:2: ");
        built(name, source).shell("ulimit -v 60000; ./program").fails(101, &[&site, "out of memory"]);
    }
}
