//! Stage 0: compiles the core of Yo and Youlang (see docs/bootstrap.md) to C, and stops at the first error.
//!
//! Text becomes a syntax tree (`parse`), then a typed tree (`check`), then C (`emit`). `build.rs` includes this file
//! as a module, so paths inside it are relative: `super::`, never `crate::`.

mod check;
mod emit;
mod load;
mod parse;
mod source;
mod syntax;
mod typed;

use std::{fmt, path::Path, thread};

/// Every phase recurses over trees. The parser bounds their depth, and this is room for the deepest.
const STACK_BYTES: usize = 512 << 20;

/// Why compilation stopped, as text for a person: `FILE:LINE:COLUMN: error: message`.
#[derive(Debug)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// Compiles the program that starts at `entry` to one C file. `root` holds `stdlib/` and `runtime-c/`.
pub fn compile(entry: &Path, root: &Path) -> Result<String, Error> {
    thread::scope(|scope| {
        let worker = thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn_scoped(scope, || {
                let mut sources = source::Sources::new(root);
                run_phases(entry, &mut sources).map_err(|failure| Error(sources.describe(&failure)))
            })
            .map_err(|cause| Error(format!("error: cannot start the compiler's thread: {cause}")))?;
        worker.join().unwrap_or_else(|_| Err(Error("error: stage 0 has a bug".into())))
    })
}

fn run_phases(entry: &Path, sources: &mut source::Sources) -> source::Outcome<String> {
    let items = load::load_program(entry, sources)?;
    let program = check::check_program(&items, sources)?;
    emit::write_program(&program, sources)
}
