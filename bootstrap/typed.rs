//! The checked program. Templates are instantiated, calls resolved, copies and moves explicit, and all control flow is
//! scopes, choices, loops and jumps.

use super::source::Position;
use super::syntax::{Operator, UnaryOperator};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct RecordId(pub usize);
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct FunctionId(pub usize);
#[derive(Clone, Copy, PartialEq)]
pub struct LocalId(pub usize);
#[derive(Clone, Copy, PartialEq)]
pub struct GlobalId(pub usize);
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Label(pub usize);

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub enum Type {
    #[default]
    Void,
    /// Of what does not come back: a jump, a call of `fatalError`.
    Never,
    /// Of what only its context can give a type: `.none`, `[]`, `null`.
    Unknown,
    Bool,
    Char,
    Integer {
        bits: u32,
        signed: bool,
    },
    Float {
        bits: u32,
    },
    Pointer(Rc<Type>),
    Reference(Rc<Type>),
    Function(Rc<[Type]>, Rc<Type>),
    Record(RecordId),
}

impl Type {
    pub const I8: Self = Self::Integer { bits: 8, signed: true };
    pub const I32: Self = Self::Integer { bits: 32, signed: true };
    pub const I64: Self = Self::Integer { bits: 64, signed: true };
    pub const U64: Self = Self::Integer { bits: 64, signed: false };
    pub const F64: Self = Self::Float { bits: 64 };

    pub fn pointer(&self) -> Self {
        Self::Pointer(self.clone().into())
    }

    pub fn reference(&self) -> Self {
        Self::Reference(self.referent().clone().into())
    }

    /// The type itself, unless it is a reference.
    pub fn referent(&self) -> &Self {
        if let Self::Reference(target) = self { target } else { self }
    }

    /// The least and the greatest value of an integer or a `char`.
    pub fn range(&self) -> Option<(i128, i128)> {
        match *self {
            Self::Char => Some((0, u32::MAX.into())),
            Self::Integer { bits, signed: true } => Some((-(1 << (bits - 1)), (1 << (bits - 1)) - 1)),
            Self::Integer { bits, signed: false } => Some((0, (1 << bits) - 1)),
            _ => None,
        }
    }

    pub fn holds(&self, value: i128) -> bool {
        self.range().is_some_and(|(least, greatest)| (least..=greatest).contains(&value))
    }

    /// Keeps the low bits of a value.
    pub fn wrap(&self, value: i128) -> i128 {
        self.range()
            .map_or(value, |(least, greatest)| value.wrapping_sub(least).rem_euclid(greatest - least + 1) + least)
    }

    pub fn bits(&self) -> u32 {
        match *self {
            Self::Integer { bits, .. } | Self::Float { bits } => bits,
            Self::Bool => 8,
            Self::Char => 32,
            _ => 64,
        }
    }

    pub fn is_integer(&self) -> bool {
        self.range().is_some()
    }

    pub fn is_float(&self) -> bool {
        matches!(self, Self::Float { .. })
    }

    pub fn is_number(&self) -> bool {
        self.is_integer() || self.is_float()
    }

    pub fn is_address(&self) -> bool {
        matches!(self, Self::Pointer(_) | Self::Function(..))
    }

    pub fn is_reference(&self) -> bool {
        matches!(self, Self::Reference(_))
    }

    pub fn has_values(&self) -> bool {
        !matches!(self, Self::Void | Self::Never)
    }
}

#[derive(Default)]
pub struct Program {
    pub records: Vec<Record>,
    /// Each record comes after those that it holds by value.
    pub record_order: Vec<RecordId>,
    pub functions: Vec<Function>,
    pub globals: Vec<Global>,
    /// What runs before `main`: globals' initialisers and top-level statements.
    pub startup: Vec<FunctionId>,
    pub main: Option<FunctionId>,
}

#[derive(Default)]
pub struct Record {
    pub name: String,
    pub is_variant: bool,
    /// The cases with what they hold, or the fields with one type each.
    pub members: Vec<(String, Vec<Type>)>,
    pub needs_copy: bool,
    pub needs_drop: bool,
    /// Whether the program copies one anywhere. Only then is the copy initialiser instantiated.
    pub is_copied: bool,
    /// It has a `dealloc` of the program's, and `move` may leave one zero, which a flag in it then spares.
    pub tracks_moves: bool,
    pub copy_initializer: Option<FunctionId>,
    pub destructor: Option<FunctionId>,
}

