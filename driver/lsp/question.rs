//! Puts a question to the self-hosted compiler, in a process of its own. So a macro that never ends, or that prints,
//! cannot harm the server, and all the memory of an answer goes back to the system.

use crate::compiler::{RawText, Reply, in_compiler};
use anyhow::{Context, Result, bail};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::ffi::c_void;
use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::{LazyLock, mpsc};
use std::time::Duration;
use std::{env, thread};

const TIME_LIMIT: Duration = Duration::from_secs(20);

/// The order is that of `HostTopic`.
#[derive(Clone, Copy, Deserialize, Serialize)]
pub enum Topic {
    Diagnostics,
    Outline,
    Definition,
    References,
    Hover,
    Completion,
}

#[derive(Deserialize, Serialize)]
pub struct Question {
    pub topic: Topic,
    pub entry: String,
    pub path: String,
    pub position: lsp_types::Position,
    /// Unsaved text by path.
    pub buffers: BTreeMap<String, String>,
}

/// Asked once: after `yo` is installed anew, the system names the running program as a deleted file.
pub fn own_program() -> Result<&'static PathBuf> {
    static PATH: LazyLock<Option<PathBuf>> = LazyLock::new(|| env::current_exe().ok());
    PATH.as_ref().context("cannot find the `yo` that is running")
}

impl Question {
    pub fn ask<T: DeserializeOwned>(&self) -> Result<T> {
        let mut command = Command::new(own_program()?);
        let mut child = command.args(["lsp", "--answer"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (mut input, mut output) = child.stdin.take().zip(child.stdout.take()).context("no pipes")?;
        input.write_all(&serde_json::to_vec(self)?)?;
        drop(input);

        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || {
            let mut bytes = Vec::new();
            sender.send(output.read_to_end(&mut bytes).map(|_| bytes))
        });
        let bytes = receiver.recv_timeout(TIME_LIMIT);
        if bytes.is_err() {
            child.kill()?;
        }
        if !child.wait()?.success() {
            bail!("the compiler gave no answer about {}", self.path);
        }
        let bytes = bytes??;
        Ok(serde_json::from_slice(bytes.rsplit(|&byte| byte == 0).next().unwrap_or_default())?)
    }
}

/// The other process. A NUL sets the answer apart from whatever a macro has printed.
pub fn answer() -> Result<()> {
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    let question: Question = serde_json::from_slice(&bytes)?;
    let reply = in_compiler(|| {
        let lend = |text: &String| RawText::lend(text.as_bytes());
        let buffers = Vec::from_iter(question.buffers.iter().map(|(path, text)| [lend(path), lend(text)]));
        let raw = RawQuestion {
            topic: question.topic as i64,
            entry: lend(&question.entry),
            path: lend(&question.path),
            line: question.position.line.into(),
            column: question.position.character.into(),
            buffers: buffers.as_ptr(),
            buffer_count: buffers.len() as i64,
        };
        let mut reply = Reply::default();
        // SAFETY: all that the pointers lead to outlives the call, and the compiler keeps none of them. Flushing every
        // stream of C's takes no other argument.
        unsafe {
            yo_answer(&raw, (&raw mut reply).cast());
            libc::fflush(std::ptr::null_mut());
        }
        reply
    })?;
    Ok(crate::output::write_to_stdout(&[&[0], &reply.output[..]].concat())?)
}

#[repr(C)]
struct RawQuestion {
    topic: i64,
    entry: RawText,
    path: RawText,
    line: i64,
    column: i64,
    buffers: *const [RawText; 2],
    buffer_count: i64,
}

unsafe extern "C" {
    fn yo_answer(question: *const RawQuestion, reply: *mut c_void);
}
