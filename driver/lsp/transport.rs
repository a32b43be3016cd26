//! Reads the editor's messages. `lsp-server`'s own connection ends at the first malformed one, and this goes on.

use lsp_server::{ErrorCode, Message};
use lsp_types::{Position, Range, TextDocumentContentChangeEvent};
use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread;

/// Each item is a message, or why it could not be read.
pub fn read_in_background() -> Receiver<Result<Message, String>> {
    let (sender, receiver) = sync_channel(64);
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(body) = read_body(&mut input) {
            if sender.send(serde_json::from_slice(&body).map_err(|error| error.to_string())).is_err() {
                break;
            }
        }
    });
    receiver
}

/// Whatever is not a header is skipped, so that the next good message is found again.
fn read_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse().ok();
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).ok()?;
            return Some(body);
        }
    }
}

/// The answer to a message so broken that it has no id.
pub fn refuse(reason: &str) -> io::Result<()> {
    let error = serde_json::json!({ "code": ErrorCode::ParseError as i32, "message": reason });
    let body = serde_json::json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
    let mut output = io::stdout().lock();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

/// The server asks for whole texts, but takes a range too.
pub fn apply(change: TextDocumentContentChangeEvent, text: &mut String) {
    match change.range {
        Some(range) => replace(text, range, &change.text),
        None => *text = change.text,
    }
}

pub fn replace(text: &mut String, range: Range, replacement: &str) {
    let start = offset_of(text, range.start);
    text.replace_range(start..offset_of(text, range.end).max(start), replacement);
}

fn offset_of(text: &str, position: Position) -> usize {
    let start: usize = text.split_inclusive('\n').take(position.line as usize).map(str::len).sum();
    let mut units = 0;
    let before = text[start..].chars().take_while(|&character| {
        units += character.len_utf16();
        character != '\n' && units <= position.character as usize
    });
    start + before.map(char::len_utf8).sum::<usize>()
}
