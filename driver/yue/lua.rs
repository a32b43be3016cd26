//! Lua states, for programs and for macros. Each can `require "yue"`.

use super::arguments::Options;
use mlua::{Lua, LuaString, Table, Value, lua_State};
use std::cell::{OnceCell, RefCell};
use std::ffi::{OsStr, OsString, c_int};
use std::os::unix::ffi::OsStrExt;
use std::slice;

/// Stops a macro that doubles a string for ever, which the limit on its instructions would do too late.
const MACRO_MEMORY: usize = 1 << 30;

const PRINT_ASIDE: &str = r#"
    io.stdout = io.output(io.stderr)
    function print(...)
      local words = table.pack(...)
      for index = 1, words.n do words[index] = tostring(words[index]) end
      io.stderr:write(table.concat(words, "\t"), "\n")
    end
"#;

unsafe extern "C-unwind" {
    fn yo_yue_open_library(state: *mut lua_State) -> c_int;
}

/// A state like that of the `lua` command, with the library waiting in `package.preload`.
pub fn new_state() -> mlua::Result<Lua> {
    // SAFETY: programs get the `debug` library and C modules, as in any Lua. The library keeps to Lua's C interface.
    unsafe {
        let lua = Lua::unsafe_new();
        lua.preload_module("yue", lua.create_c_function(yo_yue_open_library)?)?;
        Ok(lua)
    }
}

/// Loads the library, gives it the command line's options, and makes it the global `yue`.
pub fn open_library(lua: &Lua, options: &Options) -> mlua::Result<Table> {
    let library: Table = lua.load("yue = require 'yue'; yue.insert_loader(); return yue").eval()?;
    let table: Table = library.get("options")?;
    for (key, value) in &options.0 {
        match value.to_str().and_then(|it| it.parse::<bool>().ok()) {
            Some(flag) if table.get::<Value>(&**key)?.is_boolean() => table.set(&**key, flag)?,
            _ => table.set(&**key, lua.create_string(value.as_bytes())?)?,
        }
    }
    if let Some(templates) = options.search_path() {
        let append = lua.load("package.path = package.path .. ';' .. ...");
        append.call::<()>(lua.create_string(templates.as_bytes())?)?;
    }
    Ok(library)
}

/// Our own failure, as opposed to one of the user's code. `mlua`'s errors cannot cross threads, as `anyhow`'s must.
pub fn broken(error: mlua::Error) -> anyhow::Error {
    anyhow::anyhow!("Lua failed: {error}")
}

/// Where one compilation's macros run. Most files have none, and so never pay for a state.
#[derive(Default)]
pub struct Macros {
    options: Options,
    /// Standard output is taken: by C, by JSON, or by the conversation with an editor.
    prints_aside: bool,
    started: OnceCell<mlua::Result<(Lua, Table)>>,
    /// The latest result or complaint, which the compiler borrows.
    reply: RefCell<Vec<u8>>,
}

impl Macros {
    pub fn new(options: Options) -> Self {
        Self { options, ..Self::default() }
    }

    fn run(&self, code: &[u8]) -> mlua::Result<Vec<u8>> {
        let started = self.started.get_or_init(|| {
            let lua = new_state()?;
            let library = open_library(&lua, &self.options)?;
            if self.prints_aside {
                lua.load(PRINT_ASIDE).exec()?;
            }
            lua.set_memory_limit(MACRO_MEMORY)?;
            Ok((lua, library))
        });
        let (lua, _) = started.as_ref().map_err(Clone::clone)?;
        Ok(lua.load(code).set_name("=(macros)").call::<LuaString>(())?.as_bytes().to_vec())
    }

    /// A macro that writes some other language says so in `yue.options.target_extension`.
    pub fn target_extension(&self) -> Option<OsString> {
        let (_, library) = self.started.get()?.as_ref().ok()?;
        let extension: LuaString = library.get::<Table>("options").ok()?.get("target_extension").ok()?;
        Some(OsStr::from_bytes(&extension.as_bytes()).into())
    }
}

#[unsafe(no_mangle)]
extern "C" fn yo_macros_open() -> Box<Macros> {
    Box::new(Macros { prints_aside: true, ..Macros::default() })
}

#[unsafe(no_mangle)]
extern "C" fn yo_macros_close(_macros: Box<Macros>) {}

/// The `run` of `YueMacroHost`.
#[unsafe(no_mangle)]
unsafe extern "C" fn yo_macros_run(macros: &Macros, code: *const u8, size: i64, reply_size: &mut i64) -> *const u8 {
    // SAFETY: the compiler lends a live string.
    let outcome = macros.run(unsafe { slice::from_raw_parts(code, size as usize) });
    let succeeded = outcome.is_ok();
    let mut reply = macros.reply.borrow_mut();
    *reply = outcome.unwrap_or_else(|error| error.to_string().lines().next().unwrap_or_default().into());
    *reply_size = if succeeded { reply.len() as i64 } else { -1 - reply.len() as i64 };
    reply.as_ptr()
}
