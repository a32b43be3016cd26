//! `yo0`: the command line of stage 0.

#[path = "lib.rs"]
mod stage0;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{self, ExitCode};
use std::{env, fs};

const USAGE: &str = "usage: yo0 FILE [-o OUT.c] [--root DIR]

Compiles a program in the core of Yo or Youlang to C.
  -o OUT.c    write there rather than to standard output
  --root DIR  the folder that holds stdlib/ and runtime-c/";

struct Options {
    entry: PathBuf,
    output: Option<PathBuf>,
    root: Option<PathBuf>,
}

fn main() -> ExitCode {
    if env::args_os().any(|argument| argument == "-h" || argument == "--help") {
        println!("{USAGE}");
        return ExitCode::SUCCESS;
    }
    let Some(options) = read_options() else {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    };
    match run(options) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

fn read_options() -> Option<Options> {
    let (mut entry, mut output, mut root) = (None, None, None);
    let mut arguments = env::args_os().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.to_str() {
            Some("-o") => output = Some(arguments.next()?.into()),
            Some("--root") => root = Some(arguments.next()?.into()),
            Some(flag) if flag.starts_with('-') => return None,
            _ if entry.is_some() => return None,
            _ => entry = Some(argument.into()),
        }
    }
    Some(Options { entry: entry?, output, root })
}

fn run(options: Options) -> Result<(), String> {
    let root = options.root.unwrap_or_else(|| default_root(&options.entry));
    let code = stage0::compile(&options.entry, &root).map_err(|error| error.to_string())?;
    let Some(output) = options.output else {
        let written = io::stdout().write_all(code.as_bytes());
        return written.map_err(|cause| format!("error: cannot write the output: {cause}"));
    };
    if output.extension().is_some_and(|extension| extension == "yo" || extension == "you" || extension == "y") {
        return Err(format!("error: refusing to write C over the source file {}", output.display()));
    }
    replace_file(&output, &code).map_err(|cause| format!("error: cannot write {}: {cause}", output.display()))
}

fn default_root(entry: &Path) -> PathBuf {
    let starts = [entry.canonicalize(), env::current_dir()];
    let mut folders = starts.iter().flatten().flat_map(|start| start.ancestors());
    let found = folders.find(|folder| folder.join("stdlib/prelude.yo").is_file());
    found.unwrap_or(Path::new(env!("CARGO_MANIFEST_DIR"))).to_path_buf()
}

/// Writes beside the file and renames, so that a failed write leaves the previous output as it was.
fn replace_file(path: &Path, text: &str) -> io::Result<()> {
    // A device, a pipe or a link is written through, not replaced.
    if path.symlink_metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return fs::write(path, text);
    }
    let draft = path.with_extension(format!("{}.tmp", process::id()));
    fs::write(&draft, text).and_then(|()| fs::rename(&draft, path)).inspect_err(|_| {
        let _ = fs::remove_file(&draft);
    })
}
