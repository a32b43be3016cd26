//! Everything that looks like a call: functions, methods, static members, initialisers and function values.

use super::super::source::{Outcome, Position, fail};
use super::super::syntax::{Expr, ExprKind, Rest};
use super::super::typed::{CallStyle, FunctionId, Kind, Node, Type};
use super::Checker;
use super::conversions::Cost;
use super::overloads::{Candidate, Rank};

impl<'a> Checker<'a> {
    pub(super) fn arguments(&mut self, arguments: &'a [Expr]) -> Outcome<Vec<Node>> {
        let mut nodes = Vec::new();
        for argument in arguments {
            match &*argument.kind {
                ExprKind::Spread(name) => match self.pack(name, argument.position) {
                    Some(values) => nodes.extend(values),
                    None => return fail(argument.position, format!("`{name}` is not a pack")),
                },
                _ => nodes.push(self.expression(argument)?),
            }
        }
        Ok(nodes)
    }

    pub(super) fn call(&mut self, callee: &'a Expr, arguments: &'a [Expr]) -> Outcome<Node> {
        let position = callee.position;
        if let (Some("len"), [only]) = (callee.plain_name(), arguments)
            && let Some(pack) = only.plain_name().and_then(|name| self.pack(name, position))
        {
            return Ok(self.integer_literal(pack.len() as i128, position));
        }
        if let Some(ty) = self.as_type(callee)? {
            let arguments = self.arguments(arguments)?;
            return self.construct(&ty, arguments, position);
        }
        match &*callee.kind {
            ExprKind::Shorthand(name) => {
                Ok(Node::new(Kind::Shorthand(name.clone(), self.arguments(arguments)?), Type::Unknown, position))
            }
            ExprKind::Name(name, explicit) if !self.is_callable_variable(name, position)? => {
                let (explicit, arguments) = (self.resolve_here(explicit)?, self.arguments(arguments)?);
                self.call_function(name, &explicit, arguments, position)
            }
            ExprKind::Member(object, name, explicit) => {
                let explicit = self.resolve_here(explicit)?;
                if let Some(ty) = self.as_type(object)? {
                    let arguments = self.arguments(arguments)?;
                    return self.call_static(&ty, name, &explicit, arguments, position);
                }
                let (object, arguments) = (self.value(object)?, self.arguments(arguments)?);
                self.call_method(object, name, &explicit, arguments, position)
            }
            _ => {
                let (callee, arguments) = (self.value(callee)?, self.arguments(arguments)?);
                self.call_value(callee, arguments, position)
            }
        }
    }

    /// A variable that cannot be called hides no function.
    fn is_callable_variable(&mut self, name: &str, position: Position) -> Outcome<bool> {
        Ok(match self.variable(name, position)? {
            Some(variable) => {
                matches!(variable.ty, Type::Function(..)) || !self.methods_of(&variable.ty, "()")?.is_empty()
            }
            None => false,
        })
    }

    pub(super) fn bare_statement(&mut self, callee: &'a Expr) -> Outcome<Node> {
        let is_call = match &*callee.kind {
            ExprKind::Name(name, _) => !self.is_variable(name, callee.position),
            _ => self.expression(callee).is_err(),
        };
        if is_call { self.call(callee, &[]) } else { self.expression(callee) }
    }

    pub(super) fn call_function(
        &mut self,
        name: &str,
        explicit: &[Type],
        arguments: Vec<Node>,
        at: Position,
    ) -> Outcome<Node> {
        let candidates = self.functions_named(name);
        let is_visible =
            |found: &Candidate| self.is_library(found.declaration.function.position) || !self.is_library(at);
        if candidates.is_empty() || Self::is_intrinsic(name) && !candidates.iter().any(is_visible) {
            return self.intrinsic(name, explicit, arguments, at);
        }
        self.call_best(&candidates, explicit, arguments, at)
    }

    fn call_static(
        &mut self,
        ty: &Type,
        name: &str,
        explicit: &[Type],
        arguments: Vec<Node>,
        at: Position,
    ) -> Outcome<Node> {
        let candidates = self.methods_of(ty, name)?;
        if self.find_case(ty, name)?.is_some() {
            return self.variant_case(ty, name, arguments, at);
        }
        if candidates.is_empty() {
            return fail(at, format!("{} has no member `{name}`", self.show(ty)));
        }
        self.call_best(&candidates, explicit, arguments, at)
    }

    pub(super) fn call_method(
        &mut self,
        object: Node,
        name: &str,
        explicit: &[Type],
        mut arguments: Vec<Node>,
        position: Position,
    ) -> Outcome<Node> {
        if name == "__dealloc" && arguments.is_empty() {
            return Ok(Node::statement(Kind::Destroy(object.into_place()), position));
        }
        let mut candidates = self.methods_of(&object.ty, name)?;
        candidates.retain(|candidate| candidate.declaration.function.takes_self());
        if name == "init" && self.select(&candidates, explicit, &with_first(&object, &arguments), position)?.is_none() {
            // Delegation to the memberwise or the copy initialiser.
            let value = self.construct(&object.ty, arguments, position)?;
            return Ok(Node::statement(Kind::Put(object.into_place(), value), position));
        }
        if !candidates.is_empty() {
            arguments.insert(0, object);
            return self.call_best(&candidates, explicit, arguments, position);
        }
        if matches!(object.ty, Type::Pointer(_)) {
            return self.call_method(Self::through_pointer(object), name, explicit, arguments, position);
        }
        if self.find_field(&object.ty, name)?.is_none() {
            return fail(position, format!("{} has no method `{name}`", self.show(&object.ty)));
        }
        let field = self.field(object, name, position)?.followed();
        self.call_value(field, arguments, position)
    }