impl Record {
    /// A zero variant is its first case.
    pub fn members_of_zero(&self) -> &[(String, Vec<Type>)] {
        if self.is_variant { &self.members[..self.members.len().min(1)] } else { &self.members }
    }
}

#[derive(Default, PartialEq)]
pub enum Linkage {
    #[default]
    Program,
    /// Takes the user's `FILE:LINE` as a hidden first parameter.
    Library,
    Extern {
        is_variadic: bool,
    },
    /// Defined in this file of `runtime-c/`.
    Runtime(String),
}

#[derive(Default)]
pub struct Function {
    pub name: String,
    pub linkage: Linkage,
    pub is_initializer: bool,
    pub parameters: Vec<Type>,
    pub result: Type,
    /// The parameters come first.
    pub locals: Vec<Local>,
    pub body: Option<Node>,
}

pub struct Local {
    pub name: String,
    pub ty: Type,
    /// Surrendered on some path, so only a flag at run time can tell whether to destroy it.
    pub is_moved: bool,
}

pub struct Global {
    pub name: String,
    pub ty: Type,
}

#[derive(Clone)]
pub struct Node {
    pub kind: Box<Kind>,
    pub ty: Type,
    pub position: Position,
    /// Whether it may write to memory, so that what was read before it must be saved.
    pub has_effects: bool,
    /// A number that has not met its context yet. `ty` is what it would be alone.
    pub is_literal: bool,
}

#[derive(Clone)]
pub enum Kind {
    // These three wait for a context, and never reach the writer of C.
    Shorthand(String, Vec<Node>),
    ArrayLiteral(Vec<Node>),
    FunctionName(String),

    Integer(i128),
    Float(f64),
    /// The answer of an intrinsic, which decides what is checked.
    Known(bool),
    Bytes(Rc<[u8]>),
    Text(Rc<[u8]>),
    Zero,
    Function(FunctionId),
    SizeOf(Type),
    Site,

    // Places.
    Local(LocalId),
    Global(GlobalId),
    /// A member of a record, and which of its values.
    Member(Node, usize, usize),
    Dereference(Node),
    Element(Node, Node),
    /// Gives a value a place until the end of the scope.
    Temporary(Node),

    Address(Node),
    Copy(Node),
    /// Leaves a zero that is marked as moved, and may be assigned again by any way that leads to it.
    Move(Node),
    /// The last use of a local, which is then not destroyed.
    Surrender(Node),
    Take(Node),
    Tag(Node),
    Convert(Node),
    Reinterpret(Node),
    Unary(UnaryOperator, Node),
    Binary(Operator, Node, Node),
    Call(FunctionId, Vec<Node>, CallStyle),
    IndirectCall(Node, Vec<Node>),
    /// Calls an initialiser on a zeroed object.
    Construct(FunctionId, Vec<Node>),
    /// A struct from its fields, or a variant from a case and what it holds.
    Aggregate(Option<usize>, Vec<Node>),

    Declare(LocalId, Node),
    Assign(Node, Node),
    Put(Node, Node),
    Destroy(Node),
    /// Evaluates the indices of `place`, then `operand`, then binds `slot` to the place for `assignment`.
    Update {
        place: Node,
        operand: Node,
        slot: LocalId,
        assignment: Node,
    },

    /// Destroys the locals and temporaries made inside it.
    Scope(Node),
    Sequence(Vec<Node>, Node),
    /// The first body whose condition holds, else the last node.
    Choice(Vec<(Node, Node)>, Node),
    Loop(Node),
    /// A jump to the label goes to the end of the node.
    Labelled(Label, Node),
    Jump(Label),
    Return(Node),
    Fault(&'static str),
}

#[derive(Clone, Copy, PartialEq)]
pub enum CallStyle {
    Plain,
    /// The first argument is located after the others are evaluated.
    Method,
    /// `[]`: a method whose call is itself put off until the element is needed.
    Subscript,
}

impl Node {
    pub fn new(kind: Kind, ty: Type, position: Position) -> Self {
        use Kind::*;
        let any = |nodes: &[Node]| nodes.iter().any(|node| node.has_effects);
        let has_effects = match &kind {
            FunctionName(_) | Integer(_) | Float(_) | Known(_) | Bytes(_) | Text(_) | Zero | Function(_) => false,
            SizeOf(_) | Site | Local(_) | Global(_) => false,
            Member(inner, ..) | Dereference(inner) | Temporary(inner) | Address(inner) | Tag(inner) => {
                inner.has_effects
            }
            Convert(inner) | Reinterpret(inner) | Unary(_, inner) | Scope(inner) => inner.has_effects,
            Element(left, right) | Binary(_, left, right) => left.has_effects || right.has_effects,
            Shorthand(_, parts) | Aggregate(_, parts) => any(parts),
            _ => true,
        };
        Self { kind: Box::new(kind), ty, position, has_effects, is_literal: false }
    }

