//! `while` and the three kinds of `for` (counted, over an iterator, over a pack), all built from jumps.

use super::super::source::{Outcome, Position, fail};
use super::super::syntax::{Expr, ExprKind, ForLoop, Operator, Range};
use super::super::typed::{Kind, Label, Node, Type};
use super::Checker;
use super::functions::LoopExits;

impl<'a> Checker<'a> {
    fn new_label(&mut self) -> Label {
        self.body.label_count += 1;
        Label(self.body.label_count)
    }

    /// Checks the inside of a loop, and puts the target of `break` after it.
    fn breakable(&mut self, check: impl FnOnce(&mut Self) -> Outcome<Node>) -> Outcome<Node> {
        let on_break = self.new_label();
        self.body.loops.push(LoopExits { on_break, on_continue: on_break, is_broken: false });
        let inside = check(self);
        let is_broken = self.body.loops.pop().is_some_and(|exits| exits.is_broken);
        let inside = inside?;
        Ok(if is_broken { inside.wrap(|inside| Kind::Labelled(on_break, inside), Type::Void) } else { inside })
    }

    /// One turn of a loop: `bind` gives the loop variable its value, and `continue` goes to the end.
    fn turn(&mut self, body: &'a Expr, bind: impl FnOnce(&mut Self) -> Outcome<Node>) -> Outcome<Node> {
        let on_continue = self.new_label();
        self.body.loops.last_mut().into_iter().for_each(|exits| exits.on_continue = on_continue);
        self.with_own_names(|checker| {
            let binding = bind(checker)?;
            let turn = checker.statement(body)?.after(vec![binding]).scoped();
            Ok(turn.wrap(|turn| Kind::Labelled(on_continue, turn), Type::Void))
        })
    }

    pub(super) fn leave_turn(&mut self, is_break: bool, position: Position) -> Outcome<Node> {
        let Some(exits) = self.body.loops.last_mut() else { return fail(position, "this is outside a loop") };
        exits.is_broken |= is_break;
        Ok(Node::statement(Kind::Jump(if is_break { exits.on_break } else { exits.on_continue }), position))
    }

    fn break_unless(&mut self, condition: Node) -> Outcome<Node> {
        let position = condition.position;
        match *condition.kind {
            Kind::Integer(1) => Ok(Node::nothing(position)),
            _ => Ok(condition.negation().then(self.leave_turn(true, position)?)),
        }
    }

    pub(super) fn while_loop(&mut self, condition: &'a Expr, body: &'a Expr) -> Outcome<Node> {
        let condition = self.condition(condition)?;
        self.breakable(|checker| {
            let test = checker.break_unless(condition)?;
            Ok(repeat(vec![test, checker.turn(body, |_| Ok(Node::nothing(body.position)))?], body.position))
        })
    }

    pub(super) fn for_loop(&mut self, header: &'a ForLoop, position: Position) -> Outcome<Node> {
        if let Some(values) = header.sequence.plain_name().and_then(|name| self.pack(name, position)) {
            return self.breakable(|checker| {
                let mut turn =
                    |value| checker.turn(&header.body, |checker| checker.declare_loop_variable(header, value));
                Ok(Node::nothing(position).after(values.into_iter().map(&mut turn).collect::<Outcome<_>>()?))
            });
        }
        let whole = match &*header.sequence.kind {
            ExprKind::Range(range) => self.counted_loop(header, range, position)?,
            _ => self.iterator_loop(header, position)?,
        };
        Ok(whole.scoped())
    }

    fn declare_loop_variable(&mut self, header: &'a ForLoop, item: Node) -> Outcome<Node> {
        let item = self.settle(item)?;
        let value = if header.by_reference { item.borrowed() } else { self.owned(item)? };
        Ok(self.declare_local(&header.name, value, true))
    }

    /// In Youlang, a `for` over a variable that already exists assigns to it.
    fn existing_variable(&mut self, header: &ForLoop, position: Position) -> Outcome<Option<Node>> {
        let name = &header.name;
        let exists = self.is_youlang(position) && !self.assignment_declares(name, position);
        if exists && !header.by_reference && self.is_mutable(name, position) {
            self.variable(name, position)
        } else {
            Ok(None)
        }
    }

    fn bind_loop_variable(&mut self, header: &'a ForLoop, item: Node) -> Outcome<Node> {
        match self.existing_variable(header, item.position)? {
            Some(place) => self.store(place, item),
            None => self.declare_loop_variable(header, item),
        }
    }

