//! The cache saves work, and whatever happens to it or to the inputs, it never gives a stale program.

mod support;

use std::fs::{self, File};
use std::path::PathBuf;
use std::thread;
use std::time::Duration;
use support::{Checks, Project, printing};

const CALLS_C: &str = "#[extern] fn answer() -> i32;\nfn main() { println(answer()); }\n";
const ANSWER_IN_HEADER: &str = "#include <value.h>\nint answer(void) { return VALUE; }\n";

/// The cache does not vouch for a file that has only just changed, so a test that did not wait would pass vacuously.
fn settle() {
    thread::sleep(Duration::from_millis(50));
}

fn run_until_cached(project: &Project, arguments: &str, printed: &str) {
    settle();
    project.yo(arguments).prints(printed);
    project.yo(arguments).prints(printed);
}

/// Changes a file, but keeps its size and its date.
fn rewrite(project: &Project, name: &str, old: &str, new: &str) {
    assert_eq!(old.len(), new.len());
    let modified = fs::metadata(project.path(name)).unwrap().modified().unwrap();
    project.write(name, project.read(name).replace(old, new));
    File::open(project.path(name)).unwrap().set_modified(modified).unwrap();
}

fn cached_files(project: &Project) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(project.cache()).into_iter().flatten();
    entries.map(|entry| entry.into_path()).filter(|path| path.is_file()).collect()
}

#[test]
fn the_c_compiler_runs_only_when_the_c_changes() {
    let project = Project::hello();
    project.write_script("spy", "echo call >> log; exec cc \"$@\"");
    let calls_for = |printed| {
        project.write("log", "");
        project.yo("run main.yo --cc ./spy").prints(printed);
        project.read("log").lines().count()
    };
    assert!(calls_for("hello\n") >= 2);
    assert_eq!(calls_for("hello\n"), 0);
    project.write("main.yo", printing("hello") + "// a remark\n");
    assert_eq!(calls_for("hello\n"), 0);
    project.write("main.yo", printing("other"));
    assert_eq!(calls_for("other\n"), 2, "one to compile and one to link");
}

#[test]
fn a_change_that_keeps_size_and_date_is_seen() {
    let project = Project::with(&[
        ("main.yo", "use \"part\";\nfn main() { println(\"one\", word()); }\n"),
        ("part.yo", "fn word() -> String { return \"red\"; }\n"),
    ]);
    run_until_cached(&project, "run main.yo", "one red\n");
    rewrite(&project, "main.yo", "one", "two");
    run_until_cached(&project, "run main.yo", "two red\n");
    rewrite(&project, "part.yo", "red", "tan");
    run_until_cached(&project, "run main.yo", "two tan\n");
    fs::remove_file(project.path("part.yo")).unwrap();
    project.yo("run main.yo").fails(1, &["part"]);
}

#[test]
fn a_new_file_that_hides_an_import_is_seen() {
    let project = Project::with(&[
        ("main.you", "import part\nprintln number()\n"),
        ("part.yo", "fn number() -> i64 { return 1; }\n"),
    ]);
    run_until_cached(&project, "run main.you", "1\n");
    project.write("part.you", "number = () { 2 }\n");
    project.yo("run main.you").prints("2\n");
}

#[test]
fn a_change_to_an_embedded_file_is_seen() {
    let project =
        Project::with(&[("main.yo", "fn main() { println(String(__embed(b\"word.txt\"))); }\n"), ("word.txt", "red")]);
    run_until_cached(&project, "run main.yo", "red\n");
    rewrite(&project, "word.txt", "red", "tan");
    project.yo("run main.yo").prints("tan\n");
}

#[test]
fn changes_to_c_files_and_headers_are_seen() {
    let project = Project::with(&[
        ("main.yo", CALLS_C),
        ("answer.c", ANSWER_IN_HEADER),
        ("second one/value.h", "#define VALUE 1\n"),
        ("first/other.h", ""),
    ]);
    let run = "run main.yo answer.c -Ifirst -I 'second one'";
    run_until_cached(&project, run, "1\n");
    rewrite(&project, "second one/value.h", "1", "2");
    run_until_cached(&project, run, "2\n");
    project.write("first/value.h", "#define VALUE 3\n");
    run_until_cached(&project, run, "3\n");
    rewrite(&project, "answer.c", " VALUE", "-VALUE");
    project.yo(run).prints("-3\n");
}

