//! `yo doc`.

mod support;

use std::fs;
use std::path::Path;
use support::{Checks, Project, ROOT};

const SHAPES: &str = r#"// Shapes, and their sizes.

use ":std/math";
use "units.you";

/// A circle of some `radius`.
struct Circle { radius: f64, __cache: f64 }

impl Circle {
    fn __grown(self: &Self) {}

    /// Its area. <script>alert(1)</script> & *stars*
    // This is for those who read the code.
    #[inline]
    fn area(self: &Self) -> f64 { return PI * self.radius * self.radius; }
    fn area<T>(self: &Self, scale: T) -> f64 { return self.area() * scale; }
}

#[test]
fn isNoPartOfTheReference() {}
"#;

const UNITS: &str = "units = public module {
    // Inches in centimetres.
    inches = public (length: f64) { length * factor() }
    factor = { 2.54 }
}
";

fn shapes() -> Project {
    Project::with(&[("shapes.yo", SHAPES), ("units.you", UNITS)])
}

#[test]
fn markdown_has_the_public_names_of_a_module_and_of_its_own_imports() {
    shapes().yo("doc shapes.yo").prints(concat!(
        "# shapes.yo\n\nShapes, and their sizes.\n\n",
        "### Circle\n\n```text\nstruct Circle { radius: f64 }\n```\n\nA circle of some `radius`.\n\n",
        "### Circle.area\n\n```text\nfn area(self: &Self) -> f64\nfn area<T>(self: &Self, scale: T) -> f64\n```\n\n",
        "Its area. \\<script\\>alert(1)\\</script\\> \\& \\*stars\\*\n\n",
        "## units.you\n\n### units\n\n```text\nunits = module\n```\n\n",
        "### units.inches\n\n```text\ninches = public (length: f64)\n```\n\nInches in centimetres.\n",
    ));
}

#[test]
fn comments_in_a_signature_are_left_out_and_attributes_may_span_lines() {
    let yo = "/// Adds.\n#[inline,\n    cold]\nfn add(\n    a: i64, // first\n    /* second */ b: i64\n) {}\n";
    let project = Project::with(&[("a.yo", yo), ("b.you", "const N = 3\nget = (url = \"a://b\") {}\n")]);
    project.yo("doc a.yo").prints("# a.yo\n\n### add\n\n```text\nfn add(a: i64, b: i64)\n```\n\nAdds.\n");
    let reference = project.yo("doc b.you").printed();
    assert!(reference.contains("\nconst N = 3\n") && reference.contains("\nget = (url = \"a://b\")\n"), "{reference}");
}

#[test]
fn on_the_page_comments_stay_text() {
    let project = shapes();
    project.yo("doc shapes.yo -o shapes.html").prints("");
    let page = project.read("shapes.html");
    assert!(page.contains("<p>Its area. &lt;script&gt;alert(1)&lt;/script&gt; &amp; *stars*</p>"), "{page}");
    assert!(page.contains("<p>A circle of some <code>radius</code>.</p>"), "{page}");
    assert_eq!(page.matches("<script>").count(), 1);
    project.yo("doc --html shapes.yo").prints(&page);
}

#[test]
fn bad_input_is_refused_and_nothing_is_overwritten() {
    let project = shapes();
    project.write("broken.yo", "fn f( {}\n");
    project.write("script.yail", "1\n");
    project.write("old.md", "old");
    project.yo("doc broken.yo -o old.md").fails(1, &["broken.yo:1:"]);
    project.yo("doc absent.yo").fails(1, &["absent.yo"]);
    project.yo("doc script.yail").fails(1, &["Yo and Youlang"]);
    project.yo("doc shapes.yo -o units.you").fails(1, &["units.you"]);
    assert_eq!((project.read("old.md").as_str(), project.read("units.you").as_str()), ("old", UNITS));
}

#[test]
fn the_reference_of_the_library_is_current() {
    let root = Path::new(ROOT);
    let written = Project::with(&[]).yo("doc").arg(root.join("stdlib/all.yo")).printed();
    let is_current = written == fs::read_to_string(root.join("docs/stdlib.md")).unwrap();
    assert!(is_current, "run `yo doc stdlib/all.yo -o docs/stdlib.md`");
}
