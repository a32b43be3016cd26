//! Large generated programs, each written alike in Yo and in C. All of a program is reached, and it prints a checksum.

use anyhow::Result;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

/// A piece of a program in both languages. `@` stands for the piece's number.
struct Twin {
    yo: &'static str,
    c: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    /// Each piece defines `step@`.
    OneFile,
    /// Likewise, with a file for each group of pieces.
    Modules,
    /// Each piece is statements of `main`.
    OneFunction,
}

pub struct Shape {
    pub name: &'static str,
    layout: Layout,
    opening: &'static str,
    piece: Twin,
}

const GROUP_SIZE: usize = 20;

const FUNCTION: Twin = Twin {
    yo: "fn step@(seed: i64) -> i64 {
    let total = seed % 1000 + @;
    for index in 0..<8 {
        if (total + index) % 3 == 0 {
            total = total * 2 + index;
        } else {
            total -= index / 2;
        }
    }
    while total > 5000 { total = total / 3; }
    return total;
}
",
    c: "static long step@(long seed) {
    long total = seed % 1000 + @;
    for (long index = 0; index < 8; index++) {
        if ((total + index) % 3 == 0) {
            total = total * 2 + index;
        } else {
            total -= index / 2;
        }
    }
    while (total > 5000) { total = total / 3; }
    return total;
}
",
};

const TYPE: Twin = Twin {
    yo: "struct Account@ {
    balance: i64,
    limit: i64,
}
impl Account@ {
    fn deposit(self: &Self, amount: i64) { self.balance += amount; }
    fn room(self: &Self) -> i64 { return self.limit - self.balance; }
}
fn step@(seed: i64) -> i64 {
    let account = Account@(seed % 1000, 2000 + @);
    account.deposit(7);
    return account.room();
}
",
    c: "typedef struct {
    long balance;
    long limit;
} Account@;

static void deposit@(Account@ *self, long amount) { self->balance += amount; }
static long room@(Account@ *self) { return self->limit - self->balance; }

static long step@(long seed) {
    Account@ account = {seed % 1000, 2000 + @};
    deposit@(&account, 7);
    return room@(&account);
}
",
};

const TEMPLATES: &str = "struct Couple<T> { first: T, second: T }
fn heavier<T>(couple: &Couple<T>) -> T {
    if couple.first.weight > couple.second.weight { return couple.first; }
    return couple.second;
}
";

/// C has no templates, so its twin spells out each instantiation.
const INSTANTIATION: Twin = Twin {
    yo: "struct Parcel@ {
    weight: i64,
}
fn step@(seed: i64) -> i64 {
    let first = Parcel@(seed % 1000);
    let second = Parcel@(@ % 1000);
    let couple = Couple<Parcel@>(first, second);
    return heavier(couple).weight + 1;
}
",
    c: "typedef struct {
    long weight;
} Parcel@;
typedef struct { Parcel@ first, second; } Couple@;
static Parcel@ heavier@(Couple@ *couple) {
    if (couple->first.weight > couple->second.weight) { return couple->first; }
    return couple->second;
}
static long step@(long seed) {
    Parcel@ first = {seed % 1000};
    Parcel@ second = {@ % 1000};
    Couple@ couple = {first, second};
    return heavier@(&couple).weight + 1;
}
",
};

const STATEMENTS: Twin = Twin {
    yo: "    let value@ = total % 1000 + @;
    if value@ % 3 == 0 {
        total += value@;
    } else {
        total = total / 2 + 1;
    }
",
    c: "    long value@ = total % 1000 + @;
    if (value@ % 3 == 0) {
        total += value@;
    } else {
        total = total / 2 + 1;
    }
",
};

pub const SHAPES: [Shape; 5] = [
    Shape::new("functions", Layout::OneFile, "", FUNCTION),
    Shape::new("types", Layout::OneFile, "", TYPE),
    Shape::new("instantiations", Layout::OneFile, TEMPLATES, INSTANTIATION),
    Shape::new("modules", Layout::Modules, "", FUNCTION),
    Shape::new("one_function", Layout::OneFunction, "", STATEMENTS),
];

/// A Yo file and its twin, written side by side.
struct Files {
    yo: BufWriter<File>,
    c: BufWriter<File>,
}

impl Files {
    fn create(stem: &Path) -> Result<Self> {
        let create = |extension| File::create(stem.with_extension(extension)).map(BufWriter::new);
        Ok(Self { yo: create("yo")?, c: create("c")? })
    }

    fn write(&mut self, yo: &str, c: &str, number: usize) -> Result<()> {
        let number = number.to_string();
        self.yo.write_all(yo.replace('@', &number).as_bytes())?;
        Ok(self.c.write_all(c.replace('@', &number).as_bytes())?)
    }
}

impl Shape {
    const fn new(name: &'static str, layout: Layout, opening: &'static str, piece: Twin) -> Self {
        Self { name, layout, opening, piece }
    }

    /// Writes `main.yo`, of at least so many lines, and `main.c`.
    pub fn write(&self, folder: &Path, lines: usize) -> Result<()> {
        let is_one_function = self.layout == Layout::OneFunction;
        let piece_lines = self.piece.yo.lines().count() + usize::from(!is_one_function);
        let groups = 0..lines.div_ceil(piece_lines * GROUP_SIZE);
        fs::create_dir_all(folder)?;
        let mut main = Files::create(&folder.join("main"))?;
        main.write(self.opening, "int printf(const char *, ...);\n", 0)?;
        for group in groups.clone() {
            match self.layout {
                Layout::OneFile => self.write_group(&mut main, group)?,
                Layout::Modules => {
                    main.write("use \"group@\";\n", "#include \"group@.c\"\n", group)?;
                    let mut module = Files::create(&folder.join(format!("group{group}")))?;
                    self.write_group(&mut module, group)?;
                }
                Layout::OneFunction => {}
            }
        }
        main.write("fn main() {\n", "int main(void) {\n", 0)?;
        main.write("    let total = 1;\n", "    long total = 1;\n", 0)?;
        for group in groups {
            let call = "    total = group@(total);\n";
            match is_one_function {
                true => self.write_pieces(&mut main, group)?,
                false => main.write(call, call, group)?,
            }
        }
        main.write("    println(total);\n}\n", "    printf(\"%ld\\n\", total);\n}\n", 0)
    }

    fn write_pieces(&self, files: &mut Files, group: usize) -> Result<()> {
        pieces(group).try_for_each(|piece| files.write(self.piece.yo, self.piece.c, piece))
    }

    fn write_group(&self, files: &mut Files, group: usize) -> Result<()> {
        self.write_pieces(files, group)?;
        files.write("fn group@(total: i64) -> i64 {\n", "static long group@(long total) {\n", group)?;
        let call = "    total += step@(total);\n";
        pieces(group).try_for_each(|piece| files.write(call, call, piece))?;
        let closing = "    return total;\n}\n";
        files.write(closing, closing, group)
    }
}

fn pieces(group: usize) -> std::ops::Range<usize> {
    group * GROUP_SIZE..(group + 1) * GROUP_SIZE
}
