//! Everything around the compiler: the command line, the C compiler, the cache and the terminal.
//! Nothing here knows a language. That is the job of `selfhost/`, which `compiler` calls.

pub mod c_compiler;
mod environment;
pub mod files;
pub mod stages;
pub mod testing;

#[cfg(feature = "compiler")]
pub mod cache;
#[cfg(feature = "compiler")]
pub mod commands;
#[cfg(feature = "compiler")]
pub mod compiler;
#[cfg(feature = "compiler")]
pub mod diagnostics;
#[cfg(feature = "compiler")]
mod headers;
#[cfg(feature = "compiler")]
mod lsp;
#[cfg(feature = "compiler")]
pub mod native;
#[cfg(feature = "compiler")]
pub mod output;
#[cfg(feature = "compiler")]
pub mod yail;
#[cfg(feature = "compiler")]
pub mod yue;

/// The triple of the machine that this program runs on.
pub const HOST: &str = env!("YO_HOST");
