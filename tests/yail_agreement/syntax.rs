//! Generated programs, and their text.

use std::fmt::{self, Display, Formatter};
use std::rc::Rc;

pub type Name = &'static str;
pub type Block = Vec<Statement>;

#[derive(Clone)]
pub enum Statement {
    Var(Name, Expression),
    Val(Name, Expression),
    Assign(Name, Expression),
    Return(Expression),
    Evaluate(Expression),
}

#[derive(Clone)]
pub enum Expression {
    Null,
    Boolean(bool),
    Integer(i64),
    Text(&'static str),
    Name(Name),
    Array(Vec<Expression>),
    Map(Vec<(Expression, Expression)>),
    Function(Rc<Function>),
    Prefix(&'static str, Box<Expression>),
    Infix(Box<Expression>, &'static str, Box<Expression>),
    Index(Box<Expression>, Box<Expression>),
    Call(Box<Expression>, Vec<Expression>),
    If(Box<Expression>, Block, Block),
}

pub struct Function {
    pub parameters: Vec<Name>,
    pub body: Block,
}

pub fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(separator)
}

impl Display for Statement {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Var(name, value) => writeln!(out, "var {name} = {value};"),
            Self::Val(name, value) => writeln!(out, "val {name} = {value};"),
            Self::Assign(name, value) => writeln!(out, "{name} = {value};"),
            Self::Return(value) => writeln!(out, "return {value};"),
            Self::Evaluate(value) => writeln!(out, "{value};"),
        }
    }
}

impl Display for Expression {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Null => write!(out, "null"),
            Self::Boolean(truth) => write!(out, "{truth}"),
            Self::Integer(number) if *number < 0 => write!(out, "({number})"),
            Self::Integer(number) => write!(out, "{number}"),
            Self::Text(text) => write!(out, "\"{text}\""),
            Self::Name(name) => write!(out, "{name}"),
            Self::Array(items) => write!(out, "[{}]", joined(items, ", ")),
            Self::Map(entries) => {
                let entries = entries.iter().map(|(key, value)| format!("{key}: {value}"));
                write!(out, "{{{}}}", joined(entries, ", "))
            }
            Self::Function(function) => {
                write!(out, "func({}) {{\n{}}}", function.parameters.join(", "), joined(&function.body, ""))
            }
            Self::Prefix(operator, operand) => write!(out, "({operator}{operand})"),
            Self::Infix(left, operator, right) => write!(out, "({left} {operator} {right})"),
            Self::Index(container, key) => write!(out, "{container}[{key}]"),
            Self::Call(callee, arguments) => write!(out, "{callee}({})", joined(arguments, ", ")),
            Self::If(condition, consequence, alternative) => {
                write!(out, "if ({condition}) {{\n{}}}", joined(consequence, ""))?;
                match alternative.is_empty() {
                    true => Ok(()),
                    false => write!(out, " else {{\n{}}}", joined(alternative, "")),
                }
            }
        }
    }
}