    fn call_value(&mut self, callee: Node, arguments: Vec<Node>, position: Position) -> Outcome<Node> {
        let Type::Function(parameters, result) = callee.ty.clone() else {
            return self.call_method(callee, "()", &[], arguments, position);
        };
        if arguments.len() != parameters.len() {
            return fail(position, format!("this function takes ({})", self.show_all(&*parameters)));
        }
        let arguments = self.coerce_all(arguments, &parameters)?;
        Ok(Node::new(Kind::IndirectCall(callee, arguments), (*result).clone(), position).followed())
    }

    fn call_best(
        &mut self,
        candidates: &[Candidate<'a>],
        explicit: &[Type],
        arguments: Vec<Node>,
        at: Position,
    ) -> Outcome<Node> {
        match self.select(candidates, explicit, &arguments, at)? {
            Some(best) => self.call_candidate(best, arguments, at),
            None => Err(self.mismatch("no", candidates, &arguments, at)),
        }
    }

    pub(super) fn call_candidate(
        &mut self,
        callee: Candidate<'a>,
        arguments: Vec<Node>,
        at: Position,
    ) -> Outcome<Node> {
        let function = callee.declaration.function;
        let is_update = function.name.ends_with('=') && !matches!(&*function.name, "==" | "!=" | "<=" | ">=");
        let style = match &*function.name {
            "[]" => CallStyle::Subscript,
            _ if function.takes_self() || is_update => CallStyle::Method,
            _ => CallStyle::Plain,
        };
        let (id, arguments) = self.bind_arguments(callee, arguments, at)?;
        Ok(Node::new(Kind::Call(id, arguments, style), self.result_of(id, at)?, at).followed())
    }

    fn bind_arguments(
        &mut self,
        mut callee: Candidate<'a>,
        mut arguments: Vec<Node>,
        position: Position,
    ) -> Outcome<(FunctionId, Vec<Node>)> {
        let rest = arguments.split_off(callee.parameters.len());
        let mut arguments = self.coerce_all(arguments, &callee.parameters)?;
        let last_effect = rest.iter().rposition(|argument| argument.has_effects).unwrap_or(0);
        for (index, argument) in rest.into_iter().enumerate() {
            let argument = self.settle(argument)?;
            if callee.declaration.function.rest == Rest::CVariadic {
                if matches!(argument.ty, Type::Record(_)) {
                    return fail(argument.position, format!("C cannot take {} here", self.show(&argument.ty)));
                }
                arguments.push(argument);
                continue;
            }
            // A pack borrows what is dear to copy, unless a later argument could change it.
            let is_borrowed = argument.is_place() && index >= last_effect && !self.is_trivial(&argument.ty)?;
            let argument = if is_borrowed { argument.borrowed() } else { self.owned(argument)? };
            callee.parameters.push(argument.ty.clone());
            arguments.push(argument);
        }
        Ok((self.instantiate(callee, position)?, arguments))
    }

    /// `T(arguments)`
    pub(super) fn construct(&mut self, ty: &Type, mut arguments: Vec<Node>, position: Position) -> Outcome<Node> {
        let object = Node::new(Kind::Zero, ty.clone(), position);
        let candidates = self.methods_of(ty, "init")?;
        let declared = self.select(&candidates, &[], &with_first(&object, &arguments), position)?;
        let implicit = self.implicit_initializer(ty, &arguments)?;
        let is_best = |declared: &Candidate| {
            let Rank { conversions, adaptations, .. } = declared.rank;
            implicit.as_ref().is_none_or(|(_, cost)| Cost { conversions, adaptations } <= *cost)
        };
        if let Some(initializer) = declared.filter(is_best) {
            arguments.insert(0, object);
            let (id, mut arguments) = self.bind_arguments(initializer, arguments, position)?;
            arguments.remove(0);
            return Ok(Node::new(Kind::Construct(id, arguments), ty.clone(), position));
        }
        match implicit {
            _ if arguments.is_empty() && ty.has_values() => Ok(object),
            Some((types, _)) if types == [ty.clone()] => self.coerce(arguments.remove(0), ty),
            Some((types, _)) => {
                Ok(Node::new(Kind::Aggregate(None, self.coerce_all(arguments, &types)?), ty.clone(), position))
            }
            None if arguments.len() == 1 && !matches!(ty, Type::Record(_)) => self.cast(arguments.remove(0), ty),
            None => {
                let types: Vec<String> = arguments.iter().map(|argument| self.describe(argument)).collect();
                fail(position, format!("no initialiser of {} takes ({})", self.show(ty), types.join(", ")))
            }
        }
    }

    /// The parameters and the cost of the copy or the memberwise initialiser, if one of them fits.
    fn implicit_initializer(&mut self, ty: &Type, arguments: &[Node]) -> Outcome<Option<(Vec<Type>, Cost)>> {
        let Type::Record(id) = *ty else { return Ok(None) };
        if self.records[id.0].declaration.no_init {
            return Ok(None);
        }
        let record = self.complete(id)?;
        let fields = record.members.iter().filter(|_| !record.is_variant).map(|field| field.1[0].clone()).collect();
        for types in [vec![ty.clone()], fields] {
            if types.len() == arguments.len()
                && let Some(cost) = self.total_cost(arguments.iter().zip(&types))?
            {
                return Ok(Some((types, cost)));
            }
        }
        Ok(None)
    }
}

fn with_first(first: &Node, rest: &[Node]) -> Vec<Node> {
    [first].into_iter().chain(rest).cloned().collect()
}
