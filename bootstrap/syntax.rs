//! The tree that both parsers build. Statements are expressions, most of them without a value.

use super::source::Position;

pub enum Item {
    Import(String, Position),
    Function(Function),
    Record(Record),
    Alias(String, TypeExpr),
    Impl(Impl),
    Global(Variable, Position),
    /// A top-level statement of Youlang.
    Statement(Expr),
}

#[derive(Default)]
pub struct Attributes {
    pub is_extern: bool,
    pub intrinsic: bool,
    pub no_init: bool,
    pub no_return: bool,
    pub beyond_core: bool,
    pub runtime: Option<String>,
}

pub struct Function {
    /// An operator's name is its symbol.
    pub name: String,
    pub position: Position,
    pub attributes: Attributes,
    pub generics: Vec<String>,
    pub parameters: Vec<Parameter>,
    pub rest: Rest,
    /// Absent means nothing in Yo, and inferred in Youlang.
    pub result: Option<TypeExpr>,
    pub body: Option<Expr>,
}

/// What a function takes after its parameters.
#[derive(PartialEq)]
pub enum Rest {
    Nothing,
    Pack(String),
    CVariadic,
}

pub struct Parameter {
    pub name: String,
    pub annotation: TypeExpr,
}

/// A struct or a variant.
pub struct Record {
    pub name: String,
    pub position: Position,
    pub no_init: bool,
    pub is_variant: bool,
    pub generics: Vec<String>,
    /// The cases with what they hold, or the fields with one type each.
    pub members: Vec<(String, Vec<TypeExpr>)>,
}

pub struct Impl {
    pub generics: Vec<String>,
    pub target: TypeExpr,
    pub functions: Vec<Function>,
}

pub struct TypeExpr {
    pub kind: TypeKind,
    pub position: Position,
}

pub enum TypeKind {
    Named(String, Vec<TypeExpr>),
    Array(Box<TypeExpr>),
    Pointer(Box<TypeExpr>),
    Reference(Box<TypeExpr>),
    Function(Vec<TypeExpr>, Box<TypeExpr>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Binding {
    Mutable,
    Reference,
    Immutable,
    Constant,
}

pub struct Variable {
    pub name: String,
    pub binding: Binding,
    pub annotation: Option<TypeExpr>,
    pub value: Option<Expr>,
}

pub struct Expr {
    pub kind: Box<ExprKind>,
    pub position: Position,
}

pub enum ExprKind {
    Integer(i128),
    Float(f64),
    /// A number with a type as its suffix.
    Suffixed(Expr, TypeExpr),
    Byte(u8),
    Character(char),
    Boolean(bool),
    Null,
    Text(Vec<u8>),
    Bytes(Vec<u8>),
    Array(Vec<Expr>),
    Name(String, Vec<TypeExpr>),
    /// `.name`
    Shorthand(String),
    Member(Expr, String, Vec<TypeExpr>),
    Call(Expr, Vec<Expr>),
    /// A Youlang statement that is only a name or a member: a call, unless that is a variable or a field.
    Bare(Expr),
    Index(Expr, Vec<Expr>),
    /// `values...`
    Spread(String),
    Unary(UnaryOperator, Expr),
    Binary(Operator, Expr, Expr),
    Range(Range),
    /// The statements, then the value.
    Block(Vec<Expr>, Option<Expr>),
    /// Each condition with its branch, then the `else`.
    If(Vec<(Expr, Expr)>, Option<Expr>),
    Match(Expr, Vec<Arm>),
    While(Expr, Expr),
    For(ForLoop),
    /// The values are all evaluated before any of the names is bound.
    Let(Vec<Variable>),
    Assign(Vec<Expr>, Vec<Expr>),
    Update(Operator, Expr, Expr),
    Return(Option<Expr>),
    Break,
    Continue,
}

pub struct Range {
    pub first: Expr,
    pub bound: Expr,
    pub is_inclusive: bool,
    pub step: Option<Expr>,
}

pub struct ForLoop {
    pub name: String,
    pub by_reference: bool,
    pub sequence: Expr,
    pub body: Expr,
}

pub struct Arm {
    pub alternatives: Vec<Pattern>,
    pub guard: Option<Expr>,
    pub body: Expr,
}

pub enum Pattern {
    Anything,
    Binding(String, Position),
    /// A value to compare with, or a range.
    Value(Expr),
    /// Without parts, it matches whatever the case holds.
    Case(String, Option<Vec<Pattern>>, Position),
}

#[derive(Clone, Copy, PartialEq)]
pub enum UnaryOperator {
    Negate,
    BitNot,
    Not,
    AddressOf,
    Dereference,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
    In,
}

const OPERATOR_SYMBOLS: [(Operator, &str); 20] = [
    (Operator::Add, "+"),
    (Operator::Subtract, "-"),
    (Operator::Multiply, "*"),
    (Operator::Divide, "/"),
    (Operator::Remainder, "%"),
    (Operator::Power, "**"),
    (Operator::BitAnd, "&"),
    (Operator::BitOr, "|"),
    (Operator::BitXor, "^"),
    (Operator::ShiftLeft, "<<"),
    (Operator::ShiftRight, ">>"),
    (Operator::Equal, "=="),
    (Operator::NotEqual, "!="),
    (Operator::Less, "<"),
    (Operator::LessOrEqual, "<="),
    (Operator::Greater, ">"),
    (Operator::GreaterOrEqual, ">="),
    (Operator::And, "&&"),
    (Operator::Or, "||"),
    (Operator::In, "in"),
];

impl Operator {
    pub fn from_symbol(symbol: &str) -> Option<Self> {
        OPERATOR_SYMBOLS.iter().find(|entry| entry.1 == symbol).map(|entry| entry.0)
    }

    pub fn symbol(self) -> &'static str {
        OPERATOR_SYMBOLS[self as usize].1
    }

    pub fn is_comparison(self) -> bool {
        use Operator::*;
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
    }

    pub fn is_shift(self) -> bool {
        matches!(self, Self::ShiftLeft | Self::ShiftRight)
    }

    pub fn is_bitwise(self) -> bool {
        matches!(self, Self::BitAnd | Self::BitOr | Self::BitXor)
    }
}

impl Expr {
    pub fn new(kind: ExprKind, position: Position) -> Self {
        Self { kind: Box::new(kind), position }
    }

    pub fn plain_name(&self) -> Option<&str> {
        match &*self.kind {
            ExprKind::Name(name, arguments) if arguments.is_empty() => Some(name),
            _ => None,
        }
    }
}

impl Function {
    pub fn takes_self(&self) -> bool {
        self.parameters.first().is_some_and(|parameter| parameter.name == "self")
    }

    pub fn is_template(&self) -> bool {
        !self.generics.is_empty() || matches!(self.rest, Rest::Pack(_))
    }
}
