//! Structs and variants in C, and the functions that copy and destroy them.

use super::super::typed::{Program, RecordId, Type};
use super::spelling::identifier;

pub fn definitions(program: &Program) -> String {
    let name = |id: &RecordId| program.c_type(&Type::Record(*id));
    let mut code: String =
        program.record_order.iter().map(|id| format!("typedef struct {0} {0};\n", name(id))).collect();
    for id in &program.record_order {
        // A static object is the one way to have every byte of a union zero.
        code += &format!("struct {0} {{\n{1}}};\nstatic {0} {0}_zero;\n", name(id), members(program, *id));
    }
    code
}

fn members(program: &Program, id: RecordId) -> String {
    let record = &program.records[id.0];
    let mut code = String::new();
    for (index, (name, types)) in record.members.iter().enumerate().filter(|(_, member)| !member.1.is_empty()) {
        let name = identifier(name, 'm', index);
        if record.is_variant {
            let parts = types.iter().enumerate().map(|(part, ty)| format!("{} part{part}; ", program.c_type(ty)));
            code += &format!("        struct {{ {}}} {name};\n", parts.collect::<String>());
        } else {
            code += &format!("    {} {name};\n", program.c_type(&types[0]));
        }
    }
    let declared = match (record.is_variant, code.is_empty()) {
        (true, true) => "    int32_t tag;\n".into(),
        (true, false) => format!("    int32_t tag;\n    union {{\n{code}    }} as;\n"),
        (false, true) => "    char empty;\n".into(),
        (false, false) => code,
    };
    if record.tracks_moves { declared + "    bool moved;\n" } else { declared }
}

pub fn copies_and_drops(program: &Program) -> String {
    let mut code = String::new();
    for &id in &program.record_order {
        let (record, ty) = (&program.records[id.0], Type::Record(id));
        let name = program.c_type(&ty);
        if record.needs_drop {
            let own = record.destructor.map(|destructor| program.call_without_site(destructor, "self"));
            let guard = if record.tracks_moves { "if (!self->moved) " } else { "" };
            let own = own.map(|call| format!("    {guard}{call};\n")).unwrap_or_default();
            let parts = for_each_part(program, id, |ty, path| program.drop_statement(ty, &format!("self->{path}")));
            code += &format!("static void {name}_drop({name} *self) {{\n{own}{parts}}}\n");
        }
        if record.needs_copy && record.is_copied {
            let copy_part =
                |ty: &Type, path: &str| program.copy_statement(ty, &format!("self->{path}"), &format!("other->{path}"));
            let body = match record.copy_initializer {
                Some(own) => {
                    format!("    *self = {name}_zero;\n    {};\n", program.call_without_site(own, "self, other"))
                }
                None => format!("    *self = *other;\n{}", for_each_part(program, id, copy_part)),
            };
            code += &format!("static void {name}_copy({name} *self, {name} *other) {{\n{body}}}\n");
        }
    }
    code
}

/// A statement for each field of `self`, or for each value of its present case.
fn for_each_part(program: &Program, id: RecordId, statement: impl Fn(&Type, &str) -> Option<String>) -> String {
    let record = &program.records[id.0];
    let mut code = String::new();
    for (member, (_, types)) in record.members.iter().enumerate() {
        let guard = if record.is_variant { format!("if (self->tag == {member}) ") } else { String::new() };
        for (part, ty) in types.iter().enumerate() {
            code.extend(
                statement(ty, &program.member_path(id, member, part)).map(|line| format!("    {guard}{line}\n")),
            );
        }
    }
    code
}
