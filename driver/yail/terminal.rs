//! The REPL's terminal: lines, with editing and history where a person types them, and Ctrl-C.
//! `selfhost/yail/repl/session.yo` is the other half, and its types have the same layout.

use crate::compiler;
use crate::output::write_to_stdout;
use anyhow::{Context, Result};
use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};
use std::env;
use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};

const PROMPT: &str = ">> ";
const CONTINUATION_PROMPT: &str = ".. ";

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[repr(i32)]
enum Reading {
    Line,
    Cancelled,
    Ended,
}

#[repr(C)]
struct RawLine {
    bytes: *const u8,
    size: i64,
}

#[repr(C)]
struct RawTerminal<'a> {
    reader: &'a mut Reader,
    read: extern "C" fn(&mut Reader, bool, &mut RawLine) -> Reading,
    is_interrupted: extern "C" fn() -> bool,
}

#[derive(Default)]
struct Reader {
    /// Absent when input or output is piped.
    editor: Option<DefaultEditor>,
    line: Vec<u8>,
    failure: Option<anyhow::Error>,
}

unsafe extern "C" {
    #[expect(improper_ctypes, reason = "Yo only hands the reader back")]
    fn yail_repl(terminal: &mut RawTerminal);
}

pub fn converse() -> Result<ExitCode> {
    let mut reader = Reader::default();
    if io::stdin().is_terminal() && io::stdout().is_terminal() {
        reader.editor = Some(open_editor()?);
    }
    compiler::initialize();
    // SAFETY: the handler only sets an atomic, and the reader is not used here until the REPL has returned.
    unsafe {
        libc::signal(libc::SIGINT, interrupt as *const () as libc::sighandler_t);
        yail_repl(&mut RawTerminal { reader: &mut reader, read, is_interrupted });
    }
    reader.failure.map_or(Ok(ExitCode::SUCCESS), Err)
}

extern "C" fn interrupt(_signal: libc::c_int) {
    INTERRUPTED.store(true, Ordering::Relaxed);
}

extern "C" fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

extern "C" fn read(reader: &mut Reader, is_continuation: bool, line: &mut RawLine) -> Reading {
    let reading = match &mut reader.editor {
        Some(editor) => read_typed(editor, is_continuation, &mut reader.line),
        None => read_piped(is_continuation, &mut reader.line),
    };
    INTERRUPTED.store(false, Ordering::Relaxed);
    *line = RawLine { bytes: reader.line.as_ptr(), size: reader.line.len() as i64 };
    reading.unwrap_or_else(|error| {
        reader.failure = Some(error);
        Reading::Ended
    })
}

fn history_file() -> Option<PathBuf> {
    let chosen = env::var_os("YAIL_HISTORY").map(PathBuf::from);
    chosen.or_else(|| Some(env::home_dir()?.join(".yail_history")))
}

fn open_editor() -> Result<DefaultEditor> {
    let config = Config::builder().max_history_size(1000)?.auto_add_history(true);
    let mut editor = DefaultEditor::with_config(config.build()).context("cannot use the terminal")?;
    if let Some(file) = history_file() {
        // The REPL is of use without its history, so here and below a failure with that is passed over.
        let _ = editor.load_history(&file);
    }
    Ok(editor)
}

fn read_typed(editor: &mut DefaultEditor, is_continuation: bool, line: &mut Vec<u8>) -> Result<Reading> {
    match editor.readline(if is_continuation { CONTINUATION_PROMPT } else { PROMPT }) {
        Ok(text) => *line = text.into(),
        Err(ReadlineError::Eof) => return Ok(Reading::Ended),
        Err(ReadlineError::Interrupted) => return Ok(Reading::Cancelled),
        Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
            write_to_stdout(b"[ERROR] the terminal sent bytes that are not UTF-8\n")?;
            return Ok(Reading::Cancelled);
        }
        Err(error) => return Err(error).context("cannot read the terminal"),
    }
    if let Some(file) = history_file() {
        let _ = editor.append_history(&file);
    }
    Ok(Reading::Line)
}

/// There is one prompt for each input, however many lines it has.
fn read_piped(is_continuation: bool, line: &mut Vec<u8>) -> Result<Reading> {
    if !is_continuation {
        write_to_stdout(PROMPT.as_bytes()).context("cannot write the output")?;
    }
    line.clear();
    if io::stdin().lock().read_until(b'\n', line).context("cannot read the input")? == 0 {
        return Ok(Reading::Ended);
    }
    line.pop_if(|byte| *byte == b'\n');
    line.pop_if(|byte| *byte == b'\r');
    Ok(Reading::Line)
}