#[test]
fn changes_to_the_headers_of_c_header_are_seen() {
    let project = Project::with(&[
        ("main.you", "#c_header value.h\nprintln VALUE\n"),
        ("second/value.h", "#define VALUE 1\n"),
        ("first/other.h", ""),
    ]);
    project.yo("check main.you").fails(1, &["main.you:1:", "value.h"]);
    project.yo("check main.you -Isecond").prints("");
    let run = "run main.you -Ifirst -Isecond";
    run_until_cached(&project, run, "1\n");
    rewrite(&project, "second/value.h", "1", "2");
    run_until_cached(&project, run, "2\n");
    project.write("first/value.h", "#define VALUE 3\n");
    project.yo(run).prints("3\n");
}

#[test]
fn changes_to_objects_and_libraries_are_seen() {
    let project = Project::with(&[("main.yo", CALLS_C), ("answer.c", "int answer(void) { return VALUE; }\n")]);
    for value in [1, 2] {
        project.shell(&format!("cc -c answer.c -DVALUE={value} && ar rcs libanswer.a answer.o")).prints("");
        run_until_cached(&project, "run main.yo answer.o", &format!("{value}\n"));
        run_until_cached(&project, "run main.yo -L. -lanswer", &format!("{value}\n"));
    }
}

#[test]
fn changes_to_the_flags_and_the_c_compiler_are_seen() {
    let project = Project::with(&[("main.yo", CALLS_C), ("answer.c", "int answer(void) { return VALUE; }\n")]);
    settle();
    for value in [1, 2] {
        let flags = format!("-DVALUE={value}");
        project.yo("run main.yo answer.c").env("CFLAGS", flags).prints(&format!("{value}\n"));
    }
    for value in [3, 4] {
        project.write_script("compiler", &format!("exec cc -DVALUE={value} \"$@\""));
        run_until_cached(&project, "run main.yo answer.c --cc ./compiler", &format!("{value}\n"));
    }
}

#[test]
fn an_edit_during_the_build_is_seen_by_the_next() {
    let project = Project::with(&[
        ("main.yo", CALLS_C),
        ("answer.c", ANSWER_IN_HEADER),
        ("include/value.h", "#define VALUE 1\n"),
    ]);
    let edit = "case \"$*\" in *answer.c*) echo '#define VALUE 2' > include/value.h;; esac";
    project.write_script("editing", &format!("cc \"$@\" || exit\n{edit}"));
    settle();
    project.yo("run main.yo answer.c -Iinclude --cc ./editing").prints("1\n");
    project.yo("run main.yo answer.c -Iinclude --cc ./editing").prints("2\n");
}

#[test]
fn damage_is_mended() {
    let project = Project::hello();
    run_until_cached(&project, "run main.yo", "hello\n");
    let damages: [fn(Vec<u8>) -> Vec<u8>; 3] = [
        |bytes| bytes[..bytes.len() / 2].into(),
        |_| Vec::new(),
        |mut bytes| {
            if let Some(at) = bytes.windows(5).position(|it| it == b"hello") {
                bytes[at] = b'j';
            }
            bytes
        },
    ];
    for part in ["files", "records"] {
        for damage in damages {
            let files = cached_files(&project);
            let victims: Vec<_> = files.iter().filter(|it| it.parent().unwrap().ends_with(part)).collect();
            assert!(!victims.is_empty());
            for file in victims {
                fs::write(file, damage(fs::read(file).unwrap())).unwrap();
            }
            project.yo("run main.yo").prints("hello\n");
        }
    }
    project.shell("chmod a-x $YO_CACHE_DIR/*/files/* && $YO run main.yo").prints("hello\n");
    let files_become_folders = "for file in $YO_CACHE_DIR/*/files/*; do rm $file; mkdir $file; done";
    project.shell(&format!("{files_become_folders}; $YO run main.yo")).prints("hello\n");
}

