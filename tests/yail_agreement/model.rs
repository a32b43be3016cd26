//! Yail as its guide describes it, in the plainest way: a table of names for each call. The compiler and the REPL share
//! a resolver and a runtime, so only something that shares neither can tell when they are wrong together.

use crate::syntax::{Expression, Function, Name, Statement, joined};
use std::cell::RefCell;
use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

const BUILTINS: [Name; 8] = ["len", "head", "tail", "push", "pushleft", "pop", "popleft", "print"];
const MOST_STEPS: usize = 30_000;
const MOST_DEPTH: usize = 300;

#[derive(Clone)]
pub enum Value {
    Null,
    Boolean(bool),
    Integer(i64),
    Text(Rc<str>),
    Array(Rc<RefCell<VecDeque<Value>>>),
    Map(Rc<Vec<(Value, Value)>>),
    Closure(Rc<(Rc<Function>, Rc<Scope>)>),
    Builtin(Name),
}

pub enum Stop {
    Error(String),
    Return(Value),
    /// The program may never end, and is of no use.
    Exhausted,
}

type Outcome<T = Value> = Result<T, Stop>;

fn fail<T>(message: impl Into<String>) -> Outcome<T> {
    Err(Stop::Error(message.into()))
}

impl Value {
    fn type_name(&self) -> &'static str {
        match self {
            Self::Null => "NULL",
            Self::Boolean(_) => "BOOLEAN",
            Self::Integer(_) => "INTEGER",
            Self::Text(_) => "STRING",
            Self::Array(_) => "ARRAY",
            Self::Map(_) => "HASH",
            Self::Closure(_) => "FUNCTION",
            Self::Builtin(_) => "BUILTIN",
        }
    }

    fn is_hashable(&self) -> bool {
        matches!(self, Self::Boolean(_) | Self::Integer(_) | Self::Text(_))
    }

    fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Boolean(left), Self::Boolean(right)) => left == right,
            (Self::Integer(left), Self::Integer(right)) => left == right,
            (Self::Text(left), Self::Text(right)) => left == right,
            (Self::Array(left), Self::Array(right)) => Rc::ptr_eq(left, right),
            (Self::Map(left), Self::Map(right)) => Rc::ptr_eq(left, right),
            (Self::Closure(left), Self::Closure(right)) => Rc::ptr_eq(left, right),
            (Self::Builtin(left), Self::Builtin(right)) => left == right,
            _ => false,
        }
    }
}

struct Variable {
    value: Value,
    is_read_only: bool,
}

#[derive(Default)]
pub struct Scope {
    variables: RefCell<HashMap<Name, Variable>>,
    outer: Option<Rc<Scope>>,
}

impl Scope {
    fn get(&self, name: Name) -> Outcome {
        match (self.variables.borrow().get(name), &self.outer) {
            (Some(variable), _) => Ok(variable.value.clone()),
            (None, Some(outer)) => outer.get(name),
            (None, None) if BUILTINS.contains(&name) => Ok(Value::Builtin(name)),
            (None, None) => fail(format!("identifier not found: {name}")),
        }
    }

    fn declare(&self, name: Name, value: Value, is_read_only: bool) -> Outcome {
        if self.variables.borrow().contains_key(name) {
            return fail(format!("given identifier '{name}' is already declared"));
        }
        self.variables.borrow_mut().insert(name, Variable { value, is_read_only });
        Ok(Value::Null)
    }

    fn assign(&self, name: Name, value: Value) -> Outcome {
        match self.variables.borrow_mut().get_mut(name) {
            None => return fail(format!("identifier not found: '{name}'")),
            Some(variable) if variable.is_read_only => return fail("can not reassign variables declared with 'val'"),
            Some(variable) => variable.value = value,
        }
        Ok(Value::Null)
    }
}

#[derive(Default)]
pub struct Model {
    pub output: String,
    steps: usize,
    depth: usize,
}

impl Model {
    /// The output of a file, and how it ends.
    pub fn run_file(program: &[Statement]) -> (String, Outcome) {
        let mut model = Self::default();
        let outcome = model.block(program, &Rc::default());
        (model.output, outcome)
    }

    /// The output of a REPL that is given each statement as one input.
    pub fn run_session(program: &[Statement]) -> Option<String> {
        let (mut model, globals) = (Self::default(), Rc::default());
        for statement in program {
            model.output += ">> ";
            match model.statement(statement, &globals) {
                Ok(_) if !matches!(statement, Statement::Evaluate(_)) => {}
                Ok(value) | Err(Stop::Return(value)) => drop(model.print(&[value]).ok()?),
                Err(Stop::Error(message)) => model.output += &format!("[ERROR] {message}\n"),
                Err(Stop::Exhausted) => return None,
            }
        }
        Some(model.output + ">> ")
    }

