//! The command line of `yue`. It is read by hand, since any `--key=value` is an option and `-e` ends the options.

use super::compiler::Product;
use anyhow::{Context, Result, bail, ensure};
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

pub const HELP: &str = "\
Usage: yue
       [options] [<file/directory>] ...
       yue -e <code_or_file> [args...]
       yue -w [<directory>] [options]
       yue -

Options:
   -h, --help                 Print this text
   -e <str>, --execute <str>  Run a file or a piece of code; all that follows is its arguments
   -m, --minify               Make the Lua as short as possible
   -r, --rewrite              Put the Lua on the same lines as its source
   -t <output_to>, --output-to <output_to>
                              Write the Lua files into this directory
   -o <file>, --output <file> Write the Lua of a single input to this file
   -p, --print                Print the Lua, and write no file
   -b, --benchmark            Print how long compiling takes, and write no file
   -g, --globals              Print each use of a global as NAME LINE COLUMN, and write no file
   -s, --spaces               Indent the Lua with spaces rather than tabs
   -l, --line-numbers         End each line of Lua with its line in the source
   -j, --no-implicit-return   Do not return the value of a file's last statement
   -c, --reserve-comments     Keep the comments that stand before statements
   -w [<dir>], --watch [<dir>]
                              Compile a directory, and then each file in it that changes
   -v, --version              Print the version
   -, --                      Compile standard input to standard output; takes no other argument

   --target <version>         The Lua to write for: 5.1 (also LuaJIT), 5.2, 5.3, 5.4 or 5.5
   --path <path_str>          More places to look for modules, written as in package.path
   --<key>=<value>            Set a compiler option, which macros see in yue.options

   With no arguments, yue starts a REPL. There, a line with only '$' opens a block
   of several lines, and another such line runs it.
";

/// In the order of `YueTarget`.
const TARGETS: [&str; 5] = ["5.1", "5.2", "5.3", "5.4", "5.5"];

pub enum Action {
    Help,
    Version,
    /// From standard input to standard output.
    Filter,
    Compile(Vec<PathBuf>),
    Watch(PathBuf),
    /// The whole command line, and the index of the code or file in it.
    Execute {
        words: Vec<OsString>,
        script: usize,
    },
    Converse,
}

#[derive(Default)]
pub struct Settings {
    pub product: Product,
    pub prints: bool,
    pub shows_times: bool,
    pub output_file: Option<PathBuf>,
    pub output_folder: Option<PathBuf>,
    pub with_spaces: bool,
    pub with_line_numbers: bool,
    pub with_comments: bool,
    pub without_implicit_return: bool,
    pub options: Options,
}

/// What Lua code sees in `yue.options`.
#[derive(Clone, Default)]
pub struct Options(pub Vec<(String, OsString)>);

impl Options {
    fn get(&self, key: &str) -> Option<&OsStr> {
        self.0.iter().find(|(own, _)| own == key).map(|(_, value)| value.as_os_str())
    }

    fn set(&mut self, key: &str, value: &OsStr) -> Result<()> {
        let mut value = value.to_owned();
        if key == "target" {
            let is_known = TARGETS.iter().any(|it| value == *it);
            ensure!(is_known, "the target must be one of 5.1 to 5.5, not `{}`", value.display());
        } else if key == "path" {
            value = as_templates(self.get(key).into_iter().chain([&*value]));
        }
        self.0.retain(|(own, _)| own != key);
        self.0.push((key.into(), value));
        Ok(())
    }

    pub fn target(&self) -> usize {
        let target = self.get("target").unwrap_or("5.4".as_ref());
        TARGETS.iter().position(|it| target == *it).expect("`set` has checked it")
    }

    pub fn search_path(&self) -> Option<&OsStr> {
        self.get("path")
    }

    pub fn target_extension(&self) -> Option<&OsStr> {
        self.get("target_extension")
    }
}

