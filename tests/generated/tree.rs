//! A generated program. One tree serves both languages, though each has a few nodes that the other lacks.

use crate::integer::{Integer, Operator, Width};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    Yo,
    Youlang,
}

/// No two declarations of a program have the same one.
pub type Name = usize;

#[derive(Clone)]
pub struct Program {
    pub language: Language,
    /// It keeps to what stage 0 knows.
    pub is_core: bool,
    pub records: Vec<Record>,
    /// The payloads of each variant's cases. The first case holds nothing.
    pub variants: Vec<Vec<Vec<Type>>>,
    pub globals: Vec<(Name, Expression)>,
    /// Each calls only those before it.
    pub functions: Vec<Function>,
    pub main: Block,
}

/// Its first field is an `i64` that tells it apart in the log. A logged copy adds 100 to that.
#[derive(Clone)]
pub struct Record {
    pub fields: Vec<Type>,
    pub logs_copies: bool,
    pub logs_drops: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Nothing,
    Integer(Width),
    Bool,
    Text,
    Record(usize),
    Variant(usize),
    Tuple(Vec<Type>),
    Array(Box<Type>),
    /// The `T` of a template.
    Parameter,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: Name,
    pub ty: Type,
    pub by_reference: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Plain,
    /// Its first parameter is a `T`.
    Template,
    /// Its first parameter is a reference to a record.
    Method,
    Closure,
}

#[derive(Clone)]
pub struct Function {
    pub name: Name,
    pub role: Role,
    pub captures: Vec<Parameter>,
    pub parameters: Vec<Parameter>,
    pub body: Vec<Statement>,
    pub result: Expression,
}

pub type Block = Vec<Statement>;

#[derive(Clone)]
pub enum Statement {
    Let {
        name: Name,
        value: Expression,
        states_type: bool,
    },
    Alias(Name, Expression),
    Closure(Function),
    Assign(Expression, Expression),
    Update(Operator, Expression, Expression),
    Append(Expression, Expression),
    Print(usize, Vec<Expression>),
    Evaluate(Expression),
    If(Expression, Block, Block),
    Count {
        name: Name,
        first: Integer,
        last: Integer,
        /// Always 1 in Yo.
        step: i128,
        body: Block,
    },
    /// Its counter stops it after two turns.
    While {
        counter: Name,
        condition: Expression,
        body: Block,
    },
    Each {
        item: Parameter,
        array: Expression,
        body: Block,
    },
    Scope(Block),
    Defer(Block),
    Break,
    Continue,
    Return(Expression),
    Throw(Expression),
    Try {
        body: Block,
        catches: Vec<Catch>,
        finally: Block,
    },
}

#[derive(Clone)]
pub struct Catch {
    /// Absent where it takes anything.
    pub binding: Option<(Name, Type)>,
    pub body: Block,
}

#[derive(Clone)]
pub struct Expression {
    pub ty: Type,
    pub form: Form,
    /// In the order that they are written.
    pub operands: Vec<Expression>,
}

#[derive(Clone)]
pub enum Form {
    Nothing,
    Integer(Integer),
    /// A literal that takes its type from the other operand.
    Bare(Integer),
    Bool(bool),
    Text(String),
    Variable(Name),
    Field(usize),
    Element,
    Move,
    /// `place++`
    Increment,
    Negate,
    Complement,
    Not,
    Arithmetic(Operator),
    Compare(&'static str),
    And,
    Or,
    /// `condition ? a : b`
    Choose,
    Cast,
    /// A conversion that the source does not spell.
    Implicit,
    /// Two integers become `f64`s, are multiplied or divided, and the result becomes an integer.
    ThroughFloat(Operator),
    Join,
    Show,
    /// Prints its label, and gives its operand.
    Traced(usize),
    /// A record, a tuple or an array.
    Build,
    Case(usize),
    Call {
        function: Name,
        role: Role,
        type_argument: Option<Type>,
    },
    Match(Vec<Arm>),
}

#[derive(Clone)]
pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Expression>,
    pub body: Block,
    pub value: Expression,
}

#[derive(Clone)]
pub enum Pattern {
    Anything,
    Range(Integer, Integer),
    Case(usize, Vec<Name>),
}

impl Expression {
    pub fn new(ty: &Type, form: Form, operands: impl Into<Vec<Self>>) -> Self {
        Self { ty: ty.clone(), form, operands: operands.into() }
    }

    pub fn integer(value: Integer) -> Self {
        Self::new(&Type::Integer(value.width), Form::Integer(value), [])
    }
}

impl Type {
    pub fn with_argument(&self, argument: &Type) -> Type {
        match self {
            Self::Parameter => argument.clone(),
            Self::Tuple(parts) => Self::Tuple(parts.iter().map(|part| part.with_argument(argument)).collect()),
            Self::Array(element) => Self::Array(element.with_argument(argument).into()),
            other => other.clone(),
        }
    }
}

impl Program {
    /// The types of the fields of a record or a tuple.
    pub fn fields<'a>(&'a self, ty: &'a Type) -> &'a [Type] {
        match ty {
            Type::Record(record) => &self.records[*record].fields,
            Type::Tuple(parts) => parts,
            _ => &[],
        }
    }
}
