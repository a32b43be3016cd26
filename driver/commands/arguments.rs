//! The command line of `yo`. The comments on its fields are the text of `--help`.

use crate::c_compiler::COptions;
use crate::compiler::Request;
use crate::files::has_extension;
use crate::native::Plan;
use clap::{Args, CommandFactory, Parser, ValueEnum};
use std::ffi::OsString;
use std::num::NonZero;
use std::path::{Path, PathBuf};

pub const ENVIRONMENT: &[(&str, &str)] = &[
    ("CC, CFLAGS", "the C compiler (a wrapper may come first: CC=\"ccache gcc\") and its flags"),
    ("YO_CACHE_DIR", "the folder of the cache"),
    ("YO_CACHE_MB", "its size (512)"),
    ("YO_TEST_SECS", "how long one test may take (60)"),
];

pub const EXIT_CODES: &[(&str, &str)] = &[
    ("0", "success; `yo run` exits as the program does"),
    ("1", "an error in the source or the build"),
    ("2", "wrong usage"),
    ("101", "the program faulted"),
];

fn after_help() -> String {
    let table = |rows: &[(&str, &str)]| String::from_iter(rows.iter().map(|row| format!("\n  {:15}{}", row.0, row.1)));
    format!("`yo FILE` is `yo build FILE`.\n\nEnvironment:{}\n\nExit codes:{}", table(ENVIRONMENT), table(EXIT_CODES))
}

/// Compiles Yo (.yo), Youlang (.you, .y), Yail (.yail) and YueScript (.yue) to native programs
#[derive(Parser)]
#[command(name = "yo", version, after_help = after_help())]
pub enum Command {
    /// Build a program, unless it is cached, and run it
    Run(RunArguments),
    /// Build a native program
    Build(BuildArguments),
    /// Write a program as one self-contained C file
    EmitC(EmitArguments),
    /// Report the errors in files and folders, and build nothing
    Check(CheckArguments),
    /// Write the reference of a module from its comments
    Doc(DocArguments),
    /// Run #[test] functions, and programs that say in comments what must happen
    Test(TestArguments),
    /// Give Yo, Youlang and Yail files their one layout
    Fmt(FormatArguments),
    /// Serve an editor over the Language Server Protocol, on standard input and output
    Lsp {
        /// Many editors pass this, and it is the only way that there is
        #[arg(long, hide = true)]
        stdio: bool,
        /// Answer one question of the server's
        #[arg(long, hide = true)]
        answer: bool,
    },
    /// Make a project that runs, with a test
    New {
        /// The folder to make
        path: PathBuf,
    },
    /// Empty the cache
    Clean,
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    Man {
        /// Write the pages of yo and of each of its commands into a folder instead
        #[arg(short, long, value_name = "DIR")]
        output: Option<PathBuf>,
    },
}

#[derive(Args)]
pub struct RunArguments {
    #[command(flatten)]
    pub program: ProgramArguments,
    /// Start it again whenever one of its sources changes
    #[arg(long)]
    pub watch: bool,
    /// For `yo test`: run the #[test] function of this number in place of main
    #[arg(long, hide = true)]
    pub test_function: Option<usize>,
    /// The program's arguments
    #[arg(last = true, value_name = "ARGS")]
    pub arguments: Vec<OsString>,
}

