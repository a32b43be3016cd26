//! Generates valid programs, works out what each must print, and holds the compilers to that.
//! `docs/reliability.md` lists the variables that choose the seeds and the compilers.

mod evaluate;
mod generate;
mod integer;
mod shrink;
mod tree;
mod write;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::{env, fs, thread};
use tree::{Language, Program};
use yo::c_compiler::{CCompiler, COptions};
use yo::testing::Toolchain;

const QUICK_SEEDS: Range<u64> = 0..48;
const SANITIZERS: &str = "-O2 -fsanitize=address,undefined -fno-sanitize-recover=all -Wall -Wextra -Werror";
/// A run stops after this many failures, as one fault tends to show in many programs.
const MOST_FAILURES: usize = 6;

#[test]
fn generated_programs_print_what_the_evaluator_says() {
    let cache = tempfile::tempdir().unwrap();
    // SAFETY: this is the only test of the process, and has started no thread.
    unsafe {
        env::set_var("YO_CACHE_DIR", cache.path());
        if env::var_os("SANITIZE").is_some() {
            env::set_var("CC", "gcc");
            env::set_var("CFLAGS", SANITIZERS);
        }
    }
    let (self_hosted, stage_0) = toolchains();
    let seeds = Mutex::new(seeds());
    let failures = Mutex::new(Vec::new());
    let next_seed = || seeds.lock().unwrap().next().filter(|_| failures.lock().unwrap().len() < MOST_FAILURES);
    let work = || {
        while let Some(seed) = next_seed() {
            if seed % 1000 == 999 {
                println!("at seed {seed}");
            }
            let program = defined_program(seed);
            let toolchains = [Some(&self_hosted), program.is_core.then_some(&stage_0)];
            let failure = toolchains.into_iter().flatten().find_map(|it| investigate(seed, &program, it));
            failures.lock().unwrap().extend(failure.inspect(|report| println!("{report}")));
        }
    };
    thread::scope(|scope| (0..thread::available_parallelism().unwrap().get()).for_each(|_| drop(scope.spawn(work))));
    let failed = failures.into_inner().unwrap().len();
    assert!(failed == 0, "{failed} programs failed; the seeds {:?} were not reached", seeds.into_inner().unwrap());
}

fn seeds() -> Range<u64> {
    let Ok(text) = env::var("SEEDS") else { return QUICK_SEEDS };
    let bounds = text.split_once("..").and_then(|(first, end)| Some(first.parse().ok()?..end.parse().ok()?));
    bounds.filter(|seeds| !seeds.is_empty()).expect("SEEDS is a range that is not empty, such as 0..1000")
}

/// Both use `CC` and `CFLAGS`, or else tcc where it is installed.
fn toolchains() -> (Toolchain, Toolchain) {
    let wants_tcc = env::var_os("CC").is_none() && Command::new("tcc").arg("-v").output().is_ok();
    let options = COptions { command: wants_tcc.then(|| "tcc".into()), ..COptions::default() };
    let c_compiler = CCompiler::find(&options, yo::HOST).unwrap();
    let self_hosted = match env::var_os("YOC") {
        Some(compiler) => Toolchain::Yoc { compiler: compiler.into(), c_compiler: c_compiler.clone() },
        None => {
            let flags = options.command.iter().map(|command| format!("--cc={command}").into()).collect();
            Toolchain::Yo { yo: env!("CARGO_BIN_EXE_yo").into(), flags }
        }
    };
    let stage_0 = env::var_os("YO0").map_or(env!("CARGO_BIN_EXE_yo0").into(), PathBuf::from);
    (self_hosted, Toolchain::Yo0 { compiler: stage_0, c_compiler })
}

/// Of every eight seeds, three give the whole of Yo, three the whole of Youlang, and one the core of each.
fn defined_program(seed: u64) -> Program {
    let language = if seed.is_multiple_of(2) { Language::Yo } else { Language::Youlang };
    let mut random = fastrand::Rng::with_seed(seed);
    let mut drafts = std::iter::repeat_with(|| generate::generate(random.fork(), language, seed % 8 < 2));
    drafts.find(|draft| evaluate::evaluate(draft).is_some()).unwrap()
}

/// Gives a report if the program fails, and leaves it, whole and shrunk, where `yo test` can run it again.
fn investigate(seed: u64, program: &Program, toolchain: &Toolchain) -> Option<String> {
    let original = complaint(program, toolchain)?;
    println!("shrinking seed {seed}: {}", symptom(&original));
    let fails_alike = |it: &Program| complaint(it, toolchain).is_some_and(|it| symptom(&it) == symptom(&original));
    let shrunk = shrink::shrink(program.clone(), fails_alike);
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("generated");
    fs::create_dir_all(&folder).unwrap();
    save(program, &folder.join(format!("{seed}_whole")));
    let path = save(&shrunk, &folder.join(seed.to_string()))?;
    let compiler = if matches!(toolchain, Toolchain::Yo0 { .. }) { "stage 0" } else { "the self-hosted compiler" };
    let (source, reason) = (fs::read_to_string(&path).unwrap(), complaint(&shrunk, toolchain).unwrap_or(original));
    Some(format!("seed {seed} fails with {compiler}, shrunk to {}\n{source}{reason}\n", path.display()))
}

/// Gives `None` for a program whose behaviour is not defined.
fn save(program: &Program, stem: &Path) -> Option<PathBuf> {
    let path = stem.with_extension(if program.language == Language::Yo { "yo" } else { "you" });
    fs::write(&path, write::write(program, &evaluate::evaluate(program)?)).unwrap();
    Some(path)
}

fn complaint(program: &Program, toolchain: &Toolchain) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    let path = save(program, &folder.path().join("program"))?;
    let test = yo::testing::Program::read(path).unwrap().expect("a written program has directives");
    test.check(toolchain).err().map(|error| format!("{error:#}"))
}

/// What stays the same while a program shrinks: the first error without its place and numbers, or how it ended.
fn symptom(complaint: &str) -> String {
    let line = complaint.split_once("error: ").map_or(complaint, |(_, message)| message).lines().next();
    line.unwrap_or_default().replace(|it: char| it.is_ascii_digit(), "")
}
