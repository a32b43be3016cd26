//! `yue -e` and the REPL, which both load and run code through the `yue` library.

use super::arguments::Settings;
use super::lua::{broken, new_state, open_library};
use super::{VERSION, say};
use crate::files::has_extension;
use anyhow::{Context, Result};
use mlua::{Function, IntoLuaMulti, Lua, LuaString, MultiValue, ObjectLike, Table, Value};
use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};
use std::ffi::OsString;
use std::fs;
use std::io::{self, BufRead, IsTerminal};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

/// What code returned, or why it could not be loaded or run.
type Outcome = Result<Vec<Value>, Value>;

struct Interpreter {
    lua: Lua,
    library: Table,
}

impl Interpreter {
    fn new(settings: &Settings) -> mlua::Result<Self> {
        let lua = new_state()?;
        Ok(Self { library: open_library(&lua, &settings.options)?, lua })
    }

    /// `loaded` is what a function like `load` gave.
    fn run(&self, loaded: (Option<Function>, Value), arguments: impl IntoLuaMulti) -> mlua::Result<Outcome> {
        let (Some(chunk), _) = loaded else {
            return Ok(Err(loaded.1));
        };
        let (succeeded, mut results): (bool, MultiValue) = self.library.call_function("pcall", (chunk, arguments))?;
        Ok(if succeeded { Ok(results.into_vec()) } else { Err(results.pop_front().unwrap_or_default()) })
    }

    fn run_script(&self, words: &[OsString], script: usize) -> mlua::Result<Outcome> {
        let strings = words.iter().map(|word| self.lua.create_string(word.as_bytes()).map(Value::String));
        let strings = strings.collect::<mlua::Result<Vec<_>>>()?;
        let numbered = (-(script as i64)..).zip(strings.iter().cloned());
        self.lua.globals().set("arg", self.lua.create_table_from(numbered)?)?;
        let (path, text) = (Path::new(&words[script]), &strings[script]);
        let loaded = match path.exists() && !path.is_dir() {
            true if has_extension(path, &["lua"]) => self.lua.globals().call_function("loadfile", text)?,
            true => self.library.call_function("loadfile", text)?,
            false => self.library.call_function("loadstring", (text, "=(eval str)"))?,
        };
        self.run(loaded, MultiValue::from_vec(strings[script + 1..].to_vec()))
    }

    /// Variables are global, so that the next input still has them.
    fn run_input(&self, input: &[u8], number: usize) -> mlua::Result<Outcome> {
        let code = self.lua.create_string([b"global *\n", input].concat())?;
        let config = self.lua.create_table_from([("line_offset", -1)])?;
        self.run(self.library.call_function("loadstring", (code, format!("=(repl {number})"), config))?, ())
    }

    fn show(&self, value: &Value) -> Result<()> {
        match self.lua.globals().call_function::<LuaString>("tostring", value) {
            Ok(text) => say([&text.as_bytes()[..], b"\n"].concat()),
            Err(_) => say(format!("({} that `tostring` fails on)\n", value.type_name())),
        }
    }
}

pub fn execute(words: &[OsString], script: usize, settings: &Settings) -> Result<bool> {
    let path = Path::new(&words[script]);
    // As code, `name.yue` would be a field whose value nothing uses.
    let is_in_a_path = |byte: &u8| byte.is_ascii_alphanumeric() || b"._-/".contains(byte) || !byte.is_ascii();
    if has_extension(path, &["yue", "lua"]) && words[script].as_bytes().iter().all(is_in_a_path) {
        fs::metadata(path).with_context(|| format!("cannot read `{}`", path.display()))?;
    }
    let interpreter = Interpreter::new(settings).map_err(broken)?;
    match interpreter.run_script(words, script).map_err(broken)? {
        Ok(_) => Ok(true),
        Err(problem) => interpreter.show(&problem).map(|()| false),
    }
}

pub fn converse(settings: &Settings) -> Result<bool> {
    let interpreter = Interpreter::new(settings).map_err(broken)?;
    let mut editor = None;
    if io::stdin().is_terminal() && io::stdout().is_terminal() {
        let config = Config::builder().auto_add_history(true).build();
        editor = Some(DefaultEditor::with_config(config).context("cannot use the terminal")?);
        say(format!("Yuescript {VERSION}\n"))?;
    }
    for number in 1.. {
        let Some(input) = read_input(&mut editor)? else { break };
        let outcome = interpreter.run_input(&input, number).map_err(broken)?;
        let values = outcome.unwrap_or_else(|problem| vec![problem]);
        values.iter().try_for_each(|value| interpreter.show(value))?;
        // The editor draws over whatever `io.write` has left waiting.
        say("")?;
    }
    Ok(true)
}

enum Line {
    Text(Vec<u8>),
    Cancelled,
    End,
}

/// One line, or those between two lines with only `$`.
fn read_input(editor: &mut Option<DefaultEditor>) -> Result<Option<Vec<u8>>> {
    let mut block: Option<Vec<u8>> = None;
    loop {
        match (read_line(editor, if block.is_some() { "" } else { "> " })?, &mut block) {
            (Line::End, _) => return Ok(block),
            (Line::Cancelled, _) => block = None,
            (Line::Text(line), None) if line.trim_ascii() == b"$" => block = Some(Vec::new()),
            (Line::Text(line), None) => return Ok(Some(line.trim_ascii().into())),
            (Line::Text(line), Some(_)) if line.trim_ascii() == b"$" => return Ok(block),
            (Line::Text(line), Some(block)) => block.extend(line.into_iter().chain([b'\n'])),
        }
    }
}

/// Without an editor, input is piped and needs no prompt.
fn read_line(editor: &mut Option<DefaultEditor>, prompt: &str) -> Result<Line> {
    let Some(editor) = editor else {
        let line = io::stdin().lock().split(b'\n').next().transpose().context("cannot read the input")?;
        return Ok(line.map_or(Line::End, Line::Text));
    };
    match editor.readline(prompt) {
        Ok(text) => Ok(Line::Text(text.into())),
        Err(ReadlineError::Eof) => Ok(Line::End),
        Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
        Err(error) => Err(error).context("cannot read the terminal"),
    }
}
