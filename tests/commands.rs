//! The command line of `yo`, used rightly.

mod support;

use serde_json::Value;
use std::fs;
use std::os::unix::fs::{FileTypeExt, symlink};
use support::{Checks, Project, printing};

const ECHO: &str = r#"
fn main(argc: i32, argv: **i8) -> i32 {
    for index in 1..<argc { println(String(argv[index])); }
    return argc - 1;
}
"#;
const CALLS_C: &str = "#[extern] fn answer() -> i32;\nfn main() { println(answer()); }\n";

#[test]
fn help_and_version() {
    let project = Project::with(&[]);
    project.yo("--version").prints(concat!("yo ", env!("CARGO_PKG_VERSION"), "\n"));
    let help = project.yo("--help").printed();
    for word in ["run", "build", "emit-c", "check", "clean", "CFLAGS", "YO_CACHE_DIR"] {
        assert!(help.contains(word), "{help}");
    }
}

#[test]
fn run_passes_arguments_and_the_exit_code_and_leaves_no_file() {
    let project = Project::with(&[("echo.yo", ECHO)]);
    let run = project.yo("run echo.yo -- 'a b' -run --help").assert();
    run.code(3).stdout("a b\n-run\n--help\n");
    assert_eq!(project.names(), ["echo.yo"]);
}

#[test]
fn run_passes_standard_input() {
    let source = "#[extern] fn getchar() -> i32;\nfn main() { println(getchar()); }\n";
    Project::with(&[("main.yo", source)]).yo("run main.yo").write_stdin("A").prints("65\n");
}

#[test]
fn build_names_the_program_after_the_source() {
    let project = Project::with(&[("src/greet.yo", &printing("hello"))]);
    project.yo("build src/greet.yo").prints("");
    project.shell("./greet").prints("hello\n");
    assert_eq!(project.names(), ["greet", "src"]);
}

#[test]
fn emitted_c_builds_alone() {
    let project = Project::hello();
    project.yo("emit-c main.yo -o out.c").prints("");
    project.yo("emit-c main.yo").prints(&project.read("out.c"));
    project.shell("cc out.c -lm && ./a.out").prints("hello\n");
}

#[test]
fn a_library_links_into_a_c_program() {
    let project = Project::with(&[
        ("twice.yo", "let factor: i32 = 2;\n#[no_mangle] fn twice(x: i32) -> i32 { return x * factor; }\n"),
        (
            "user.c",
            "void yo_initialize(void); int twice(int);\nint main(void) { yo_initialize(); return twice(21); }\n",
        ),
    ]);
    project.yo("emit-c --lib twice.yo -o twice.c").prints("");
    project.shell("cc twice.c user.c -lm && ./a.out").assert().code(42);
}

#[test]
fn a_fault_names_the_file_as_the_user_did() {
    let source = "fn main() {\n    let items = [1];\n    println(items[1]);\n}\n";
    let name = "a \"b\" $c %s ??/é\\/main.yo";
    let project = Project::with(&[(name, source)]);
    for flags in ["run", "run --debug"] {
        let stderr = project.yo(flags).arg(name).fails(101, &[]);
        assert!(stderr.starts_with(&format!("{name}:3: ")), "{stderr}");
    }
}

/// The flags that the C compiler gets for compiling.
fn flags_of(arguments: &str, cflags: &str) -> Vec<String> {
    let project = Project::hello();
    project.write_script("spy", "echo \"$@\" >> log; exec cc \"$@\"");
    project.yo(arguments).env("CC", "./spy").env("CFLAGS", cflags).prints("");
    let log = project.read("log");
    let line = log.lines().find(|line| line.contains(" -c ")).unwrap();
    line.split(' ').map(String::from).take_while(|it| it != "-c").filter(|it| !it.starts_with("-fbracket")).collect()
}

#[test]
fn builds_are_optimised_unless_for_debugging() {
    assert_eq!(flags_of("build main.yo", ""), ["-O2"]);
    assert_eq!(flags_of("build main.yo --debug", ""), ["-O0", "-g"]);
    assert_eq!(flags_of("-O -g main.yo", ""), ["-O2", "-g"]);
}

#[test]
fn cflags_have_the_last_word() {
    assert_eq!(flags_of("build main.yo", "-O1 -DX=1"), ["-O2", "-O1", "-DX=1"]);
}

#[test]
fn only_debugging_writes_line_directives() {
    let project = Project::hello();
    assert!(project.yo("emit-c main.yo --debug").printed().contains("#line 1"));
    assert!(!project.yo("emit-c main.yo").printed().contains("#line"));
}