    fn spend(&mut self, steps: usize) -> Outcome<()> {
        self.steps += steps;
        if self.steps > MOST_STEPS || self.depth > MOST_DEPTH { Err(Stop::Exhausted) } else { Ok(()) }
    }

    fn block(&mut self, block: &[Statement], scope: &Rc<Scope>) -> Outcome {
        block.iter().try_fold(Value::Null, |_, statement| self.statement(statement, scope))
    }

    fn statement(&mut self, statement: &Statement, scope: &Rc<Scope>) -> Outcome {
        match statement {
            Statement::Var(name, value) => scope.declare(name, self.evaluate(value, scope)?, false),
            Statement::Val(name, value) => scope.declare(name, self.evaluate(value, scope)?, true),
            Statement::Assign(name, value) => scope.assign(name, self.evaluate(value, scope)?),
            Statement::Return(value) => Err(Stop::Return(self.evaluate(value, scope)?)),
            Statement::Evaluate(value) => self.evaluate(value, scope),
        }
    }

    fn evaluate_all(&mut self, expressions: &[Expression], scope: &Rc<Scope>) -> Outcome<Vec<Value>> {
        expressions.iter().map(|expression| self.evaluate(expression, scope)).collect()
    }

    fn evaluate(&mut self, expression: &Expression, scope: &Rc<Scope>) -> Outcome {
        self.spend(1)?;
        Ok(match expression {
            Expression::Null => Value::Null,
            Expression::Boolean(truth) => Value::Boolean(*truth),
            Expression::Integer(number) => Value::Integer(*number),
            Expression::Text(text) => Value::Text((*text).into()),
            Expression::Name(name) => scope.get(name)?,
            Expression::Array(items) => Value::Array(Rc::new(RefCell::new(self.evaluate_all(items, scope)?.into()))),
            Expression::Map(entries) => self.map(entries, scope)?,
            Expression::Function(function) => Value::Closure(Rc::new((function.clone(), scope.clone()))),
            Expression::Prefix(operator, operand) => match (*operator, self.evaluate(operand, scope)?) {
                ("-", Value::Integer(number)) => Value::Integer(number.wrapping_neg()),
                ("!", Value::Boolean(truth)) => Value::Boolean(!truth),
                (_, operand) => fail(format!("unknown operator: {operator}{}", operand.type_name()))?,
            },
            Expression::Infix(left, operator, right) => {
                let (left, right) = (self.evaluate(left, scope)?, self.evaluate(right, scope)?);
                self.infix(&left, operator, &right)?
            }
            Expression::Index(container, key) => index(&self.evaluate(container, scope)?, &self.evaluate(key, scope)?)?,
            Expression::Call(callee, arguments) => {
                let (callee, arguments) = (self.evaluate(callee, scope)?, self.evaluate_all(arguments, scope)?);
                self.call(&callee, &arguments)?
            }
            Expression::If(condition, consequence, alternative) => match self.evaluate(condition, scope)? {
                Value::Boolean(true) => self.block(consequence, scope)?,
                Value::Boolean(false) => self.block(alternative, scope)?,
                _ => Value::Null,
            },
        })
    }

    fn map(&mut self, entries: &[(Expression, Expression)], scope: &Rc<Scope>) -> Outcome {
        let mut map: Vec<(Value, Value)> = Vec::new();
        for (key, value) in entries {
            let key = self.evaluate(key, scope)?;
            if !key.is_hashable() {
                return fail(format!("{} can not be used as hash key", key.type_name()));
            }
            let value = self.evaluate(value, scope)?;
            match map.iter_mut().find(|entry| entry.0.equals(&key)) {
                Some(entry) => entry.1 = value,
                None => map.push((key, value)),
            }
        }
        Ok(Value::Map(map.into()))
    }

    fn infix(&mut self, left: &Value, operator: &str, right: &Value) -> Outcome {
        use Value::{Boolean, Integer, Text};
        Ok(match (left, operator, right) {
            (_, "==", _) => Boolean(left.equals(right)),
            (_, "!=", _) => Boolean(!left.equals(right)),
            (Integer(_), "/" | "%", Integer(0)) => fail("division by zero")?,
            (Integer(left), "+", Integer(right)) => Integer(left.wrapping_add(*right)),
            (Integer(left), "-", Integer(right)) => Integer(left.wrapping_sub(*right)),
            (Integer(left), "*", Integer(right)) => Integer(left.wrapping_mul(*right)),
            (Integer(left), "/", Integer(right)) => Integer(left.wrapping_div(*right)),
            (Integer(left), "%", Integer(right)) => Integer(left.wrapping_rem(*right)),
            (Integer(left), "<", Integer(right)) => Boolean(left < right),
            (Integer(left), "<=", Integer(right)) => Boolean(left <= right),
            (Integer(left), ">", Integer(right)) => Boolean(left > right),
            (Integer(left), ">=", Integer(right)) => Boolean(left >= right),
            (Text(left), "+", Text(right)) => {
                self.spend((left.len() + right.len()) / 16)?;
                Text(format!("{left}{right}").into())
            }
            _ => {
                let (left, right) = (left.type_name(), right.type_name());
                let problem = if left == right { "unknown operator" } else { "type mismatch" };
                fail(format!("{problem}: {left} {operator} {right}"))?
            }
        })
    }

