//! Statements. Each declares its names in the scope at hand.

use super::{Generator, Storage, Variable};
use crate::integer::{I32, Width};
use crate::tree::*;
use std::ops::Range;

impl Generator {
    pub fn statements(&mut self, counts: Range<usize>) -> Block {
        self.several(counts, |it| {
            loop {
                if let Some(statement) = it.statement() {
                    return statement;
                }
            }
        })
    }

    fn block(&mut self) -> Block {
        self.nested(|it| it.statements(1..4))
    }

    /// Expressions get shallower as blocks nest, which bounds the size of a program.
    fn reach(&mut self) -> usize {
        self.random.usize(1..4).min(4usize.saturating_sub(self.scope.depth))
    }

    /// Gives `None` where the kind that it draws does not fit.
    fn statement(&mut self) -> Option<Statement> {
        let depth = self.reach();
        Some(match self.random.u8(..if self.scope.depth < 3 { 34 } else { 23 }) {
            0..4 => self.variable(),
            4 if self.has_aggregates() => {
                let place = self.place_where(|_| true, true, depth)?;
                Statement::Alias(self.declare(&place.ty, Storage::Reference), place)
            }
            5..8 => self.assignment(depth)?,
            8..11 => self.update(depth)?,
            11 if self.is_yo() => {
                let array = self.place_where(|ty| matches!(ty, Type::Array(_)), true, depth)?;
                let Type::Array(element) = array.ty.clone() else { unreachable!() };
                Statement::Append(array, self.expression(&element, depth))
            }
            12..16 => {
                let values = self.several(1..4, |it| {
                    let ty = it.scalar_type();
                    it.expression(&ty, depth)
                });
                Statement::Print(self.name(), values)
            }
            16 => self.report(),
            17..20 => {
                let function = match self.scope.closures.last() {
                    Some(closure) => closure.clone(),
                    None => self.random.choice(&self.program.functions)?.clone(),
                };
                let argument = self.any_type();
                Statement::Evaluate(self.call(&function, &argument, depth)?)
            }
            20..23 => {
                let (condition, exit) = (self.expression(&Type::Bool, depth.min(2)), self.exit(depth)?);
                Statement::If(condition, vec![exit], Vec::new())
            }
            23 | 24 => Statement::If(self.expression(&Type::Bool, depth), self.block(), self.block()),
            25 => Statement::Evaluate(self.matching(&Type::Nothing, depth)),
            26..29 => self.nested(|it| it.any_loop(depth))?,
            29 => Statement::Scope(self.block()),
            30 | 31 if !self.program.is_core => self.closure(),
            32 | 33 if self.is_whole_youlang() => self.attempt(),
            32 if !self.program.is_core => Statement::Defer(self.cleanup()),
            _ => return None,
        })
    }

    pub fn variable(&mut self) -> Statement {
        let ty = self.any_type();
        self.variable_of(&ty)
    }

    pub fn variable_of(&mut self, ty: &Type) -> Statement {
        // A throw in `main` must find a `try`, so its own variables start from literals.
        let depth = if self.scope.depth == 0 { 0 } else { self.reach() };
        let states_type = self.one_in(3);
        // One that is only read may become a reference to the place that it copies.
        let is_copy = self.is_crowded && self.scope.depth > 0 && self.random.bool();
        let depth = if is_copy { 0 } else { depth };
        let value = if states_type { self.assignable(ty, depth) } else { self.expression(ty, depth) };
        let name = self.declare(ty, if is_copy { Storage::ReadOnly } else { Storage::Local });
        Statement::Let { name, value, states_type }
    }

    /// Prints some of what is in scope.
    pub fn report(&mut self) -> Statement {
        let mut places = self.printable_places();
        self.random.shuffle(&mut places);
        places.truncate(8);
        Statement::Print(self.name(), places)
    }

    pub fn assignment(&mut self, depth: usize) -> Option<Statement> {
        let place = self.place_where(|_| true, true, depth)?;
        if matches!(place.form, Form::Variable(name) if self.scope.receiver == Some(name)) {
            return None;
        }
        if let Form::Variable(name) = place.form {
            self.assigned.push(name);
        }
        let mut value = self.assignable(&place.ty, depth);
        if place.ty == Type::Text && matches!(place.form, Form::Variable(_)) && self.one_in(3) {
            value = Expression::new(&place.ty, Form::Join, [place.clone(), value]);
        }
        Some(Statement::Assign(place, value))
    }

    fn update(&mut self, depth: usize) -> Option<Statement> {
        let place = self.place_where(|ty| matches!(ty, Type::Integer(_) | Type::Text), true, depth)?;
        let Type::Integer(width) = place.ty else {
            return Some(Statement::Update(crate::integer::Operator::Add, place, self.expression(&Type::Text, depth)));
        };
        let operator = self.operator();
        Some(Statement::Update(operator, place, self.right_operand(operator, width, depth)))
    }

