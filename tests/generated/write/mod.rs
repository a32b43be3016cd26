//! Spells a tree in its language. Each function gives text without indentation, which is added at the end.

mod expressions;
mod statements;

use crate::tree::*;

#[derive(Clone, Copy)]
struct Writer<'a> {
    program: &'a Program,
    /// The parameter that is spelled `self`.
    receiver: Option<Name>,
}

/// A test program, with its output in comments.
pub fn write(program: &Program, output: &[String]) -> String {
    let writer = Writer { program, receiver: None };
    let mut text = String::new();
    for (name, value) in &program.globals {
        text += &writer.variable(*name, value, true);
    }
    text.extend(program.functions.iter().filter(|it| it.role != Role::Method).map(|it| writer.function(it)));
    text += &format!(
        "{} {}\n",
        writer.either("fn main()", "main = ()"),
        writer.block_then(&program.main, writer.either("", "return\n"))
    );
    text = writer.with_types(text);
    if text.contains("traced(") {
        text += writer.either(
            "fn traced<T>(label: i64, value: T) -> T {\nprintln(\"at\", label, value);\nreturn value;\n}\n",
            "traced = (label, value){\nprintln \"at\", label, value\nvalue\n}\n",
        );
    }
    let expectations = output.iter().map(|line| format!("// expect: {line}\n"));
    indent(&text) + "// exit: 0\n" + &expectations.collect::<String>()
}

fn indent(text: &str) -> String {
    let mut depth = 0;
    let mut indented = String::new();
    for line in text.lines() {
        depth -= usize::from(line.starts_with('}'));
        indented.extend([&"    ".repeat(depth), line, "\n"]);
        depth += usize::from(line.ends_with('{'));
    }
    indented
}

fn list<T>(items: impl IntoIterator<Item = T>, spell: impl FnMut(T) -> String) -> String {
    items.into_iter().map(spell).collect::<Vec<_>>().join(", ")
}

impl Writer<'_> {
    fn is_yo(&self) -> bool {
        self.program.language == Language::Yo
    }

    fn either<T>(&self, yo: T, youlang: T) -> T {
        if self.is_yo() { yo } else { youlang }
    }

    fn name(&self, name: Name) -> String {
        if self.receiver == Some(name) { "self".into() } else { format!("v{name}") }
    }

    fn ty(&self, ty: &Type) -> String {
        match ty {
            Type::Nothing => "void".into(),
            Type::Integer(width) => width.to_string(),
            Type::Bool => "bool".into(),
            Type::Text => self.either("String", "string").into(),
            Type::Record(record) => format!("R{record}"),
            Type::Variant(variant) => format!("V{variant}"),
            Type::Tuple(parts) => format!("({})", list(parts, |part| self.ty(part))),
            Type::Array(element) if self.is_yo() => format!("[{}]", self.ty(element)),
            Type::Array(element) => format!("{}[]", self.ty(element)),
            Type::Parameter => "T".into(),
        }
    }

    /// Adds only the types that are mentioned, so that a shrunk program is short.
    fn with_types(&self, mut text: String) -> String {
        let records = (0..self.program.records.len()).map(|it| (format!("R{it}"), self.record(it)));
        let variants = (0..self.program.variants.len()).map(|it| (format!("V{it}"), self.variant(it)));
        let mut waiting: Vec<_> = records.chain(variants).collect();
        while let Some(index) = waiting.iter().position(|(name, _)| text.contains(name)) {
            text += &waiting.remove(index).1;
        }
        text
    }

    fn record(&self, index: usize) -> String {
        let record = &self.program.records[index];
        let fields = (0..).zip(&record.fields).map(|(field, ty)| format!("m{field}: {}", self.ty(ty)));
        let fields = fields.collect::<Vec<_>>().join(self.either(", ", "\n"));
        let mut members = String::new();
        if record.logs_copies {
            members += &format!("fn init(self: &Self, other: &Self) {{\nprintln(\"copy R{index}\", other.m0);\n");
            members += "self.m0 = other.m0 + 100;\n";
            members.extend((1..record.fields.len()).map(|field| format!("self.m{field} = other.m{field};\n")));
            members += "}\n";
        }
        if record.logs_drops {
            let head = self.either("fn dealloc(self: &Self)".into(), format!("~R{index} ="));
            members += &format!("{head} {{ println(\"drop R{index}\", self.m0); }}\n");
        }
        let is_member = |it: &&Function| it.role == Role::Method && it.parameters[0].ty == Type::Record(index);
        members.extend(self.program.functions.iter().filter(is_member).map(|it| self.function(it)));
        self.either(
            format!("struct R{index} {{ {fields} }}\nimpl R{index} {{\n{members}}}\n"),
            format!("R{index} = struct {{\n{fields}\n{members}}}\n"),
        )
    }

    fn variant(&self, index: usize) -> String {
        let cases = (0..).zip(&self.program.variants[index]).map(|(case, payload)| {
            let types = list(payload, |ty| self.ty(ty));
            match payload.len() {
                0 => format!("c{case}"),
                _ if self.is_yo() => format!("c{case}({types})"),
                1 => format!("c{case}: {types}"),
                _ => format!("c{case}: ({types})"),
            }
        });
        let cases = cases.collect::<Vec<_>>().join(self.either(",\n", "\n"));
        format!("{} {{\n{cases}\n}}\n", self.either(format!("variant V{index}"), format!("V{index} = enum")))
    }

    fn function(&self, function: &Function) -> String {
        let is_method = function.role == Role::Method;
        let inner =
            Writer { receiver: if is_method { Some(function.parameters[0].name) } else { self.receiver }, ..*self };
        let parameters = list(&function.parameters[usize::from(is_method && !self.is_yo())..], |it| {
            let (name, ty, mark) = (inner.name(it.name), self.ty(&it.ty), if it.by_reference { "&" } else { "" });
            self.either(format!("{name}: {mark}{ty}"), format!("{mark}{name}: {ty}"))
        });
        let template = if function.role == Role::Template { "<T>" } else { "" };
        // Youlang infers the results of half its functions.
        let states_result = self.is_yo() || function.name.is_multiple_of(2);
        let result = if states_result { format!(" -> {}", self.ty(&function.result.ty)) } else { String::new() };
        let body =
            inner.block_then(&function.body, &inner.line(format!("return {}", inner.expression(&function.result))));
        let (name, rest) = (function.name, format!("{template}({parameters}){result} {body}"));
        match function.role {
            _ if !self.is_yo() => format!("g{name} = {rest}\n"),
            Role::Closure => {
                let capture =
                    |it: &Parameter| format!("{}{}", if it.by_reference { "&" } else { "" }, self.name(it.name));
                format!("let g{name} = [{}]{rest};\n", list(&function.captures, capture))
            }
            _ => format!("fn g{name}{rest}\n"),
        }
    }
}
