//! The calls of the C compiler, each behind the cache. Compiling is apart from linking, as ccache and distcc need.

use super::toolchain::{self, Toolchain};
use super::{Plan, Product, complaints};
use crate::cache::{Cache, Digest, Entry, Input};
use crate::headers;
use anyhow::{Context, Result};
use std::ffi::OsString;
use std::io::{Write, stderr};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;
use std::{env, fs};

pub struct Steps<'a> {
    plan: &'a Plan,
    toolchain: &'a Toolchain,
    cache: &'a Cache,
}

/// Who wrote some C, and so who is to blame if it does not compile.
#[derive(Clone, Copy, PartialEq)]
pub enum Author {
    Compiler,
    User,
}

impl<'a> Steps<'a> {
    pub fn new(plan: &'a Plan, toolchain: &'a Toolchain, cache: &'a Cache) -> Self {
        Self { plan, toolchain, cache }
    }

    pub fn compile_generated(&self, c_text: &[u8]) -> Result<Entry> {
        self.remembered(self.compile_key(Digest::of_bytes(c_text)), || {
            self.compile(&self.cache.store_c(c_text)?, Author::Compiler)
        })
    }

    pub fn compile_foreign(&self, source: &Path) -> Result<Entry> {
        self.remembered(self.compile_key(Digest::of(source)), || self.compile(source, Author::User))
    }

    fn compile_key(&self, source: Digest) -> Digest {
        // Debugging information names the working folder.
        let working_folder = self.plan.request.c_options.debug.then(|| env::current_dir().ok());
        let is_assembly = self.plan.product == Product::Assembly;
        Digest::of((self.toolchain.identity, source, is_assembly, working_folder))
    }

    fn remembered(&self, key: Digest, step: impl FnOnce() -> Result<Entry>) -> Result<Entry> {
        if let Some(entry) = self.cache.find(key) {
            return Ok(entry);
        }
        let entry = step()?;
        self.cache.remember(key, &entry)?;
        Ok(entry)
    }

    fn compile(&self, source: &Path, author: Author) -> Result<Entry> {
        let started = SystemTime::now();
        let c_compiler = &self.toolchain.c_compiler;
        let workspace = self.cache.workspace()?;
        let (mode, name) = match self.plan.product {
            Product::Assembly => ("-S", "unit.s"),
            Product::Object | Product::Program => ("-c", "unit.o"),
        };
        let [product, rule] = [name, "unit.d"].map(|name| workspace.path().join(name));
        let mut command = c_compiler.command();
        command.arg(mode).arg(as_operand(source));
        command.arg("-o").arg(&product).args(["-MD", "-MF"]).arg(&rule);
        let output = c_compiler.run(&mut command)?;
        if !output.status.success() {
            let workspace = workspace.path();
            return Err(complaints::of_compiler(c_compiler, &output, source, author, workspace));
        }

        let mut inputs = headers::inputs(&rule, source, c_compiler, started);
        if author == Author::User {
            _ = stderr().write_all(&output.stderr);
            inputs.push(Input::observe(source.into(), started));
        }
        let file = self.store(&product)?;
        Ok(Entry { file, inputs })
    }

    pub fn link(&self, objects: &[Entry]) -> Result<Entry> {
        let files: Vec<_> = objects.iter().map(|object| object.file).collect();
        if self.links_unknown_files() {
            return self.run_linker(&files);
        }
        let key = Digest::of((self.toolchain.identity, &files));
        self.remembered(key, || self.run_linker(&files))
    }

    /// Only the linker knows which file a `-l` stands for, so such a program is linked anew each time.
    pub fn links_unknown_files(&self) -> bool {
        let is_linker_input = |word: &OsString| {
            let starts = ["-l", "-L", "-Wl,", "-Xlinker", "-T", "@"];
            starts.iter().any(|it| word.as_bytes().starts_with(it.as_bytes()))
        };
        !self.plan.libraries.is_empty() || self.toolchain.c_compiler.words.iter().any(is_linker_input)
    }

    fn run_linker(&self, files: &[Digest]) -> Result<Entry> {
        let c_compiler = &self.toolchain.c_compiler;
        let workspace = self.cache.workspace()?;
        // With this name mingw adds no `.exe` of its own, and no other linker minds.
        let program = workspace.path().join("program.exe");
        let mut command = c_compiler.command();
        for (index, &file) in files.iter().enumerate() {
            // Linkers tell objects from archives by their content, but tcc wants to see an extension.
            let object = workspace.path().join(format!("{index}.o"));
            let stored = self.cache.path(file);
            fs::hard_link(&stored, &object).or_else(|_| fs::copy(&stored, &object).map(drop))?;
            command.arg(object);
        }
        command.args(prefixed("-L", &self.plan.library_folders));
        command.args(prefixed("-l", &self.plan.libraries));
        // A library counts only after the objects that need it, so those in CFLAGS are said again.
        let is_library = |word: &&OsString| matches!(word.as_bytes(), [b'-', b'l', _, ..]);
        command.args(c_compiler.words.iter().filter(is_library));
        command.arg("-lm").arg("-o").arg(&program);
        if !self.links_with_gold(&command) {
            let output = c_compiler.run(&mut command)?;
            if !output.status.success() {
                return Err(complaints::of_linker(c_compiler, &output));
            }
        }
        Ok(Entry { file: self.store(&program)?, inputs: Vec::new() })
    }

    /// Linking is a third of the time of a small build, and gold takes a third less than GNU ld. It gets only the
    /// plainest programs, and leaves every failure to the usual linker.
    fn links_with_gold(&self, usual: &Command) -> bool {
        let c_compiler = &self.toolchain.c_compiler;
        let is_plain =
            matches!(&c_compiler.words[..], [name, level] if (name == "cc" || name == "gcc") && level == "-O2");
        let stands_alone = self.plan.libraries.is_empty() && self.plan.extra_files.is_empty();
        if !is_plain || !stands_alone || toolchain::locate("ld.gold".as_ref()).is_none() {
            return false;
        }
        let mut command = c_compiler.command();
        command.args(usual.get_args().skip(1)).args(["-fuse-ld=gold", "-fno-use-linker-plugin"]);
        c_compiler.run(&mut command).is_ok_and(|output| output.status.success())
    }

    fn store(&self, product: &Path) -> Result<Digest> {
        let name = self.toolchain.c_compiler.name();
        let missing = || format!("the C compiler `{name}` reported success, but wrote nothing");
        self.cache.store(&fs::read(product).with_context(missing)?)
    }
}

fn prefixed(flag: &str, values: &[impl AsRef<std::ffi::OsStr>]) -> Vec<OsString> {
    let join = |value| OsString::from_iter([flag.as_ref(), value]);
    values.iter().map(|value| join(value.as_ref())).collect()
}

/// Keeps a file whose name starts with `-` or `@` from being read as something else.
fn as_operand(path: &Path) -> PathBuf {
    match path.as_os_str().as_bytes() {
        [b'-' | b'@', ..] => Path::new(".").join(path),
        _ => path.into(),
    }
}