#[test]
fn the_c_compiler_may_have_a_wrapper() {
    let project = Project::hello();
    project.write_script("ccache", "echo \"$1\" >> log; exec \"$@\"");
    project.yo("run main.yo").env("CC", "./ccache cc").prints("hello\n");
    assert!(project.read("log").starts_with("cc\n"));

    project.write("log", "");
    project.yo("run main.yo --cc './ccache cc -DX'").env("CC", "absent").prints("hello\n");
    assert!(project.read("log").starts_with("cc\n"));
}

#[test]
fn a_target_picks_its_cross_compiler() {
    let project = Project::hello();
    for target in ["riscv64gc-unknown-linux-gnu", "riscv64gc-linux-gnu"] {
        let mut build = project.yo("build main.yo --target");
        build.arg(target).env("PATH", project.path("")).fails(1, &["riscv64-linux-gnu-gcc", "not found"]);
    }
}

#[test]
fn c_files_objects_and_libraries_are_linked() {
    let project = Project::with(&[
        ("main.yo", CALLS_C),
        ("answer.c", "#include <value.h>\nint answer(void) { return VALUE; }\n"),
        ("include/value.h", "#define VALUE 42\n"),
    ]);
    project.yo("run main.yo answer.c -I include").prints("42\n");
    project.shell("cc -c answer.c -Iinclude && mkdir lib && ar rcs lib/libanswer.a answer.o").prints("");
    project.yo("run main.yo answer.o").prints("42\n");
    project.yo("run main.yo lib/libanswer.a").prints("42\n");
    project.yo("run main.yo -Llib -lanswer").prints("42\n");
    project.yo("run main.yo").env("CFLAGS", "-Llib -lanswer").prints("42\n");
}

#[test]
fn the_original_compilers_spellings_work() {
    let project = Project::with(&[("echo.yo", ECHO)]);
    project.yo("echo.yo -run").prints("");
    project.yo("-O --run -run-args=a,b echo.yo").assert().code(2).stdout("a\nb\n");
    assert_eq!(project.names(), ["echo.yo"]);

    project.yo("echo.yo").prints("");
    project.shell("./echo x").assert().code(1).stdout("x\n");
    project.yo("-emit=asm,obj echo.yo").prints("");
    project.shell("cc echo.s -lm -o s && cc echo.o -lm -o o && ./s && ./o y").assert().code(1).stdout("y\n");
    assert!(project.yo("-dump-ast echo.yo").printed().contains("argv"));
}

#[test]
fn an_output_that_is_a_device_or_a_link_stays_one() {
    let project = Project::hello();
    // A pipe of our own stands for /dev/null, which a failure of this test would destroy.
    project.shell("mkfifo pipe && (timeout 60 cat pipe > copy.c & $YO emit-c main.yo -o pipe; wait)").prints("");
    assert!(fs::metadata(project.path("pipe")).unwrap().file_type().is_fifo());
    project.yo("emit-c main.yo").prints(&project.read("copy.c"));

    project.write("real.c", "old");
    symlink("real.c", project.path("link.c")).unwrap();
    project.yo("emit-c main.yo -o link.c").prints("");
    assert!(project.path("link.c").is_symlink());
    assert_eq!(project.read("real.c"), project.read("copy.c"));
}

#[test]
fn a_depfile_tells_make_when_to_build() {
    let project = Project::with(&[
        ("main.yo", "use \"my parts/word\";\nfn main() { println(word()); }\n"),
        ("my parts/word.yo", "fn word() -> String { return \"old\"; }\n"),
        ("Makefile", "app:\n\t@$(YO) build main.yo -o app --depfile app.d\n-include app.d\n"),
    ]);
    let make = "unset MAKEFLAGS MAKELEVEL; make -s";
    project.shell(&format!("{make} && ./app && make -q")).prints("old\n");
    project.write("my parts/word.yo", "fn word() -> String { return \"new\"; }\n");
    project.shell(&format!("touch -r main.yo app; {make} && ./app")).prints("new\n");
}

