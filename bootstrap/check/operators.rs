//! Operators: builtin on numbers, booleans and pointers, folded on literals, and calls on everything else.

use super::super::source::{Outcome, Position, fail};
use super::super::syntax::{Expr, ExprKind, Operator, Range, UnaryOperator};
use super::super::typed::{Kind, Node, Type};
use super::Checker;
use super::overloads::Candidate;

impl<'a> Checker<'a> {
    pub(super) fn unary(&mut self, operator: UnaryOperator, operand: &'a Expr, position: Position) -> Outcome<Node> {
        let operand = self.expression(operand)?;
        let ty = operand.ty.clone();
        match (operator, &*operand.kind) {
            (UnaryOperator::Negate, Kind::Integer(value)) if operand.is_literal && Type::I64.holds(-value) => {
                return Ok(self.integer_literal(-value, position));
            }
            (UnaryOperator::Negate, Kind::Float(value)) if operand.is_literal => {
                return Ok(Node::literal(Kind::Float(-value), ty, position));
            }
            // `~7` has as many bits as its context asks for.
            (UnaryOperator::BitNot, Kind::Integer(_)) if operand.is_literal => {
                return Ok(Node::literal(Kind::Unary(operator, operand), ty, position));
            }
            _ => {}
        }
        let operand = self.settle(operand)?;
        match operator {
            UnaryOperator::Not if ty == Type::Bool => Ok(operand.negation()),
            UnaryOperator::Negate if ty.is_number() => Ok(Node::new(Kind::Unary(operator, operand), ty, position)),
            UnaryOperator::BitNot if ty.is_integer() => Ok(Node::new(Kind::Unary(operator, operand), ty, position)),
            UnaryOperator::AddressOf if operand.is_place() => Ok(operand.wrap(Kind::Address, ty.pointer())),
            UnaryOperator::AddressOf => fail(position, "only a place has an address"),
            UnaryOperator::Dereference if matches!(ty, Type::Pointer(_)) => Ok(Self::through_pointer(operand)),
            UnaryOperator::Dereference if matches!(ty, Type::Record(_)) => {
                self.call_method(operand, "*", &[], Vec::new(), position)
            }
            _ => fail(position, format!("this operator does not apply to {}", self.show(&ty))),
        }
    }

    pub(super) fn binary_expression(
        &mut self,
        operator: Operator,
        left: &'a Expr,
        right: &'a Expr,
        at: Position,
    ) -> Outcome<Node> {
        let left = self.expression(left)?;
        match (operator, &*left.kind, &*right.kind) {
            (Operator::And, Kind::Known(false), _) | (Operator::Or, Kind::Known(true), _) => Ok(left),
            (Operator::And | Operator::Or, Kind::Known(_), _) => self.condition(right),
            (Operator::In, _, ExprKind::Range(range)) => {
                let (declaration, value) = self.held(left)?;
                Ok(self.is_within(value, range)?.after(vec![declaration]))
            }
            _ => self.expression(right).and_then(|right| self.binary(operator, left, right, at)),
        }
    }

    pub(super) fn binary(&mut self, operator: Operator, left: Node, right: Node, position: Position) -> Outcome<Node> {
        // A comparison borrows its operands, and yet is of the value that the left one had in its turn.
        let may_change = operator.is_comparison() && left.is_place() && right.has_effects;
        let left = if may_change && self.copies_unseen(&left.ty)? { self.owned(left)? } else { left };
        if self.is_youlang(position) {
            match operator {
                Operator::Power => return self.call_function("__power", &[], vec![left, right], position),
                Operator::In => {
                    return self.reversed(left, right, |checker, right, left| {
                        checker.call_function("__contains", &[], vec![right, left], position)
                    });
                }
                Operator::Add if self.is_string(&left.ty) || self.is_string(&right.ty) => {
                    return self.call_function("__join", &[], vec![left, right], position);
                }
                Operator::And | Operator::Or | Operator::BitXor if left.ty.is_integer() || right.ty.is_integer() => {
                    let operator = match operator {
                        Operator::And => Operator::BitAnd,
                        Operator::Or => Operator::BitOr,
                        _ => operator,
                    };
                    let as_number = |node: Node| if node.ty == Type::Bool { node.converted(&Type::I8) } else { node };
                    return self.builtin_binary(operator, as_number(left), as_number(right), position);
                }
                _ => {}
            }
        }
        let is_equality = matches!(operator, Operator::Equal | Operator::NotEqual);
        if is_equality && self.is_enumeration(&left.ty)? && self.cost(&right, &left.ty)?.is_some() {
            let ty = left.ty.clone();
            let (left, right) = (self.adapt(left, &ty)?, self.adapt(right, &ty)?);
            return Ok(Node::binary(operator, left.wrap(Kind::Tag, Type::I32), right.wrap(Kind::Tag, Type::I32)));
        }
        if matches!(left.ty, Type::Record(_)) || matches!(right.ty, Type::Record(_)) {
            return self.overloaded_binary(operator, [left, right], position);
        }
        self.builtin_binary(operator, left, right, position)
    }

