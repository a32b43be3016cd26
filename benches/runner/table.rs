//! Prints results as Markdown, a row at a time, ready for `docs/performance.md`.

use crate::chart;
use std::path::Path;
use std::{fs, io};

pub enum Cell {
    Seconds(f64),
    Megabytes(f64),
    Ratio(f64),
}

pub struct Table {
    title: &'static str,
    headings: Vec<String>,
    names: Vec<String>,
    rows: Vec<Vec<Cell>>,
}

impl Table {
    pub fn new(title: &'static str, headings: &[impl ToString]) -> Self {
        Self {
            title,
            headings: headings.iter().map(ToString::to_string).collect(),
            names: Vec::new(),
            rows: Vec::new(),
        }
    }

    pub fn row(&mut self, name: &str, cells: Vec<Cell>) {
        if self.rows.is_empty() {
            println!("\n### {}\n", self.title);
            self.print("", self.headings.iter().cloned());
            self.print("---", self.headings.iter().map(|_| "---:".into()));
        }
        let texts = cells.iter().map(|cell| match *cell {
            Cell::Seconds(seconds) => format!("{:.1} ms", seconds * 1000.0),
            Cell::Megabytes(megabytes) => format!("{megabytes:.1} MB"),
            Cell::Ratio(ratio) => format!("{ratio:.2}"),
        });
        self.print(name, texts);
        self.names.push(name.into());
        self.rows.push(cells);
    }

    /// Draws a column of ratios into `build/`.
    pub fn chart(&self, column: usize, file: &str) -> io::Result<()> {
        let bars = self.names.iter().zip(&self.rows).filter_map(|(name, row)| match row[column] {
            Cell::Ratio(ratio) => Some((name.as_str(), ratio)),
            _ => None,
        });
        fs::create_dir_all("build")?;
        fs::write(Path::new("build").join(file), chart::draw(&self.title.replace('`', ""), &Vec::from_iter(bars)))
    }

    /// Closes each column of ratios with its geometric mean and its worst.
    pub fn summarise(&self) {
        if self.rows.len() > 1 {
            self.summary("geometric mean", |ratios| {
                (ratios.iter().map(|it| it.ln()).sum::<f64>() / ratios.len() as f64).exp()
            });
            self.summary("worst", |ratios| ratios.iter().copied().fold(0.0, f64::max));
        }
    }

    fn summary(&self, name: &str, combine: fn(&[f64]) -> f64) {
        let texts = (0..self.headings.len()).map(|column| {
            let ratios = self.rows.iter().map(|row| match row[column] {
                Cell::Ratio(ratio) => Some(ratio),
                _ => None,
            });
            let ratios: Option<Vec<_>> = ratios.collect();
            ratios.map_or(String::new(), |it| format!("{:.2}", combine(&it)))
        });
        self.print(name, texts);
    }

    fn print(&self, name: &str, texts: impl Iterator<Item = String>) {
        print!("| {name:28} |");
        for (text, heading) in texts.zip(&self.headings) {
            print!(" {text:>0$} |", heading.len().max(10));
        }
        println!();
    }
}