    fn exit(&mut self, depth: usize) -> Option<Statement> {
        match self.random.u8(..5) {
            0 if self.scope.in_loop => Some(Statement::Break),
            1 if self.scope.in_loop => Some(Statement::Continue),
            2 => Some(Statement::Return(self.expression(&self.scope.result.clone()?, depth))),
            3 | 4 if self.scope.may_throw => {
                let ty = self.thrown_type();
                Some(Statement::Throw(self.expression(&ty, depth)))
            }
            _ => None,
        }
    }

    fn any_loop(&mut self, depth: usize) -> Option<Statement> {
        // Whether a jump in a loop's head means this loop or the one around it is not specified.
        self.scope.in_loop = false;
        Some(match self.random.u8(..3) {
            0 => self.count(),
            1 => {
                let condition = self.expression(&Type::Bool, depth);
                Statement::While { counter: self.name(), condition, body: self.loop_body() }
            }
            _ => {
                let array = self.place_where(|ty| matches!(ty, Type::Array(_)), true, 0)?;
                let Type::Array(element) = array.ty.clone() else { unreachable!() };
                let by_reference = self.is_yo() && self.random.bool();
                let name = self.declare(&element, if by_reference { Storage::Reference } else { Storage::ReadOnly });
                Statement::Each { item: Parameter { name, ty: *element, by_reference }, array, body: self.loop_body() }
            }
        })
    }

    /// A few turns, at the edges of a type or over the two elements that an array starts with.
    fn count(&mut self) -> Statement {
        let width = Width { bits: self.width().bits.min(64), signed: self.random.bool() };
        let size = if self.is_yo() { 1 } else { self.random.i128(1..4) };
        let step = if !self.is_yo() && width.signed && self.one_in(3) { -size } else { size };
        let ty = Type::Integer(width);
        let name = self.declare(&ty, Storage::ReadOnly);
        let mut first = self.integer(width);
        let mut span = self.random.i128(-1..3 * size) * step.signum();
        if self.random.bool() {
            (first, span) = (width.wrap(u128::from(step < 0)), step.signum());
            self.scope.counters.push(Expression::new(&ty, Form::Variable(name), []));
        }
        let wraps = first.plus(span).compare(first) != span.cmp(&0);
        let edge = if span > 0 { width.greatest() } else { width.least() };
        Statement::Count {
            name,
            first,
            last: if wraps { edge } else { first.plus(span) },
            step,
            body: self.loop_body(),
        }
    }

    fn loop_body(&mut self) -> Block {
        self.scope.in_loop = true;
        self.statements(1..4)
    }

    /// A block that nothing jumps out of.
    fn cleanup(&mut self) -> Block {
        self.nested(|it| {
            (it.scope.result, it.scope.in_loop, it.scope.may_throw) = (None, false, false);
            it.statements(1..3)
        })
    }

    fn thrown_type(&mut self) -> Type {
        if self.random.bool() { Type::Text } else { Type::Integer(I32) }
    }

    fn attempt(&mut self) -> Statement {
        let body = self.nested(|it| {
            it.scope.may_throw = true;
            it.statements(2..5)
        });
        let mut catches = self.several(0..2, |it| {
            it.nested(|it| {
                let ty = it.thrown_type();
                Catch { binding: Some((it.declare(&ty, Storage::ReadOnly), ty)), body: it.statements(1..3) }
            })
        });
        if self.random.bool() {
            catches.push(Catch { binding: None, body: self.block() });
        }
        let finally = if catches.is_empty() || self.random.bool() { self.cleanup() } else { Vec::new() };
        Statement::Try { body, catches, finally }
    }

    fn closure(&mut self) -> Statement {
        let closure = self.nested(|it| {
            let mut captures = Vec::new();
            it.scope.closures.clear();
            it.scope.counters.clear();
            for variable in std::mem::take(&mut it.scope.variables) {
                if variable.storage == Storage::Global {
                    it.scope.variables.push(variable);
                } else if it.may_capture(&variable) && it.random.bool() {
                    let by_reference = !it.is_yo() || it.random.bool();
                    captures.push(Parameter { name: variable.name, ty: variable.ty.clone(), by_reference });
                    it.scope.variables.push(Variable { storage: Storage::Reference, ..variable });
                }
            }
            it.function(Role::Closure, captures)
        });
        self.scope.closures.push(closure.clone());
        Statement::Closure(closure)
    }

    /// In Youlang a captured variable lives on with its closure, which the evaluator does not follow. So there
    /// only those are captured whose end nothing logs.
    fn may_capture(&self, variable: &Variable) -> bool {
        let is_silent = matches!(variable.ty, Type::Integer(_) | Type::Bool | Type::Text);
        if self.is_yo() {
            variable.storage != Storage::ReadOnly
        } else {
            is_silent && variable.storage == Storage::Local
        }
    }
}