    fn builtin_binary(&mut self, operator: Operator, left: Node, right: Node, position: Position) -> Outcome<Node> {
        if let Some(folded) = self.fold(operator, &left, &right, position) {
            return Ok(folded);
        }
        if operator.is_shift() && left.ty.is_integer() && right.ty.is_integer() {
            return Ok(Node { position, ..Node::binary(operator, self.settle(left)?, self.settle(right)?) });
        }
        if matches!(operator, Operator::Add | Operator::Subtract) && matches!(left.ty, Type::Pointer(_)) {
            return self.pointer_arithmetic(operator, left, right, position);
        }
        let ty = self.common_type(&[&left, &right])?;
        let applies = match operator {
            Operator::And | Operator::Or => ty == Type::Bool,
            Operator::Equal | Operator::NotEqual => ty.is_number() || ty.is_address() || ty == Type::Bool,
            _ if operator.is_comparison() => ty.is_number() || matches!(ty, Type::Pointer(_)) || ty == Type::Bool,
            _ if operator.is_bitwise() => ty.is_integer() || ty == Type::Bool,
            _ => ty.is_number() && !operator.is_shift(),
        };
        if !applies {
            return self.inapplicable(operator, &left, &right, position);
        }
        Ok(Node { position, ..Node::binary(operator, self.adapt(left, &ty)?, self.adapt(right, &ty)?) })
    }

    fn inapplicable(&self, operator: Operator, left: &Node, right: &Node, position: Position) -> Outcome<Node> {
        let (left, right) = (self.describe(left), self.describe(right));
        fail(position, format!("`{}` does not apply to {left} and {right}", operator.symbol()))
    }

    fn pointer_arithmetic(&mut self, operator: Operator, left: Node, right: Node, position: Position) -> Outcome<Node> {
        let (left, right) = (self.settle(left)?, self.settle(right)?);
        let (pointer, target) = (left.ty.clone(), Self::through_pointer(left.clone()).ty);
        if right.ty.is_integer() {
            let mut offset = right.converted(&Type::I64);
            if operator == Operator::Subtract {
                offset = offset.wrap(|offset| Kind::Unary(UnaryOperator::Negate, offset), Type::I64);
            }
            // `Take` reads the pointer in its turn, where an element would be located last.
            let element = Kind::Element(left.wrap(Kind::Take, pointer.clone()), offset);
            return Ok(Node::new(element, target, position).wrap(Kind::Address, pointer));
        }
        if operator != Operator::Subtract || right.ty != pointer {
            return self.inapplicable(operator, &left, &right, position);
        }
        let bytes = Node::binary(operator, left.converted(&Type::I64), right.converted(&Type::I64));
        let size = Node::new(Kind::SizeOf(target), Type::U64, position).converted(&Type::I64);
        Ok(Node::binary(Operator::Divide, bytes, size))
    }

    /// Arithmetic on two literals is a literal, and adapts like one.
    fn fold(&self, operator: Operator, left: &Node, right: &Node, position: Position) -> Option<Node> {
        if !left.is_literal || !right.is_literal {
            return None;
        }
        if let (&Kind::Integer(one), &Kind::Integer(other)) = (&*left.kind, &*right.kind) {
            let value = fold_integers(operator, one, other, self.is_youlang(position))?;
            let is_character = |node: &&Node| matches!(node.ty, Type::I8 | Type::Char) && node.ty.holds(value);
            let ty = match [left, right].into_iter().find(is_character) {
                Some(character) if !operator.is_shift() => character.ty.clone(),
                _ if left.ty == Type::U64 || right.ty == Type::U64 => Type::U64,
                _ if Type::I64.holds(value) => self.integer_literal(value, position).ty,
                _ => Type::I64,
            };
            return Some(Node::literal(Kind::Integer(value), ty, position));
        }
        let as_float = |node: &Node| match *node.kind {
            Kind::Integer(value) => Some(value as f64),
            Kind::Float(value) => Some(value),
            _ => None,
        };
        let (one, other) = (as_float(left)?, as_float(right)?);
        let value = match operator {
            Operator::Add => one + other,
            Operator::Subtract => one - other,
            Operator::Multiply => one * other,
            Operator::Divide => one / other,
            _ => return None,
        };
        value.is_finite().then(|| Node::literal(Kind::Float(value), Type::F64, position))
    }

