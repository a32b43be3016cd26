//! Our Lua against the original compiler's, for its own tests and its manual's examples. The cases and the tool that
//! compares behaviour lie beside the repository, in `../shared`, so these run only when asked to.

use crate::support::Project;
use std::fs;
use std::path::{Path, PathBuf};
use yo::files::find_files;

/// Under `global *`, the original leaks a temporary of `with`, and a variable of its body, as globals.
const DIFFERENT_PIECES: &[&str] = &["global/5"];

fn shared(path: &str) -> PathBuf {
    fs::canonicalize("../shared").unwrap().join(path)
}

/// Gives our side of each pair that behaves differently.
fn differing(project: &Project, pairs: &[[PathBuf; 2]]) -> Vec<String> {
    let mut tool = project.command("lua5.4");
    let output = tool.arg(shared("tools/lua_equiv.lua")).args(pairs.concat()).output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    let names: Vec<_> = report.lines().filter_map(|it| Some(it.split_once(" differs from ")?.0.to_owned())).collect();
    let summary = format!("{} alike, {} different\n", pairs.len() - names.len(), names.len());
    assert!(report.ends_with(&summary), "{report}{}", String::from_utf8_lossy(&output.stderr));
    println!("{report}");
    names
}

#[test]
#[ignore = "needs ../shared and lua5.4"]
fn pieces_behave_alike() {
    let project = Project::with(&[]);
    let mut pairs = Vec::new();
    for line in fs::read_to_string(shared("cases/yuescript/pairs.jsonl")).unwrap().lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let [name, source, lua] = ["name", "yue", "lua"].map(|key| case[key].as_str().unwrap());
        // The original was given this name, which `$FILE` shows.
        project.write(&format!("{name}/piece.yue"), source);
        project.write(&format!("{name}/original.lua"), lua);
        let mut yue = project.yue("piece.yue --path");
        yue.arg(shared("cases/yuescript/files")).current_dir(project.path(name)).assert().success();
        pairs.push(["piece.lua", "original.lua"].map(|file| Path::new(name).join(file)));
    }
    assert_eq!(pairs.len(), 1093);
    let excused: Vec<_> = DIFFERENT_PIECES.iter().map(|name| format!("{name}/piece.lua")).collect();
    assert_eq!(differing(&project, &pairs), excused);
}

#[test]
#[ignore = "needs ../shared and lua5.4"]
fn whole_files_behave_alike() {
    let project = Project::with(&[]);
    let folder = shared("cases/yuescript/files");
    let mut pairs = Vec::new();
    for original in find_files(&folder, &["lua"]).unwrap() {
        let name = original.strip_prefix(&folder).unwrap();
        let (target, source) = name.strip_prefix("5.1").map_or(("5.4", name), |source| ("5.1", source));
        let ours = project.path("").join(name);
        let mut yue = project.yue(&format!("--target {target} -o"));
        yue.arg(&ours).arg(source.with_extension("yue")).current_dir(&folder).assert().success();
        pairs.push([ours, original]);
    }
    assert!(pairs.len() > 90);
    // Lua 5.4 cannot load LuaJIT's number suffixes, so both sides lose them.
    for (index, file) in pairs.iter_mut().flatten().filter(|it| it.ends_with("literals.lua")).enumerate() {
        let plain = fs::read_to_string(&*file).unwrap().replace("ULL", "").replace("LL", "");
        *file = project.path(&format!("literals_{index}.lua"));
        fs::write(file, plain).unwrap();
    }
    assert_eq!(differing(&project, &pairs), [""; 0]);
}