    fn call(&mut self, callee: &Value, arguments: &[Value]) -> Outcome {
        let (function, outer) = match callee {
            Value::Closure(closure) => &**closure,
            Value::Builtin("print") => return self.print(arguments),
            Value::Builtin(name) => return call_builtin(name, arguments),
            _ => return fail(format!("failed to invoke {} as a function", callee.type_name())),
        };
        if arguments.len() < function.parameters.len() {
            return fail_count(function.parameters.len(), arguments.len());
        }
        let scope = Rc::new(Scope { outer: Some(outer.clone()), ..Scope::default() });
        for (name, argument) in function.parameters.iter().zip(arguments) {
            scope.declare(name, argument.clone(), false)?;
        }
        self.depth += 1;
        let outcome = self.block(&function.body, &scope);
        self.depth -= 1;
        match outcome {
            Err(Stop::Return(value)) => Ok(value),
            outcome => outcome,
        }
    }

    fn print(&mut self, values: &[Value]) -> Outcome {
        let texts: Outcome<Vec<_>> = values.iter().map(|value| self.show(value, &[])).collect();
        self.output += &(texts?.join(" ") + "\n");
        Ok(Value::Null)
    }

    fn show(&mut self, value: &Value, within: &[&Value]) -> Outcome<String> {
        self.spend(1)?;
        let is_within_itself = within.iter().any(|outer| outer.equals(value));
        let within = [within, &[value]].concat();
        Ok(match value {
            Value::Null => "null".into(),
            Value::Boolean(truth) => truth.to_string(),
            Value::Integer(number) => number.to_string(),
            Value::Text(text) => text.to_string(),
            Value::Closure(closure) => format!("func({}) {{ ... }}", closure.0.parameters.join(", ")),
            Value::Builtin(_) => "builtin function".into(),
            Value::Array(_) if is_within_itself => "[...]".into(),
            Value::Map(_) if is_within_itself => "{...}".into(),
            Value::Array(items) => {
                let items: Outcome<Vec<_>> = items.borrow().iter().map(|item| self.show(item, &within)).collect();
                format!("[{}]", joined(items?, ", "))
            }
            Value::Map(entries) => {
                let mut texts = Vec::new();
                for (key, value) in entries.iter() {
                    texts.push(format!("{}: {}", self.show(key, &within)?, self.show(value, &within)?));
                }
                format!("{{{}}}", joined(texts, ", "))
            }
        })
    }
}

fn fail_count(expected: usize, received: usize) -> Outcome {
    fail(format!("wrong number of arguments: expected {expected}, but received {received}"))
}

fn index(container: &Value, key: &Value) -> Outcome {
    let found = match (container, key) {
        (Value::Array(items), Value::Integer(index)) => items.borrow().get(*index as usize).cloned(),
        (Value::Map(_), _) if !key.is_hashable() => return fail(format!("unusable as hash key: {}", key.type_name())),
        (Value::Map(entries), _) => entries.iter().find(|entry| entry.0.equals(key)).map(|entry| entry.1.clone()),
        _ => return fail(format!("unsupported operation: {}[{}]", container.type_name(), key.type_name())),
    };
    Ok(found.unwrap_or(Value::Null))
}

fn call_builtin(name: Name, arguments: &[Value]) -> Outcome {
    let count = if name.starts_with("push") { 2 } else { 1 };
    if arguments.len() != count {
        return fail_count(count, arguments.len());
    }
    let mut items = match &arguments[0] {
        Value::Array(items) => items.borrow_mut(),
        Value::Text(text) if name == "len" => return Ok(Value::Integer(text.len() as i64)),
        other => return fail(format!("{name}({}) not supported", other.type_name())),
    };
    let result = match name {
        "len" => Some(Value::Integer(items.len() as i64)),
        "head" => items.front().cloned(),
        "tail" => items.back().cloned(),
        "pop" => items.pop_back().map(|_| arguments[0].clone()),
        "popleft" => items.pop_front().map(|_| arguments[0].clone()),
        "push" => {
            items.push_back(arguments[1].clone());
            None
        }
        _ => {
            items.push_front(arguments[1].clone());
            None
        }
    };
    Ok(result.unwrap_or(Value::Null))
}
