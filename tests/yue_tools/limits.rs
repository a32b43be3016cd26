//! Around each of Lua's limits, a file is either refused with its line or gives Lua that loads.

use crate::support::Project;

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

fn is_accepted(source: &str) -> bool {
    let project = Project::with(&[("a.yue", source)]);
    let output = project.yue("a.yue").output().unwrap();
    let message = String::from_utf8_lossy(&output.stdout);
    if output.status.success() {
        let loaded = mlua::Lua::new().load(project.read("a.lua")).into_function().map(drop);
        assert!(loaded.is_ok(), "{loaded:?}:\n{source:.3000}");
    } else {
        assert!(output.status.code() == Some(1) && message.contains("Lua"), "{message:.3000}");
    }
    output.status.success()
}

/// Bisects, and so tries the largest size that is accepted. That must be at least `least`.
#[track_caller]
fn has_a_limit(least: usize, mut refused: usize, source: impl Fn(usize) -> String) {
    let mut accepted = least;
    assert!(is_accepted(&source(accepted)) && !is_accepted(&source(refused)));
    while refused - accepted > 1 {
        let middle = (accepted + refused) / 2;
        if is_accepted(&source(middle)) { accepted = middle } else { refused = middle }
    }
}

#[test]
fn registers() {
    let locals = joined(150, "", |n| format!("v{n} = g!\n"));
    let values = |count| joined(count, ", ", |_| "g".into());
    let nested = |opening: &str, inside: &str, closing: &str, depth| {
        format!("{locals}x = {}{inside}{}", opening.repeat(depth), closing.repeat(depth))
    };
    has_a_limit(230, 300, |n| format!("f({})", values(n)));
    has_a_limit(80, 300, |n| format!("{locals}f({})", values(n)));
    has_a_limit(80, 300, |n| format!("{locals}try v0({})", joined(n, ", ", |_| "1".into())));
    has_a_limit(80, 300, |n| format!("{locals}return {}", values(n)));
    has_a_limit(80, 150, |n| format!("{locals}{} = f!", joined(n, ", ", |n| format!("v{n}"))));
    has_a_limit(25, 150, |n| format!("{locals}{} = f!", joined(n, ", ", |_| "g[h]".into())));
    has_a_limit(80, 150, |n| format!("{locals}x = {}", joined(n, " .. ", |_| "g".into())));
    has_a_limit(40, 150, |n| nested("f(g, ", "g", ")", n));
    has_a_limit(40, 150, |n| nested("g\\m(", "g", ")", n));
    has_a_limit(40, 150, |n| nested("g[", "g", "]", n));
    has_a_limit(40, 150, |n| nested("g + (", "g", ")", n));
    has_a_limit(40, 150, |n| nested("{[g]: ", "g", "}", n));
    has_a_limit(20, 150, |n| nested("{<>: g, a: ", "g", "}", n));
    has_a_limit(1, 10, |n| nested(&format!("{{{}, ", values(40)), "g", "}", n));
    has_a_limit(1, 10, |n| nested(&format!("\"{}#{{", "#{g}".repeat(25)), "g", "}\"", n));
    let captures = joined(30, ", ", |n| format!("v{n}"));
    let body = locals.replace('\n', "\n  ");
    has_a_limit(80, 300, |n| format!("->\n  {body}f({}, (if v0 then {{{captures}}}))", values(n)));
}

#[test]
fn locals_in_all() {
    let source = |count| "do x = g\n".repeat(count);
    assert!(is_accepted(&source(32_767)) && !is_accepted(&source(32_768)));
}

#[test]
fn jumps_and_labels() {
    let breaks = |count| format!("while g\n{}", "  break if h\n".repeat(count));
    assert!(is_accepted(&breaks(32_767)) && !is_accepted(&breaks(32_768)));
    let jumps = |count| format!("{}::last::", "goto last if h\n".repeat(count));
    assert!(is_accepted(&jumps(1000)) && !is_accepted(&jumps(32_768)));
}

#[test]
fn functions() {
    let source = |count| "g ->\n".repeat(count);
    assert!(is_accepted(&source(131_071)) && !is_accepted(&source(131_072)));
}