/// Joins search paths, in which an entry with no `?` is a folder.
pub fn as_templates<'a>(paths: impl Iterator<Item = &'a OsStr>) -> OsString {
    let entries = paths.flat_map(|path| path.as_bytes().split(|&byte| byte == b';'));
    let templates = entries.filter(|entry| !entry.is_empty()).map(|entry| match entry.contains(&b'?') {
        true => OsStr::from_bytes(entry).into(),
        false => Path::new(OsStr::from_bytes(entry)).join("?.lua").into_os_string(),
    });
    templates.collect::<Vec<_>>().join(OsStr::new(";"))
}

pub fn parse(words: Vec<OsString>) -> Result<(Action, Settings)> {
    let mut settings = Settings::default();
    let mut paths: Vec<PathBuf> = Vec::new();
    let (mut watches, mut lists_globals) = (false, false);
    let mut rest = words.iter().enumerate().skip(1);
    while let Some((index, word)) = rest.next() {
        let flag = word.to_string_lossy();
        let mut value = || rest.next().map(|(_, it)| it).with_context(|| format!("`{flag}` needs a value after it"));
        match &*flag {
            "-h" | "--help" => return Ok((Action::Help, settings)),
            "-v" | "--version" => return Ok((Action::Version, settings)),
            "-" | "--" => {
                ensure!(words.len() == 2, "`{flag}` must be the first and only argument");
                return Ok((Action::Filter, settings));
            }
            "-e" | "--execute" => {
                value()?;
                ensure!(paths.is_empty() && !watches, "`{flag}` can not be used with files to compile");
                return Ok((Action::Execute { words: words.clone(), script: index + 1 }, settings));
            }
            "-m" | "--minify" => settings.product = Product::Minified,
            "-r" | "--rewrite" => settings.product = Product::Rewritten,
            "-t" | "--output-to" => settings.output_folder = Some(value()?.into()),
            "-o" | "--output" => settings.output_file = Some(value()?.into()),
            "-p" | "--print" => settings.prints = true,
            "-b" | "--benchmark" => settings.shows_times = true,
            "-g" | "--globals" => lists_globals = true,
            "-s" | "--spaces" => settings.with_spaces = true,
            "-l" | "--line-numbers" => settings.with_line_numbers = true,
            "-j" | "--no-implicit-return" => settings.without_implicit_return = true,
            "-c" | "--reserve-comments" => settings.with_comments = true,
            "-w" | "--watch" => watches = true,
            "--target" | "--path" => settings.options.set(&flag[2..], value()?)?,
            _ if !flag.starts_with('-') => paths.push(word.into()),
            _ => match flag.strip_prefix("--").and_then(|it| it.split_once('=')) {
                Some((key, value)) if !key.is_empty() => settings.options.set(key, value.as_ref())?,
                _ => bail!("unknown option `{flag}`"),
            },
        }
    }
    if lists_globals {
        settings.product = Product::Globals;
    }
    Ok((action(paths, watches, &settings)?, settings))
}

fn action(mut paths: Vec<PathBuf>, watches: bool, settings: &Settings) -> Result<Action> {
    if settings.output_file.is_some() {
        let is_single = paths.len() < 2 && !watches && !paths.iter().any(|path| path.is_dir());
        ensure!(is_single, "-o can not be used with multiple input files");
    }
    if watches {
        let folder = paths.pop().unwrap_or(".".into());
        ensure!(paths.is_empty(), "-w watches one directory");
        ensure!(!folder.is_file(), "-w can not be used with file input; give it a directory");
        return Ok(Action::Watch(folder));
    }
    if !paths.is_empty() {
        return Ok(Action::Compile(paths));
    }
    let names_output = settings.output_file.is_some() || settings.output_folder.is_some();
    let wants_output = names_output || settings.prints || settings.shows_times || settings.product != Product::Lua;
    ensure!(!wants_output, "no file or directory to compile");
    Ok(Action::Converse)
}
