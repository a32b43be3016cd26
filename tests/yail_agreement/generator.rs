//! Makes a program from a row of choices. Zeros give the simplest one, so shrinking the row shrinks the program.
//!
//! Each name has a sort of value that it usually holds, and names are few, so that programs mostly run and yet are full
//! of shadowing and late binding. Now and then a choice ignores the sort or the scope, which is where errors come from.

use crate::model::{Model, Stop};
use crate::syntax::{Block, Expression, Function, Name, Statement};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Integer,
    Boolean,
    Text,
    Array,
    Map,
    /// From a count and an integer to an integer. The count makes recursion end.
    Counter,
    /// From an integer to a `Counter`.
    Maker,
    /// From a `Counter` and anything to anything.
    Applier,
    Any,
}

const SORTS: [Sort; 12] = {
    use Sort::*;
    [Integer, Counter, Text, Array, Boolean, Map, Maker, Applier, Any, Integer, Counter, Counter]
};

/// Around the edges of the small integers, and of all of them.
const INTEGERS: [i64; 14] =
    [0, 1, 2, 3, 7, -1, -5, 100, 1 << 31, (1 << 62) - 1, 1 << 62, -(1 << 62), i64::MAX, i64::MIN];

const TEXTS: [&str; 6] = ["a", "b", "ab", "", "key", "long enough that two of these make a rope"];

impl Sort {
    fn names(self) -> &'static [Name] {
        match self {
            Self::Integer => &["a", "b", "c", "n"],
            Self::Boolean => &["p", "r"],
            Self::Text => &["s", "t"],
            Self::Array => &["xs", "ys"],
            Self::Map => &["m", "table"],
            Self::Counter => &["f", "g", "h"],
            Self::Maker => &["make", "create"],
            Self::Applier => &["apply"],
            Self::Any => &["v", "w", "v", "w", "tail"],
        }
    }
}

struct Generator<'a> {
    choices: std::slice::Iter<'a, u8>,
    /// The names that each enclosing function has declared so far, and the sort of its result.
    scopes: Vec<(Vec<Name>, Sort)>,
}

pub fn program(choices: &[u8]) -> Block {
    let mut generator = Generator { choices: choices.iter(), scopes: vec![(Vec::new(), Sort::Any)] };
    let mut program = Vec::new();
    while generator.choices.len() > 0 && program.len() < 60 {
        let declared = generator.scopes[0].0.len();
        program.push(if generator.one_in(3) { generator.exercise() } else { generator.statement(4) });
        match Model::run_file(&program).1 {
            Ok(_) => continue,
            // A file stops at its first error, so most are taken back. The REPL also gets what comes after it.
            Err(stop) if generator.keeps(&stop) => {
                program.extend((0..6).map(|_| generator.statement(3)));
                break;
            }
            Err(_) => program.pop(),
        };
        generator.scopes[0].0.truncate(declared);
    }
    program
}

fn call(callee: Name, arguments: impl Into<Vec<Expression>>) -> Expression {
    Expression::Call(Expression::Name(callee).into(), arguments.into())
}

fn infix(left: Expression, operator: &'static str, right: Expression) -> Expression {
    Expression::Infix(left.into(), operator, right.into())
}