    fn iterator_loop(&mut self, header: &'a ForLoop, position: Position) -> Outcome<Node> {
        let mut sequence = self.value(&header.sequence)?;
        if self.is_youlang(position) && self.is_string(&sequence.ty) {
            sequence = self.call_function("__characters", &[], vec![sequence], position)?;
        }
        let iterator = self.call_method(sequence, "iterator", &[], Vec::new(), header.sequence.position)?;
        let iterator = self.settle(iterator)?;
        let (declaration, iterator) = self.hidden_local("iterator", iterator.borrowed());
        let has_next = self.call_method(iterator.clone(), "hasNext", &[], Vec::new(), position)?;
        let has_next = self.adapt(has_next, &Type::Bool)?;
        let next = self.call_method(iterator, "next", &[], Vec::new(), position)?;
        let turns = self.breakable(|checker| {
            let test = checker.break_unless(has_next)?;
            let turn = checker.turn(&header.body, |checker| checker.bind_loop_variable(header, next))?;
            Ok(repeat(vec![test, turn], position))
        })?;
        Ok(turns.after(vec![declaration]))
    }

    fn counted_loop(&mut self, header: &'a ForLoop, range: &'a Range, position: Position) -> Outcome<Node> {
        let (first, bound) = (self.expression(&range.first)?, self.expression(&range.bound)?);
        let ty = self.common_type(&[&first, &bound])?;
        if !ty.is_integer() {
            return self.iterator_loop(header, position);
        }
        let (mut setup, [counter, bound]) = self.hold_as(&ty, [first, bound])?;
        let mut step = Node::new(Kind::Integer(1), ty.clone(), position);
        let mut counts_up = None;
        if let Some(written) = &range.step {
            let written = self.expression(written)?;
            let (declarations, [held]) = self.hold_as(&Type::I64, [written])?;
            setup.extend(declarations);
            counts_up = Self::check_step(&held, &mut setup);
            step = held.converted(&ty);
        }
        let turns = self.breakable(|checker| {
            let is_inside = match range.is_inclusive {
                true => Self::precedes(&counter, &bound, &counts_up),
                false => Node::binary(Operator::Less, counter.clone(), bound),
            };
            let test = checker.break_unless(is_inside)?;
            let turn = checker.turn(&header.body, |checker| {
                let item = counter.clone().wrap(Kind::Take, ty.clone());
                checker.bind_loop_variable(header, item)
            })?;
            let advance = Kind::Assign(counter.clone(), Node::binary(Operator::Add, counter.clone(), step));
            let mut steps = vec![test, turn, Node::statement(advance, position)];
            if range.is_inclusive {
                // At the end of its type the counter wraps, and would otherwise start again.
                let (declaration, previous) = checker.hidden_local("previous", counter.clone());
                steps.insert(2, declaration);
                steps.push(checker.break_unless(Self::precedes(&previous, &counter, &counts_up))?);
            }
            Ok(repeat(steps, position))
        })?;
        setup.push(turns);
        if self.existing_variable(header, position)?.is_some() {
            setup.push(self.bind_loop_variable(header, counter)?);
        }
        Ok(Node::nothing(position).after(setup))
    }

    /// Evaluates each node once, as a `ty`. Gives the declarations and the places.
    pub(super) fn hold_as<const N: usize>(
        &mut self,
        ty: &Type,
        mut nodes: [Node; N],
    ) -> Outcome<(Vec<Node>, [Node; N])> {
        let mut declarations = Vec::new();
        for node in &mut nodes {
            let value = self.coerce(node.clone(), ty)?;
            let (declaration, place) = self.hidden_local("count", value);
            declarations.push(declaration);
            *node = place;
        }
        Ok((declarations, nodes))
    }

    /// Adds the fault for a step of zero, and gives the test for a positive one.
    pub(super) fn check_step(step: &Node, setup: &mut Vec<Node>) -> Option<Node> {
        let compare = |operator| Node::binary(operator, step.clone(), Node::new(Kind::Zero, Type::I64, step.position));
        setup.push(compare(Operator::Equal).then(Node::statement(Kind::Fault("a range's step is 0"), step.position)));
        Some(compare(Operator::Greater))
    }

    /// `one <= other`, or `>=` in a range that counts down.
    pub(super) fn precedes(one: &Node, other: &Node, counts_up: &Option<Node>) -> Node {
        let compare = |operator| Node::binary(operator, one.clone(), other.clone());
        let Some(counts_up) = counts_up else { return compare(Operator::LessOrEqual) };
        let upward = vec![(counts_up.clone(), compare(Operator::LessOrEqual))];
        Node::new(Kind::Choice(upward, compare(Operator::GreaterOrEqual)), Type::Bool, one.position)
    }
}

fn repeat(steps: Vec<Node>, position: Position) -> Node {
    Node::statement(Kind::Loop(Node::nothing(position).after(steps).scoped()), position)
}
