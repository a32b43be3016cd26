//! The mistakes that newcomers make, with exactly what `yo` says about each.
//!
//! A page in `tests/mistakes/` is a list of `=== NAME`, a program, `---` and the message. After a change to a message,
//! run these tests with `YO_UPDATE_MISTAKES=1` and read the difference that it makes to the pages.

mod support;

use similar::TextDiff;
use std::path::Path;
use std::{env, fs};
use support::{Checks, Project, ROOT};

fn check_page(name: &str) {
    let path = Path::new(ROOT).join("tests/mistakes").join(name);
    let pinned = fs::read_to_string(&path).unwrap();
    let mut actual = String::new();
    for case in format!("\n{}", pinned.trim_end()).split("\n=== ").skip(1) {
        let (file, rest) = case.split_once('\n').unwrap();
        let program = format!("{}\n", rest.split("\n---\n").next().unwrap());
        let message = Project::with(&[(file, &program)]).yo(&format!("emit-c {file}")).fails(1, &[file]);
        actual += &format!("=== {file}\n{program}---\n{}\n\n", message.trim_end());
    }
    let actual = format!("{}\n", actual.trim_end());
    if env::var_os("YO_UPDATE_MISTAKES").is_some() {
        fs::write(path, actual).unwrap();
    } else {
        assert!(actual == pinned, "{}", TextDiff::from_lines(&pinned, &actual).unified_diff());
    }
}

#[test]
fn mistakes_in_yo() {
    check_page("yo.txt");
}

#[test]
fn mistakes_in_youlang() {
    check_page("youlang.txt");
}

#[test]
fn mistakes_in_yail() {
    check_page("yail.txt");
}

#[test]
fn mistakes_in_yuescript() {
    check_page("yuescript.txt");
}
