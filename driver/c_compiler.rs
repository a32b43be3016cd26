//! Finds the C compiler, for the stages of the bootstrap and for users' programs alike.

use anyhow::{Context, Result, anyhow, bail};
use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

#[derive(Clone, Debug, Default, Hash)]
pub struct COptions {
    /// A compiler with any wrapper and flags, in place of `CC`.
    pub command: Option<String>,
    /// The triple to cross-compile for.
    pub target: Option<String>,
    pub include_folders: Vec<PathBuf>,
    pub optimise: bool,
    pub debug: bool,
}

#[derive(Clone, Debug, Hash)]
pub struct CCompiler {
    /// The wrapper if any, the compiler, our flags, then `CFLAGS`, which therefore has the last word.
    pub words: Vec<OsString>,
}

impl CCompiler {
    /// Asks the `cc` crate, which knows `CC`, `CFLAGS`, wrappers and the names of cross compilers.
    pub fn find(options: &COptions, host: &str) -> Result<Self> {
        let target = options.target.as_deref().map_or(host.into(), full_triple);
        let mut build = configured(options, host, &target);
        let chosen = options.command.as_deref().map(split_command).transpose()?;
        if let Some(words) = &chosen {
            let programs = words.iter().take_while(|word| !word.starts_with('-'));
            build.compiler(programs.last().context("`--cc` names no C compiler")?);
        }
        let tool =
            build.try_get_compiler().map_err(|error| anyhow!("no C compiler is known for `{target}`: {error}"))?;

        let mut words: Vec<OsString> = match chosen {
            Some(words) => words.into_iter().map(OsString::from).collect(),
            None => words_before_flags(&tool),
        };
        if tool.is_like_clang() {
            // Its own limit of 256 is below the nesting that the parsers allow.
            words.push("-fbracket-depth=4096".into());
        }
        // `cc` silences warnings or adds them. Without either, `-Werror` in CFLAGS means what it says.
        let silencers = ["-w", "-W0"].map(OsString::from);
        let flags = tool.args().iter().filter(|flag| !silencers.contains(flag));
        words.extend(flags.cloned());
        Ok(Self { words })
    }

    pub fn name(&self) -> String {
        let words = self.words.iter().map(|word| word.to_string_lossy());
        let programs: Vec<_> = words.take_while(|word| !word.starts_with('-')).collect();
        programs.join(" ")
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.words[0]);
        // Its complaints are read by a program before they are read by a person.
        command.args(&self.words[1..]).env("LC_ALL", "C");
        command.stdin(Stdio::null());
        command
    }

    /// Runs a `command()` to its end. Only a compiler that cannot be started is an error here.
    pub fn run(&self, command: &mut Command) -> Result<Output> {
        command.output().map_err(|error| {
            let name = self.words[0].display();
            match error.kind() {
                ErrorKind::NotFound => anyhow!(
                    "the C compiler `{name}` was not found: \
                     install gcc, clang or tcc, or name one with `CC` or `--cc`"
                ),
                _ => anyhow!("the C compiler `{name}` cannot be started: {error}"),
            }
        })
    }

    /// Compiles and links one self-contained file.
    pub fn build_program(&self, source: &Path, program: &Path) -> Result<()> {
        let output = self.run(self.command().arg(source).arg("-o").arg(program).arg("-lm"))?;
        if !output.status.success() {
            let complaint = String::from_utf8_lossy(&output.stderr);
            let start: Vec<_> = complaint.lines().take(20).collect();
            let (name, source) = (self.name(), source.display());
            bail!("`{name}` failed on {source}:\n{}", start.join("\n"));
        }
        Ok(())
    }
}

fn configured(options: &COptions, host: &str, target: &str) -> cc::Build {
    let mut build = cc::Build::new();
    build
        .host(host)
        .target(target)
        .opt_level(if options.optimise { 2 } else { 0 })
        .debug(false)
        .pic(false)
        .warnings(false)
        .inherit_rustflags(false)
        .cargo_metadata(false)
        .cargo_warnings(false)
        // The defaults are for cross compilers. They would also give tcc the flags of MSVC, since it accepts `-?`.
        .no_default_flags(target == host)
        .flag(if options.optimise { "-O2" } else { "-O0" });
    build.includes(&options.include_folders);
    if options.debug {
        build.flag("-g");
    }
    if target != host && target.contains("musl") {
        build.flag("-static");
    }
    // The x87 unit keeps more bits than a float has, so results would depend on which values stay in registers.
    if target.starts_with("i686") {
        build.flag("-msse2").flag("-mfpmath=sse");
    }
    build
}

/// The wrapper, if any, and the compiler.
fn words_before_flags(tool: &cc::Tool) -> Vec<OsString> {
    let command = tool.to_command();
    let own = command.get_args().take(command.get_args().len() - tool.args().len());
    std::iter::once(command.get_program()).chain(own).map(OsString::from).collect()
}

fn split_command(command: &str) -> Result<Vec<String>> {
    if Path::new(command).is_file() {
        return Ok(vec![command.into()]);
    }
    shlex::split(command).with_context(|| format!("a quote is not closed in `{command}`"))
}

/// `cc` knows Rust's triples, while people also know the shorter ones in the names of GNU's compilers.
pub fn full_triple(triple: &str) -> String {
    let parts: Vec<_> = triple.split('-').collect();
    let architecture = if parts[0] == "i386" { "i686" } else { parts[0] };
    match parts[1..] {
        ["linux", library] if !library.starts_with("android") => {
            format!("{architecture}-unknown-linux-{library}")
        }
        ["w64", "mingw32"] => format!("{architecture}-pc-windows-gnu"),
        _ => triple.into(),
    }
}
