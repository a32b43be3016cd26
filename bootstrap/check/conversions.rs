//! How an expression meets its context.
//!
//! Expressions are checked bottom-up, once. Those that depend on their context (literals, `.case`, `[a, b]`, the arms
//! of a `match`) stay open, so that `cost` can try them against many overloads and `coerce` can then close them.

use super::super::source::{Outcome, Position, fail};
use super::super::syntax::UnaryOperator;
use super::super::typed::{Kind, Node, Type};
use super::Checker;

/// What passing a value takes. Less is better.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) struct Cost {
    pub conversions: u32,
    /// Grows as literals move away from their default types.
    pub adaptations: u32,
}

impl Cost {
    fn plus(self, other: Self) -> Self {
        Self { conversions: self.conversions + other.conversions, adaptations: self.adaptations + other.adaptations }
    }
}

/// Whether `wide` holds every value of `narrow`.
fn widens(narrow: &Type, wide: &Type) -> bool {
    match (narrow.range(), wide) {
        (Some((least, greatest)), Type::Integer { .. }) => wide.holds(least) && wide.holds(greatest),
        (_, Type::Float { bits }) => narrow.is_number() && *narrow != Type::Char && narrow.bits() < *bits,
        _ => false,
    }
}

/// The expressions of which one becomes the value of this node.
fn outcomes(node: &Node) -> Vec<&Node> {
    match &*node.kind {
        _ if node.ty == Type::Never => Vec::new(),
        Kind::Scope(value) | Kind::Sequence(_, value) => outcomes(value),
        Kind::Choice(arms, otherwise) => arms.iter().map(|arm| &arm.1).chain([otherwise]).flat_map(outcomes).collect(),
        _ => vec![node],
    }
}

fn literal_fits(node: &Node, target: &Type) -> bool {
    match &*node.kind {
        Kind::Integer(value) => node.ty == *target || target.holds(*value) || target.is_float(),
        Kind::Unary(_, operand) => target.is_integer() && literal_fits(operand, target),
        _ => target.is_float(),
    }
}

fn close_literal(node: Node, target: &Type) -> Node {
    let kind = match *node.kind {
        Kind::Integer(value) if target.is_float() => Kind::Float(value as f64),
        Kind::Integer(value) => Kind::Integer(target.wrap(value)),
        Kind::Unary(_, operand) => Kind::Unary(UnaryOperator::BitNot, close_literal(operand, target)),
        kind => kind,
    };
    Node::new(kind, target.clone(), node.position)
}

