//! Calls the self-hosted compiler. This file and `selfhost/host/` are the two halves of one C interface: a request
//! goes in, and the compiler calls back with each part of its reply, so that neither side frees the other's memory.

use crate::c_compiler::{CCompiler, COptions};
use crate::diagnostics::{Diagnostic, Note, Place};
use crate::headers;
use anyhow::{Context, Result};
use std::ffi::{CString, OsStr, c_char, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, Once};
use std::{slice, thread};

/// The compiler recurses as deeply as programs nest. Pages that it never reaches cost nothing.
const STACK_SIZE: usize = 512 << 20;

/// The order is that of `HostGoal`.
#[derive(Clone, Copy, Debug, Default, Hash, PartialEq)]
pub enum Goal {
    #[default]
    Program,
    Library,
    Diagnostics,
    SyntaxTree,
    Header,
    /// What `yo doc` writes, as Markdown and as HTML.
    Reference,
    ReferencePage,
    /// A program that runs the `#[test]` function whose number is its argument.
    Tests,
    TestNames,
}

#[derive(Clone, Debug, Default, Hash)]
pub struct Request {
    pub entry: PathBuf,
    pub goal: Goal,
    /// Write `#line` directives.
    pub with_lines: bool,
    /// The program may come back in units.
    pub in_units: bool,
    /// Stands in for the embedded library.
    pub library_folder: Option<PathBuf>,
    /// A library that was written for the original Yo compiler.
    pub foreign_library: Option<PathBuf>,
    /// Names that the linker did not find, whose declarations are to be reported.
    pub undefined: Vec<String>,
    /// The C compiler that the C is meant for, which also reads the headers of `#c_header`.
    pub c_options: COptions,
}

#[derive(Default)]
pub struct Reply {
    pub output: Vec<u8>,
    /// In place of the output: C files to compile one by one and link.
    pub units: Vec<Vec<u8>>,
    pub diagnostics: Vec<Diagnostic>,
    /// Every path that the compiler read, or looked for in vain.
    pub consulted: Vec<PathBuf>,
    /// The modules that a YueScript program requires and does not carry.
    pub missing_modules: Vec<String>,
}

pub fn compile(request: &Request) -> Result<Reply> {
    let entry = c_path(&request.entry)?;
    let library_folder = c_path(&request.library_folder.clone().unwrap_or_default())?;
    let foreign_library = c_path(&request.foreign_library.clone().unwrap_or_default())?;
    let undefined = CString::new(request.undefined.join(" "))?;
    in_compiler(|| {
        let mut preprocessor = Preprocessor { options: &request.c_options, c_compiler: None, text: Vec::new() };
        let raw = RawRequest {
            entry: entry.as_ptr(),
            library_folder: library_folder.as_ptr(),
            foreign_library: foreign_library.as_ptr(),
            undefined: undefined.as_ptr(),
            preprocessor: (&raw mut preprocessor).cast(),
            goal: request.goal as i64,
            with_lines: request.with_lines,
            in_units: request.in_units,
        };
        let mut reply = Reply::default();
        // SAFETY: all that the pointers lead to outlives the call, and the compiler keeps none of them.
        unsafe { yo_compile(&raw, (&raw mut reply).cast()) };
        if let Some(c_compiler) = preprocessor.c_compiler {
            reply.consulted = headers::with_hiding_places(reply.consulted, &c_compiler);
        }
        reply
    })
}

/// The formatted text is the output. The path gives the language, and is not read.
pub fn format(path: &Path, source: &[u8]) -> Result<Reply> {
    in_compiler(|| {
        let (path, source) = (RawText::lend(path.as_os_str().as_bytes()), RawText::lend(source));
        let mut reply = Reply::default();
        // SAFETY: all that the pointers lead to outlives the call, and the compiler keeps none of them.
        unsafe { yo_format(&path, &source, (&raw mut reply).cast()) };
        reply
    })
}