#[derive(Args)]
pub struct BuildArguments {
    #[command(flatten)]
    pub program: ProgramArguments,
    /// Where to write [default: the name of FILE without its extension]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Write the files that the build read, as a rule for make or Ninja
    #[arg(long, value_name = "FILE")]
    pub depfile: Option<PathBuf>,
    /// What to write
    #[arg(long, value_name = "KINDS", value_delimiter = ',')]
    pub emit: Vec<Emission>,
    /// Run the program, and write a file only if asked to
    #[arg(long)]
    pub run: bool,
    /// Run it with these arguments, separated by commas or spaces
    #[arg(long, value_name = "ARGS", allow_hyphen_values = true)]
    pub run_args: Vec<String>,
    /// Write a static library of the #[no_mangle] functions, libNAME.a, and its header, NAME.h
    #[arg(long, conflicts_with_all = ["emit", "run", "run_args"])]
    pub lib: bool,
    /// Print the syntax tree, and build nothing
    #[arg(long)]
    pub dump_ast: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Emission {
    Bin,
    Obj,
    Asm,
}

#[derive(Args)]
pub struct EmitArguments {
    /// The source file
    pub file: PathBuf,
    /// Where to write [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Write #line directives
    #[arg(short = 'g', long)]
    pub debug: bool,
    /// Write no main function, but the #[no_mangle] functions and yo_initialize()
    #[arg(long)]
    pub lib: bool,
    /// Write the files that the compiler read, as a rule for make or Ninja
    #[arg(long, value_name = "FILE", requires = "output")]
    pub depfile: Option<PathBuf>,
    #[command(flatten)]
    pub source: SourceArguments,
}

#[derive(Args)]
pub struct CheckArguments {
    /// Source files, and folders of them
    #[arg(required = true)]
    pub paths: Vec<PathBuf>,
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    pub message_format: MessageFormat,
    #[command(flatten)]
    pub source: SourceArguments,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum MessageFormat {
    /// With source lines, on standard error
    Human,
    /// One object a line, on standard output
    Json,
}

#[derive(Args)]
pub struct FormatArguments {
    /// Source files, and folders of them
    #[arg(required = true)]
    pub paths: Vec<PathBuf>,
    /// Change nothing: show a diff, and exit with 1 if there is one
    #[arg(long)]
    pub check: bool,
}

#[derive(Args)]
pub struct DocArguments {
    /// A Yo or Youlang file; the files that it uses are documented too
    pub file: PathBuf,
    /// Where to write, in place of standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Write one searchable page, not Markdown; an OUT that ends in .html implies it
    #[arg(long)]
    pub html: bool,
    #[command(flatten)]
    pub source: SourceArguments,
}

#[derive(Args)]
pub struct TestArguments {
    /// Test programs, and folders of them
    #[arg(default_value = ".")]
    pub paths: Vec<PathBuf>,
    /// Run only the tests with this text in their paths or names
    #[arg(long, value_name = "TEXT")]
    pub filter: Vec<String>,
    /// Build them without optimisation
    #[arg(short = 'g', long)]
    pub debug: bool,
}

// What decides the meaning of a source file.
#[derive(Args)]
pub struct SourceArguments {
    /// The C compiler, in place of CC
    #[arg(long, value_name = "COMMAND")]
    cc: Option<String>,
    /// Cross-compile
    #[arg(long, value_name = "TRIPLE")]
    target: Option<String>,
    /// Look for C headers in a folder
    #[arg(short = 'I', value_name = "DIR")]
    include_folders: Vec<PathBuf>,
    /// Read Yo's standard library from a folder, not from yo itself
    #[arg(long, value_name = "DIR")]
    library: Option<PathBuf>,
    /// Use a library that was written for the original Yo compiler
    #[arg(long, value_name = "DIR")]
    stdlib_root: Option<PathBuf>,
}

impl SourceArguments {
    pub fn request(&self, entry: &Path) -> Request {
        Request {
            entry: entry.into(),
            library_folder: self.library.clone(),
            foreign_library: self.stdlib_root.clone(),
            c_options: COptions {
                command: self.cc.clone(),
                target: self.target.clone(),
                include_folders: self.include_folders.clone(),
                ..COptions::default()
            },
            ..Request::default()
        }
    }
}

#[derive(Args)]
pub struct ProgramArguments {
    /// The source file
    pub file: PathBuf,
    /// C files to compile, and objects and archives to link
    #[arg(value_name = "C_FILES", value_parser = extra_file)]
    extra_files: Vec<PathBuf>,
    /// Build for a debugger: no optimisation, and the source's own lines
    #[arg(short = 'g', long, alias = "g")]
    debug: bool,
    /// Optimise, which is the default without --debug
    #[arg(short = 'O', long, alias = "O")]
    optimize: bool,
    /// How many C compilers may run at once [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    /// Link a library
    #[arg(short = 'l', value_name = "NAME")]
    libraries: Vec<OsString>,
    /// Look for libraries in a folder
    #[arg(short = 'L', value_name = "DIR")]
    library_folders: Vec<PathBuf>,
    #[command(flatten)]
    source: SourceArguments,
}

impl ProgramArguments {
    pub fn plan(&self) -> Plan {
        let mut request = Request { with_lines: self.debug, ..self.source.request(&self.file) };
        request.c_options.optimise = self.optimize || !self.debug;
        request.c_options.debug = self.debug;
        Plan {
            request,
            library_folders: self.library_folders.clone(),
            libraries: self.libraries.clone(),
            extra_files: self.extra_files.clone(),
            jobs: self.jobs,
            ..Plan::default()
        }
    }
}

fn extra_file(text: &str) -> Result<PathBuf, &'static str> {
    match has_extension(Path::new(text), &["c", "o", "a"]) {
        true => Ok(text.into()),
        false => Err("it is no .c, .o or .a file; the arguments of `yo run`'s program go after `--`"),
    }
}

/// Rewrites the original Yo compiler's command line into ours: it has no subcommand, and long flags with one dash.
pub fn modernise(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let long_flags = ["run", "run-args", "stdlib-root", "emit", "dump-ast", "help", "version"];
    for argument in arguments.iter_mut().skip(1).take_while(|it| *it != "--") {
        let text = argument.to_string_lossy();
        let name = text.split('=').next().and_then(|it| it.strip_prefix('-'));
        if name.is_some_and(|name| long_flags.contains(&name)) {
            *argument = OsString::from_iter(["-".as_ref(), argument.as_os_str()]);
        }
    }
    let starts_with_build_argument = match arguments.get(1).map(|it| it.to_string_lossy()) {
        None => false,
        Some(first) if first.starts_with('-') => !["-h", "--help", "-V", "--version"].contains(&&*first),
        // A bare word that names no file is a subcommand, perhaps misspelled.
        Some(first) => {
            let is_subcommand = || first == "help" || Command::command().find_subcommand(&*first).is_some();
            first.contains(['.', '/']) || (Path::new(&*first).is_file() && !is_subcommand())
        }
    };
    if starts_with_build_argument {
        arguments.insert(1, "build".into());
    }
    arguments
}
