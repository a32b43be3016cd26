//! Evaluates nodes from left to right.
//!
//! Whatever has an effect is written as a C statement. What `value` gives back is a C expression without effects, which
//! is good until the next one: a caller that evaluates more in between saves it first.

use super::super::syntax::Operator;
use super::super::typed::{CallStyle, Kind, Linkage, Node, Type};
use super::body::Writer;
use super::spelling::{parameter_list, string_literal};

impl Writer<'_> {
    /// Empty for a node without a value.
    pub fn value(&mut self, node: &Node) -> String {
        let (program, ty) = (self.program, &node.ty);
        match &*node.kind {
            Kind::Shorthand(..) | Kind::ArrayLiteral(_) | Kind::FunctionName(_) => {
                unreachable!("the checker closes these")
            }
            Kind::Integer(value) if *ty == Type::Bool || *ty == Type::I32 && *value >= 0 => value.to_string(),
            Kind::Integer(value) => format!("({}){}u", program.c_type(ty), *value as u64),
            Kind::Float(value) => format!("({})({value:e})", program.c_type(ty)),
            Kind::Known(value) => u8::from(*value).to_string(),
            Kind::Bytes(bytes) => format!("(int8_t*){}", string_literal(bytes)),
            Kind::Text(bytes) => {
                format!("({}){{(int8_t*){}, {}}}", program.c_type(ty), string_literal(bytes), bytes.len())
            }
            Kind::Zero if !ty.has_values() => String::new(),
            Kind::Zero => program.zero(ty),
            Kind::Function(id) if program.functions[id.0].linkage == Linkage::Library => {
                self.addressed.insert(*id);
                format!("(yo0_function){}_value", program.function_name(*id))
            }
            Kind::Function(id) => format!("(yo0_function){}", program.function_name(*id)),
            Kind::SizeOf(measured) => format!("(uint64_t)sizeof({})", program.c_type(measured)),
            Kind::Site => format!("(int8_t*){}", self.site(node.position)),
            Kind::Local(_) | Kind::Global(_) | Kind::Member(..) => self.place(node),
            Kind::Dereference(_) | Kind::Element(..) | Kind::Temporary(_) => self.place(node),
            Kind::Address(place) => address_of(&self.place(place)),
            Kind::Copy(place) => self.copy(place),
            Kind::Move(place) => self.move_out(place),
            Kind::Surrender(local) => self.surrender(local),
            Kind::Take(place) => {
                let value = self.value(place);
                self.save(value, ty)
            }
            Kind::Tag(variant) => self.tag(variant),
            Kind::Convert(operand) => self.convert(operand, ty),
            Kind::Reinterpret(operand) => self.reinterpret(operand, ty),
            Kind::Unary(operator, operand) => self.unary(*operator, operand),
            Kind::Binary(operator @ (Operator::And | Operator::Or), left, right) => {
                self.short_circuit(*operator, left, right)
            }
            Kind::Binary(operator, left, right) => self.binary(*operator, left, right, node.position),
            Kind::Call(id, arguments, style) => {
                let arguments = match &*arguments.first().unwrap_or(node).kind {
                    Kind::Address(receiver) if *style != CallStyle::Plain => {
                        self.method_arguments(receiver, &arguments[1..])
                    }
                    _ => self.operands(arguments.iter(), false),
                };
                if self.function.is_initializer && program.functions[id.0].is_initializer {
                    self.mark_all_built(&arguments[0]);
                }
                self.result_of(program.call(*id, &self.site(node.position), &arguments.join(", ")), ty)
            }
            Kind::IndirectCall(callee, arguments) => self.indirect_call(callee, arguments, node),
            Kind::Construct(id, arguments) => {
                let mut arguments = self.operands(arguments.iter(), false);
                let object = self.save(program.zero(ty), ty);
                arguments.insert(0, format!("&{object}"));
                self.line(program.call(*id, &self.site(node.position), &arguments.join(", ")) + ";");
                object
            }
            Kind::Aggregate(case, parts) => self.aggregate(*case, parts, ty),
            Kind::Scope(inside) => self.scope(inside),
            Kind::Sequence(statements, value) => {
                statements.iter().for_each(|statement| drop(self.value(statement)));
                self.value(value)
            }
            Kind::Choice(arms, otherwise) => self.choice(arms, otherwise, ty),
            _ => {
                self.statement(node);
                String::new()
            }
        }
    }

    fn statement(&mut self, node: &Node) {
        match &*node.kind {
            Kind::Declare(id, value) => {
                let (name, value) = (self.local_name(*id), self.value(value));
                self.line(format!("{name} = {value};"));
                let local = &self.function.locals[id.0];
                self.own(&name, &local.ty, local.is_moved);
            }
            Kind::Assign(place, value) => self.store(place, value, true),
            Kind::Put(place, value) => self.store(place, value, false),
            Kind::Destroy(place) => {
                let located = self.place(place);
                self.program.drop_statement(&place.ty, &located).into_iter().for_each(|drop| self.line(drop));
            }
            Kind::Update { place, operand, slot, assignment } => {
                let route = self.route(place, true);
                self.value(operand);
                let located = self.locate(route);
                self.line(format!("{} = {};", self.local_name(*slot), address_of(&located)));
                self.value(assignment);
            }
            Kind::Loop(body) => self.repeat(body),
            Kind::Labelled(label, inside) => self.labelled(*label, inside),
            Kind::Jump(label) => self.jump(*label),
            Kind::Return(result) => self.leave_function(result),
            Kind::Fault(message) => self.line(format!("yo_fault({}, \"{message}\");", self.site(node.position))),
            _ => unreachable!("`value` writes the other nodes"),
        }
    }

    /// Evaluates nodes in order. Each is saved if a later one, or what follows them all, has effects.
    pub fn operands<'n>(&mut self, nodes: impl Iterator<Item = &'n Node>, effects_follow: bool) -> Vec<String> {
        let nodes: Vec<&Node> = nodes.collect();
        let last_effect =
            if effects_follow { nodes.len() } else { nodes.iter().rposition(|node| node.has_effects).unwrap_or(0) };
        let (mut values, mut pending) = (Vec::new(), Vec::new());
        for (index, node) in nodes.into_iter().enumerate() {
            let mut value = self.value(node);
            if index < last_effect && !is_constant(node) {
                value = self.save(value, &node.ty);
                // Until its receiver has it, a value is ours to destroy if a later operand leaves.
                if let Some(cleanup) = self.program.drop_statement(&node.ty, &value) {
                    pending.push(self.cleanups.len());
                    self.cleanups.push(cleanup);
                }
            }
            values.push(value);
        }
        for index in pending.into_iter().rev() {
            self.cleanups.remove(index);
        }
        values
    }

    fn method_arguments(&mut self, receiver: &Node, arguments: &[Node]) -> Vec<String> {
        let route = self.route(receiver, arguments.iter().any(|argument| argument.has_effects));
        let mut values = self.operands(arguments.iter(), route.calls());
        values.insert(0, address_of(&self.locate(route)));
        values
    }

    pub fn result_of(&mut self, call: String, ty: &Type) -> String {
        if ty.has_values() {
            return self.save(call, ty);
        }
        self.line(call + ";");
        String::new()
    }

    fn indirect_call(&mut self, callee: &Node, arguments: &[Node], call: &Node) -> String {
        let mut values = self.operands([callee].into_iter().chain(arguments), false);
        let function = values.remove(0);
        self.line(format!(
            "if (!{function}) yo_fault({}, \"call of an empty function value\");",
            self.site(call.position)
        ));
        let parameters = parameter_list(arguments.iter().map(|argument| self.program.c_type(&argument.ty)).collect());
        let result = self.program.c_type(&call.ty);
        self.result_of(format!("(({result} (*)({parameters})){function})({})", values.join(", ")), &call.ty)
    }

    fn aggregate(&mut self, case: Option<usize>, parts: &[Node], ty: &Type) -> String {
        let values = self.operands(parts.iter(), false);
        let object = self.save(self.program.zero(ty), ty);
        if let Some(case) = case {
            self.line(format!("{object}.tag = {case};"));
        }
        let Type::Record(id) = *ty else { return object };
        for (index, value) in values.iter().enumerate() {
            self.line(format!("{object}.{} = {value};", self.program.member_path(id, case.unwrap_or(index), index)));
        }
        object
    }

    fn tag(&mut self, variant: &Node) -> String {
        match &*variant.kind {
            Kind::Aggregate(Some(case), parts) if parts.is_empty() => case.to_string(),
            _ => format!("({}).tag", self.value(variant)),
        }
    }
}

pub fn address_of(place: &str) -> String {
    let pointer = place.strip_prefix("(*").and_then(|rest| rest.strip_suffix(')'));
    match pointer.filter(|name| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')) {
        Some(pointer) => pointer.into(),
        None => format!("&{place}"),
    }
}

/// Whether no effect can change the node's value.
pub fn is_constant(node: &Node) -> bool {
    match &*node.kind {
        Kind::Integer(_) | Kind::Float(_) | Kind::Bytes(_) | Kind::Text(_) => true,
        Kind::Local(_) => node.ty.is_reference(),
        Kind::Address(place) => match &*place.root().kind {
            Kind::Local(_) | Kind::Global(_) | Kind::Temporary(_) => true,
            Kind::Dereference(pointer) => is_constant(pointer),
            _ => false,
        },
        _ => false,
    }
}