    pub(super) fn find_operator(
        &mut self,
        symbol: &str,
        operands: &[Node],
        at: Position,
    ) -> Outcome<Option<Candidate<'a>>> {
        let mut candidates = self.functions_named(symbol);
        candidates.extend(self.methods_of(&operands[0].ty, symbol)?);
        self.select(&candidates, &[], operands, at)
    }

    fn overloaded_binary(&mut self, operator: Operator, operands: [Node; 2], position: Position) -> Outcome<Node> {
        if let Some(found) = self.find_operator(operator.symbol(), &operands, position)? {
            return self.call_candidate(found, operands.into(), position);
        }
        let [left, right] = operands;
        let less = |checker: &mut Self, left, right| checker.overloaded_binary(Operator::Less, [left, right], position);
        let opposite = match operator {
            Operator::Greater => return self.reversed(left, right, less),
            Operator::LessOrEqual => self.reversed(left, right, less)?,
            Operator::GreaterOrEqual => less(self, left, right)?,
            Operator::NotEqual => self.overloaded_binary(Operator::Equal, [left, right], position)?,
            _ => return self.inapplicable(operator, &left, &right, position),
        };
        Ok(self.adapt(opposite, &Type::Bool)?.negation())
    }

    /// Passes the right operand first, and still evaluates the left one first.
    fn reversed(
        &mut self,
        left: Node,
        right: Node,
        call: impl FnOnce(&mut Self, Node, Node) -> Outcome<Node>,
    ) -> Outcome<Node> {
        if left.is_literal || left.ty == Type::Unknown || !left.has_effects && !right.has_effects {
            return call(self, right, left);
        }
        let (declaration, left) = self.held(left)?;
        Ok(call(self, right, left)?.after(vec![declaration]))
    }

    /// Evaluates a node now for use later. Gives the declaration and the place.
    pub(super) fn held(&mut self, node: Node) -> Outcome<(Node, Node)> {
        let node = self.settle(node)?;
        let node = if self.is_trivial(&node.ty)? { node } else { node.borrowed() };
        Ok(self.hidden_local("operand", node))
    }

    pub(super) fn range_value(&mut self, range: &'a Range, position: Position) -> Outcome<Node> {
        if range.step.is_some() {
            return fail(position, "in the core, `by` belongs in a `for`, a `match` or an `in`");
        }
        let bounds = vec![self.expression(&range.first)?, self.expression(&range.bound)?];
        self.call_function(if range.is_inclusive { "..." } else { "..<" }, &[], bounds, position)
    }

    /// Whether a place, which may be read many times, holds one of the values of a range.
    pub(super) fn is_within(&mut self, value: Node, range: &'a Range) -> Outcome<Node> {
        let position = range.first.position;
        let (first, bound) = (self.expression(&range.first)?, self.expression(&range.bound)?);
        let Some(step) = &range.step else {
            let upper = if range.is_inclusive { Operator::LessOrEqual } else { Operator::Less };
            let is_above = self.binary(Operator::GreaterOrEqual, value.clone(), first, position)?;
            let is_below = self.binary(upper, value, bound, position)?;
            return self.binary(Operator::And, is_above, is_below, position);
        };
        let step = self.expression(step)?;
        let (mut setup, [first, bound, step]) = self.hold_as(&Type::I64, [first, bound, step])?;
        let value = self.cast(value, &Type::I64)?;
        let counts_up = Self::check_step(&step, &mut setup);
        let distance = Node::binary(Operator::Subtract, value.clone(), first.clone());
        let zero = Node::new(Kind::Zero, Type::I64, position);
        let is_on_step = Node::binary(Operator::Equal, Node::binary(Operator::Remainder, distance, step), zero);
        let is_inside = Node::binary(
            Operator::And,
            Self::precedes(&first, &value, &counts_up),
            Self::precedes(&value, &bound, &counts_up),
        );
        Ok(Node::binary(Operator::And, is_inside, is_on_step).after(setup))
    }
}

fn fold_integers(operator: Operator, one: i128, other: i128, floors: bool) -> Option<i128> {
    let rounds_down = floors && other != 0 && one % other != 0 && (one < 0) != (other < 0);
    let value = match operator {
        Operator::Add => one + other,
        Operator::Subtract => one - other,
        Operator::Multiply => one.checked_mul(other)?,
        Operator::Divide => one.checked_div(other)? - i128::from(rounds_down),
        Operator::Remainder => one.checked_rem(other)? + if rounds_down { other } else { 0 },
        Operator::BitAnd => one & other,
        Operator::BitOr => one | other,
        Operator::BitXor => one ^ other,
        Operator::ShiftLeft => one << (other & 63),
        Operator::ShiftRight => one >> (other & 63),
        _ => return None,
    };
    // What no type holds is left to wrap at run time.
    (Type::I64.holds(value) || Type::U64.holds(value)).then_some(value)
}
