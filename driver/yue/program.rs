//! YueScript programs for `yo`. The compiler gives a whole program as one chunk of Lua. `yo run` runs that in our own
//! Lua, at once, and `yo build` puts it into C beside the source of the same Lua.

use super::lua::{broken, new_state};
use crate::compiler::{self, Goal, Reply, Request};
use crate::diagnostics::Rejected;
use crate::files::has_extension;
use anyhow::{Result, ensure};
use mlua::Variadic;
use std::ffi::{OsStr, OsString};
use std::fmt::Write as _;
use std::io::{Write, stderr};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::process::ExitCode;

/// Lua 5.4 as one file, and `selfhost/yue_library.yo` as C. build.rs makes both.
const LUA: &str = include_str!(concat!(env!("OUT_DIR"), "/lua.c"));
const LIBRARY: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/yue_library.c"));
const MAIN: &str = include_str!("main.c");

pub fn is_yuescript(path: &Path) -> bool {
    has_extension(path, &["yue"])
}

pub fn run(request: &Request, arguments: &[OsString]) -> Result<ExitCode> {
    let reply = compiler::compile(request)?;
    ensure!(reply.diagnostics.is_empty(), Rejected(reply.diagnostics));
    super::end_with_closed_pipes();
    let words = [request.entry.as_os_str()].into_iter().chain(arguments.iter().map(OsString::as_os_str));
    launch(&reply.output, words).map(ExitCode::from).map_err(broken)
}

fn launch<'a>(chunk: &[u8], words: impl Iterator<Item = &'a OsStr>) -> mlua::Result<u8> {
    let lua = new_state()?;
    let words: Variadic<_> = words.map(|word| lua.create_string(word.as_bytes())).collect::<mlua::Result<_>>()?;
    lua.load(chunk).set_name("=(launcher)").call(words)
}

/// Replaces the chunk by C. Of the units only the first is the program's own, so the cache keeps the others.
pub fn into_c(mut reply: Reply, request: &Request) -> Result<Reply> {
    ensure!(request.goal == Goal::Program, "`--lib` and `--dump-ast` are not for YueScript");
    ensure!(!LUA.is_empty(), "this `yo` was built without the source of Lua, so it cannot build YueScript programs");
    let has_library = reply.missing_modules.iter().any(|name| name == "yue");
    for name in reply.missing_modules.iter().filter(|name| *name != "yue") {
        _ = writeln!(stderr(), "warning: the module `{name}` was not found; the program will look for it when it runs");
    }
    let mut units = vec![program_unit(&reply.output, has_library).into_bytes(), [LUA, MAIN].concat().into_bytes()];
    units.extend(has_library.then(|| LIBRARY.to_vec()));
    match request.in_units {
        true => reply.units = units,
        false => reply.output = units.concat(),
    }
    Ok(reply)
}

fn program_unit(chunk: &[u8], has_library: bool) -> String {
    let mut text = String::from("/* A YueScript program as Lua, for the `main` that follows the Lua VM. */\n");
    text += "const unsigned char yue_program[] = {\n";
    for row in chunk.chunks(24) {
        row.iter().for_each(|byte| _ = write!(text, "{byte},"));
        text.push('\n');
    }
    text += "};\nconst unsigned long yue_program_size = sizeof yue_program;\n";
    text + match has_library {
        true => {
            "int luaopen_yue(signed char *);\nvoid (*const yue_open_library)(void) = (void (*)(void))luaopen_yue;\n"
        }
        false => "void (*const yue_open_library)(void) = 0;\n",
    }
}
