//! Runs the bootstrap as far as stage 2, has that stage compile `selfhost/full.yo`, and links the result.
//!
//! Stages 1 and 2 run once each, so they are not optimised. `YO_STAGE_CC=tcc` builds them sooner still.

#[cfg(feature = "compiler")]
#[path = "driver/c_compiler.rs"]
mod c_compiler;
#[cfg(feature = "compiler")]
#[path = "driver/yue/lua_source.rs"]
mod lua_source;
#[cfg(feature = "compiler")]
#[path = "bootstrap/lib.rs"]
mod stage0;
#[cfg(feature = "compiler")]
#[path = "driver/stages.rs"]
#[expect(dead_code, reason = "stage 3 is left to `make bootstrap` and the tests")]
mod stages;

fn main() -> anyhow::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-env=YO_HOST={}", std::env::var("TARGET")?);
    #[cfg(feature = "compiler")]
    link_compiler()?;
    Ok(())
}

#[cfg(feature = "compiler")]
fn link_compiler() -> anyhow::Result<()> {
    use c_compiler::{CCompiler, COptions};
    use std::{env, fs, path::PathBuf};

    for input in ["selfhost", "stdlib", "runtime-c"] {
        println!("cargo::rerun-if-changed={input}");
    }
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    let options = COptions { command: env::var("YO_STAGE_CC").ok(), ..COptions::default() };
    let c_compiler = CCompiler::find(&options, &env::var("HOST")?)?;
    let chain = stages::Chain::new(&root, &folder);

    let stage1 = stage0::compile(&root.join(stages::CORE_COMPILER), &root)
        .map_err(|error| anyhow::anyhow!("stage 0 stopped:\n{error}"))?;
    fs::write(chain.c_file(1)?, stage1)?;
    chain.build(1, &c_compiler)?;
    chain.write_c(2)?;
    chain.build(2, &c_compiler)?;

    let full = folder.join("full.c");
    chain.translate(&chain.compiler(2), &["selfhost/full.yo", "--lib"], &full)?;
    cc::Build::new().file(full).warnings(false).debug(false).try_compile("yocompiler")?;

    // What a native YueScript program carries.
    chain.translate(&chain.compiler(2), &["selfhost/yue_library.yo", "--lib"], &folder.join("yue_library.c"))?;
    let lua = lua_source::in_one_file(&folder.join("lua-src")).unwrap_or_else(|error| {
        println!("cargo::warning=`yo build` will refuse YueScript, since the source of Lua was not found: {error:#}");
        String::new()
    });
    fs::write(folder.join("lua.c"), lua)?;
    if env::var("CARGO_CFG_TARGET_OS")? == "linux" {
        // A C module that a YueScript program requires looks for Lua's functions in the executable.
        let list = folder.join("lua.symbols");
        fs::write(&list, "{ lua_*; luaL_*; };")?;
        println!("cargo::rustc-link-arg-bins=-Xlinker");
        println!("cargo::rustc-link-arg-bins=--dynamic-list={}", list.display());
    }
    Ok(())
}
