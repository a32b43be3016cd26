//! Source files, positions in them, and the failure that stops compilation.

use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Position {
    pub file: usize,
    pub line: u32,
    pub column: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Yo,
    Youlang,
}

pub struct SourceFile {
    /// As the user would type it, for diagnostics.
    pub path: PathBuf,
    /// Relative to the entry file's folder, for the generated C.
    pub stable_path: String,
    pub language: Language,
    pub is_library: bool,
}

pub struct Sources {
    pub root: PathBuf,
    pub files: Vec<SourceFile>,
    pub entry: usize,
}

pub struct Failure {
    pub position: Option<Position>,
    pub message: String,
    pub notes: Vec<(Position, String)>,
}

pub type Outcome<T> = Result<T, Failure>;

pub fn fail<T>(position: Position, message: impl Into<String>) -> Outcome<T> {
    Err(Failure::new(Some(position), message))
}

impl Failure {
    pub fn new(position: Option<Position>, message: impl Into<String>) -> Self {
        Self { position, message: message.into(), notes: Vec::new() }
    }
}

impl Sources {
    pub fn new(root: &Path) -> Self {
        Self { root: root.to_path_buf(), files: Vec::new(), entry: 0 }
    }

    pub fn file(&self, position: Position) -> &SourceFile {
        &self.files[position.file]
    }

    pub fn describe(&self, failure: &Failure) -> String {
        let prefix = |at: Position| format!("{}:{}:{}: ", self.file(at).path.display(), at.line, at.column);
        let mut text = format!("{}error: {}", failure.position.map(prefix).unwrap_or_default(), failure.message);
        for (position, note) in &failure.notes {
            text += &format!("\n{}note: {note}", prefix(*position));
        }
        text
    }
}

/// Brings a file to the one form that the lexer reads: UTF-8 without a byte-order mark or `#!` line, and `\n` at each
/// line's end. Bytes that are not UTF-8 stay, since only the lexer knows whether they are in a comment.
pub fn decode(bytes: &[u8]) -> Vec<u8> {
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => rest.to_vec(),
    };
    let mut lines = Vec::with_capacity(text.len());
    for (index, &byte) in text.iter().enumerate() {
        match byte {
            b'\r' if text.get(index + 1) == Some(&b'\n') => {}
            b'\r' => lines.push(b'\n'),
            _ => lines.push(byte),
        }
    }
    if lines.starts_with(b"#!") {
        lines.drain(..lines.iter().position(|&byte| byte == b'\n').unwrap_or(lines.len()));
    }
    lines
}

/// What is not valid UTF-16 becomes a byte that is never UTF-8, which the lexer then reports.
fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Vec<u8> {
    let mut text = Vec::new();
    for character in char::decode_utf16(bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]))) {
        match character {
            Ok(character) => text.extend(character.to_string().bytes()),
            Err(_) => text.push(0xff),
        }
    }
    if bytes.len() % 2 == 1 {
        text.push(0xff);
    }
    text
}
