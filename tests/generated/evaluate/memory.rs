//! Values, where they live, and how they are copied and destroyed.

use super::{Evaluator, Flow, Jump};
use crate::integer::Integer;
use std::cell::RefCell;
use std::rc::{Rc, Weak};

pub type Cell = Rc<RefCell<Value>>;

#[derive(Clone, Default)]
pub enum Value {
    /// Also what is left of a value that was given away or destroyed.
    #[default]
    Nothing,
    Integer(Integer),
    Bool(bool),
    Text(String),
    Whole(Whole),
    /// An array of Youlang, which ends with its last name.
    Shared(Cell),
}

#[derive(Clone)]
pub struct Whole {
    pub shape: Shape,
    pub parts: Vec<Value>,
    /// Changes when references to the parts go bad. It is 0 for records and tuples, whose parts stay in place.
    pub stamp: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Record(usize),
    /// A record that `move` has zeroed.
    Moved,
    Tuple,
    Case(usize),
    Array,
}

/// A reference, which knows when it dangles.
#[derive(Clone)]
pub struct Location {
    root: Weak<RefCell<Value>>,
    /// The index of each part on the way, and the stamp of its whole.
    steps: Vec<(usize, usize)>,
}

impl Location {
    pub fn of(cell: &Cell) -> Self {
        Self { root: Rc::downgrade(cell), steps: Vec::new() }
    }

    fn visit<T>(&self, writes: bool, action: impl FnOnce(&mut Value) -> T) -> Flow<T> {
        let root = self.root.upgrade().ok_or(Jump::Undefined)?;
        let mut value = &mut *root.borrow_mut();
        for &(index, stamp) in &self.steps {
            value = match value {
                Value::Whole(whole) if whole.stamp == stamp && !(writes && whole.shape == Shape::Moved) => {
                    whole.parts.get_mut(index).ok_or(Jump::Undefined)?
                }
                _ => return Err(Jump::Undefined),
            };
        }
        if matches!(value, Value::Nothing) { Err(Jump::Undefined) } else { Ok(action(value)) }
    }

    /// The value as it is, with no copy logged.
    pub fn peek(&self) -> Flow<Value> {
        self.visit(false, |value| value.clone())
    }

    pub fn change<T>(&self, action: impl FnOnce(&mut Value) -> T) -> Flow<T> {
        self.visit(true, action)
    }

    pub fn replace(&self, new: Value) -> Flow<Value> {
        self.change(|value| std::mem::replace(value, new))
    }

    /// The shape, the number of parts and the stamp.
    pub fn outline(&self) -> Flow<(Shape, usize, usize)> {
        self.visit(false, |value| match value {
            Value::Whole(whole) => Ok((whole.shape, whole.parts.len(), whole.stamp)),
            Value::Shared(cell) => Self::of(cell).outline(),
            _ => Err(Jump::Undefined),
        })?
    }

    pub fn part(&self, index: usize) -> Flow<Self> {
        let (_, count, stamp) = self.outline()?;
        let mut part =
            self.visit(false, |it| if let Value::Shared(cell) = it { Self::of(cell) } else { self.clone() })?;
        part.steps.push((index, stamp));
        if index < count { Ok(part) } else { Err(Jump::Undefined) }
    }
}

impl Value {
    pub fn integer(&self) -> Flow<Integer> {
        if let Self::Integer(integer) = self { Ok(*integer) } else { Err(Jump::Undefined) }
    }

    pub fn shown(&self) -> Flow<String> {
        match self {
            Self::Integer(integer) => Ok(integer.to_string()),
            Self::Bool(truth) => Ok(truth.to_string()),
            Self::Text(text) => Ok(text.clone()),
            _ => Err(Jump::Undefined),
        }
    }
}

impl Evaluator<'_> {
    pub fn fresh_stamp(&mut self) -> usize {
        self.last_stamp += 1;
        self.last_stamp
    }

    pub fn whole(&mut self, shape: Shape, parts: Vec<Value>) -> Value {
        let stamp = if matches!(shape, Shape::Case(_) | Shape::Array) { self.fresh_stamp() } else { 0 };
        Value::Whole(Whole { shape, parts, stamp })
    }

    pub fn copy(&mut self, value: Value) -> Flow<Value> {
        let Value::Whole(mut whole) = value else { return Ok(value) };
        match whole.shape {
            Shape::Moved => return Err(Jump::Undefined),
            Shape::Record(record) if self.program.records[record].logs_copies => {
                let identity = whole.parts[0].integer()?;
                self.print(format!("copy R{record} {identity}"))?;
                whole.parts[0] = Value::Integer(identity.plus(100));
            }
            _ => {}
        }
        let parts = whole.parts.into_iter().map(|part| self.copy(part)).collect::<Flow<_>>()?;
        Ok(self.whole(whole.shape, parts))
    }

    pub fn destroy(&mut self, value: Value) -> Flow {
        match value {
            Value::Whole(whole) => {
                if let Shape::Record(record) = whole.shape
                    && self.program.records[record].logs_drops
                {
                    self.print(format!("drop R{record} {}", whole.parts[0].integer()?))?;
                }
                whole.parts.into_iter().try_for_each(|part| self.destroy(part))
            }
            Value::Shared(cell) if Rc::strong_count(&cell) == 1 => self.destroy(cell.take()),
            _ => Ok(()),
        }
    }

    /// What `move` leaves in the place of a value.
    pub fn zeroed(&mut self, value: &Value) -> Value {
        match value {
            Value::Integer(integer) => Value::Integer(integer.width.wrap(0)),
            Value::Bool(_) => Value::Bool(false),
            Value::Text(_) => Value::Text(String::new()),
            Value::Whole(Whole { shape: Shape::Array, .. }) => self.whole(Shape::Array, Vec::new()),
            Value::Whole(Whole { shape: Shape::Case(_), .. }) => self.whole(Shape::Case(0), Vec::new()),
            Value::Whole(whole) => {
                let parts = whole.parts.iter().map(|part| self.zeroed(part)).collect();
                self.whole(if whole.shape == Shape::Tuple { Shape::Tuple } else { Shape::Moved }, parts)
            }
            Value::Nothing | Value::Shared(_) => Value::Nothing,
        }
    }
}