impl Checker<'_> {
    /// The cost of using a node as a `target`; none if it cannot be.
    pub(super) fn cost(&mut self, node: &Node, target: &Type) -> Outcome<Option<Cost>> {
        let target = target.referent();
        let only_if = |fits: bool, conversions, adaptations| Ok(fits.then_some(Cost { conversions, adaptations }));
        match &*node.kind {
            _ if node.ty == Type::Never => only_if(true, 0, 0),
            Kind::Scope(_) | Kind::Sequence(..) | Kind::Choice(..) => {
                self.total_cost(outcomes(node).into_iter().map(|outcome| (outcome, target)))
            }
            Kind::Shorthand(name, values) => match self.find_case(target, name)? {
                Some((_, types)) if types.len() == values.len() => self.total_cost(values.iter().zip(&types)),
                _ => Ok(None),
            },
            Kind::ArrayLiteral(elements) => match self.element_type(target) {
                Some(element_type) => self.total_cost(elements.iter().map(|element| (element, &element_type))),
                None => Ok(None),
            },
            Kind::FunctionName(name) => only_if(self.function_of_type(name, target, node.position)?.is_some(), 0, 0),
            Kind::Zero if node.ty == Type::Unknown => only_if(target.is_address(), 0, 0),
            _ if node.ty == *target => only_if(true, 0, 0),
            _ if node.is_literal && literal_fits(node, target) => {
                let changes_kind = node.ty.is_float() != target.is_float() || *target == Type::Char;
                only_if(true, 0, if changes_kind { 3 } else { 1 + u32::from(*target != Type::I64) })
            }
            Kind::Integer(_) if node.is_literal => Ok(None),
            _ if widens(&node.ty, target) => only_if(true, 1, 0),
            _ => only_if(self.is_youlang(node.position) && node.ty.is_number() && target.is_number(), 2, 0),
        }
    }

    pub(super) fn total_cost<'n>(
        &mut self,
        pairs: impl Iterator<Item = (&'n Node, &'n Type)>,
    ) -> Outcome<Option<Cost>> {
        let mut total = Cost::default();
        for (node, target) in pairs {
            let Some(cost) = self.cost(node, target)? else { return Ok(None) };
            total = total.plus(cost);
        }
        Ok(Some(total))
    }

    /// Makes a value of the type for its receiver to keep, or the reference.
    pub(super) fn coerce(&mut self, node: Node, target: &Type) -> Outcome<Node> {
        let node = self.adapt(node, target.referent())?;
        if target.is_reference() { Ok(node.borrowed()) } else { self.owned(node) }
    }

    pub(super) fn coerce_all(&mut self, nodes: Vec<Node>, targets: &[Type]) -> Outcome<Vec<Node>> {
        nodes.into_iter().zip(targets).map(|(node, target)| self.coerce(node, target)).collect()
    }

    /// Gives a node the type. A place of that type stays a place.
    pub(super) fn adapt(&mut self, node: Node, target: &Type) -> Outcome<Node> {
        let position = node.position;
        if node.ty == Type::Never {
            return Ok(Node::new(Kind::Zero, target.clone(), position).after(vec![node]));
        }
        match *node.kind {
            Kind::Scope(_) | Kind::Sequence(..) | Kind::Choice(..) => {
                self.map_outcomes(node, target, &mut |checker, outcome| checker.coerce(outcome, target))
            }
            Kind::Shorthand(name, values) => self.variant_case(target, &name, values, position),
            Kind::ArrayLiteral(elements) if self.element_type(target).is_some() => {
                self.build_array(target, elements, position)
            }
            Kind::FunctionName(name) => {
                let Some(found) = self.function_of_type(&name, target, position)? else {
                    return fail(position, format!("no `{name}` has the type {}", self.show(target)));
                };
                Ok(Node::new(Kind::Function(self.instantiate(found, position)?), target.clone(), position))
            }
            _ if self.cost(&node, target)?.is_none() => match *node.kind {
                Kind::Integer(value) if node.is_literal && target.is_integer() => {
                    fail(position, format!("{value} does not fit in {}", self.show(target)))
                }
                _ => fail(position, format!("expected {}, found {}", self.show(target), self.describe(&node))),
            },
            Kind::Zero => Ok(Node::new(Kind::Zero, target.clone(), position)),
            _ if node.is_literal && literal_fits(&node, target) => Ok(close_literal(node, target)),
            _ if node.is_literal => Ok(self.settle(node)?.converted(target)),
            _ => Ok(node.converted(target)),
        }
    }

    /// Rebuilds a block or a choice as a `ty`, changing each expression that may become its value.
    pub(super) fn map_outcomes(
        &mut self,
        node: Node,
        ty: &Type,
        change: &mut dyn FnMut(&mut Self, Node) -> Outcome<Node>,
    ) -> Outcome<Node> {
        if node.ty == Type::Never {
            return Ok(node);
        }
        let kind = match *node.kind {
            Kind::Scope(value) => Kind::Scope(self.map_outcomes(value, ty, change)?),
            Kind::Sequence(statements, value) => Kind::Sequence(statements, self.map_outcomes(value, ty, change)?),
            Kind::Choice(arms, otherwise) => {
                let arms = arms.into_iter().map(|(test, body)| Ok((test, self.map_outcomes(body, ty, change)?)));
                Kind::Choice(arms.collect::<Outcome<_>>()?, self.map_outcomes(otherwise, ty, change)?)
            }
            _ => return change(self, node),
        };
        Ok(Node::new(kind, ty.clone(), node.position))
    }

    /// Closes a node that has no context, and must have a value.
    pub(super) fn settle(&mut self, node: Node) -> Outcome<Node> {
        let ty = node.ty.clone();
        match (&ty, &*node.kind) {
            (Type::Void | Type::Never, _) => fail(node.position, "this has no value"),
            (Type::Unknown, Kind::Scope(_) | Kind::Sequence(..) | Kind::Choice(..)) => {
                let types = self.show_all(outcomes(&node).into_iter().map(|outcome| &outcome.ty));
                fail(node.position, format!("the branches have no type in common: {types}"))
            }
            (Type::Unknown, _) => fail(node.position, format!("nothing here gives {} a type", self.describe(&node))),
            _ => self.adapt(node, &ty),
        }
    }

    /// Evaluates a node for its effects alone.
    pub(super) fn discard(&mut self, node: Node) -> Outcome<Node> {
        if node.ty == Type::Void && !matches!(*node.kind, Kind::Scope(_) | Kind::Sequence(..) | Kind::Choice(..)) {
            return Ok(node);
        }
        self.map_outcomes(node, &Type::Void, &mut |checker, outcome| {
            if outcome.ty == Type::Void {
                return Ok(outcome);
            }
            let position = outcome.position;
            Ok(Node::nothing(position).after(vec![checker.settle(outcome)?.borrowed()]))
        })
    }

    /// The one type that all the nodes can take, or `Unknown`. Literals follow the others where they fit.
    pub(super) fn common_type(&mut self, nodes: &[&Node]) -> Outcome<Type> {
        let nodes: Vec<&Node> = nodes.iter().flat_map(|node| outcomes(node)).collect();
        let mut choices: Vec<&Node> = nodes.iter().copied().filter(|node| node.ty != Type::Unknown).collect();
        // In Youlang any number converts to any other, so the order decides: floats, then the widest.
        let is_youlang = nodes.first().is_some_and(|node| self.is_youlang(node.position));
        let has_typed_float = choices.iter().any(|node| node.ty.is_float() && !node.is_literal);
        choices.sort_by_key(|node| match is_youlang {
            true => {
                let leads = node.ty.is_float() && (!node.is_literal || !has_typed_float);
                (!leads, node.is_literal, u32::MAX - node.ty.bits(), node.ty != Type::Char)
            }
            false => (false, node.is_literal, 0, false),
        });
        choices.dedup_by_key(|node| &node.ty);
        for choice in choices {
            if self.total_cost(nodes.iter().map(|&node| (node, &choice.ty)))?.is_some() {
                return Ok(choice.ty.clone());
            }
        }
        Ok(if nodes.is_empty() { Type::Never } else { Type::Unknown })
    }

    pub(super) fn choice(&mut self, arms: Vec<(Node, Node)>, otherwise: Node, position: Position) -> Outcome<Node> {
        let bodies: Vec<&Node> = arms.iter().map(|arm| &arm.1).chain([&otherwise]).collect();
        let ty = self.common_type(&bodies)?;
        let is_literal = ty.is_number() && bodies.iter().all(|body| body.is_literal || body.ty == Type::Never);
        Ok(Node { is_literal, ..Node::new(Kind::Choice(arms, otherwise), ty, position) })
    }

    /// Whether some path through this node ends without a value.
    pub(super) fn may_give_nothing(node: &Node) -> bool {
        outcomes(node).iter().any(|outcome| outcome.ty == Type::Void)
    }

    pub(super) fn describe(&self, node: &Node) -> String {
        match &*node.kind {
            Kind::Shorthand(name, _) => format!("`.{name}`"),
            Kind::FunctionName(name) => format!("the function `{name}`"),
            Kind::ArrayLiteral(_) if node.ty == Type::Unknown => "an array literal".into(),
            Kind::Zero if node.ty == Type::Unknown => "`null`".into(),
            _ => self.show(&node.ty),
        }
    }
}
