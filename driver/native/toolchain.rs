//! The C compiler of a build, and what tells it from any other.
//!
//! Finding it runs it once, which takes longer than all of a cached `yo run`. So the answer is cached too.

use crate::c_compiler::{CCompiler, COptions};
use crate::cache::{Cache, Digest, Entry};
use anyhow::Result;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// Parts of the names of the variables that `cc` or a C compiler reads, such as `CC_aarch64_unknown_linux_gnu`.
const VARIABLE_PARTS: &[&str] = &["CC", "FLAGS", "PATH", "CROSS_COMPILE", "SDK", "_TARGET"];

pub struct Toolchain {
    pub c_compiler: CCompiler,
    pub identity: Digest,
}

pub fn find(options: &COptions, cache: &Cache) -> Result<Toolchain> {
    let variables = relevant_variables();
    let own_build = Digest::of_program(&env::current_exe()?);
    let key = Digest::of((options, &variables, own_build));
    let identify = |c_compiler: CCompiler| {
        let programs = c_compiler.words.iter().filter_map(|word| locate(word));
        let versions: Vec<_> = programs.map(|path| Digest::of_program(&path)).collect();
        Toolchain { identity: Digest::of((&c_compiler, versions, search_paths(&variables))), c_compiler }
    };

    // The stored text is the identity and then the words, each after a NUL.
    if let Some(Ok(stored)) = cache.find(key).map(|it| fs::read(cache.path(it.file))) {
        let mut fields = stored.split(|&byte| byte == 0);
        let identity = fields.next().and_then(Digest::parse);
        let words = fields.map(|word| OsStr::from_bytes(word).into()).collect();
        let toolchain = identify(CCompiler { words });
        if identity == Some(toolchain.identity) {
            return Ok(toolchain);
        }
    }

    let toolchain = identify(CCompiler::find(options, crate::HOST)?);
    let mut stored = OsString::from(toolchain.identity.to_string());
    for word in &toolchain.c_compiler.words {
        stored.extend([OsStr::new("\0"), word]);
    }
    let entry = Entry { file: cache.store(stored.as_bytes())?, inputs: Vec::new() };
    cache.remember(key, &entry)?;
    Ok(toolchain)
}

fn relevant_variables() -> Vec<(OsString, OsString)> {
    let is_relevant = |name: &str| VARIABLE_PARTS.iter().any(|part| name.contains(part));
    let mut variables: Vec<_> = env::vars_os().collect();
    variables.retain(|(name, _)| name.to_str().is_some_and(is_relevant));
    variables.sort();
    variables
}

/// The variables that change what a given command does, by telling it where headers, libraries and tools are.
fn search_paths(variables: &[(OsString, OsString)]) -> Vec<&(OsString, OsString)> {
    let names = [
        "CPATH",
        "C_INCLUDE_PATH",
        "LIBRARY_PATH",
        "COMPILER_PATH",
        "GCC_EXEC_PREFIX",
        "SDKROOT",
        "MACOSX_DEPLOYMENT_TARGET",
    ];
    let is_listed = |(name, _): &&(OsString, OsString)| names.iter().any(|it| name == it);
    variables.iter().filter(is_listed).collect()
}

/// The file that a word of the command names, if any.
pub fn locate(word: &OsStr) -> Option<PathBuf> {
    match word.as_bytes() {
        [b'-', ..] => None,
        [b'@', file @ ..] => Some(OsStr::from_bytes(file).into()),
        bytes if bytes.contains(&b'/') => Some(word.into()).filter(|it: &PathBuf| it.is_file()),
        _ => env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(word)).find(|path| Path::is_file(path)),
    }
}