    pub fn statement(kind: Kind, position: Position) -> Self {
        let ty = if matches!(kind, Kind::Jump(_) | Kind::Return(_) | Kind::Fault(_) | Kind::Loop(_)) {
            Type::Never
        } else {
            Type::Void
        };
        Self::new(kind, ty, position)
    }

    pub fn nothing(position: Position) -> Self {
        Self::statement(Kind::Zero, position)
    }

    pub fn boolean(value: bool, position: Position) -> Self {
        Self::new(Kind::Integer(value.into()), Type::Bool, position)
    }

    pub fn literal(kind: Kind, ty: Type, position: Position) -> Self {
        Self { is_literal: true, ..Self::new(kind, ty, position) }
    }

    /// A node around this one, at the same position.
    pub fn wrap(self, kind: impl FnOnce(Self) -> Kind, ty: Type) -> Self {
        let position = self.position;
        Self::new(kind(self), ty, position)
    }

    pub fn scoped(self) -> Self {
        let (ty, is_literal) = (self.ty.clone(), self.is_literal);
        Self { is_literal, ..self.wrap(Kind::Scope, ty) }
    }

    /// This node, with statements before it.
    pub fn after(self, statements: Vec<Self>) -> Self {
        if statements.is_empty() {
            return self;
        }
        let leaves = !self.ty.has_values() && statements.iter().any(|statement| statement.ty == Type::Never);
        let (ty, is_literal) = (if leaves { Type::Never } else { self.ty.clone() }, self.is_literal);
        Self { is_literal, ..self.wrap(|value| Kind::Sequence(statements, value), ty) }
    }

    pub fn binary(operator: Operator, left: Self, right: Self) -> Self {
        let ty = if operator.is_comparison() { Type::Bool } else { left.ty.clone() };
        left.wrap(|left| Kind::Binary(operator, left, right), ty)
    }

    pub fn negation(self) -> Self {
        match *self.kind {
            Kind::Known(value) => Self::new(Kind::Known(!value), Type::Bool, self.position),
            _ => self.wrap(|operand| Kind::Unary(UnaryOperator::Not, operand), Type::Bool),
        }
    }

    /// `if self { consequence }`
    pub fn then(self, consequence: Self) -> Self {
        let position = self.position;
        Self::statement(Kind::Choice(vec![(self, consequence)], Self::nothing(position)), position)
    }

    pub fn converted(self, ty: &Type) -> Self {
        if self.ty == *ty { self } else { self.wrap(Kind::Convert, ty.clone()) }
    }

    /// An expression never has a reference's type: it is the place that the reference names.
    pub fn followed(self) -> Self {
        match self.ty.clone() {
            Type::Reference(target) => self.wrap(Kind::Dereference, (*target).clone()),
            _ => self,
        }
    }

    pub fn is_place(&self) -> bool {
        use Kind::*;
        matches!(*self.kind, Local(_) | Global(_) | Member(..) | Dereference(_) | Element(..) | Temporary(_))
    }

    pub fn into_place(self) -> Self {
        let ty = self.ty.clone();
        if self.is_place() { self } else { self.wrap(Kind::Temporary, ty) }
    }

    pub fn borrowed(self) -> Self {
        let ty = self.ty.reference();
        self.into_place().wrap(Kind::Address, ty)
    }

    /// Whether this is what the function's first parameter refers to.
    pub fn is_self(&self) -> bool {
        matches!(&*self.kind, Kind::Dereference(reference) if matches!(*reference.kind, Kind::Local(LocalId(0))))
    }

    /// The outermost object that this place is a part of.
    pub fn root(&self) -> &Self {
        if let Kind::Member(object, ..) = &*self.kind { object.root() } else { self }
    }

    /// Whether this names storage that outlives the statement.
    pub fn is_lasting_place(&self) -> bool {
        self.is_place() && !matches!(*self.root().kind, Kind::Temporary(_))
    }
}
