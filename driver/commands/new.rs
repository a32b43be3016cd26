//! `yo new`.

use crate::output;
use anyhow::{Context, Result};
use std::fs;
use std::path::Path;
use std::process::ExitCode;

const MAIN: &str = r#"fn greeting(name: &String) -> String { return "Hello, " + name + "!"; }

fn main() { println(greeting("world")); }

#[test]
fn greetsByName() { assert(greeting("Ada") == "Hello, Ada!"); }
"#;

pub fn new(folder: &Path) -> Result<ExitCode> {
    let make = || {
        fs::create_dir_all(folder.parent().unwrap_or(folder))?;
        // This fails if anything is there, so nothing can be overwritten.
        fs::create_dir(folder)?;
        fs::write(folder.join("main.yo"), MAIN)?;
        fs::write(folder.join(".gitignore"), "/main\n")
    };
    make().with_context(|| format!("cannot make `{}`", folder.display()))?;
    let advice = format!("made {}\nin that folder, try `yo run main.yo` and `yo test`\n", folder.display());
    output::write_to_stdout(advice.as_bytes())?;
    Ok(ExitCode::SUCCESS)
}
