//! The tests of the manual: its code, its sessions in a shell, its links, and the commands that it names.

use crate::support::{Checks, Project, YO};
use crate::trial;
use anyhow::{Result, ensure};
use libtest_mimic::Trial;
use std::fs;
use std::path::{Path, PathBuf};
use yo::files::find_files;
use yo::testing::{Program, Toolchain};

#[derive(Clone)]
struct Page {
    path: PathBuf,
    /// All that is outside its blocks.
    prose: String,
    blocks: Vec<Block>,
}

#[derive(Clone)]
struct Block {
    line: usize,
    language: String,
    text: String,
}

pub fn trials(toolchain: &Toolchain) -> Result<Vec<Trial>> {
    let mut trials = Vec::new();
    for path in [find_files(Path::new("docs"), &["md"])?, vec!["README.md".into()]].concat() {
        let page = Page::read(&path)?;
        for (index, block) in page.blocks.iter().enumerate().filter(|(_, block)| block.extension().is_some()) {
            let (page, toolchain) = (page.clone(), toolchain.clone());
            let name = format!("{}:{}", path.display(), block.line);
            trials.push(trial(name, move || page.check_code(index, &toolchain)));
        }
        trials.push(trial(path.display().to_string(), move || {
            page.check_links()?;
            page.check_commands()?;
            page.check_sessions()
        }));
    }
    Ok(trials)
}

impl Block {
    fn extension(&self) -> Option<&'static str> {
        match self.language.as_str() {
            "yo" => Some("yo"),
            "youlang" => Some("you"),
            "yail" => Some("yail"),
            "yuescript" => Some("yue"),
            _ => None,
        }
    }

    fn file_name(&self) -> Option<&str> {
        self.text.lines().next()?.strip_prefix("// file: ")
    }
}

impl Page {
    fn read(path: &Path) -> Result<Self> {
        let mut page = Self { path: path.into(), prose: String::new(), blocks: Vec::new() };
        let text = fs::read_to_string(path)?;
        let mut lines = (1..).zip(text.lines());
        while let Some((line, content)) = lines.next() {
            let Some(language) = content.trim().strip_prefix("```") else {
                page.prose.extend([content, "\n"]);
                continue;
            };
            let body = lines.by_ref().take_while(|(_, it)| it.trim() != "```");
            let text = body.map(|(_, it)| format!("{it}\n")).collect();
            page.blocks.push(Block { line, language: language.into(), text });
        }
        Ok(page)
    }

    /// With directives a block is run, and without them it is checked.
    fn check_code(&self, index: usize, toolchain: &Toolchain) -> Result<()> {
        let project = Project::with(&[]);
        for earlier in &self.blocks[..index] {
            earlier.file_name().inspect(|name| project.write(name, &earlier.text));
        }
        let block = &self.blocks[index];
        let unnamed = format!("example.{}", block.extension().unwrap());
        let name = block.file_name().unwrap_or(&unnamed);
        project.write(name, &block.text);
        if let Some(program) = Program::read(project.path(name))? {
            return program.check(toolchain);
        }
        project.yo("check").arg(name).prints("");
        Ok(())
    }

    /// The `console` blocks of a page are one session, in which its files are saved as they come.
    fn check_sessions(&self) -> Result<()> {
        let project = Project::with(&[]);
        let mut folder = ".";
        for block in &self.blocks {
            block.file_name().inspect(|name| project.write(&format!("{folder}/{name}"), &block.text));
            let steps = block.text.strip_prefix("$ ").filter(|_| block.language == "console");
            for step in steps.into_iter().flat_map(|steps| steps.split("\n$ ")) {
                let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
                if let Some(target) = command.strip_prefix("cd ") {
                    folder = target;
                    continue;
                }
                let script = format!("exec 2>&1; PATH=$(dirname \"$YO\"):$PATH; cd {folder}; {command}");
                let found = String::from_utf8(project.shell(&script).output()?.stdout)?;
                ensure!(found.trim_end() == expected.trim_end(), "`{command}` prints:\n{found}");
            }
        }
        Ok(())
    }

    /// Outside backticks and inside them, by turns.
    fn prose_and_code(&self) -> impl Iterator<Item = &str> {
        self.prose.split('`')
    }

    fn check_links(&self) -> Result<()> {
        let openings = self.prose_and_code().step_by(2).flat_map(|prose| prose.split("](").skip(1));
        let links = openings.filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { self.path.clone() } else { self.path.with_file_name("").join(file) };
            ensure!(target.exists(), "`{link}` leads to no file");
            ensure!(anchor.is_empty() || Page::read(&target)?.has_heading(anchor), "`{link}` leads to no heading");
        }
        Ok(())
    }

    fn has_heading(&self, anchor: &str) -> bool {
        let headings = self.prose.lines().filter_map(|line| line.strip_prefix('#'));
        let mut titles = headings.map(|line| line.trim_start_matches('#').trim().to_lowercase().replace(' ', "-"));
        titles.any(|title| title.replace(|it: char| !it.is_alphanumeric() && it != '-' && it != '_', "") == anchor)
    }

    fn check_commands(&self) -> Result<()> {
        for code in self.prose_and_code().skip(1).step_by(2) {
            let mut words = code.split([' ', '\n', '[', ']']);
            let (Some("yo"), Some(command)) = (words.next(), words.next()) else { continue };
            if !command.starts_with(|first: char| first.is_ascii_lowercase()) {
                continue;
            }
            let help = assert_cmd::Command::new(YO).args(["help", command]).printed();
            for option in words.take_while(|word| *word != "--").filter(|word| word.starts_with('-')) {
                ensure!(help.contains(&format!(" {option}")), "`yo {command}` has no option `{option}`");
            }
        }
        Ok(())
    }
}
