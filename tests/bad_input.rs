//! Mistakes and mishaps: each gets a message that names its cause, and costs the user no file.

mod support;

use std::fs;
use std::os::unix::fs::symlink;
use std::process::Stdio;
use support::{Checks, Project, YO, printing};

const BROKEN: &str = "fn main() {\n    absent();\n}\n";

#[test]
fn wrong_usage_exits_with_2() {
    let project = Project::hello();
    for (arguments, phrase) in [
        ("", "Usage"),
        ("biuld main.yo", "build"),
        ("run", "FILE"),
        ("run main.yo --fast", "--fast"),
        ("run main.yo input.txt", "after `--`"),
        ("-emit=llvm main.yo", "asm"),
        ("check main.yo --message-format xml", "json"),
    ] {
        project.yo(arguments).fails(2, &[phrase]);
    }
}

#[test]
fn a_missing_file_or_import_is_named() {
    let project = Project::with(&[("main.yo", "\nuse \"absent\";\nfn main() {}\n"), ("empty/notes.txt", "")]);
    for command in ["run", "build", "emit-c", "check"] {
        project.yo(command).arg("nowhere.yo").fails(1, &["nowhere.yo"]);
        project.yo(command).arg("main.yo").fails(1, &["main.yo:2:", "absent"]);
        project.yo(command).arg("empty").fails(1, &["empty"]);
    }
}

#[test]
fn bytes_that_are_no_text_get_a_position() {
    let project = Project::with(&[]);
    project.write("latin.yo", b"fn main() {\n    println(\"caf\xe9\");\n}\n");
    project.yo("run latin.yo").fails(1, &["latin.yo:2:", "UTF-8"]);
    project.write("binary.yo", Vec::from_iter((0..=255).cycle().take(100_000)));
    project.yo("run binary.yo").fails(1, &["binary.yo:1:1"]);
}

#[test]
fn a_huge_line_gives_a_message_of_readable_length() {
    let source = format!("fn main() {{ {} absent(); }}", "println(1); ".repeat(10_000));
    let stderr = Project::with(&[("main.yo", &source)]).yo("check main.yo").fails(1, &["main.yo:1:120014"]);
    assert!(stderr.len() < 2000, "{} bytes", stderr.len());
}

#[test]
fn a_missing_c_compiler_is_named() {
    let project = Project::hello();
    project.yo("run main.yo").env("CC", "absent-cc").fails(1, &["`absent-cc` was not found"]);
    project.yo("build main.yo --cc absent-cc").fails(1, &["`absent-cc` was not found"]);
    project.yo("run main.yo").env("PATH", "/absent").fails(1, &["`cc` was not found"]);
    project.yo("check main.yo").env("PATH", "/absent").prints("");
}

#[test]
fn only_a_refusal_of_our_c_is_called_our_bug() {
    let project = Project::hello();
    project.yo("run main.yo").env("CFLAGS", "-Dyo_start=1").fails(1, &["bug in yo"]);

    project.write_script("dying", "kill -KILL $$");
    project.write_script("idle", "true");
    project.write("broken.c", "int broken(");
    for (command, phrase) in [
        ("CFLAGS=--absent-flag $YO run main.yo", "CFLAGS"),
        ("CC=./dying $YO run main.yo", "stopped"),
        ("CC=./idle $YO run main.yo", "wrote nothing"),
        ("$YO run main.yo broken.c", "`broken.c` does not compile"),
        ("$YO run main.yo absent.c", "cannot read `absent.c`"),
        ("$YO run main.yo -labsent", "cannot find the library `absent`"),
        ("$YO build main.yo --target absent", "`absent`"),
    ] {
        let stderr = project.shell(command).fails(1, &[phrase]);
        assert!(!stderr.contains("bug"), "{stderr}");
    }
}

#[test]
fn an_undefined_extern_is_the_users_error() {
    let project = Project::with(&[("main.yo", "#[extern] fn absent_function();\nfn main() { absent_function(); }\n")]);
    let stderr = project.yo("run main.yo").fails(1, &["nothing defines `absent_function`", "main.yo:1:14"]);
    assert!(!stderr.contains("bug") && !stderr.contains("collect2"), "{stderr}");
}

#[test]
fn a_library_may_export_a_name_that_a_header_of_the_runtime_declares() {
    let library = "#[no_mangle] fn div(n: i64) -> i64 { return n / 2; }\n";
    let caller = "long long half(long long) __asm__(\"div\");\nint main(void) { return half(14); }\n";
    let project = Project::with(&[("half.yo", library), ("main.c", caller)]);
    project.shell("$YO build --lib half.yo && cc main.c libhalf.a -lm -o main && ./main").assert().code(7);
}

#[test]
fn a_failed_build_leaves_the_old_output() {
    let project = Project::with(&[("broken.yo", BROKEN), ("main.yo", &printing("hello")), ("out", "old")]);
    project.yo("build broken.yo -o out").fails(1, &["broken.yo:2:5"]);
    project.yo("emit-c broken.yo -o out").fails(1, &["broken.yo:2:5"]);
    project.yo("build main.yo -o out -labsent").fails(1, &["absent"]);
    // A limit on the size of files stands for a full disk.
    project.shell("trap '' XFSZ; ulimit -f 1; $YO emit-c main.yo -o out").fails(1, &["cannot write `out`"]);
    assert_eq!(project.read("out"), "old");
    assert_eq!(project.names(), ["broken.yo", "main.yo", "out"]);
}

#[test]
fn no_output_overwrites_a_source() {
    let files = [
        ("main.yo", "use \"part\";\nfn main() {}\n"),
        ("part.yo", "fn part() {}\n"),
        ("unrelated.you", "println 1\n"),
        ("helper.c", "int helper;\n"),
    ];
    let project = Project::with(&files);
    symlink("part.yo", project.path("link")).unwrap();
    fs::hard_link(project.path("main.yo"), project.path("twin")).unwrap();
    for output in ["main.yo", "./part.yo", "unrelated.you", "link", "twin"] {
        for command in ["build main.yo -o", "emit-c main.yo -o", "build main.yo --depfile"] {
            project.yo(command).arg(output).fails(1, &["would overwrite"]);
        }
    }
    project.yo("build main.yo helper.c -o helper.c").fails(1, &["would overwrite"]);
    for (name, text) in files {
        assert_eq!(project.read(name), text);
    }
}

#[test]
fn an_output_that_cannot_be_written_is_named() {
    let project = Project::with(&[("main.yo", "fn main() {}"), ("main/keep.txt", "kept")]);
    project.yo("build main.yo").fails(1, &["cannot write `main`"]);
    project.yo("build main.yo -o absent/out").fails(1, &["cannot write `absent/out`"]);
    assert_eq!(project.read("main/keep.txt"), "kept");
}

#[test]
fn a_closed_pipe_ends_yo_quietly() {
    let project = Project::hello();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut emit = project.process(YO);
    let output = emit.args(["emit-c", "main.yo"]).stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert!(output.status.code().is_some(), "{}", output.status);
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
}