#[test]
fn a_depfile_names_a_generated_source_as_its_rule_does() {
    let makefile =
        "app:\n\t@$(YO) build main.yo -o app --depfile app.d\nword.yo: word.in\n\t@cp $< $@\n-include app.d\n";
    let word = |text| format!("fn word() -> String {{ return \"{text}\"; }}\n");
    let project = Project::with(&[
        ("main.yo", "use \"word\";\nfn main() { println(word()); }\n"),
        ("word.yo", &word("old")),
        ("Makefile", makefile),
    ]);
    project.shell("unset MAKEFLAGS MAKELEVEL; make -s && ./app && touch -t 200001010000 word.yo").prints("old\n");
    project.write("word.in", word("new"));
    project.shell("unset MAKEFLAGS MAKELEVEL; touch -t 200101010000 main.yo; make -s && ./app").prints("new\n");
    project.yo("build main.yo -o app --depfile app").fails(1, &["`--depfile` names the output"]);
}

#[test]
fn check_takes_files_and_folders_and_reports_each_error_once() {
    let project = Project::with(&[
        ("good.yo", "fn needsNoMain() {}\n"),
        ("src/one.yo", "use \"parts/shared\";\nfn fromProgram() {}\n"),
        ("src/two.yo", "use \"parts/shared\";\nfn fromProgram() {}\n"),
        ("src/parts/shared.yo", "fn shared() {\n    fromProgram();\n    absent();\n}\n"),
        ("src/script.you", "println missing\n"),
    ]);
    project.yo("check good.yo").prints("");
    let stderr = project.yo("check good.yo src").fails(1, &["src/parts/shared.yo:3:5", "src/script.you:1:9"]);
    assert_eq!(stderr.lines().filter(|it| it.starts_with("error")).count(), 2, "{stderr}");
}

#[test]
fn check_writes_json() {
    let project = Project::with(&[("main.yo", "fn main() {\n    absent();\n    println(missing);\n}\n")]);
    let check = project.yo("check --message-format json main.yo").assert().code(1).stderr("");
    let lines = str::from_utf8(&check.get_output().stdout).unwrap().lines();
    let errors: Vec<Value> = lines.map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(errors.len(), 2);
    assert_eq!(errors[1]["file"], "main.yo");
    let position = ["line", "column", "end_line", "end_column"].map(|it| errors[1][it].as_u64());
    assert_eq!(position, [3, 13, 3, 20].map(Some));
    assert!(errors[1]["message"].as_str().unwrap().contains("missing"));
    assert!(errors[1]["rendered"].as_str().unwrap().contains("main.yo:3:13"));
}

#[test]
fn columns_count_characters_and_the_marks_line_up() {
    let project = Project::with(&[("main.yo", "fn main() {\n\tprintln(\"日本é\", missing);\n}\n")]);
    let quoted = "2 |     println(\"日本é\", missing);\n";
    let marks = "  |                      ^^^^^^^";
    project.yo("check main.yo").fails(1, &["main.yo:2:17", &format!("{quoted}{marks}")]);
}

#[test]
fn test_fails_each_program_that_breaks_its_word() {
    let fault = "fn main() {\n    assert(false);";
    let wrong = [
        ("other_text.yo", "fn main() { println(1); } // expect: 2".into()),
        ("more_text.yo", "fn main() { println(1); println(1); } // expect: 1".into()),
        ("other_code.yo", "fn main() -> i32 { return 3; } // exit: 4".into()),
        ("no_error.yo", "fn main() {} // error".into()),
        ("error_elsewhere.yo", "fn main() { // error\n    absent();\n}".into()),
        ("one_error_more.yo", "fn main() {\n    absent(); // error\n    missing();\n}".into()),
        ("other_message.yo", "fn main() { absent(); } // error: banana".into()),
        ("no_fault.yo", "fn main() {} // fault".into()),
        ("fault_elsewhere.yo", format!("{fault}\n}} // fault")),
    ];
    let right = [
        ("text.yo", "fn main() { println(1); } // expect: 1".into()),
        ("error.yo", "fn main() { absent(); } // error: absent".into()),
        ("fault.yo", format!("{fault} // fault\n}}")),
    ];
    let project = Project::with(&[("module.yo", "fn helper() {} // error handling is elsewhere")]);
    for (name, text) in wrong.iter().chain(&right) {
        project.write(name, text);
    }
    let test = project.yo("test --debug").assert().code(1);
    let report = str::from_utf8(&test.get_output().stdout).unwrap();
    for (name, _) in &wrong {
        assert!(report.contains(&format!("FAILED {name}")), "{report}");
    }
    assert!(report.ends_with("3 passed, 9 failed\n"), "{report}");
    project.yo("test --debug --filter /text").prints("1 passed, 0 failed\n");
    project.yo("test module.yo").fails(1, &["no test program"]);
}
