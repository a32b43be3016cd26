//! Mutates our own test programs and compiles them. The only good outcomes are a diagnostic with a position, or C or
//! Lua that its compiler accepts. `docs/reliability.md` lists the variables that choose the mutants and the compiler.

mod support;

use std::path::{Path, PathBuf};
use std::process::Output;
use std::time::Duration;
use std::{env, fs};
use support::{Project, ROOT, YO};
use yo::files::find_files;

/// A run stops after this many failures, as one fault tends to show in many mutants.
const MOST_FAILURES: usize = 20;

/// SplitMix64, so that a seed means the same programs for ever.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % limit as u64) as usize
    }

    fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }
}

/// Swapping a token for one of its class mostly keeps the syntax right, so that the mutant reaches the checker.
#[derive(Clone, Copy, PartialEq)]
enum Class {
    Keyword,
    Type,
    Value,
    Operator,
    Other,
}

const KEYWORDS: &str = "break by catch continue elif else enum finally fn for func if impl import in let match module \
                        operator return struct to try use val var variant while";
const SIGNS: &str = "+-*/%<>!&|^=";

fn class_of(token: &str) -> Class {
    let first = token.chars().next().unwrap_or(' ');
    let is_number_type = "iuf".contains(first) && token[1..].parse::<u8>().is_ok();
    match first {
        _ if KEYWORDS.split(' ').any(|keyword| keyword == token) => Class::Keyword,
        _ if is_number_type || first.is_uppercase() || ["bool", "char", "string"].contains(&token) => Class::Type,
        _ if first.is_alphanumeric() || first == '"' => Class::Value,
        _ if SIGNS.contains(first) && token != "=" && token != "->" => Class::Operator,
        _ => Class::Other,
    }
}

/// Words, strings, runs of signs and single other characters. Together they are the whole text.
fn tokens_of(text: &str) -> Vec<&str> {
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let mut tokens = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let size = match first {
            '"' => rest[1..].find('"').map(|end| end + 2),
            _ if is_word(first) => rest.find(|next| !is_word(next)),
            _ if SIGNS.contains(first) => rest.find(|next| !SIGNS.contains(next)),
            _ => Some(first.len_utf8()),
        };
        let (token, after) = rest.split_at(size.unwrap_or(rest.len()));
        tokens.push(token);
        rest = after;
    }
    tokens
}

/// One change to `text`, made of its own parts or those of `donor`.
fn mutate(text: &str, donor: &str, random: &mut Random) -> String {
    let donor = *random.pick(&[text, text, donor]);
    let (mut tokens, spares) = (tokens_of(text), tokens_of(donor));
    let mut lines: Vec<&str> = text.split_inclusive('\n').collect();
    if tokens.is_empty() {
        return donor.into();
    }
    let (token, line) = (random.below(tokens.len()), random.below(lines.len()));
    match random.below(20) {
        0 => tokens.truncate(token),
        1 => tokens[token] = "",
        2 => tokens.insert(token, *random.pick(&spares)),
        3..=5 => {
            lines[line] = "";
            return lines.concat();
        }
        6..=9 => {
            lines.insert(line, *random.pick(&donor.split_inclusive('\n').collect::<Vec<_>>()));
            return lines.concat();
        }
        _ => {
            let class = *random.pick(&[Class::Value, Class::Value, Class::Type, Class::Operator, Class::Keyword]);
            let places: Vec<_> = (0..tokens.len()).filter(|&place| class_of(tokens[place]) == class).collect();
            let alike: Vec<_> = spares.iter().filter(|spare| class_of(spare) == class).collect();
            if !places.is_empty() && !alike.is_empty() {
                tokens[*random.pick(&places)] = *random.pick(&alike);
            }
        }
    }
    tokens.concat()
}

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |value| value.parse().expect("a number"))
}

