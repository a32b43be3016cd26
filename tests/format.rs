//! `yo fmt`.

mod support;

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use support::{Project, ROOT};

fn formatted(name: &str, source: &str) -> String {
    let project = Project::with(&[(name, source)]);
    project.yo(&format!("fmt {name}")).assert().success().stdout("");
    project.yo(&format!("fmt --check {name}")).assert().success().stdout("");
    project.read(name)
}

#[test]
fn yo_gets_one_style() {
    let source = "

#[mangle = \"f\"]
fn  f (a:& [i64] ,b : *i8)->i64{


\t// why
let x=- a [0]*(1+2) ;   // how


if x>0
&&x<9{
for i in 0 ..< x{}

}else{return x;}
return Array<i64>( ) .size;
}";
    let expected = "\
#[mangle=\"f\"]
fn f(a: &[i64], b: *i8) -> i64 {
    // why
    let x = -a[0] * (1 + 2); // how

    if x > 0
        && x < 9 {
        for i in 0..<x {}
    } else { return x; }
    return Array<i64>().size;
}
";
    assert_eq!(formatted("a.yo", source), expected);
}

#[test]
fn no_space_of_the_authors_shows_in_yo() {
    let wide = "\
#[ inline ] fn f < T > ( a : & Array < Array < T > > , rest ... ) -> decltype ( - a [ 0 ] ) { }
impl < A , B > ( A , B ) { fn operator [] ( self : & Self ) { a >>= T :: g ( ) [ 1 ] ( rest ... ) ; } }
fn operator - ( a : P ) { let g = [ & a ] < T > ( x : T ) { } ; match a { - 2 ... 3 , V . b ( _ ) , . c -> ! * p } }
";
    let expected = "\
#[inline] fn f<T>(a: &Array<Array<T>>, rest...) -> decltype(-a[0]) {}
impl<A, B> (A, B) { fn operator [] (self: &Self) { a >>= T::g()[1](rest...); } }
fn operator - (a: P) { let g = [&a]<T>(x: T) {}; match a { -2...3, V.b(_), .c -> !*p } }
";
    let tight = "\
#[inline]fn f<T>(a:&Array<Array<T>>,rest...)->decltype(-a[0]){}
impl<A,B>(A,B){fn operator[](self:&Self){a>>=T::g()[1](rest...);}}
fn operator-(a:P){let g=[&a]<T>(x:T){};match a{-2...3,V.b(_),.c->!*p}}
";
    assert_eq!(formatted("a.yo", wide), expected);
    assert_eq!(formatted("a.yo", tight), expected);
}

#[test]
fn a_block_comment_moves_as_a_whole() {
    let source = "fn f() {\n/* one\n   two\n\n */\n        /* three\n  four */\n}\n";
    let expected = "fn f() {\n    /* one\n       two\n\n     */\n    /* three\n  four */\n}\n";
    assert_eq!(formatted("a.yo", source), expected);
}

#[test]
fn youlang_keeps_the_spaces_that_decide_a_call() {
    let source = "\
#!/usr/bin/env yo
f=(a,b=2){
println -a
println (a+b)*2
imported*2
x=a>b?a:b+\\
1 /* one /* two */ */
}";
    let expected = "\
#!/usr/bin/env yo
f = (a, b = 2) {
    println -a
    println (a + b) * 2
    imported*2
    x = a > b ? a : b + \\
        1 /* one /* two */ */
}
";
    assert_eq!(formatted("a.you", source), expected);
}

#[test]
fn youlang_spaces_what_cannot_be_a_call() {
    let source = "y=xs.map ((x){x*2}) [0]\nmatch y{1->println\"a\";else->p -> z}\n";
    let expected = "y = xs.map((x) { x * 2 })[0]\nmatch y { 1 -> println \"a\"; else -> p->z }\n";
    assert_eq!(formatted("a.you", source), expected);
}

#[test]
fn yail_tells_maps_from_blocks() {
    let source = "val f=func (x){if(x< -1){\n{ \"a\":[1,2] }// map\n}else{!x}};";
    let expected = "val f = func(x) { if (x < -1) {\n    {\"a\": [1, 2]} // map\n} else { !x } };\n";
    assert_eq!(formatted("a.yail", source), expected);
}

#[test]
fn check_shows_a_diff_and_changes_nothing() {
    let project = Project::with(&[("a.yo", "fn main(){}\n")]);
    let diff = "--- a.yo\n+++ a.yo\n@@ -1 +1 @@\n-fn main(){}\n+fn main() {}\n";
    project.yo("fmt --check a.yo").assert().code(1).stdout(diff);
    assert_eq!(project.read("a.yo"), "fn main(){}\n");
}

#[test]
fn a_syntax_error_leaves_its_file_alone_and_the_others_are_formatted() {
    let project = Project::with(&[("a.yo", "fn main(){\nlet = 1;\n}"), ("b.yo", "fn f(){}")]);
    let outcome = project.yo("fmt .").assert().code(1);
    assert!(String::from_utf8_lossy(&outcome.get_output().stderr).contains("a.yo:2:5"));
    assert_eq!(project.read("a.yo"), "fn main(){\nlet = 1;\n}");
    assert_eq!(project.read("b.yo"), "fn f() {}\n");
}

#[test]
fn links_and_permissions_survive() {
    let project = Project::with(&[("a.you", "x=1")]);
    fs::set_permissions(project.path("a.you"), fs::Permissions::from_mode(0o750)).unwrap();
    std::os::unix::fs::symlink("a.you", project.path("link.you")).unwrap();
    project.yo("fmt link.you").assert().success();
    assert_eq!(project.read("a.you"), "x = 1\n");
    assert!(project.path("link.you").is_symlink());
    assert_eq!(fs::metadata(project.path("a.you")).unwrap().permissions().mode() & 0o777, 0o750);
}

/// The formatter itself refuses a result that parses to another tree. `tests/formatted.sh` also runs the results.
#[test]
fn every_test_program_keeps_its_meaning_and_a_second_run_changes_nothing() {
    let mut count = 0;
    for path in yo::files::find_files(&Path::new(ROOT).join("tests"), &["yo", "you", "y", "yail"]).unwrap() {
        let source = fs::read(&path).unwrap();
        let first = yo::compiler::format(&path, &source).unwrap();
        if let Some(diagnostic) = first.diagnostics.first() {
            assert!(!diagnostic.message.starts_with("formatting"), "{}", path.display());
            continue;
        }
        let ink = |text: &[u8]| Vec::from_iter(text.iter().copied().filter(u8::is_ascii_graphic));
        assert_eq!(ink(&first.output), ink(&source), "{}", path.display());
        assert_eq!(yo::compiler::format(&path, &first.output).unwrap().output, first.output, "{}", path.display());
        count += 1;
    }
    assert!(count > 500, "only {count} programs were formatted");
}
