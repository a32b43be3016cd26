//! Blocks, `if` and assignments.

use super::super::source::{Outcome, Position, fail};
use super::super::syntax::{Expr, ExprKind, Operator};
use super::super::typed::{Kind, Node, Type};
use super::Checker;

impl<'a> Checker<'a> {
    /// Checks code whose names end with it.
    pub(super) fn with_own_names<T>(&mut self, check: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let outer_names = self.body.names.len();
        let checked = check(self);
        self.body.names.truncate(outer_names);
        checked
    }

    pub(super) fn block(&mut self, statements: &'a [Expr], value: Option<&'a Expr>, at: Position) -> Outcome<Node> {
        self.with_own_names(|checker| {
            let outer_locals = checker.body.locals.len();
            let statements = statements.iter().map(|statement| checker.statement(statement)).collect::<Outcome<_>>()?;
            let mut value = value.map_or(Ok(Node::nothing(at)), |value| checker.branch(value))?;
            let is_own = matches!(*value.kind, Kind::Local(local) if local.0 >= outer_locals);
            if is_own && !checker.is_trivial(&value.ty)? {
                value = checker.moved(value);
            }
            Ok(value.after(statements).scoped())
        })
    }

    pub(super) fn statement(&mut self, statement: &'a Expr) -> Outcome<Node> {
        let outer_names = self.body.names.len();
        let checked = self.branch(statement)?;
        let checked = self.discard(checked)?;
        // A scope ends the statement's temporaries. What it declares belongs to the block.
        Ok(if self.body.names.len() == outer_names { checked.scoped() } else { checked })
    }

    /// Its temporaries die as soon as it is evaluated.
    pub(super) fn condition(&mut self, condition: &'a Expr) -> Outcome<Node> {
        let condition = self.expression(condition)?;
        let condition = self.adapt(condition, &Type::Bool)?;
        Ok(if matches!(*condition.kind, Kind::Known(_) | Kind::Integer(_)) { condition } else { condition.scoped() })
    }

    pub(super) fn if_expression(
        &mut self,
        branches: &'a [(Expr, Expr)],
        mut otherwise: Option<&'a Expr>,
        position: Position,
    ) -> Outcome<Node> {
        let mut arms = Vec::new();
        for (condition, body) in branches {
            let condition = self.condition(condition)?;
            match *condition.kind {
                Kind::Known(false) => {}
                Kind::Known(true) => {
                    otherwise = Some(body);
                    break;
                }
                _ => arms.push((condition, self.branch(body)?)),
            }
        }
        let otherwise = otherwise.map_or(Ok(Node::nothing(position)), |body| self.branch(body))?;
        self.choice(arms, otherwise, position)
    }

    pub(super) fn assignment(&mut self, targets: &'a [Expr], values: &'a [Expr], at: Position) -> Outcome<Node> {
        if let ([target], [value]) = (targets, values) {
            let value = self.expression(value)?;
            return self.assign(target, value);
        }
        // `a, b = b, a` reads every value before it writes any.
        let (mut reads, mut writes) = (Vec::new(), Vec::new());
        for mut value in self.arguments(values)? {
            if !value.is_literal || value.has_effects {
                let settled = self.settle(value)?;
                let owned = self.owned(settled)?;
                let (declaration, place) = self.hidden_local("value", owned.scoped());
                reads.push(declaration);
                value = self.moved(place);
            }
            writes.push(value);
        }
        for (target, value) in targets.iter().zip(writes) {
            reads.push(self.assign(target, value)?);
        }
        Ok(Node::nothing(at).after(reads))
    }

    fn assign(&mut self, target: &'a Expr, value: Node) -> Outcome<Node> {
        if let Some(name) = target.plain_name().filter(|name| self.assignment_declares(name, target.position)) {
            let value = self.settle(value)?;
            let value = self.owned(value)?;
            return Ok(self.declare_local(name, value.scoped(), true));
        }
        let place = self.assignable(target)?;
        match &*place.kind {
            Kind::Dereference(field) if self.is_reference_of_new_object(field) && value.is_lasting_place() => {
                self.bind_or_assign(field.clone(), value)
            }
            _ => self.store(place, value),
        }
    }

    pub(super) fn store(&mut self, place: Node, value: Node) -> Outcome<Node> {
        let value = self.coerce(value, &place.ty)?;
        Ok(place.wrap(|place| Kind::Assign(place, value), Type::Void))
    }

    /// In `init`, the first assignment to a reference binds it. Until then it is null.
    fn bind_or_assign(&mut self, field: Node, value: Node) -> Outcome<Node> {
        let position = field.position;
        let is_unbound =
            Node::binary(Operator::Equal, field.clone(), Node::new(Kind::Zero, field.ty.clone(), position));
        let bind = Node::statement(Kind::Put(field.clone(), self.coerce(value.clone(), &field.ty)?), position);
        match self.store(field.followed(), value) {
            Ok(assignment) => self.choice(vec![(is_unbound, bind)], assignment, position),
            // What cannot be copied can only be bound.
            Err(_) => Ok(bind),
        }
    }

    fn is_reference_of_new_object(&self, field: &Node) -> bool {
        self.body.function.is_some_and(|function| self.program.functions[function.0].is_initializer)
            && field.ty.is_reference()
            && matches!(&*field.kind, Kind::Member(object, ..) if object.is_self())
    }

    pub(super) fn assignable(&mut self, target: &'a Expr) -> Outcome<Node> {
        let mut variable = target;
        while let ExprKind::Member(object, ..) | ExprKind::Index(object, _) = &*variable.kind {
            variable = object;
        }
        let place = self.expression(target)?;
        match variable.plain_name() {
            Some(name) if !self.is_mutable(name, target.position) => {
                fail(target.position, format!("`{name}` is immutable"))
            }
            _ if !place.is_lasting_place() => fail(target.position, "this is not a place that can be assigned to"),
            _ => Ok(place),
        }
    }

    /// `place op= operand`
    pub(super) fn update(&mut self, operator: Operator, target: &'a Expr, operand: &'a Expr) -> Outcome<Node> {
        let position = target.position;
        let operands = [self.assignable(target)?, self.expression(operand)?];
        if operator == Operator::Add && self.is_youlang(position) && self.is_string(&operands[0].ty) {
            let [text, value] = operands;
            return self.call_method(text, "write", &[], vec![value], position);
        }
        if matches!(operands[0].ty, Type::Record(_))
            && let Some(found) = self.find_operator(&format!("{}=", operator.symbol()), &operands, position)?
        {
            return self.call_candidate(found, operands.into(), position);
        }
        let [place, operand] = operands;
        if !place.has_effects && !operand.has_effects {
            return self.assign_result(operator, place, operand, position);
        }
        let is_open = !operand.has_effects && (operand.is_literal || operand.ty == Type::Unknown);
        let (evaluation, operand) = match operand {
            _ if is_open => (Node::nothing(position), operand),
            _ if operand.is_literal && place.ty.is_number() && !self.is_youlang(position) => {
                self.adapt(operand, &place.ty).and_then(|operand| self.held(operand))?
            }
            _ => self.held(operand)?,
        };
        let slot = self.add_local("slot", place.ty.reference());
        let assignment = self.assign_result(operator, self.local(slot, position), operand, position)?;
        Ok(Node::statement(Kind::Update { place, operand: evaluation, slot, assignment }, position))
    }

    fn assign_result(&mut self, operator: Operator, place: Node, operand: Node, position: Position) -> Outcome<Node> {
        let result = self.binary(operator, place.clone(), operand, position)?;
        self.store(place, result)
    }
}