fn programs_without_comments(extension: &str) -> Vec<String> {
    let comment = if extension == "yue" { "-- " } else { "// " };
    let without_comments = |path: &Path| -> String {
        let text = String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned();
        text.lines().map(|line| format!("{}\n", line.split(comment).next().unwrap())).collect()
    };
    let files = find_files(&Path::new(ROOT).join("tests"), &[extension]).unwrap();
    files.iter().map(|path| without_comments(path)).filter(|text| !text.is_empty()).collect()
}

/// Compiles a mutant. The second outcome is that of checking what was written, if anything was.
fn compile(project: &Project, name: &str) -> (Output, Option<Result<(), String>>) {
    let is_yue = name.ends_with(".yue");
    let yo = env::var_os("YO").map_or(YO.into(), PathBuf::from);
    let mut command = project.command(if is_yue { yo.with_file_name("yue") } else { yo });
    command.args(if is_yue { vec!["-o", "mutant.lua", name] } else { vec!["emit-c", name, "-o", "mutant.c"] });
    let output = command.timeout(Duration::from_secs(60)).output().unwrap();
    let verdict = output.status.success().then(|| {
        if is_yue {
            // A macro of the type "text" may write any language.
            if project.read(name).contains("type: \"text\"") {
                return Ok(());
            }
            let lua = fs::read(project.path("mutant.lua")).unwrap();
            return mlua::Lua::new().load(lua).into_function().map(drop).map_err(|error| error.to_string());
        }
        // The text of an `#asm` is the assembler's to refuse. tcc is much quicker than the others, but must assemble.
        let wants_tcc = env::var_os("YO_MUTATION_TCC").is_some() && !project.read(name).contains("#asm");
        let (compiler, flags) = if wants_tcc { ("tcc", ["-c", "-w"]) } else { ("cc", ["-fsyntax-only", "-Werror"]) };
        let checked = project.command(compiler).args(flags).arg("mutant.c").output().unwrap();
        if checked.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&checked.stderr).into()) }
    });
    (output, verdict)
}

/// `yue` keeps the original's form: the file, and then the line's number on a line of its own.
fn is_diagnostic(output: &Output, name: &str) -> Result<(), String> {
    let message = String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned();
    let mut after_name = message.split(name).skip(1).filter_map(|rest| rest.strip_prefix([':', '\n']));
    let has_line = after_name.any(|rest| rest.starts_with(|first: char| first.is_ascii_digit()));
    if output.status.code() == Some(1) && has_line { Ok(()) } else { Err(message) }
}

fn survives_mutations(extension: &str) {
    let programs = programs_without_comments(extension);
    let (count, seed) = (setting("YO_MUTATIONS", 200), setting("YO_MUTATION_SEED", 1));
    let project = Project::with(&[]);
    let name = format!("mutant.{extension}");
    let mut random = Random(seed);
    let (mut accepted, mut failures) = (0, 0);
    for number in 0..count {
        let mut text = random.pick(&programs).clone();
        for _ in 0..=random.below(2) {
            let donor = random.pick(&programs);
            text = mutate(&text, donor, &mut random);
        }
        project.write(&name, &text);
        let (output, verdict) = compile(&project, &name);
        accepted += u64::from(verdict.is_some());
        if let Err(complaint) = verdict.unwrap_or_else(|| is_diagnostic(&output, &name)) {
            let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("mutant_{seed}_{number}.{extension}"));
            fs::write(&path, text).unwrap();
            println!("{}, {}:\n{complaint}", path.display(), output.status);
            failures += 1;
            assert!(failures < MOST_FAILURES, "stopped at mutant {number}");
        }
    }
    println!("{count} mutants in .{extension}: {accepted} compiled, {failures} failed");
    assert!(failures == 0, "{failures} mutants failed");
    assert!(accepted > 0 && accepted < count, "{accepted} of {count} mutants compiled, so they test too little");
}

#[test]
fn mutants_of_yo() {
    survives_mutations("yo");
}

#[test]
fn mutants_of_youlang() {
    survives_mutations("you");
}

#[test]
fn mutants_of_yail() {
    survives_mutations("yail");
}

#[test]
fn mutants_of_yuescript() {
    survives_mutations("yue");
}