#[test]
fn a_cache_that_cannot_be_written_is_done_without() {
    let project = Project::with(&[("main.yo", "fn main() -> i32 { return 7; }"), ("temporary/keep", "")]);
    // Permissions do not bind root, but nobody can make a folder inside a file.
    let mut run = project.yo("run main.yo");
    run.env("YO_CACHE_DIR", "main.yo/cache").env("TMPDIR", project.path("temporary"));
    run.assert().code(7).stderr("");
    assert_eq!(fs::read_dir(project.path("temporary")).unwrap().count(), 1);

    project.yo("run main.yo").assert().code(7);
    project.write("main.yo", printing("edited"));
    project.shell("chmod -R a-w $YO_CACHE_DIR; $YO run main.yo; chmod -R u+w $YO_CACHE_DIR").prints("edited\n");
}

#[test]
fn builds_and_cleaning_may_race() {
    let project = Project::with(&[("a.yo", &printing("a")), ("b.yo", &printing("b"))]);
    thread::scope(|scope| {
        for name in ["a", "b", "a", "b", "a", "b"] {
            let project = &project;
            scope.spawn(move || {
                for _ in 0..3 {
                    project.yo(&format!("run -g {name}.yo")).env("YO_CACHE_MB", "0").prints(&format!("{name}\n"));
                    project.yo("clean").assert().success();
                }
            });
        }
    });
}

#[test]
fn a_killed_build_leaves_nothing_that_counts() {
    let project = Project::with(&[("main.yo", &printing("hello")), ("armed", ""), ("out", "old")]);
    let half_written = "for last; do :; done; echo half > \"$last\"; rm armed; kill -KILL $PPID; exit";
    project.write_script(
        "killer",
        &format!("case \"$*\" in *-lm*) if [ -e armed ]; then {half_written}; fi;; esac\nexec cc \"$@\""),
    );
    settle();
    project.yo("build main.yo -o out --cc ./killer").assert().interrupted();
    assert_eq!(project.read("out"), "old");
    project.yo("run main.yo --cc ./killer").prints("hello\n");
}

#[test]
fn the_cache_keeps_to_its_size() {
    let project = Project::with(&[("main.yo", CALLS_C)]);
    for value in 0..8 {
        let source = format!("int ballast[50000] = {{1, {value}}};\nint answer(void) {{ return ballast[1]; }}\n");
        project.write("answer.c", source);
        project.yo("run -g main.yo answer.c").env("YO_CACHE_MB", "1").prints(&format!("{value}\n"));
    }
    let size: u64 = cached_files(&project).iter().map(|it| fs::metadata(it).unwrap().len()).sum();
    // Each build wrote 400 kB or more, and the last one is never dropped.
    assert!((400_000..1_700_000).contains(&size), "{size}");
}

#[test]
fn clean_mends_a_cache_whose_lock_is_a_folder() {
    let project = Project::hello();
    fs::create_dir_all(project.cache().join("yo-builds/lock")).unwrap();
    project.yo("run main.yo").prints("hello\n");
    project.yo("clean").prints("removed 0.0 MB\n");
    assert!(project.cache().join("yo-builds/lock").is_file());
}

#[test]
fn clean_removes_only_what_is_ours() {
    let project = Project::hello();
    project.yo("clean").prints("removed 0.0 MB\n");
    project.yo("run main.yo").prints("hello\n");
    fs::create_dir(project.cache().join("files")).unwrap();
    fs::write(project.cache().join("files/diary.txt"), "mine").unwrap();
    project.yo("clean").assert().success();
    let mut left = cached_files(&project);
    left.retain(|file| fs::metadata(file).unwrap().len() > 0);
    assert_eq!(left, [project.cache().join("files/diary.txt")]);
    project.yo("run main.yo").prints("hello\n");
}
