//! Integers of every width, with the arithmetic that both languages promise.

use std::cmp::Ordering;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Width {
    pub bits: u32,
    pub signed: bool,
}

pub const U8: Width = Width { bits: 8, signed: false };
pub const I32: Width = Width { bits: 32, signed: true };
pub const I64: Width = Width { bits: 64, signed: true };

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Integer {
    pub width: Width,
    /// Extended to 128 bits, with the sign if there is one.
    bits: u128,
}

impl Width {
    pub fn wrap(self, bits: u128) -> Integer {
        let spare = 128 - self.bits;
        let bits = if self.signed { ((bits << spare) as i128 >> spare) as u128 } else { bits << spare >> spare };
        Integer { width: self, bits }
    }

    pub fn greatest(self) -> Integer {
        self.wrap(u128::MAX >> (128 - self.bits + u32::from(self.signed)))
    }

    pub fn least(self) -> Integer {
        self.greatest().plus(1)
    }

    pub fn holds(self, other: Self) -> bool {
        self == other || (self.bits > other.bits && (self.signed || !other.signed))
    }

    /// Toward zero and saturating, with NaN as 0, which is also what Rust's `as` does.
    pub fn saturate(self, value: f64) -> Integer {
        self.wrap(if self.signed {
            (value as i128).clamp(self.least().bits as i128, self.greatest().bits as i128) as u128
        } else {
            (value as u128).min(self.greatest().bits)
        })
    }
}

impl Integer {
    pub fn bits(self) -> u128 {
        self.bits
    }

    pub fn plus(self, amount: i128) -> Self {
        self.width.wrap(self.bits.wrapping_add_signed(amount))
    }

    pub fn is_negative(self) -> bool {
        self.width.signed && (self.bits as i128) < 0
    }

    pub fn to_float(self) -> f64 {
        if self.width.signed { self.bits as i128 as f64 } else { self.bits as f64 }
    }

    pub fn compare(self, other: Self) -> Ordering {
        other.is_negative().cmp(&self.is_negative()).then(self.bits.cmp(&other.bits))
    }

    /// Gives `None` for a division by zero. Division `floors` in Youlang, and truncates in Yo.
    pub fn apply(self, operator: Operator, other: Self, floors: bool) -> Option<Self> {
        let (left, right) = (self.bits, other.bits);
        let count = right as u32 & (self.width.bits - 1);
        Some(self.width.wrap(match operator {
            Operator::Add => left.wrapping_add(right),
            Operator::Subtract => left.wrapping_sub(right),
            Operator::Multiply => left.wrapping_mul(right),
            Operator::Divide => self.quotient(other, floors)?,
            Operator::Remainder => left.wrapping_sub(self.quotient(other, floors)?.wrapping_mul(right)),
            Operator::And => left & right,
            Operator::Or => left | right,
            Operator::Xor => left ^ right,
            Operator::ShiftLeft => left << count,
            Operator::ShiftRight if self.width.signed => (left as i128 >> count) as u128,
            Operator::ShiftRight => left >> count,
        }))
    }

    fn quotient(self, divisor: Self, floors: bool) -> Option<u128> {
        if !self.width.signed || divisor.bits == 0 {
            return self.bits.checked_div(divisor.bits);
        }
        let (left, right) = (self.bits as i128, divisor.bits as i128);
        let rounds_down = floors && left.wrapping_rem(right) != 0 && (left < 0) != (right < 0);
        Some((left.wrapping_div(right) - i128::from(rounds_down)) as u128)
    }
}

impl fmt::Display for Width {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}", if self.signed { 'i' } else { 'u' }, self.bits)
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.width.signed { write!(out, "{}", self.bits as i128) } else { write!(out, "{}", self.bits) }
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"][*self as usize])
    }
}
