//! Compiled programs against their twins in other languages. To add one, put its files in the folder:
//! `NAME.yo` or `NAME.you` with `NAME.c` in `benches/programs`, or `NAME.yail` with `NAME.lua` in `benches/yail`.
//! What `NAME.input.c` prints, if there is one, is the standard input of both.

use crate::measure::{Contender, Sample, once, race};
use crate::table::{Cell, Table};
use crate::{Bench, is_installed};
use anyhow::{Result, ensure};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use yo::files::find_files;

const RUNS: usize = 5;

pub fn against_c(bench: &Bench) -> Result<()> {
    let headings = ["yo", "C", "time ratio", "yo", "C", "memory ratio"];
    let mut table = Table::new("Run time against C at `gcc -O2`", &headings);
    for (name, source) in programs(bench, "programs", &["yo", "you"])? {
        let twin = build_c(bench, &source.with_extension("c"))?;
        let samples = compare(bench, &source, &[&|| bench.command(&twin, &[])])?;
        let (ours, theirs) = (samples[0], samples[1]);
        let cells = vec![
            Cell::Seconds(ours.seconds),
            Cell::Seconds(theirs.seconds),
            Cell::Ratio(ours.seconds / theirs.seconds),
            Cell::Megabytes(ours.megabytes),
            Cell::Megabytes(theirs.megabytes),
            Cell::Ratio(ours.megabytes / theirs.megabytes),
        ];
        table.row(&name, cells);
    }
    table.summarise();
    Ok(table.chart(2, "run-time.svg")?)
}

pub fn against_lua(bench: &Bench) -> Result<()> {
    let programs = programs(bench, "yail", &["yail"])?;
    if programs.is_empty() || !is_installed("luajit") || !is_installed("lua5.4") {
        return Ok(());
    }
    let headings = ["Yail", "to LuaJIT", "to Lua 5.4", "Yail", "LuaJIT", "Lua 5.4"];
    let mut table = Table::new("Yail against Lua: time, then memory", &headings);
    for (name, source) in programs {
        let twin = source.with_extension("lua");
        let luajit = || bench.command("luajit", &[&twin]);
        let lua = || bench.command("lua5.4", &[&twin]);
        let samples = compare(bench, &source, &[&luajit, &lua])?;
        let ours = samples[0].seconds;
        let mut cells = vec![Cell::Seconds(ours)];
        cells.extend(samples[1..].iter().map(|it| Cell::Ratio(ours / it.seconds)));
        cells.extend(samples.iter().map(|it| Cell::Megabytes(it.megabytes)));
        table.row(&name, cells);
    }
    table.summarise();
    Ok(())
}

fn programs(bench: &Bench, folder: &str, extensions: &[&str]) -> Result<Vec<(String, PathBuf)>> {
    let mut programs = Vec::new();
    for source in find_files(Path::new("benches"), extensions)? {
        let name = source.strip_prefix("benches")?;
        if name.starts_with(folder) && bench.wants(&name.to_string_lossy()) {
            programs.push((name.display().to_string(), source));
        }
    }
    Ok(programs)
}

fn build_c(bench: &Bench, source: &Path) -> Result<PathBuf> {
    let program = bench.path(source.file_stem().unwrap_or_default());
    once(bench.command("gcc", &[&"-O2", &source, &"-o", &program, &"-lm"]))?;
    Ok(program)
}

/// Our sample, then those of the peers.
fn compare(bench: &Bench, source: &Path, peers: &[&dyn Fn() -> Command]) -> Result<Vec<Sample>> {
    let program = bench.path("ours");
    once(bench.yo(&[&"build", &source, &"-o", &program]))?;
    let input = make_input(bench, source)?;
    let ours = || bench.command(&program, &[]);
    let sides = std::iter::once(&ours as &dyn Fn() -> Command).chain(peers.iter().copied());
    let with_input = |side: &dyn Fn() -> Command| {
        let mut command = side();
        command.stdin(match &input {
            Some(input) => File::open(input)?.into(),
            None => Stdio::null(),
        });
        Ok(command)
    };
    let makers: Vec<_> = sides.map(|side| move || with_input(side)).collect();
    let contenders: Vec<_> = makers.iter().map(|it| it as Contender).collect();
    let samples = race(&contenders, RUNS)?;
    let agree = samples.iter().all(|it| it.printed == samples[0].printed);
    ensure!(agree, "{} and its twin print different things", source.display());
    Ok(samples)
}

fn make_input(bench: &Bench, source: &Path) -> Result<Option<PathBuf>> {
    let generator = source.with_extension("input.c");
    if !generator.exists() {
        return Ok(None);
    }
    let input = bench.path("input.txt");
    let mut command = bench.command(build_c(bench, &generator)?, &[]);
    let status = command.stdout(File::create(&input)?).status()?;
    ensure!(status.success(), "{} failed", generator.display());
    Ok(Some(input))
}
