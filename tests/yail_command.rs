//! The `yail` command, and the other ways to run the programs of `tests/yail`, which the main harness only compiles.

mod support;

use assert_cmd::Command;
use assert_cmd::cargo::{cargo_bin, cargo_bin_cmd};
use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::fd::FromRawFd;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process;
use std::time::Duration;
use std::{ptr, thread};
use support::{Checks, Project};
use tempfile::TempDir;
use yo::testing::{Expectation, Outcome, find_programs};

const PATIENCE: Duration = Duration::from_secs(120);

fn yail() -> Command {
    let mut command = cargo_bin_cmd!("yail");
    command.timeout(PATIENCE).env("YO_CACHE_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
    command
}

fn judge(command: &mut Command, path: &Path, expectation: &Expectation) {
    let output = command.arg(path).output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    let outcome = Outcome { status: output.status, stdout: text(&output.stdout), stderr: text(&output.stderr) };
    if let Err(reason) = expectation.judge(&outcome, &path.file_name().unwrap().to_string_lossy(), true) {
        panic!("{}: {reason:#}", path.display());
    }
}

/// Stress makes each allocation as slow as the heap is large, so it is not for the programs that test sizes.
fn judge_programs(arguments: &[&str], is_stressed: bool) {
    let programs = find_programs(&["tests/yail".into()], &[]).unwrap();
    assert!(programs.len() > 50);
    for program in programs.iter().filter(|it| !is_stressed || !it.path.starts_with("tests/yail/limit")) {
        let stress = if is_stressed { "1" } else { "0" };
        judge(yail().args(arguments).env("YAIL_GC_STRESS", stress), &program.path, &program.expectation);
    }
}

#[test]
fn programs_pass_when_evaluated() {
    judge_programs(&["--evaluate"], false);
}

#[test]
fn programs_pass_when_evaluated_under_stress() {
    judge_programs(&["--evaluate"], true);
}

#[test]
fn programs_pass_when_compiled_under_stress() {
    judge_programs(&[], true);
}

/// A transcript is what a terminal shows. Piped, the input is not echoed and only its first line has a prompt.
fn replay(transcript: &str) {
    let (mut input, mut output) = (String::new(), String::new());
    for line in transcript.split_inclusive('\n') {
        if let Some(typed) = line.strip_prefix(">>").or(line.strip_prefix("..")) {
            input += typed;
            output += if line.starts_with(">>") { ">> " } else { "" };
        } else {
            output += line;
        }
    }
    for stress in ["0", "1"] {
        let assertion = yail().env("YAIL_GC_STRESS", stress).write_stdin(&*input).assert();
        assertion.success().stdout(format!("{output}>> ")).stderr("");
    }
}

#[test]
fn transcripts_replay() {
    let paths = Vec::from_iter(fs::read_dir("tests/yail/repl").unwrap().map(|entry| entry.unwrap().path()));
    assert!(!paths.is_empty());
    paths.iter().for_each(|path| replay(&fs::read_to_string(path).unwrap()));
}

fn save(source: impl AsRef<[u8]>) -> (TempDir, std::path::PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("program.yail");
    fs::write(&path, source).unwrap();
    (folder, path)
}

/// Runs a program both ways, against the directives in `directives`.
fn judge_source(source: impl AsRef<[u8]>, directives: &str) {
    let (_folder, path) = save(source);
    let expectation = Expectation::parse(directives, "// ").unwrap().expect("the program says what must happen");
    judge(&mut yail(), &path, &expectation);
    judge(yail().arg("--evaluate"), &path, &expectation);
}

#[test]
fn examples_of_the_manual_hold() {
    let manual = fs::read_to_string("docs/yail.md").unwrap();
    let blocks = || manual.split("```").skip(1).step_by(2);
    let programs = blocks().filter_map(|block| block.strip_prefix("yail\n"));
    let transcripts = blocks().filter_map(|block| block.strip_prefix("text\n")).filter(|it| it.starts_with(">> "));
    assert!(programs.inspect(|program| judge_source(program, program)).count() > 0);
    assert!(transcripts.inspect(|transcript| replay(transcript)).count() > 0);
}

#[test]
fn files_may_be_saved_in_any_way() {
    let clean = "print(\"é\"); // expect: é\nmissing; // fault";
    let utf16 = Vec::from_iter(format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes));
    judge_source(utf16, clean);
    judge_source(format!("\u{feff}{}", clean.replace('\n', "\r\n")), clean);
    judge_source(b"#!/usr/bin/env yail\rprint(1); // caf\xe9", "// expect: 1");
    judge_source(b"print(\"caf\xe9\");", "// error: not UTF-8");
}

#[test]
fn nesting_has_a_limit() {
    let branches = |depth| format!("print({}1{});", "if ([true][0]) { ".repeat(depth), " }".repeat(depth));
    judge_source(branches(400), "// expect: 1");
    judge_source(branches(20_000), "// error: nested more than 10000 levels");
    judge_source(format!("print(0{});", " + 1".repeat(9_000)), "// expect: 9000");
    judge_source(format!("print(0{});", " + 1".repeat(200_000)), "// error: nested more than");
    judge_source("[".repeat(1_000_000), "// error: nested more than");
}

