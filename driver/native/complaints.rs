//! Says in plain words why the C compiler or the linker failed, and whose fault it is.

use super::steps::Author;
use crate::c_compiler::CCompiler;
use anyhow::{Error, anyhow};
use indexmap::IndexSet;
use std::path::Path;
use std::process::Output;
use std::{fmt, fs};

/// What precedes the name in the messages of GNU ld, gold, lld, tcc and Apple's linker.
const UNDEFINED_SYMBOL: &[&str] =
    &["undefined reference to ", "undefined symbol: ", "undefined symbol ", "unresolved reference to ", "  \"_"];
const MISSING_LIBRARY: &[&str] =
    &["cannot find -l", "unable to find library -l", "error: library '", "library not found for -l", "ld: library '"];
/// Signs that the trouble is with the machine or the tool, whatever the C.
const BREAKDOWNS: &[&str] = &[
    "No space left on device",
    "Disk quota exceeded",
    "File size limit exceeded",
    "File too large",
    "out of memory",
    "memory exhausted",
    "signal terminated program",
    "internal compiler error",
];

/// The names that the linker found no definition of.
#[derive(Debug)]
pub struct Undefined(pub Vec<String>);

impl fmt::Display for Undefined {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(
            formatter,
            "nothing defines {}, which the program declares as external and uses\n\
             check the spelling, or give the `.c` or `.o` file that has it, or its library with `-l`",
            quoted(&self.0)
        )
    }
}

pub fn of_compiler(c_compiler: &CCompiler, output: &Output, source: &Path, author: Author, workspace: &Path) -> Error {
    let (name, source, text) = (c_compiler.name(), source.display(), excerpt(output));
    if let Some(error) = breakdown(c_compiler, output) {
        error
    } else if !compiles_plain_c(c_compiler, workspace) {
        anyhow!("the C compiler `{name}` cannot compile even a plain C program; check `CC` and `CFLAGS`\n{text}")
    } else if author == Author::User {
        anyhow!("`{source}` does not compile\n{text}")
    } else if text.contains("Assembler messages") || text.contains("<inline asm>") {
        anyhow!("the assembler refused the program's `#asm`\n{text}")
    } else {
        anyhow!(
            "the C compiler `{name}` refused the C that yo wrote\n\
             this is a bug in yo, not in your program; please report it with {source}\n{text}"
        )
    }
}

pub fn of_linker(c_compiler: &CCompiler, output: &Output) -> Error {
    let text = String::from_utf8_lossy(&output.stderr);
    let libraries = names_after(&text, MISSING_LIBRARY);
    let symbols = names_after(&text, UNDEFINED_SYMBOL);
    if let Some(error) = breakdown(c_compiler, output) {
        error
    } else if !libraries.is_empty() {
        anyhow!("cannot find the library {}\ninstall it, or name its folder with `-L`", quoted(&libraries))
    } else if !symbols.is_empty() {
        anyhow!(Undefined(symbols))
    } else {
        anyhow!("cannot link the program\n{}", excerpt(output))
    }
}

fn breakdown(c_compiler: &CCompiler, output: &Output) -> Option<Error> {
    let (name, status, text) = (c_compiler.name(), output.status, excerpt(output));
    let is_broken = status.code().is_none() || BREAKDOWNS.iter().any(|sign| text.contains(sign));
    is_broken.then(|| anyhow!("the C compiler `{name}` stopped before its end ({status})\n{text}"))
}

fn compiles_plain_c(c_compiler: &CCompiler, workspace: &Path) -> bool {
    let source = workspace.join("plain.c");
    let mut command = c_compiler.command();
    command.arg("-c").arg(&source).arg("-o").arg(workspace.join("plain.o"));
    fs::write(&source, "#include <stdio.h>\nint main(void) { return puts(\"\"); }\n").is_ok()
        && c_compiler.run(&mut command).is_ok_and(|it| it.status.success())
}

/// The names that follow any of the phrases.
fn names_after(text: &str, phrases: &[&str]) -> Vec<String> {
    let is_in_name = |it: char| it.is_alphanumeric() || "_$.+-".contains(it);
    let mut names = IndexSet::new();
    for line in text.lines() {
        if let Some((_, rest)) = phrases.iter().find_map(|phrase| line.split_once(phrase)) {
            let mut words = rest.split(|it| !is_in_name(it));
            names.extend(words.find(|it| !it.is_empty()).map(String::from));
        }
    }
    Vec::from_iter(names)
}

fn quoted(names: &[String]) -> String {
    format!("`{}`", names.join("`, `"))
}

fn excerpt(output: &Output) -> String {
    let text = String::from_utf8_lossy(&output.stderr);
    let lines = text.lines().take(20).map(|line| line.chars().take(300).collect());
    lines.collect::<Vec<String>>().join("\n")
}
