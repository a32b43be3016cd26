//! For build.rs: the Lua 5.4 of the `lua-src` crate as one C file, which native YueScript programs are built with.

use anyhow::{Context, Result, ensure};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

/// What Lua's own makefile would define, and the marks by which its headers serve the files that need most of them.
const OPENING: &str = "\
#define LUA_CORE
#define LUA_LIB
#define ltable_c
#define lvm_c
#define LUA_COMPAT_5_3
#include \"lprefix.h\"
#include <limits.h>
#ifndef _WIN32
#define LUA_USE_POSIX
#endif
/* Before glibc 2.34, loading C modules would need one more library on the command line. */
#if defined(__APPLE__) || __GLIBC_MINOR__ >= 34
#define LUA_USE_DLOPEN
#endif
";

pub fn in_one_file(scratch: &Path) -> Result<String> {
    let folder = locate(scratch)?;
    let mut listing = String::from(OPENING);
    for name in names_in(&folder)?.iter().filter(|name| name.ends_with(".c")) {
        listing += &format!("#include \"{name}\"\n");
    }
    inline(&listing, &folder, &mut HashSet::new())
}

/// The crate can build Lua, but does not say where its source is. Cargo does, for a package that needs nothing else.
/// `mlua` has already had it downloaded.
fn locate(scratch: &Path) -> Result<PathBuf> {
    let manifest = scratch.join("Cargo.toml");
    fs::create_dir_all(scratch)?;
    let lock = fs::read_to_string("Cargo.lock").unwrap_or_default();
    let locked = lock.split_once("name = \"lua-src\"\nversion = \"").and_then(|(_, rest)| rest.split('"').next());
    let version = locked.map_or("*".into(), |version| format!("={version}"));
    let package = "[package]\nname = 'probe'\nedition = '2024'\n[lib]\npath = 'none.rs'\n[workspace]";
    fs::write(&manifest, format!("{package}\n[dependencies]\nlua-src = '{version}'\n"))?;
    let mut cargo = Command::new(env::var("CARGO")?);
    cargo.args(["metadata", "--offline", "--format-version=1", "--manifest-path"]).arg(manifest);
    let output = cargo.stdin(Stdio::null()).output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr).replace('\n', " "));
    let metadata: serde_json::Value = serde_json::from_slice(&output.stdout)?;
    let mut packages = metadata["packages"].as_array().into_iter().flatten();
    let found = packages.find(|it| it["name"] == "lua-src").and_then(|it| it["manifest_path"].as_str());
    let root = Path::new(found.context("Cargo does not list `lua-src`")?).with_file_name("");
    let release = names_in(&root)?.into_iter().find(|name| name.starts_with("lua-5.4"));
    Ok(root.join(release.context("`lua-src` has no Lua 5.4")?))
}

fn names_in(folder: &Path) -> Result<Vec<String>> {
    let names = fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned()));
    let mut names = names.collect::<Result<Vec<_>>>()?;
    names.sort();
    Ok(names)
}

/// Replaces each `#include "name"` by that file, the first time, and by nothing after that.
fn inline(text: &str, folder: &Path, seen: &mut HashSet<String>) -> Result<String> {
    let mut result = String::new();
    for line in text.lines() {
        match line.strip_prefix("#include \"").and_then(|rest| rest.split('"').next()) {
            Some(name) if seen.insert(name.into()) => {
                result += &inline(&fs::read_to_string(folder.join(name))?, folder, seen)?;
            }
            Some(_) => {}
            None => result.extend([line, "\n"]),
        }
    }
    Ok(result)
}
