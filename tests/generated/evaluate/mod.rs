//! Runs a tree by the rules of the manual, and shares no code with either compiler.
//!
//! All that must end (variables, temporaries, operands that wait for a call, deferred blocks) is on one stack.

mod expressions;
mod memory;

use crate::tree::*;
use memory::{Cell, Location, Value};
use std::collections::HashMap;

const MOST_STEPS: usize = 20_000;
const MOST_LINES: usize = 600;

enum Jump {
    Break,
    Continue,
    Return(Value),
    Throw(Type, Value),
    /// The program would fault, use a dangling reference, run too long, or do what the manual leaves open.
    Undefined,
}

type Flow<T = ()> = Result<T, Jump>;

enum Cleanup<'a> {
    Destroy(Cell),
    Run(&'a Block),
}

#[derive(Clone)]
struct Binding {
    location: Location,
    /// It is a variable of the running function, so `return` moves it.
    is_owned: bool,
}

struct Evaluator<'a> {
    program: &'a Program,
    /// Names are unique and nothing recurses, so one table serves every scope.
    bindings: HashMap<Name, Binding>,
    /// With where their captures are.
    functions: HashMap<Name, (&'a Function, Vec<Location>)>,
    cleanups: Vec<Cleanup<'a>>,
    lines: Vec<String>,
    steps: usize,
    last_stamp: usize,
}

/// The lines that the program must print, or `None` if its behaviour is not defined.
pub fn evaluate(program: &Program) -> Option<Vec<String>> {
    let mut evaluator = Evaluator {
        program,
        bindings: HashMap::new(),
        functions: program.functions.iter().map(|it| (it.name, (it, Vec::new()))).collect(),
        cleanups: Vec::new(),
        lines: Vec::new(),
        steps: 0,
        last_stamp: 0,
    };
    for (name, value) in &program.globals {
        let value = evaluator.value(value).ok()?;
        evaluator.own(*name, value, false);
    }
    evaluator.block(&program.main).ok()?;
    Some(evaluator.lines)
}

impl<'a> Evaluator<'a> {
    fn is_yo(&self) -> bool {
        self.program.language == Language::Yo
    }

    fn print(&mut self, line: String) -> Flow {
        self.lines.push(line);
        if self.lines.len() > MOST_LINES { Err(Jump::Undefined) } else { Ok(()) }
    }

    /// Keeps a value until the scope at hand ends.
    fn hold(&mut self, value: Value) -> Location {
        let cell = Cell::new(value.into());
        let location = Location::of(&cell);
        self.cleanups.push(Cleanup::Destroy(cell));
        location
    }

    fn own(&mut self, name: Name, value: Value, is_owned: bool) {
        let location = self.hold(value);
        self.bindings.insert(name, Binding { location, is_owned });
    }

    fn refer(&mut self, name: Name, location: Location) {
        self.bindings.insert(name, Binding { location, is_owned: false });
    }

    fn scope<T>(&mut self, work: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        let height = self.cleanups.len();
        let outcome = work(self);
        while self.cleanups.len() > height && !matches!(outcome, Err(Jump::Undefined)) {
            match self.cleanups.pop() {
                Some(Cleanup::Destroy(cell)) => self.destroy(cell.take())?,
                Some(Cleanup::Run(block)) => self.block(block).map_err(|_| Jump::Undefined)?,
                None => {}
            }
        }
        outcome
    }

    fn block(&mut self, block: &'a Block) -> Flow {
        self.scope(|it| it.statements(block))
    }

    fn statements(&mut self, block: &'a Block) -> Flow {
        block.iter().try_for_each(|statement| self.statement(statement))
    }

    /// A declaration adds to the scope around it. Any other statement is a scope for its temporaries.
    fn statement(&mut self, statement: &'a Statement) -> Flow {
        match statement {
            Statement::Let { name, value, .. } => {
                let value = self.scope(|it| it.value(value))?;
                self.own(*name, value, true);
            }
            Statement::Alias(name, place) => {
                let location = self.scope(|it| it.place(place))?;
                self.refer(*name, location);
            }
            Statement::Closure(closure) => self.declare_closure(closure)?,
            Statement::Defer(block) => self.cleanups.push(Cleanup::Run(block)),
            _ => self.scope(|it| it.perform(statement))?,
        }
        Ok(())
    }

    fn declare_closure(&mut self, closure: &'a Function) -> Flow {
        let copies = self.whole(memory::Shape::Tuple, Vec::new());
        let copies = self.hold(copies);
        let mut locations = Vec::new();
        for capture in &closure.captures {
            let original = self.variable(capture.name)?.location;
            locations.push(if capture.by_reference {
                original
            } else {
                let copy = self.copy(original.peek()?)?;
                copies.part(self.push_part(&copies, copy)?)?
            });
        }
        self.functions.insert(closure.name, (closure, locations));
        Ok(())
    }

