//! Makes a well-typed program from a seed. Whether its behaviour is defined is for the evaluator to say.

mod expressions;
mod statements;

use crate::integer::{I64, Integer, Width};
use crate::tree::*;
use fastrand::Rng;

struct Generator {
    random: Rng,
    program: Program,
    last_name: Name,
    /// Nearly every value is a string or holds one, and no record logs. So arguments are lent, and often alias.
    is_crowded: bool,
    /// The variable of each assignment so far.
    assigned: Vec<Name>,
    scope: Scope,
}

/// What the code at hand may use and do.
#[derive(Clone, Default)]
struct Scope {
    variables: Vec<Variable>,
    closures: Vec<Function>,
    /// Variables of loops that are 0 or 1, and so index any array.
    counters: Vec<Expression>,
    /// Absent where `return` is not allowed.
    result: Option<Type>,
    /// Youlang's `self`, which cannot be assigned as a whole.
    receiver: Option<Name>,
    in_loop: bool,
    may_throw: bool,
    /// How many blocks are open.
    depth: usize,
}

#[derive(Clone)]
struct Variable {
    name: Name,
    ty: Type,
    storage: Storage,
}

#[derive(Clone, Copy, PartialEq)]
enum Storage {
    Global,
    Local,
    Reference,
    ReadOnly,
}

pub fn generate(mut random: Rng, language: Language, is_core: bool) -> Program {
    let program = Program {
        language,
        is_core,
        records: vec![],
        variants: vec![],
        globals: vec![],
        functions: vec![],
        main: vec![],
    };
    let is_crowded = random.u8(..4) == 0;
    let mut generator =
        Generator { random, program, last_name: 0, is_crowded, assigned: vec![], scope: Scope::default() };
    if generator.has_aggregates() {
        generator.declare_types();
    }
    generator.declare_globals();
    for _ in 0..generator.random.usize(2..6) {
        let function = generator.top_level_function();
        generator.program.functions.push(function);
    }
    generator.program.main = generator.main();
    generator.program
}

impl Generator {
    fn is_yo(&self) -> bool {
        self.program.language == Language::Yo
    }

    fn is_whole_youlang(&self) -> bool {
        !self.is_yo() && !self.program.is_core
    }

    fn has_aggregates(&self) -> bool {
        self.is_yo() || !self.program.is_core
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.random.usize(..count) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        self.random.choice(choices).cloned()
    }