impl Generator<'_> {
    fn below(&mut self, count: usize) -> usize {
        self.choices.next().map_or(0, |&choice| usize::from(choice) % count)
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    /// Unknown names are by far the commonest error, and must not crowd out the others.
    fn keeps(&mut self, stop: &Stop) -> bool {
        match stop {
            Stop::Exhausted => false,
            Stop::Error(message) if message.starts_with("identifier not found") => self.one_in(80),
            _ => self.one_in(8),
        }
    }

    /// Shows what the functions that have been declared do.
    fn exercise(&mut self) -> Statement {
        let counted = self.call(Sort::Counter, &[Sort::Integer, Sort::Integer], 1);
        Statement::Evaluate(call("print", [counted, self.expression(Sort::Any, 2)]))
    }

    fn own_names(&mut self) -> &mut Vec<Name> {
        &mut self.scopes.last_mut().expect("the globals stay").0
    }

    fn statement(&mut self, depth: usize) -> Statement {
        let sort = self.pick(&SORTS);
        let name = self.pick(sort.names());
        match self.below(10) {
            1..=4 if !self.own_names().contains(&name) || self.one_in(8) => {
                // A function may use its own name.
                let value = if sort == Sort::Counter && !self.one_in(4) {
                    self.own_names().push(name);
                    self.literal(sort, depth.saturating_sub(1))
                } else {
                    self.expression(sort, depth)
                };
                self.own_names().push(name);
                if self.one_in(2) { Statement::Val(name, value) } else { Statement::Var(name, value) }
            }
            4 | 5 if self.own_names().contains(&name) || self.one_in(20) => {
                Statement::Assign(name, self.expression(sort, depth))
            }
            6 => {
                let builtin = self.pick(&["push", "pushleft"]);
                Statement::Evaluate(call(builtin, [self.expression(Sort::Array, 1), self.expression(sort, depth)]))
            }
            7 if depth > 0 => {
                let condition = self.expression(Sort::Boolean, depth - 1);
                let (consequence, alternative) = (self.branch(None, depth - 1), self.branch(None, depth - 1));
                Statement::Evaluate(Expression::If(condition.into(), consequence, alternative))
            }
            8 => Statement::Evaluate(self.expression(sort, depth)),
            _ => {
                let shown = self.pick(&[Sort::Integer, Sort::Integer, Sort::Any, sort]);
                Statement::Evaluate(call("print", [self.expression(shown, depth)]))
            }
        }
    }

    fn statements(&mut self, depth: usize) -> Block {
        (0..self.below(4)).map(|_| self.statement(depth)).collect()
    }

    fn branch(&mut self, value: Option<Sort>, depth: usize) -> Block {
        let declared = self.own_names().len();
        let mut block = if value.is_none() || self.one_in(2) { self.statements(depth) } else { Vec::new() };
        if self.one_in(8) {
            let result = self.scopes[self.scopes.len() - 1].1;
            block.push(Statement::Return(self.expression(result, depth)));
        } else if let Some(sort) = value {
            block.push(Statement::Evaluate(self.expression(sort, depth)));
        }
        // Later code sometimes counts on a name that the branch may not have bound.
        if !self.one_in(5) {
            self.own_names().truncate(declared);
        }
        block
    }

    fn variable(&mut self, sort: Sort) -> Option<Expression> {
        let may_be_unknown = self.one_in(100);
        let is_known = |name: &Name| may_be_unknown || self.scopes.iter().any(|scope| scope.0.contains(name));
        let names = Vec::from_iter(sort.names().iter().copied().filter(is_known));
        (!names.is_empty()).then(|| Expression::Name(self.pick(&names)))
    }

    fn expression(&mut self, sort: Sort, depth: usize) -> Expression {
        let sort = if self.one_in(120) { Sort::Any } else { sort };
        if (depth == 0 || self.one_in(4))
            && !self.one_in(5)
            && let Some(variable) = self.variable(sort)
        {
            return variable;
        }
        let Some(depth) = depth.checked_sub(1) else {
            return self.literal(sort, 0);
        };
        match self.below(12) {
            0 | 1 => self.literal(sort, depth),
            2 => {
                let condition = self.expression(Sort::Boolean, depth);
                Expression::If(condition.into(), self.branch(Some(sort), depth), self.branch(Some(sort), depth))
            }
            // Hides the value's type from the compiler.
            3 => call("head", [Expression::Array(vec![self.expression(sort, depth)])]),
            _ => self.operation(sort, depth),
        }
    }

    fn operation(&mut self, sort: Sort, depth: usize) -> Expression {
        use Sort::*;
        match (sort, self.below(8)) {
            (Integer, 0..=2) => self.infix(Integer, &["+", "-", "*", "+", "/", "%"], depth),
            (Integer, 3) => Expression::Prefix("-", self.expression(Integer, depth).into()),
            (Integer, 4) => {
                let measured = self.pick(&[Array, Text]);
                call("len", [self.expression(measured, depth)])
            }
            (Integer, _) => self.call(Counter, &[Integer, Integer], depth),
            (Boolean, 0..=3) => self.infix(Integer, &["<", "<=", ">", ">=", "==", "!="], depth),
            (Boolean, 4) => Expression::Prefix("!", self.expression(Boolean, depth).into()),
            (Boolean, _) => {
                let compared = self.pick(&SORTS);
                self.infix(compared, &["==", "!="], depth)
            }
            (Text, _) => self.infix(Text, &["+"], depth),
            (Array, 0 | 1) => call(self.pick(&["pop", "popleft"]), [self.expression(Array, depth)]),
            (Counter, 0..=2) => self.call(Maker, &[Integer], depth),
            (Counter, 3 | 4) => self.ring(depth),
            (Any, 0) => Expression::Index(self.expression(Array, depth).into(), self.expression(Integer, 0).into()),
            (Any, 1 | 2) => Expression::Index(self.expression(Map, depth).into(), self.key(depth).into()),
            (Any, 3) => call(self.pick(&["head", "tail"]), [self.expression(Array, depth)]),
            (Any, 4 | 5) => self.call(Applier, &[Counter, Any], depth),
            (Any, _) => {
                let sort = self.pick(&SORTS);
                self.expression(sort, depth)
            }
            _ => self.literal(sort, depth),
        }
    }

    fn infix(&mut self, operands: Sort, operators: &[&'static str], depth: usize) -> Expression {
        infix(self.expression(operands, depth), self.pick(operators), self.expression(operands, depth))
    }

    fn call(&mut self, callee: Sort, parameters: &[Sort], depth: usize) -> Expression {
        let mut arguments = Vec::from_iter(parameters.iter().map(|&sort| self.expression(sort, depth)));
        if callee == Sort::Counter {
            let is_counting = self.scopes.iter().skip(1).any(|scope| scope.0.contains(&"n"));
            let count = if is_counting { Expression::Name("n") } else { Expression::Integer(self.pick(&[1, 3, 6])) };
            arguments[0] = infix(count, "-", Expression::Integer(1));
        }
        match self.below(60) {
            58 => drop(arguments.pop()),
            59 => arguments.push(self.expression(Sort::Any, depth)),
            _ => {}
        }
        let named = self.variable(callee).filter(|_| !self.one_in(4));
        Expression::Call(named.unwrap_or_else(|| self.expression(callee, depth)).into(), arguments)
    }

    fn key(&mut self, depth: usize) -> Expression {
        let sort = self.pick(&[Sort::Text, Sort::Text, Sort::Integer, Sort::Boolean]);
        if self.one_in(4) { self.expression(sort, depth) } else { self.literal(sort, 0) }
    }

    fn literal(&mut self, sort: Sort, depth: usize) -> Expression {
        match sort {
            Sort::Integer => Expression::Integer(self.pick(&INTEGERS)),
            Sort::Boolean => Expression::Boolean(self.one_in(2)),
            Sort::Text => Expression::Text(self.pick(&TEXTS)),
            Sort::Array => Expression::Array((0..self.below(4)).map(|_| self.expression(Sort::Any, depth)).collect()),
            Sort::Map => {
                let size = self.pick(&[0, 1, 2, 2, 3, 3, 4, 10]);
                Expression::Map((0..size).map(|_| (self.key(depth), self.expression(Sort::Any, depth / 2))).collect())
            }
            Sort::Counter => self.function(&["n", "a"], Sort::Integer, None, depth),
            Sort::Maker => self.function(&["b"], Sort::Counter, None, depth),
            Sort::Applier => self.function(&["f", "v"], Sort::Any, None, depth),
            Sort::Any if self.one_in(12) => Expression::Name(self.pick(&["len", "push", "print"])),
            Sort::Any => match self.pick(&[None, Some(Sort::Integer), Some(Sort::Text), Some(Sort::Boolean)]) {
                Some(sort) => self.literal(sort, 0),
                None => Expression::Null,
            },
        }
    }

    /// One of some local functions that each end by calling the next.
    fn ring(&mut self, depth: usize) -> Expression {
        let members = &Sort::Counter.names()[self.below(2)..];
        self.scopes.push((members.into(), Sort::Counter));
        let mut body = Vec::new();
        for (name, next) in members.iter().zip(members.iter().cycle().skip(1)) {
            body.push(Statement::Val(name, self.function(&["n", "a"], Sort::Integer, Some(next), depth)));
        }
        body.push(Statement::Evaluate(Expression::Name(self.pick(members))));
        self.scopes.pop();
        Expression::Call(Expression::Function(Rc::new(Function { parameters: Vec::new(), body })).into(), Vec::new())
    }

    fn function(&mut self, parameters: &[Name], result: Sort, tail_callee: Option<Name>, depth: usize) -> Expression {
        self.scopes.push((parameters.into(), result));
        let mut body = Vec::new();
        if parameters[0] == "n" {
            let is_done = infix(Expression::Name("n"), "<=", Expression::Integer(0));
            let finish = vec![Statement::Return(self.expression(result, 0))];
            body.push(Statement::Evaluate(Expression::If(is_done.into(), finish, Vec::new())));
        }
        if depth > 0 {
            body.extend(self.statements(depth));
        }
        let count = infix(Expression::Name("n"), "-", Expression::Integer(1));
        let value = self.expression(result, depth);
        let last = match tail_callee {
            Some(callee) => call(callee, [count, value]),
            None => value,
        };
        body.push(Statement::Evaluate(last));
        self.scopes.pop();
        Expression::Function(Rc::new(Function { parameters: parameters.into(), body }))
    }
}
