//! The inside of a C function: its variables, its control flow, and the destructors on every way out of a scope.
//!
//! All variables are declared at the top, so a `goto` never skips a declaration.

use super::super::source::{Position, Sources};
use super::super::syntax::Operator;
use super::super::typed::{Function, FunctionId, Kind, Label, Linkage, LocalId, Node, Program, Type};
use super::spelling::{identifier, string_literal};
use indexmap::{IndexMap, IndexSet};
use std::mem;

pub(super) struct Writer<'a> {
    pub program: &'a Program,
    pub sources: &'a Sources,
    pub function: &'a Function,
    /// The library functions that are used as values.
    pub addressed: &'a mut IndexSet<FunctionId>,
    /// The statements that destroy what is alive, oldest first.
    pub cleanups: Vec<String>,
    declarations: IndexSet<String>,
    code: String,
    indent: usize,
    /// For each open label, how many cleanups are outside it, and its name once a jump needs one.
    labels: IndexMap<Label, (usize, Option<String>)>,
    name_count: usize,
    /// Whether the code being written may be skipped while its scope goes on, as on the right of `&&`.
    is_conditional: bool,
}

pub fn define(
    program: &Program,
    sources: &Sources,
    id: FunctionId,
    addressed: &mut IndexSet<FunctionId>,
) -> Option<String> {
    let function = &program.functions[id.0];
    let body = function.body.as_ref()?;
    let mut writer = Writer {
        program,
        sources,
        function,
        addressed,
        cleanups: Vec::new(),
        declarations: IndexSet::new(),
        code: String::new(),
        indent: 1,
        labels: IndexMap::new(),
        name_count: 0,
        is_conditional: false,
    };
    for (index, local) in function.locals.iter().enumerate() {
        let name = writer.local_name(LocalId(index));
        if index < function.parameters.len() {
            writer.own(&name, &local.ty, local.is_moved);
        } else {
            writer.declarations.insert(format!("{} {name}", program.c_type(&local.ty)));
        }
    }
    writer.value(body);
    if body.ty != Type::Never {
        writer.clean_up_to(0);
    } else if function.result.has_values()
        && !writer.code.lines().last().is_some_and(|line| line.starts_with("    return"))
    {
        // Not every C compiler sees that this is never reached.
        writer.line(format!("return {};", program.zero(&function.result)));
    }
    let signature = program.signature(id, |index| writer.local_name(LocalId(index)));
    let declarations: String = writer.declarations.iter().map(|declaration| format!("    {declaration};\n")).collect();
    Some(format!("\nstatic {signature} {{\n{declarations}{}}}\n", writer.code))
}

