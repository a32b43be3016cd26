//! Builtin operators and conversions, written so that C has no undefined behaviour: integers wrap by way of unsigned
//! types, shift counts are masked, and division and floats go through `support.h`.

use super::super::source::{Language, Position};
use super::super::syntax::{Operator, UnaryOperator};
use super::super::typed::{Node, Type};
use super::body::Writer;

/// The unsigned type to compute in. A narrower one would be promoted to `int`, which may overflow.
fn unsigned(ty: &Type) -> &'static str {
    if ty.bits() == 64 { "uint64_t" } else { "uint32_t" }
}

impl Writer<'_> {
    pub fn unary(&mut self, operator: UnaryOperator, operand: &Node) -> String {
        let (value, name) = (self.value(operand), self.program.c_type(&operand.ty));
        match operator {
            UnaryOperator::Negate if operand.ty.is_float() => format!("(-{value})"),
            UnaryOperator::Negate => format!("({name})(0 - ({}){value})", unsigned(&operand.ty)),
            UnaryOperator::BitNot => format!("({name})~{value}"),
            _ => format!("(!{value})"),
        }
    }

    pub fn binary(&mut self, operator: Operator, left: &Node, right: &Node, position: Position) -> String {
        let ty = &left.ty;
        let (name, wide, symbol) = (self.program.c_type(ty), unsigned(ty), operator.symbol());
        let operands = self.operands([left, right].into_iter(), false);
        let (left, right) = (&operands[0], &operands[1]);
        let floors = self.sources.file(position).language == Language::Youlang;
        match operator {
            _ if operator.is_comparison() => format!("({left} {symbol} {right})"),
            Operator::Remainder if ty.is_float() => format!("({name})yo0_float_remainder({left}, {right})"),
            _ if ty.is_float() || operator.is_bitwise() => format!("({name})({left} {symbol} {right})"),
            Operator::ShiftLeft => format!("({name})(({wide}){left} << ({right} & {}))", ty.bits() - 1),
            Operator::ShiftRight => format!("({name})({left} >> ({right} & {}))", ty.bits() - 1),
            Operator::Divide | Operator::Remainder => {
                let divisor = self.save(format!("({name})yo0_divisor({right}, {})", self.site(position)), ty);
                match (ty.holds(-1), operator) {
                    (false, _) => format!("({name})({left} {symbol} {divisor})"),
                    (true, Operator::Divide) => format!("({name})yo0_divide({left}, {divisor}, {floors})"),
                    (true, _) => format!("({name})yo0_remainder({left}, {divisor}, {floors})"),
                }
            }
            _ => format!("({name})(({wide}){left} {symbol} ({wide}){right})"),
        }
    }

    pub fn convert(&mut self, operand: &Node, target: &Type) -> String {
        let (value, name) = (self.value(operand), self.program.c_type(target));
        match target.range() {
            Some((least, greatest)) if operand.ty.is_float() => {
                let helper = if least < 0 { "yo0_saturate_signed" } else { "yo0_saturate_unsigned" };
                format!("({name}){helper}({value}, {greatest}u)")
            }
            // From a signed byte straight to `uint16_t`, tcc extends the sign to 32 bits and leaves it there.
            Some((0, 0xffff)) if operand.ty == Type::I8 => format!("({name})(int32_t){value}"),
            _ if *target == Type::Bool => format!("({value} != 0)"),
            _ => format!("({name}){value}"),
        }
    }

    pub fn reinterpret(&mut self, operand: &Node, target: &Type) -> String {
        let value = self.value(operand);
        let result = self.temporary(target);
        let (from, to) = (self.program.c_type(&operand.ty), self.program.c_type(target));
        self.line(format!("{{ union {{ {from} from; {to} to; }} bits; bits.from = {value}; {result} = bits.to; }}"));
        result
    }
}
