//! Writes the typed tree as one C file. This file lays that file out; `body` writes the inside of each function.

mod arithmetic;
mod body;
mod places;
mod records;
mod spelling;
mod values;

use super::source::{Failure, Outcome, Sources};
use super::typed::{FunctionId, GlobalId, Linkage, Program, Type};
use indexmap::IndexSet;
use std::fs;

pub fn write_program(program: &Program, sources: &Sources) -> Outcome<String> {
    let mut code = runtime_file(sources, "core.h")? + include_str!("support.h");
    let functions = || (0..program.functions.len()).map(FunctionId);
    code += &records::definitions(program);
    code.extend(functions().map(|id| prototype(program, id)));
    for (index, global) in program.globals.iter().enumerate() {
        code += &format!("static {} {};\n", program.c_type(&global.ty), program.global_name(GlobalId(index)));
    }
    code += &records::copies_and_drops(program);
    let mut addressed = IndexSet::new();
    let bodies: String = functions().filter_map(|id| body::define(program, sources, id, &mut addressed)).collect();
    code.extend(addressed.into_iter().map(|id| without_site(program, id)));
    code += &bodies;
    code += &main_function(program);

    let mut runtime_files = IndexSet::from(["core"]);
    for function in &program.functions {
        if let Linkage::Runtime(name) = &function.linkage {
            runtime_files.insert(name);
        }
    }
    for name in runtime_files {
        code += &runtime_file(sources, &format!("{name}.c"))?;
    }
    Ok(code)
}

fn runtime_file(sources: &Sources, name: &str) -> Outcome<String> {
    let path = sources.root.join("runtime-c").join(name);
    fs::read_to_string(&path).map_err(|cause| Failure::new(None, format!("cannot read {}: {cause}", path.display())))
}

fn prototype(program: &Program, id: FunctionId) -> String {
    let function = &program.functions[id.0];
    let signature = program.signature(id, |_| String::new());
    match &function.linkage {
        Linkage::Program | Linkage::Library => format!("static {signature};\n"),
        Linkage::Extern { .. } => format!("extern {signature} YO_LINK_NAME(\"{}\");\n", function.name),
        Linkage::Runtime(file) if file == "core" => String::new(),
        Linkage::Runtime(_) => format!("YO_API {signature};\n"),
    }
}

/// A function value has no hidden parameter, so a library function gets a wrapper for that use.
fn without_site(program: &Program, id: FunctionId) -> String {
    let function = &program.functions[id.0];
    let names: Vec<String> = (0..function.parameters.len()).map(|index| format!("value{index}")).collect();
    let parameters = function.parameters.iter().zip(&names).map(|(ty, name)| format!("{} {name}", program.c_type(ty)));
    let (result, name) = (program.c_type(&function.result), program.function_name(id));
    let keyword = if function.result.has_values() { "return " } else { "" };
    let call = program.call_without_site(id, &names.join(", "));
    format!("static {result} {name}_value({}) {{ {keyword}{call}; }}\n", spelling::parameter_list(parameters.collect()))
}

fn main_function(program: &Program) -> String {
    let mut lines = vec!["int status = 0;".to_string(), "yo_start(count, arguments);".into()];
    lines.extend(program.startup.iter().map(|&id| program.call_without_site(id, "") + ";"));
    if let Some(main) = program.main {
        let function = &program.functions[main.0];
        let arguments = if function.parameters.is_empty() { "" } else { "count, (int8_t **)arguments" };
        let receiver = if function.result == Type::I32 { "status = " } else { "" };
        lines.push(format!("{receiver}{};", program.call_without_site(main, arguments)));
    }
    for (index, global) in program.globals.iter().enumerate().rev() {
        lines.extend(program.drop_statement(&global.ty, &program.global_name(GlobalId(index))));
    }
    format!("\nint main(int count, char **arguments) {{\n    {}\n    return status;\n}}\n", lines.join("\n    "))
}