impl Writer<'_> {
    pub fn line(&mut self, text: impl AsRef<str>) {
        self.code.extend(std::iter::repeat_n("    ", self.indent.min(20)));
        self.code += text.as_ref();
        self.code.push('\n');
    }

    pub fn local_name(&self, local: LocalId) -> String {
        identifier(&self.function.locals[local.0].name, 'v', local.0)
    }

    fn fresh_name(&mut self, stem: &str) -> String {
        self.name_count += 1;
        format!("{stem}{}", self.name_count)
    }

    pub fn temporary(&mut self, ty: &Type) -> String {
        let name = self.fresh_name("t");
        self.declarations.insert(format!("{} {name}", self.program.c_type(ty)));
        name
    }

    /// Evaluates a C expression now. A temporary is never written twice, so it stands for itself.
    pub fn save(&mut self, value: String, ty: &Type) -> String {
        let is_temporary =
            value.strip_prefix('t').is_some_and(|number| number.bytes().all(|byte| byte.is_ascii_digit()));
        if is_temporary || !ty.has_values() {
            return value;
        }
        let name = self.temporary(ty);
        self.line(format!("{name} = {value};"));
        name
    }

    /// A boolean that starts false.
    pub fn flag(&mut self, name: String) -> String {
        self.declarations.insert(format!("bool {name} = 0"));
        name
    }

    /// Has a variable destroyed at the end of the scope, under a flag if it may not be alive by then.
    pub fn own(&mut self, name: &str, ty: &Type, is_moved: bool) {
        let Some(mut cleanup) = self.program.drop_statement(ty, name) else { return };
        if is_moved || self.is_conditional {
            let flag = self.flag(format!("{name}_alive"));
            self.line(format!("{flag} = 1;"));
            cleanup = format!("if ({flag}) {{ {flag} = 0; {cleanup} }}");
        }
        self.cleanups.push(cleanup);
    }

    fn clean_up_to(&mut self, height: usize) {
        for index in (height..self.cleanups.len()).rev() {
            self.line(self.cleanups[index].clone());
        }
    }

    /// The `FILE:LINE` to blame for a fault here.
    pub fn site(&self, position: Position) -> String {
        if self.function.linkage == Linkage::Library {
            return "site".into();
        }
        string_literal(format!("{}:{}", self.sources.file(position).stable_path, position.line).as_bytes())
    }

    pub fn scope(&mut self, inside: &Node) -> String {
        let height = self.cleanups.len();
        let was_conditional = mem::replace(&mut self.is_conditional, false);
        let mut value = self.value(inside);
        if self.cleanups.len() > height && inside.ty != Type::Never {
            value = self.save(value, &inside.ty);
            self.clean_up_to(height);
        }
        self.cleanups.truncate(height);
        self.is_conditional = was_conditional;
        value
    }

    /// Writes code that may be skipped, one level further in, and gives it back along with the value.
    fn aside(&mut self, node: &Node) -> (String, String) {
        let outer = mem::take(&mut self.code);
        let was_conditional = mem::replace(&mut self.is_conditional, true);
        self.indent += 1;
        let value = self.value(node);
        self.indent -= 1;
        self.is_conditional = was_conditional;
        (mem::replace(&mut self.code, outer), value)
    }

    /// Writes a node inside braces that are already open.
    fn branch(&mut self, body: &Node, result: Option<&str>) {
        let (code, value) = self.aside(body);
        self.code += &code;
        if let Some(result) = result.filter(|_| body.ty.has_values()) {
            self.line(format!("    {result} = {value};"));
        }
    }

    pub fn short_circuit(&mut self, operator: Operator, left: &Node, right: &Node) -> String {
        let left = self.value(left);
        let (code, right) = self.aside(right);
        if code.is_empty() {
            return format!("({left} {} {right})", operator.symbol());
        }
        let result = self.temporary(&Type::Bool);
        self.line(format!("if ({}({result} = {left})) {{", if operator == Operator::Or { "!" } else { "" }));
        self.code += &code;
        self.line(format!("    {result} = {right};"));
        self.line("}");
        result
    }

    /// A flat list of `if`s that jump to one end, since a condition may need statements before it.
    pub fn choice(&mut self, arms: &[(Node, Node)], otherwise: &Node, ty: &Type) -> String {
        let result = ty.has_values().then(|| self.temporary(ty));
        let end = self.fresh_name("chosen");
        let was_conditional = self.is_conditional;
        let mut has_jumped = false;
        for (index, (condition, body)) in arms.iter().enumerate() {
            let condition = self.value(condition);
            self.is_conditional = true;
            self.line(format!("if ({condition}) {{"));
            self.branch(body, result.as_deref());
            if index + 1 < arms.len() {
                if body.ty != Type::Never {
                    self.line(format!("    goto {end};"));
                    has_jumped = true;
                }
                self.line("}");
            }
        }
        if arms.is_empty() {
            self.line("{");
        } else if otherwise.ty != Type::Void || !matches!(*otherwise.kind, Kind::Zero) {
            self.line("} else {");
        }
        self.branch(otherwise, result.as_deref());
        self.line("}");
        if has_jumped {
            self.line(format!("{end}:;"));
        }
        self.is_conditional = was_conditional;
        result.unwrap_or_default()
    }

    pub fn repeat(&mut self, body: &Node) {
        self.line("for (;;) {");
        self.branch(body, None);
        self.line("}");
    }

    pub fn labelled(&mut self, label: Label, inside: &Node) {
        self.labels.insert(label, (self.cleanups.len(), None));
        self.scope(inside);
        if let Some((_, Some(name))) = self.labels.pop().map(|entry| entry.1) {
            self.line(format!("{name}:;"));
        }
    }

    pub fn jump(&mut self, label: Label) {
        let (height, name) = self.labels[&label].clone();
        let name = name.unwrap_or_else(|| self.fresh_name("after"));
        self.clean_up_to(height);
        self.line(format!("goto {name};"));
        self.labels[&label].1 = Some(name);
    }

    pub fn leave_function(&mut self, result: &Node) {
        let mut value = self.value(result);
        if result.ty == Type::Never {
            return;
        }
        if !self.cleanups.is_empty() {
            value = self.save(value, &result.ty);
            self.clean_up_to(0);
        }
        self.line(format!("return {value};"));
    }
}