#[test]
fn a_list_a_million_deep_is_shown() {
    let source = "val nest = func(n, x) { if (n == 0) { x } else { nest(n - 1, [x]) } }; print(nest(1000000, 0));";
    judge_source(source, &format!("// expect: {}0{}", "[".repeat(1_000_000), "]".repeat(1_000_000)));
}

#[test]
fn the_repl_ends_on_request_or_with_its_input() {
    yail().write_stdin("1\nq\n2\n").assert().success().stdout(">> 1\n>> ");
    yail().write_stdin("  exit \r\n2\n").assert().success().stdout(">> ");
    yail().write_stdin("1").assert().success().stdout(">> 1\n>> ");
    yail().write_stdin("[1,\n").assert().success().stdout(">> [ERROR] missing token: ]\n");
}

#[test]
fn the_repl_needs_no_c_compiler() {
    yail().env("PATH", "").env("CC", "absent").write_stdin("6 * 7\n").assert().stdout(">> 42\n>> ");
}

#[test]
fn a_script_needs_no_extension() {
    yail().arg("/dev/stdin").write_stdin("#!/usr/bin/env yail\nprint(6 * 7);").assert().success().stdout("42\n");
}

#[test]
fn bad_usage_is_reported() {
    yail().arg("absent.yail").assert().code(1);
    yail().args(["--evaluate", "absent.yail"]).assert().code(1);
    yail().arg("--evaluate").assert().code(2);
}

/// The cap covers the heap and the stack. The program is not optimised, so that the C compiler can take no credit.
fn assert_fits_in_64_megabytes(path: &str) {
    let project = Project::with(&[("main.yail", &fs::read_to_string(path).unwrap())]);
    project.yo("build --debug main.yail").prints("");
    let unlimited = project.shell("./main").printed();
    project.shell("ulimit -d 65536 && ./main").prints(&unlimited);
    project
        .shell("ulimit -d 65536 && \"$YAIL\" --evaluate main.yail")
        .env("YAIL", cargo_bin!("yail"))
        .prints(&unlimited);
}

#[test]
fn ten_million_cycles_are_freed() {
    assert_fits_in_64_megabytes("tests/yail/limit/ten_million_cycles.yail");
}

#[test]
fn tail_calls_take_no_stack() {
    assert_fits_in_64_megabytes("tests/yail/limit/tail_calls_take_no_stack.yail");
}

/// The REPL on a terminal of its own.
struct Terminal {
    keyboard: File,
    screen: std::sync::mpsc::Receiver<u8>,
    repl: process::Child,
}

impl Terminal {
    fn open(history: &Path) -> Self {
        let (mut ours, mut theirs) = (0, 0);
        // SAFETY: `openpty` makes both descriptors, and each gets one owner.
        let (keyboard, device) = unsafe {
            assert_eq!(libc::openpty(&mut ours, &mut theirs, ptr::null_mut(), ptr::null_mut(), ptr::null_mut()), 0);
            (File::from_raw_fd(ours), File::from_raw_fd(theirs))
        };
        let mut command = process::Command::new(cargo_bin!("yail"));
        command.env("TERM", "xterm").env("YAIL_HISTORY", history);
        command.stdin(device.try_clone().unwrap()).stdout(device);
        // SAFETY: both calls are safe after a fork. They make the terminal the one that sends the REPL its Ctrl-C.
        unsafe {
            command.pre_exec(|| {
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY as _, 0);
                Ok(())
            })
        };
        let (sender, screen) = std::sync::mpsc::channel();
        let bytes = std::io::BufReader::new(keyboard.try_clone().unwrap()).bytes();
        thread::spawn(move || bytes.map_while(Result::ok).try_for_each(|byte| sender.send(byte)));
        let mut terminal = Self { keyboard, screen, repl: command.spawn().unwrap() };
        terminal.press("", &[">> "]);
        terminal
    }

    /// Types some keys, and waits for each of some texts to appear.
    fn press(&mut self, keys: &str, texts: &[&str]) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        for text in texts {
            let mut shown = Vec::new();
            while !shown.ends_with(text.as_bytes()) {
                let byte = self.screen.recv_timeout(PATIENCE);
                shown.push(byte.unwrap_or_else(|_| panic!("no {text:?} in {:?}", String::from_utf8_lossy(&shown))));
            }
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.repl.kill().and_then(|()| self.repl.wait());
    }
}

#[test]
fn a_terminal_has_editing_history_and_ctrl_c() {
    const LEFT: &str = "\x1b[D";
    const UP: &str = "\x1b[A";
    const CTRL_C: &str = "\x03";
    let folder = tempfile::tempdir().unwrap();
    let history = folder.path().join("history");
    let mut terminal = Terminal::open(&history);
    terminal.press("val kept = 20; val spin = func() {\r", &["\n", ".. "]);
    terminal.press("spin() };\r", &["\n", ">> "]);
    terminal.press("print(100 + 11); spin()\r", &["111"]);
    terminal.press(CTRL_C, &["[ERROR] interrupted", ">> "]);
    terminal.press("[1,\r", &["\n", ".. "]);
    terminal.press(CTRL_C, &[">> "]);
    terminal.press("kept + 17\r", &["37", ">> "]);
    terminal.press(&format!("60 * 7{LEFT}1\r"), &["1020", ">> "]);
    terminal.press("\x04", &[]);
    assert!(terminal.repl.wait().unwrap().success());

    Terminal::open(&history).press(&format!("{UP}\r"), &["1020"]);
}
