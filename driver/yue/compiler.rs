//! Calls the YueScript compiler for one file. `selfhost/host/yue.yo` is the other half, with the same structs.

use super::arguments::{Settings, as_templates};
use super::lua::Macros;
use crate::compiler::{RawText, Reply};
use std::ffi::{OsString, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

#[derive(Clone, Copy, Default, PartialEq)]
#[repr(i64)]
pub enum Product {
    #[default]
    Lua,
    Minified,
    Rewritten,
    Globals,
}

#[derive(Clone, Copy, Default, PartialEq)]
#[repr(i64)]
#[expect(dead_code, reason = "the compiler makes them")]
pub enum Verdict {
    #[default]
    Compiled,
    /// It only exports macros, so there is no Lua to save.
    MacroModule,
    Rejected,
    NotMinified,
}

pub struct Compiled {
    pub verdict: Verdict,
    /// The product, or what went wrong.
    pub text: Vec<u8>,
    pub parse_seconds: f64,
    pub write_seconds: f64,
    pub extension: OsString,
}

/// `root` is the folder that the file was found under, where modules of macros are looked for too.
pub fn compile(source: &[u8], path: &Path, root: Option<&Path>, settings: &Settings) -> Compiled {
    let options = &settings.options;
    let search_path = as_templates(options.search_path().into_iter().chain(root.map(Path::as_os_str)));
    let request = RawRequest {
        source: RawText::lend(source),
        path: RawText::lend(path.as_os_str().as_bytes()),
        search_path: RawText::lend(search_path.as_bytes()),
        target: options.target() as i64,
        product: settings.product,
        without_implicit_return: settings.without_implicit_return,
        with_line_numbers: settings.with_line_numbers,
        with_comments: settings.with_comments,
        with_spaces: settings.with_spaces,
    };
    let macros = Macros::new(options.clone());
    let (mut reply, mut outcome) = (Reply::default(), RawOutcome::default());
    // SAFETY: all that the pointers lead to outlives the call, and the compiler keeps none of them.
    unsafe { yo_yue_compile(&request, (&raw const macros).cast(), (&raw mut reply).cast(), &mut outcome) };
    let extension = macros.target_extension().or(options.target_extension().map(OsString::from));
    Compiled {
        verdict: outcome.verdict,
        text: reply.output,
        parse_seconds: outcome.parse_seconds,
        write_seconds: outcome.write_seconds,
        extension: extension.unwrap_or("lua".into()),
    }
}

#[repr(C)]
struct RawRequest {
    source: RawText,
    path: RawText,
    search_path: RawText,
    target: i64,
    product: Product,
    without_implicit_return: bool,
    with_line_numbers: bool,
    with_comments: bool,
    with_spaces: bool,
}

#[derive(Default)]
#[repr(C)]
struct RawOutcome {
    verdict: Verdict,
    parse_seconds: f64,
    write_seconds: f64,
}

unsafe extern "C" {
    fn yo_yue_compile(request: &RawRequest, macros: *const c_void, reply: *mut c_void, outcome: &mut RawOutcome);
}

#[unsafe(no_mangle)]
extern "C" fn yo_reply_missing_module(reply: &mut Reply, name: &RawText) {
    reply.missing_modules.push(name.text());
}
