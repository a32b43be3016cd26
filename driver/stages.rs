//! The steps of the bootstrap, shared by `build.rs` and `make bootstrap`.
//!
//! Stage N is the folder `stageN`: `yoc.c`, which stage N - 1 wrote, and `yoc`, which the C compiler made of it.

use crate::c_compiler::CCompiler;
use anyhow::{Context, Result, bail};
use similar::TextDiff;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

pub const CORE_COMPILER: &str = "selfhost/main.yo";

const DIFF_LINES: usize = 40;

pub struct Chain {
    root: PathBuf,
    folder: PathBuf,
}

impl Chain {
    /// `root` holds the sources, and `folder` gets the stages. Both are absolute.
    pub fn new(root: &Path, folder: &Path) -> Self {
        Self { root: root.into(), folder: folder.into() }
    }

    pub fn compiler(&self, stage: u32) -> PathBuf {
        self.folder.join(format!("stage{stage}/yoc"))
    }

    /// Also makes the stage's folder.
    pub fn c_file(&self, stage: u32) -> Result<PathBuf> {
        fs::create_dir_all(self.folder.join(format!("stage{stage}")))?;
        Ok(self.compiler(stage).with_extension("c"))
    }

    /// Runs `yo0` or a `yoc` from the root.
    pub fn translate(&self, compiler: &Path, arguments: &[&str], c_file: &Path) -> Result<()> {
        let mut command = Command::new(compiler);
        command.args(arguments).arg("-o").arg(c_file).current_dir(&self.root);
        let output = command.output().with_context(|| format!("cannot run {}", compiler.display()))?;
        if !output.status.success() {
            let errors = String::from_utf8_lossy(&output.stderr);
            let (compiler, status) = (compiler.display(), output.status);
            bail!("{compiler} failed on {} ({status}):\n{errors}", arguments[0]);
        }
        Ok(())
    }

    /// Has the self-hosted stage before this one compile the compiler.
    pub fn write_c(&self, stage: u32) -> Result<()> {
        let previous = self.compiler(stage - 1);
        self.translate(&previous, &[CORE_COMPILER], &self.c_file(stage)?)
    }

    pub fn build(&self, stage: u32, c_compiler: &CCompiler) -> Result<()> {
        c_compiler.build_program(&self.c_file(stage)?, &self.compiler(stage))
    }

    /// Fails with the start of a diff unless the C of stages 2 and 3 is the same.
    pub fn compare(&self) -> Result<()> {
        let (second, third) = (fs::read(self.c_file(2)?)?, fs::read(self.c_file(3)?)?);
        if second == third {
            return Ok(());
        }
        let (second, third) = (String::from_utf8_lossy(&second), String::from_utf8_lossy(&third));
        let diff = TextDiff::configure()
            .timeout(Duration::from_secs(5))
            .diff_lines(&*second, &*third)
            .unified_diff()
            .header("stage2/yoc.c", "stage3/yoc.c")
            .to_string();
        let start: Vec<String> = diff.lines().take(DIFF_LINES).map(|line| line.chars().take(200).collect()).collect();
        bail!("the C of stages 2 and 3 differs:\n{}", start.join("\n"))
    }
}
