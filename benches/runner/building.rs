//! The speed of the compiler and of the builds around it.

use crate::measure::{once, race};
use crate::shapes::{SHAPES, Shape};
use crate::table::{Cell, Table};
use crate::{Bench, is_installed};
use anyhow::{Result, ensure};
use std::cell::Cell as Counter;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const LINES: usize = 100_000;

fn generate(bench: &Bench, shape: &Shape, lines: usize) -> Result<PathBuf> {
    let folder = bench.path(format!("{}_{lines}", shape.name));
    shape.write(&folder, lines)?;
    Ok(folder)
}

fn emit_c(bench: &Bench, folder: &Path) -> Command {
    bench.yo(&[&"emit-c", &folder.join("main.yo"), &"-o", &folder.join("out.c")])
}

pub fn throughput(bench: &Bench) -> Result<()> {
    let headings = ["yo emit-c", "memory", "to tcc -c", "to gcc -fsyntax-only"];
    let mut table = Table::new("Compiling 100,000 lines, against the twin in C", &headings);
    for shape in &SHAPES {
        let name = format!("compile/{}", shape.name);
        if !bench.wants(&name) || !is_installed("tcc") {
            continue;
        }
        let folder = generate(bench, shape, LINES)?;
        let (twin, object) = (folder.join("main.c"), folder.join("main.o"));
        let ours = || Ok(emit_c(bench, &folder));
        let tcc = || Ok(bench.command("tcc", &[&"-c", &twin, &"-o", &object]));
        let gcc = || Ok(bench.command("gcc", &[&"-fsyntax-only", &twin]));
        let samples = race(&[&ours, &tcc, &gcc], 5)?;

        let printed_by = |c_file: &Path| {
            let program = folder.join("program");
            once(bench.command("tcc", &[&c_file, &"-o", &program, &"-lm"]))?;
            once(bench.command(program, &[])).map(|sample| sample.printed)
        };
        let agree = printed_by(&folder.join("out.c"))? == printed_by(&twin)?;
        ensure!(agree, "{name} and its twin print different things");
        let ours = samples[0];
        let mut cells = vec![Cell::Seconds(ours.seconds), Cell::Megabytes(ours.megabytes)];
        cells.extend(samples[1..].iter().map(|it| Cell::Ratio(ours.seconds / it.seconds)));
        table.row(&name, cells);
    }
    table.summarise();
    Ok(())
}

pub fn scaling(bench: &Bench) -> Result<()> {
    let headings = ["time ratio", "memory ratio"];
    let mut table = Table::new("`yo emit-c` on 200,000 lines against 20,000", &headings);
    for shape in &SHAPES {
        let name = format!("scaling/{}", shape.name);
        if !bench.wants(&name) {
            continue;
        }
        let large = generate(bench, shape, 2 * LINES)?;
        let small = generate(bench, shape, 2 * LINES / 10)?;
        let samples = race(&[&|| Ok(emit_c(bench, &large)), &|| Ok(emit_c(bench, &small))], 5)?;
        let cells = vec![
            Cell::Ratio(samples[0].seconds / samples[1].seconds),
            Cell::Ratio(samples[0].megabytes / samples[1].megabytes),
        ];
        table.row(&name, cells);
    }
    table.summarise();
    Ok(())
}

/// Small programs in which an edit changes the number at `@`, so that the C is new each time.
const SMALL_PROGRAMS: [(&str, &str); 3] = [
    ("hello.yo", "fn main() { println(\"Hello, world\", @); }\n"),
    ("hello.you", "println \"Hello, world\", @\n"),
    (
        "squares.yo",
        "fn main() {
    let squares = Array<i64>();
    for number in 1...10 { squares.append(number * number + @); }
    println(\"squares: \" + toString(squares));
}
",
    ),
];

pub fn edit_and_run(bench: &Bench) -> Result<()> {
    let headings = ["gcc", "edited", "edited ratio", "unchanged", "unchanged ratio"];
    let mut table = Table::new("`yo run` against `gcc -O2 hello.c`", &headings);
    let (hello, program) = (bench.path("hello.c"), bench.path("hello"));
    fs::write(&hello, "#include <stdio.h>\nint main(void) { puts(\"Hello, world\"); }\n")?;
    for (file, text) in SMALL_PROGRAMS {
        let name = format!("edit/{file}");
        if !bench.wants(&name) {
            continue;
        }
        let source = bench.path(file);
        let edits = Counter::new(0);
        let gcc = || Ok(bench.command("gcc", &[&"-O2", &hello, &"-o", &program]));
        let unchanged = || Ok(bench.yo(&[&"run", &source]));
        let edited = || {
            edits.set(edits.get() + 1);
            fs::write(&source, text.replace('@', &edits.get().to_string()))?;
            unchanged()
        };
        let first = race(&[&gcc, &edited], 20)?;
        let second = race(&[&gcc, &unchanged], 20)?;
        let cells = vec![
            Cell::Seconds(first[0].seconds),
            Cell::Seconds(first[1].seconds),
            Cell::Ratio(first[1].seconds / first[0].seconds),
            Cell::Seconds(second[1].seconds),
            Cell::Ratio(second[1].seconds / second[0].seconds),
        ];
        table.row(&name, cells);
    }
    Ok(())
}

pub fn rebuild(bench: &Bench) -> Result<()> {
    let name = "rebuild/selfhost";
    if !bench.wants(name) {
        return Ok(());
    }
    let copy = bench.path("checkout");
    fs::create_dir(&copy)?;
    once(bench.command("cp", &[&"-R", &"selfhost", &"stdlib", &"runtime-c", &copy]))?;
    let build = || bench.yo(&[&"build", &copy.join("selfhost/main.yo"), &"-o", &copy.join("yoc")]);
    let full = once(build())?.seconds;

    let file = copy.join("selfhost/source/diagnostics.yo");
    let text = fs::read_to_string(&file)?;
    let line = "        let text = String();\n";
    ensure!(text.contains(line), "the line to edit has left {}", file.display());
    let edited = format!("{line}        if self.items.size > 50 {{ text.write(\"many errors\\n\"); }}\n");
    fs::write(&file, text.replacen(line, &edited, 1))?;
    let again = once(build())?.seconds;

    let mut table = Table::new("Building the compiler again after a one-line change", &["full", "again", "ratio"]);
    table.row(name, vec![Cell::Seconds(full), Cell::Seconds(again), Cell::Ratio(again / full)]);
    Ok(())
}
