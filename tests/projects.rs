//! Working on a project: `yo new`, `#[test]` functions, `yo run --watch`, and help in the shell.

mod support;

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;
use support::{Checks, Project, YO};

fn failed_report(project: &Project, arguments: &str) -> String {
    String::from_utf8_lossy(&project.yo(arguments).assert().code(1).get_output().stdout).into()
}

#[test]
fn a_new_project_runs_and_passes_its_test() {
    let project = Project::with(&[]);
    project.yo("new deep/app").assert().success();
    project.yo("run deep/app/main.yo").prints("Hello, world!\n");
    project.yo("test deep").prints("1 passed, 0 failed\n");
    project.yo("fmt --check deep").assert().success();
}

#[test]
fn new_never_overwrites() {
    let project = Project::with(&[("app/main.yo", "mine"), ("file", "mine")]);
    for path in ["app", "file", "."] {
        project.yo("new").arg(path).fails(1, &["cannot make"]);
    }
    assert_eq!([project.read("app/main.yo"), project.read("file")], ["mine", "mine"]);
}

#[test]
fn a_test_function_that_faults_fails_alone() {
    let tests = "use \"part\";
let count = 1;
#[test] fn first() { count += 1; assert(count == 2); println(\"unseen\"); }
#[test] fn faults() { println(\"clue\"); assert(false); }
#[test] fn last() { count += 1; assert(count == 2); }
fn main() { assert(false); }
";
    let project = Project::with(&[("main.yo", tests), ("part.yo", "#[test] fn imported() {}\n")]);
    let report = failed_report(&project, "test -g");
    for phrase in ["FAILED main.yo::faults", "clue", "\n    main.yo:4: ", "3 passed, 1 failed"] {
        assert!(report.contains(phrase) && !report.contains("unseen"), "{report}");
    }
    project.yo("test -g --filter ::last").prints("1 passed, 0 failed\n");
}

#[test]
fn a_test_function_that_hangs_is_stopped() {
    let project = Project::with(&[("main.yo", "#[test] fn hangs() { while true {} }\n#[test] fn ends() {}\n")]);
    // This also fills the cache, so that the short limit need not cover the build.
    project.yo("test -g --filter ends").prints("1 passed, 0 failed\n");
    let report = "FAILED main.yo::hangs\n    stopped after 3 seconds\n1 passed, 1 failed\n";
    let mut test = project.yo("test -g");
    test.env("YO_TEST_SECS", "3").assert().code(1).stdout(report);
}

#[test]
fn a_file_of_tests_that_does_not_compile_fails() {
    let project = Project::with(&[]);
    for (source, phrase) in [
        ("#[test] fn broken() { absent(); }", "absent"),
        ("#[test] fn takes(x: i64) {}", "takes no parameters"),
        ("#[test] fn gives() -> bool { return false; }", "returns nothing"),
    ] {
        project.write("main.yo", source);
        let report = failed_report(&project, "test");
        assert!(report.contains("main.yo:1:") && report.contains(phrase), "{report}");
    }
}

#[test]
fn a_test_that_prints_without_end_is_stopped_before_the_disk_is_full() {
    let project = Project::with(&[("main.yo", "#[test] fn floods() { while true { print(\"x\".repeated(999)); } }")]);
    let report = failed_report(&project, "test -g");
    assert!(report.contains("stopped after 16 MB of output\n    xxx") && report.len() < 2000, "{report}");
}

#[test]
fn a_diff_shows_white_space_at_the_end_of_a_line() {
    let project = Project::with(&[("main.yo", "fn main() { println(\"a \"); } // expect: a\n")]);
    let report = failed_report(&project, "test -g");
    assert!(report.contains("    -a\n    +a ⏎\n"), "{report}");
}

#[test]
fn no_test_is_passed_over_for_its_spelling() {
    let project = Project::with(&[("tight.you", "println 1 //expect: 2\n"), ("marked.you", "#[test]\nf = {}\n")]);
    let report = failed_report(&project, "test -g");
    assert!(report.ends_with("0 passed, 2 failed\n"), "{report}");
}

#[test]
fn test_says_why_it_ran_nothing() {
    let project = Project::with(&[("main.yo", "#[test] fn parses() {}")]);
    project.yo("test parses").fails(1, &["cannot find `parses`", "--filter"]);
    project.yo("test --filter prints").fails(1, &["no test has `prints`"]);
}

#[test]
fn a_setting_that_is_no_number_is_refused() {
    let project = Project::with(&[("main.yo", "fn main() {}\n#[test] fn passes() {}")]);
    project.yo("test").env("YO_TEST_SECS", "1m").fails(1, &["`YO_TEST_SECS` must be a whole number"]);
    project.yo("run main.yo").env("YO_CACHE_MB", "2G").fails(1, &["`YO_CACHE_MB` must be a whole number"]);
}

#[test]
fn a_script_runs_by_its_first_line() {
    let script = "#!/usr/bin/env -S yo run\nuse \":std/process\";\nfn main() { println(arguments()[1]); }\n";
    let project = Project::with(&[("draft", script)]);
    project.shell("install draft echo.yo && PATH=$(dirname $YO):$PATH ./echo.yo -- word").prints("word\n");
}

struct Watching(Child);

impl Drop for Watching {
    fn drop(&mut self) {
        // SAFETY: a signal to the group that our own child leads, as Ctrl-C would send.
        unsafe { libc::killpg(self.0.id() as libc::pid_t, libc::SIGKILL) };
        _ = self.0.wait();
    }
}

#[test]
fn watch_runs_again_after_each_change() {
    use std::os::unix::process::CommandExt;

    let part = |word| format!("fn act() {{ eprintln(\"{word}\"); }}");
    let project = Project::with(&[("main.yo", "use \"part\";\nfn main() { act(); }")]);
    let mut command = project.process(YO);
    command.args(["run", "-g", "--watch", "main.yo"]).stderr(Stdio::piped()).process_group(0);
    let mut watching = Watching(command.spawn().unwrap());
    let (sender, lines) = mpsc::channel();
    let stderr = BufReader::new(watching.0.stderr.take().unwrap());
    thread::spawn(move || stderr.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
    let wait_for = |text: &str| while !lines.recv_timeout(Duration::from_secs(120)).unwrap().contains(text) {};

    wait_for("waiting for a change");
    project.write("part.yo", part("appeared"));
    wait_for("appeared");
    project.write("part.yo", "#[extern] fn pause();\nfn act() { eprintln(\"endless\"); pause(); }");
    wait_for("endless");
    project.write("part.yo", part("restarted"));
    wait_for("restarted");
}

#[test]
fn completions_and_manual_pages_know_the_commands() {
    let project = Project::with(&[]);
    let complete = "$YO completions bash > yo.bash && bash -c '. ./yo.bash; COMP_WORDS=(yo em); COMP_CWORD=1; \
                    _yo yo em yo; echo $COMPREPLY'";
    project.shell(complete).prints("emit-c\n");
    let page = project.yo("man").printed();
    assert!(page.contains(".TH yo 1") && page.contains(".SH ENVIRONMENT") && page.contains("YO_CACHE_DIR"), "{page}");
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = project.yo("completions").arg(shell).printed();
        assert!(script.contains("watch") && !script.contains("test-function"), "{script}");
    }
    project.yo("man -o man1").prints("");
    assert!(project.read("man1/yo-build.1").contains("depfile"));
}