/// Runs code that calls into Yo: on a large stack, after the globals have their values, and one caller at a time,
/// because the standard library has no locks.
pub fn in_compiler<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T> {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock();
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(STACK_SIZE);
        let worker = builder.spawn_scoped(scope, || {
            initialize();
            work()
        });
        let outcome = worker.context("cannot make a stack for the compiler")?.join();
        Ok(outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// Gives the compiler's globals their values, the first time.
pub fn initialize() {
    static INITIALIZED: Once = Once::new();
    // SAFETY: it takes nothing, and runs once.
    INITIALIZED.call_once(|| unsafe { yo_initialize() });
}

fn c_path(path: &Path) -> Result<CString> {
    CString::new(path.as_os_str().as_bytes()).context("a path holds a NUL byte")
}

/// Looks for the C compiler only once a program names a header.
struct Preprocessor<'a> {
    options: &'a COptions,
    c_compiler: Option<CCompiler>,
    /// The latest output or complaint, which the compiler borrows.
    text: Vec<u8>,
}

impl Preprocessor<'_> {
    fn run(&mut self, source: &[u8]) -> Result<Vec<u8>> {
        let c_compiler = self.c_compiler.take().map_or_else(|| CCompiler::find(self.options, crate::HOST), Ok)?;
        headers::preprocess(self.c_compiler.insert(c_compiler), source)
    }
}

#[repr(C)]
struct RawRequest {
    entry: *const c_char,
    library_folder: *const c_char,
    foreign_library: *const c_char,
    undefined: *const c_char,
    preprocessor: *mut c_void,
    goal: i64,
    with_lines: bool,
    in_units: bool,
}

/// Bytes that one side lends to the other, until its next call.
#[repr(C)]
pub(crate) struct RawText {
    bytes: *const u8,
    size: i64,
}

impl RawText {
    pub(crate) fn lend(bytes: &[u8]) -> Self {
        Self { bytes: bytes.as_ptr(), size: bytes.len() as i64 }
    }

    fn bytes(&self) -> &[u8] {
        if self.size == 0 {
            return &[];
        }
        // SAFETY: the compiler lends only live strings.
        unsafe { slice::from_raw_parts(self.bytes, self.size as usize) }
    }

    pub(crate) fn text(&self) -> String {
        String::from_utf8_lossy(self.bytes()).into()
    }
}

/// The line on which a span starts, in three pieces: before the span, in it and after it.
#[repr(C)]
struct RawPlace {
    path: RawText,
    before: RawText,
    marked: RawText,
    after: RawText,
    line: i64,
    column: i64,
    end_line: i64,
    end_column: i64,
}

impl RawPlace {
    fn to_place(&self) -> Place {
        let (before, marked) = (self.before.text(), self.marked.text());
        Place {
            path: self.path.text(),
            line: self.line as usize,
            column: self.column as usize,
            end_line: self.end_line as usize,
            end_column: self.end_column as usize,
            marked: before.len()..before.len() + marked.len(),
            line_text: before + &marked + &self.after.text(),
        }
    }
}

unsafe extern "C" {
    fn yo_initialize();
    fn yo_format(path: *const RawText, source: *const RawText, reply: *mut c_void);
    fn yo_compile(request: *const RawRequest, reply: *mut c_void);
}

#[unsafe(no_mangle)]
extern "C" fn yo_preprocess(preprocessor: &mut Preprocessor, source: &RawText, text: &mut RawText) -> bool {
    let outcome = preprocessor.run(source.bytes());
    let succeeded = outcome.is_ok();
    preprocessor.text = outcome.unwrap_or_else(|error| error.to_string().into());
    *text = RawText::lend(&preprocessor.text);
    succeeded
}

#[unsafe(no_mangle)]
extern "C" fn yo_reply_output(reply: &mut Reply, output: &RawText) {
    reply.output = output.bytes().into();
}

#[unsafe(no_mangle)]
extern "C" fn yo_reply_unit(reply: &mut Reply, unit: &RawText) {
    reply.units.push(unit.bytes().into());
}

#[unsafe(no_mangle)]
extern "C" fn yo_reply_consulted(reply: &mut Reply, path: &RawText) {
    reply.consulted.push(OsStr::from_bytes(path.bytes()).into());
}

#[unsafe(no_mangle)]
extern "C" fn yo_reply_error(reply: &mut Reply, message: &RawText, place: Option<&RawPlace>) {
    reply.diagnostics.push(Diagnostic {
        message: message.text(),
        place: place.map(RawPlace::to_place),
        notes: Vec::new(),
    });
}

#[unsafe(no_mangle)]
extern "C" fn yo_reply_note(reply: &mut Reply, message: &RawText, place: Option<&RawPlace>) {
    if let Some(diagnostic) = reply.diagnostics.last_mut() {
        diagnostic.notes.push(Note { message: message.text(), place: place.map(RawPlace::to_place) });
    }
}
