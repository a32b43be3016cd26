//! The speed of `yue`, on copies of `benches/yue/sample.yue`. Each copy has names and strings of its own.

use crate::measure::{once, race};
use crate::table::{Cell, Table};
use crate::{Bench, is_installed};
use anyhow::Result;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

const LINES: usize = 20_000;
const RUNS: usize = 10;

pub fn compiling(bench: &Bench) -> Result<()> {
    if !bench.wants("yue/compile") || !is_installed("luac5.4") {
        return Ok(());
    }
    let (small, large) = (generate(bench, LINES)?, generate(bench, 10 * LINES)?);
    let yue = |source: &Path| Ok(bench.command(env!("CARGO_BIN_EXE_yue"), &[&source]));
    once(yue(&small)?)?;
    let luac = || Ok(bench.command("luac5.4", &[&"-p", &small.with_extension("lua")]));
    let samples = race(&[&|| yue(&small), &luac, &|| yue(&large)], RUNS)?;

    let mut table = Table::new("Compiling YueScript", &["yue", "memory", "peer", "time ratio"]);
    let rows =
        [("20,000 lines, to luac5.4 -p", samples[0], samples[1]), ("200,000, to 20,000", samples[2], samples[0])];
    for (name, ours, peer) in rows {
        let ratio = Cell::Ratio(ours.seconds / peer.seconds);
        let cells = [Cell::Seconds(ours.seconds), Cell::Megabytes(ours.megabytes), Cell::Seconds(peer.seconds), ratio];
        table.row(name, cells.into());
    }
    Ok(())
}

/// Each copy is the body of a function, since Lua allows one function only 200 variables.
fn generate(bench: &Bench, lines: usize) -> Result<PathBuf> {
    let sample = fs::read_to_string("benches/yue/sample.yue")?;
    let path = bench.path(format!("sample_{lines}.yue"));
    let mut file = BufWriter::new(File::create(&path)?);
    writeln!(file, "parts = {{}}")?;
    let code: Vec<_> = sample.lines().filter(|line| !line.is_empty() && !line.starts_with("--")).collect();
    for copy in 0..lines.div_ceil(code.len() + 1) {
        writeln!(file, "parts[] = ->")?;
        for line in &code {
            writeln!(file, "  {}", line.replace("Nth", &copy.to_string()))?;
        }
    }
    file.flush()?;
    Ok(path)
}