    fn several<T>(&mut self, counts: std::ops::Range<usize>, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.random.usize(counts)).map(|_| make(self)).collect()
    }

    fn name(&mut self) -> Name {
        self.last_name += 1;
        self.last_name
    }

    fn declare(&mut self, ty: &Type, storage: Storage) -> Name {
        let name = self.name();
        self.scope.variables.push(Variable { name, ty: ty.clone(), storage });
        name
    }

    fn nested<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.clone();
        self.scope.depth += 1;
        let made = make(self);
        self.scope = outer;
        made
    }

    fn width(&mut self) -> Width {
        let doublings = self.random.u32(..if self.program.is_core { 4 } else { 5 });
        Width { bits: 8 << doublings, signed: self.random.bool() }
    }

    /// Mostly near zero, a limit of the type, or a limit of a narrower one.
    fn integer(&mut self, width: Width) -> Integer {
        let centre = match self.random.u8(..7) {
            0 => width.least(),
            1 => width.greatest(),
            2 => width.wrap(1 << self.random.u32(..width.bits)),
            3 => width.wrap(self.random.u128(..)),
            4 => width.wrap(self.random.u128(..130)),
            _ => width.wrap(0),
        };
        centre.plus(self.random.i128(-2..3))
    }

    fn scalar_type(&mut self) -> Type {
        match self.random.u8(..7) {
            0 => Type::Bool,
            1 => Type::Text,
            2..6 if self.is_crowded => Type::Text,
            _ => Type::Integer(self.width()),
        }
    }

    /// Half the time the type of something in scope, so that values meet.
    fn any_type(&mut self) -> Type {
        if self.random.bool()
            && let Some(variable) = self.random.choice(&self.scope.variables)
        {
            return variable.ty.clone();
        }
        match self.random.u8(..7) {
            0 if self.has_aggregates() => Type::Array(self.named_type().into()),
            1 if !self.program.is_core => Type::Tuple(vec![self.named_type(), self.named_type()]),
            _ => self.named_type(),
        }
    }

    fn named_type(&mut self) -> Type {
        let (records, variants) = (self.program.records.len(), self.program.variants.len());
        match self.random.u8(..6) {
            0 | 1 if records > 0 => Type::Record(self.random.usize(..records)),
            2 if variants > 0 => Type::Variant(self.random.usize(..variants)),
            _ => self.scalar_type(),
        }
    }

    fn declare_types(&mut self) {
        let identity = vec![Type::Integer(I64)];
        let logs = !self.is_crowded;
        let logs_copies = logs && self.is_yo();
        self.program.records.push(Record { fields: identity.clone(), logs_copies, logs_drops: logs });
        for _ in 0..self.random.usize(1..4) {
            if self.random.bool() {
                let cases = self.several(1..3, |it| it.several(1..3, Self::named_type));
                self.program.variants.push([vec![vec![]], cases].concat());
            } else {
                let fields = [identity.clone(), self.several(1..3, Self::any_type)].concat();
                let (logs_copies, logs_drops) = (logs_copies && self.one_in(3), logs && self.one_in(3));
                self.program.records.push(Record { fields, logs_copies, logs_drops });
            }
        }
    }

    fn declare_globals(&mut self) {
        for _ in 0..self.random.usize(1..4) {
            let scalar = self.scalar_type();
            let ty = if self.has_aggregates() && self.one_in(3) { Type::Array(scalar.into()) } else { scalar };
            let value = self.literal(&ty, 0);
            let name = self.declare(&ty, Storage::Global);
            self.program.globals.push((name, value));
        }
    }

    fn top_level_function(&mut self) -> Function {
        let role = match self.random.u8(..4) {
            0 => Role::Template,
            1 if self.has_aggregates() => Role::Method,
            _ => Role::Plain,
        };
        self.nested(|it| it.function(role, Vec::new()))
    }

    fn function(&mut self, role: Role, captures: Vec<Parameter>) -> Function {
        let mut parameters = Vec::new();
        if role == Role::Template {
            let by_reference = self.one_in(3);
            parameters.push(self.parameter(Type::Parameter, by_reference));
        } else if role == Role::Method {
            let record = self.random.usize(..self.program.records.len());
            parameters.push(self.parameter(Type::Record(record), true));
            self.scope.receiver = (!self.is_yo()).then_some(parameters[0].name);
        }
        parameters.extend(self.several(0..4, |it| {
            let (ty, by_reference) = (it.any_type(), it.one_in(3));
            it.parameter(ty, by_reference)
        }));
        let ty = if self.one_in(3) { Type::Integer(self.width()) } else { self.any_type() };
        self.scope.result = Some(ty.clone());
        self.scope.in_loop = false;
        self.scope.may_throw = self.is_whole_youlang() && self.random.bool();
        let mut body = self.statements(if role == Role::Closure || self.is_crowded { 1..3 } else { 1..6 });
        if self.is_crowded {
            body.extend(self.assignment(0));
            body.push(self.report());
        }
        Function { name: self.name(), role, captures, parameters, body, result: self.expression(&ty, 2) }
    }

    fn parameter(&mut self, ty: Type, by_reference: bool) -> Parameter {
        let by_value = if self.is_crowded && !self.one_in(4) { Storage::ReadOnly } else { Storage::Local };
        let name = self.declare(&ty, if by_reference { Storage::Reference } else { by_value });
        Parameter { name, ty, by_reference }
    }

    /// Calls every function, and ends by showing the globals and its own variables.
    fn main(&mut self) -> Block {
        let mut main = self.several(2..5, Self::variable);
        for function in self.program.functions.clone() {
            let argument = self.any_type();
            for parameter in function.parameters.iter().filter(|it| it.by_reference) {
                main.push(self.variable_of(&parameter.ty.with_argument(&argument)));
            }
            let mut body = Vec::new();
            if let Some(call) = self.call(&function, &argument, 1) {
                body.push(Statement::Evaluate(call));
            }
            body.extend(self.nested(|it| it.statements(1..3)));
            main.push(if self.is_whole_youlang() {
                let catches = vec![Catch { binding: None, body: vec![self.report()] }];
                Statement::Try { body, catches, finally: Vec::new() }
            } else {
                Statement::Scope(body)
            });
        }
        main.push(self.report());
        main
    }
}
