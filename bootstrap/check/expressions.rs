//! The entry for every kind of expression, and the simple ones: literals, names, members and elements.

use super::super::source::{Outcome, Position, fail};
use super::super::syntax::{Expr, ExprKind, TypeExpr};
use super::super::typed::{Kind, Node, Type};
use super::Checker;

impl<'a> Checker<'a> {
    /// The node may still be open: see `conversions`.
    pub(super) fn expression(&mut self, expr: &'a Expr) -> Outcome<Node> {
        let position = expr.position;
        let node = |kind, ty| Ok(Node::new(kind, ty, position));
        match &*expr.kind {
            ExprKind::Integer(value) => Ok(self.integer_literal(*value, position)),
            ExprKind::Float(value) => Ok(Node::literal(Kind::Float(*value), Type::F64, position)),
            ExprKind::Byte(value) => Ok(Node::literal(Kind::Integer((*value as i8).into()), Type::I8, position)),
            ExprKind::Character(value) => Ok(Node::literal(Kind::Integer(*value as i128), Type::Char, position)),
            ExprKind::Suffixed(number, suffix) => {
                let (number, ty) = (self.expression(number)?, self.resolve(suffix, &[])?);
                self.adapt(number, &ty)
            }
            ExprKind::Boolean(value) => Ok(Node::boolean(*value, position)),
            ExprKind::Null => node(Kind::Zero, Type::Unknown),
            ExprKind::Text(bytes) => node(Kind::Text(bytes[..].into()), self.string_type(position)?),
            ExprKind::Bytes(bytes) => node(Kind::Bytes(bytes[..].into()), Type::I8.pointer()),
            ExprKind::Array(elements) => self.array_literal(elements, position),
            ExprKind::Name(name, explicit) => self.name(name, explicit, position),
            ExprKind::Shorthand(name) => node(Kind::Shorthand(name.clone(), Vec::new()), Type::Unknown),
            ExprKind::Member(object, name, _) => match self.as_type(object)? {
                Some(ty) => self.variant_case(&ty, name, Vec::new(), position),
                None => self.value(object).and_then(|object| Ok(self.field(object, name, position)?.followed())),
            },
            ExprKind::Call(callee, arguments) => self.call(callee, arguments),
            ExprKind::Bare(callee) => self.bare_statement(callee),
            ExprKind::Index(object, indices) => self.index(object, indices, position),
            ExprKind::Spread(_) => fail(position, "a pack can be passed on only as arguments"),
            ExprKind::Unary(operator, operand) => self.unary(*operator, operand, position),
            ExprKind::Binary(operator, left, right) => self.binary_expression(*operator, left, right, position),
            ExprKind::Range(range) => self.range_value(range, position),
            ExprKind::Block(statements, value) => self.block(statements, value.as_ref(), position),
            ExprKind::If(branches, otherwise) => self.if_expression(branches, otherwise.as_ref(), position),
            ExprKind::Match(subject, arms) => self.match_expression(subject, arms, position),
            ExprKind::While(condition, body) => self.while_loop(condition, body),
            ExprKind::For(header) => self.for_loop(header, position),
            ExprKind::Let(variables) => self.let_statement(variables, position),
            ExprKind::Assign(targets, values) => self.assignment(targets, values, position),
            ExprKind::Update(operator, target, operand) => self.update(*operator, target, operand),
            ExprKind::Return(None) => self.returning(Node::nothing(position)),
            ExprKind::Return(Some(value)) => self.expression(value).and_then(|value| self.returning(value)),
            ExprKind::Break => self.leave_turn(true, position),
            ExprKind::Continue => self.leave_turn(false, position),
        }
    }

    /// An expression that has no context to take a type from.
    pub(super) fn value(&mut self, expr: &'a Expr) -> Outcome<Node> {
        let node = self.expression(expr)?;
        self.settle(node)
    }

    pub(super) fn integer_literal(&self, value: i128, position: Position) -> Node {
        let defaults = [Type::I32, Type::I64].into_iter().skip(usize::from(!self.is_youlang(position)));
        let ty = defaults.into_iter().find(|ty| ty.holds(value)).unwrap_or(Type::U64);
        Node::literal(Kind::Integer(value), ty, position)
    }

    /// The type that an expression names, if it does.
    pub(super) fn as_type(&mut self, expr: &Expr) -> Outcome<Option<Type>> {
        match &*expr.kind {
            ExprKind::Name(name, arguments) if !self.is_variable(name, expr.position) => {
                self.named_type(name, arguments, &self.body.bindings.clone(), expr.position)
            }
            _ => Ok(None),
        }
    }