    /// Gives the index of the new part. An array may move as it grows.
    fn push_part(&mut self, location: &Location, part: Value) -> Flow<usize> {
        let stamp = self.fresh_stamp();
        location.change(|value| {
            let Value::Whole(whole) = value else { return Err(Jump::Undefined) };
            if whole.shape == memory::Shape::Array {
                whole.stamp = stamp;
            }
            whole.parts.push(part);
            Ok(whole.parts.len() - 1)
        })?
    }

    fn perform(&mut self, statement: &'a Statement) -> Flow {
        match statement {
            Statement::Assign(target, value) => {
                let (location, value) = self.target_and_value(target, value)?;
                let old = location.replace(value)?;
                self.destroy(old)
            }
            Statement::Update(operator, target, value) => {
                let (location, value) = self.target_and_value(target, value)?;
                location.replace(self.combine(*operator, &location.peek()?, &value)?).map(drop)
            }
            Statement::Append(array, value) => {
                let (location, value) = self.target_and_value(array, value)?;
                self.push_part(&location, value).map(drop)
            }
            Statement::Print(label, values) => {
                let words = values.iter().map(|value| self.value(value)?.shown());
                let words = words.map(|word| Ok(word? + " ")).collect::<Flow<String>>()?;
                self.print(format!("{words}#{label}"))
            }
            Statement::Evaluate(expression) => {
                let value = self.value(expression)?;
                self.destroy(value)
            }
            Statement::If(condition, then, otherwise) => {
                let holds = self.scope(|it| it.truth(condition))?;
                self.block(if holds { then } else { otherwise })
            }
            Statement::Count { name, first, last, step, body } => self.repeat(body, |it, turn| {
                let (way, span) = (turn as i128 * step, last.bits() as i128 - first.bits() as i128);
                it.own(*name, Value::Integer(first.plus(way)), false);
                Ok(if *step > 0 { way <= span } else { way >= span })
            }),
            Statement::While { condition, body, .. } => {
                self.repeat(body, |it, turn| Ok(turn < 2 && it.scope(|it| it.truth(condition))?))
            }
            Statement::Each { item, array, body } => self.each(item, array, body),
            Statement::Scope(block) => self.block(block),
            Statement::Break => Err(Jump::Break),
            Statement::Continue => Err(Jump::Continue),
            Statement::Return(value) => Err(Jump::Return(self.result(value)?)),
            Statement::Throw(value) => Err(Jump::Throw(value.ty.clone(), self.value(value)?)),
            Statement::Try { body, catches, finally } => {
                self.cleanups.push(Cleanup::Run(finally));
                self.attempt(body, catches)
            }
            Statement::Let { .. } | Statement::Alias(..) | Statement::Closure(_) | Statement::Defer(_) => {
                unreachable!("declarations outlive themselves")
            }
        }
    }

    /// The indices keep their turn, and the target is located last.
    fn target_and_value(&mut self, target: &'a Expression, value: &'a Expression) -> Flow<(Location, Value)> {
        let route = self.route(target)?;
        let value = self.value(value)?;
        Ok((route.locate()?, value))
    }

    fn repeat(&mut self, body: &'a Block, begin_turn: impl Fn(&mut Self, usize) -> Flow<bool>) -> Flow {
        for turn in 0.. {
            match self.scope(|it| if begin_turn(it, turn)? { it.block(body) } else { Err(Jump::Break) }) {
                Ok(()) | Err(Jump::Continue) => {}
                Err(Jump::Break) => break,
                Err(other) => return Err(other),
            }
        }
        Ok(())
    }

    fn each(&mut self, item: &Parameter, array: &'a Expression, body: &'a Block) -> Flow {
        let array = self.place(array)?;
        let outline = array.outline()?;
        let outcome = self.repeat(body, |it, turn| {
            if turn == outline.1 {
                return Ok(false);
            }
            let element = array.part(turn)?;
            if item.by_reference {
                it.refer(item.name, element);
            } else {
                let copy = it.copy(element.peek()?)?;
                it.own(item.name, copy, true);
            }
            Ok(true)
        });
        if array.outline()? == outline { outcome } else { Err(Jump::Undefined) }
    }

    fn attempt(&mut self, body: &'a Block, catches: &'a [Catch]) -> Flow {
        let (ty, value) = match self.block(body) {
            Err(Jump::Throw(ty, value)) => (ty, value),
            outcome => return outcome,
        };
        let Some(catch) = catches.iter().find(|it| it.binding.as_ref().is_none_or(|(_, wanted)| *wanted == ty)) else {
            return Err(Jump::Throw(ty, value));
        };
        if let Some((name, _)) = catch.binding {
            self.own(name, value, false);
        }
        self.block(&catch.body)
    }
}
