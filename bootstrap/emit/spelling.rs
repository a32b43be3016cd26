//! How types, names and constants are spelled in C. Each name carries a number, so none clashes with C's own.

use super::super::typed::{FunctionId, GlobalId, Linkage, Program, RecordId, Type};

/// The site of a library function that no line of the user's calls.
const LIBRARY_SITE: &str = "\":library\"";

pub fn identifier(name: &str, kind: char, number: usize) -> String {
    let letters: String =
        name.chars().filter(|letter| letter.is_ascii_alphanumeric() || *letter == '_').take(40).collect();
    format!("{}_{kind}{number}", letters.trim_start_matches(|letter: char| !letter.is_ascii_alphabetic()))
}

pub fn parameter_list(parameters: Vec<String>) -> String {
    if parameters.is_empty() { "void".into() } else { parameters.join(", ") }
}

pub fn string_literal(bytes: &[u8]) -> String {
    let mut literal = String::from('"');
    for &byte in bytes {
        match byte {
            b'\n' if bytes.len() > 200 => literal += "\\n\"\n\"",
            b'"' | b'\\' | b'?' => literal.extend(['\\', byte.into()]),
            b' '..=b'~' => literal.push(byte.into()),
            _ => literal += &format!("\\{byte:03o}"),
        }
    }
    literal + "\""
}

impl Program {
    pub fn c_type(&self, ty: &Type) -> String {
        match ty {
            Type::Void | Type::Never | Type::Unknown => "void".into(),
            Type::Bool => "bool".into(),
            Type::Char => "uint32_t".into(),
            Type::Integer { bits, signed } => format!("{}int{bits}_t", if *signed { "" } else { "u" }),
            Type::Float { bits } => if *bits == 32 { "float" } else { "double" }.into(),
            Type::Pointer(target) | Type::Reference(target) => self.c_type(target) + "*",
            Type::Function(..) => "yo0_function".into(),
            Type::Record(id) => identifier(&self.records[id.0].name, 'r', id.0),
        }
    }

    pub fn zero(&self, ty: &Type) -> String {
        match ty {
            Type::Record(_) => self.c_type(ty) + "_zero",
            _ => format!("({})0", self.c_type(ty)),
        }
    }

    /// The path from a record to a field, or to one value of a case.
    pub fn member_path(&self, id: RecordId, member: usize, part: usize) -> String {
        let record = &self.records[id.0];
        let name = identifier(&record.members[member].0, 'm', member);
        if record.is_variant { format!("as.{name}.part{part}") } else { name }
    }

    pub fn global_name(&self, id: GlobalId) -> String {
        identifier(&self.globals[id.0].name, 'g', id.0)
    }

    pub fn function_name(&self, id: FunctionId) -> String {
        let function = &self.functions[id.0];
        match function.linkage {
            Linkage::Runtime(_) => function.name.clone(),
            _ => identifier(&function.name, 'f', id.0),
        }
    }

    pub fn signature(&self, id: FunctionId, parameter_name: impl Fn(usize) -> String) -> String {
        let function = &self.functions[id.0];
        let declare = |(index, ty)| format!("{} {}", self.c_type(ty), parameter_name(index)).trim_end().to_string();
        let mut parameters: Vec<String> = function.parameters.iter().enumerate().map(declare).collect();
        match function.linkage {
            Linkage::Library => parameters.insert(0, "const char *site".into()),
            Linkage::Extern { is_variadic: true } if !parameters.is_empty() => parameters.push("...".into()),
            _ => {}
        }
        format!("{} {}({})", self.c_type(&function.result), self.function_name(id), parameter_list(parameters))
    }

    pub fn call(&self, id: FunctionId, site: &str, arguments: &str) -> String {
        let name = self.function_name(id);
        match self.functions[id.0].linkage {
            Linkage::Library if arguments.is_empty() => format!("{name}({site})"),
            Linkage::Library => format!("{name}({site}, {arguments})"),
            _ => format!("{name}({arguments})"),
        }
    }

    pub fn call_without_site(&self, id: FunctionId, arguments: &str) -> String {
        self.call(id, LIBRARY_SITE, arguments)
    }

    pub fn needs_drop(&self, ty: &Type) -> bool {
        matches!(ty, Type::Record(id) if self.records[id.0].needs_drop)
    }

    pub fn drop_statement(&self, ty: &Type, place: &str) -> Option<String> {
        self.needs_drop(ty).then(|| format!("{}_drop(&{place});", self.c_type(ty)))
    }

    /// Absent where a copy is just the bytes.
    pub fn copy_statement(&self, ty: &Type, target: &str, source: &str) -> Option<String> {
        let needs_copy = matches!(ty, Type::Record(id) if self.records[id.0].needs_copy);
        needs_copy.then(|| format!("{}_copy(&{target}, &{source});", self.c_type(ty)))
    }
}