    fn name(&mut self, name: &str, explicit: &[TypeExpr], position: Position) -> Outcome<Node> {
        if let Some(variable) = self.variable(name, position)? {
            return Ok(variable);
        }
        let mut candidates = self.functions_named(name);
        if candidates.is_empty() {
            return fail(position, format!("there is no variable or function `{name}`"));
        }
        let mut only = candidates.remove(0);
        let generics = &only.declaration.function.generics;
        if !candidates.is_empty() || generics.len() != explicit.len() {
            return Ok(Node::new(Kind::FunctionName(name.into()), Type::Unknown, position));
        }
        only.bindings = generics.iter().map(String::as_str).zip(self.resolve_here(explicit)?).collect();
        self.resolve_parameters(&mut only)?;
        let parameters = only.parameters[..].into();
        let id = self.instantiate(only, position)?;
        Ok(Node::new(Kind::Function(id), Type::Function(parameters, self.result_of(id, position)?.into()), position))
    }

    /// What a pointer points to; any other object stays as it is.
    pub(super) fn through_pointer(object: Node) -> Node {
        match object.ty.clone() {
            Type::Pointer(target) => object.wrap(Kind::Dereference, (*target).clone()),
            _ => object,
        }
    }

    /// The field itself: one that is a reference is not followed.
    pub(super) fn field(&mut self, object: Node, name: &str, position: Position) -> Outcome<Node> {
        let object = Self::through_pointer(object);
        match self.find_field(&object.ty, name)? {
            Some((index, ty)) => Ok(Node::new(Kind::Member(object.into_place(), index, 0), ty, position)),
            None => fail(position, format!("{} has no field `{name}`", self.show(&object.ty))),
        }
    }

    fn index(&mut self, object: &'a Expr, indices: &'a [Expr], position: Position) -> Outcome<Node> {
        let object = self.value(object)?;
        let mut indices = self.arguments(indices)?;
        if let (Type::Pointer(target), 1) = (object.ty.clone(), indices.len()) {
            let index = self.settle(indices.remove(0))?;
            if !index.ty.is_integer() {
                return fail(position, format!("an index is an integer, not {}", self.show(&index.ty)));
            }
            return Ok(Node::new(Kind::Element(object, index), (*target).clone(), position));
        }
        let is_string = self.is_string(&object.ty);
        if is_string || self.element_type(&object.ty).is_some() {
            // `[]` takes any integer type. A `u64` too large for an `i64` turns negative, and is out of bounds still.
            let widen = |index: Node| if index.ty == Type::U64 { index.converted(&Type::I64) } else { index };
            indices = indices.into_iter().map(widen).collect();
        }
        if is_string && self.is_youlang(position) {
            indices.insert(0, object);
            return self.call_function("__characterAt", &[], indices, position);
        }
        self.call_method(object, "[]", &[], indices, position)
    }

    pub(super) fn variant_case(
        &mut self,
        ty: &Type,
        name: &str,
        values: Vec<Node>,
        position: Position,
    ) -> Outcome<Node> {
        let Some((case, types)) = self.find_case(ty, name)? else {
            return fail(position, format!("{} has no case `.{name}`", self.show(ty)));
        };
        if values.len() != types.len() {
            return fail(position, format!("`.{name}` holds ({})", self.show_all(&types)));
        }
        Ok(Node::new(Kind::Aggregate(Some(case), self.coerce_all(values, &types)?), ty.clone(), position))
    }

    fn array_literal(&mut self, elements: &'a [Expr], position: Position) -> Outcome<Node> {
        let elements = self.arguments(elements)?;
        let ty = match self.common_type(&elements.iter().collect::<Vec<_>>())? {
            Type::Unknown | Type::Never | Type::Void => Type::Unknown,
            element => self.library_type("Array", vec![element], position)?,
        };
        Ok(Node::new(Kind::ArrayLiteral(elements), ty, position))
    }

    pub(super) fn build_array(&mut self, ty: &Type, elements: Vec<Node>, position: Position) -> Outcome<Node> {
        let empty = self.construct(ty, Vec::new(), position)?;
        if elements.is_empty() {
            return Ok(empty);
        }
        let element_type = self.element_type(ty).unwrap_or_default();
        let (declaration, array) = self.hidden_local("array", empty);
        let count = self.integer_literal(elements.len() as i128, position);
        let mut steps = vec![declaration, self.call_method(array.clone(), "reserve", &[], vec![count], position)?];
        for element in elements {
            let element = self.adapt(element, &element_type)?;
            steps.push(self.call_method(array.clone(), "append", &[], vec![element], position)?);
        }
        Ok(self.moved(array).after(steps))
    }
}
