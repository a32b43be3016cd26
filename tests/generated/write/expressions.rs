//! Expressions of both languages. Every operation gets parentheses, since the parsers have tests of their own.

use super::{Writer, list};
use crate::integer::Integer;
use crate::tree::*;

impl Writer<'_> {
    pub fn integer(&self, integer: Integer) -> String {
        match integer.width {
            width if self.is_yo() => format!("cast<{width}>({integer})"),
            width if integer.is_negative() => format!("({integer}{width})"),
            width => format!("{integer}{width}"),
        }
    }

    fn cast(&self, ty: &str, operand: &str) -> String {
        self.either(format!("cast<{ty}>({operand})"), format!("{ty}({operand})"))
    }

    pub fn expression(&self, expression: &Expression) -> String {
        if let Form::Match(arms) = &expression.form {
            return format!("({})", self.matching(&expression.operands[0], arms));
        }
        let operands: Vec<_> = expression.operands.iter().map(|it| self.expression(it)).collect();
        let (ty, all) = (self.ty(&expression.ty), operands.join(", "));
        let binary = |sign: &str| format!("({})", operands.join(&format!(" {sign} ")));
        match &expression.form {
            Form::Nothing | Form::Match(_) | Form::Implicit => all,
            Form::Integer(integer) => self.integer(*integer),
            Form::Bare(integer) => integer.to_string(),
            Form::Bool(truth) => truth.to_string(),
            Form::Text(text) => format!("\"{text}\""),
            Form::Variable(name) => self.name(*name),
            Form::Field(field) if matches!(expression.operands[0].ty, Type::Tuple(_)) => format!("{all}[{field}]"),
            Form::Field(field) => format!("{all}.m{field}"),
            Form::Element => format!("{}[{}]", operands[0], operands[1]),
            Form::Move => format!("move({all})"),
            Form::Increment => format!("({all}++)"),
            // In Youlang `-1u8` would be a literal that does not fit.
            Form::Negate if matches!(expression.operands[0].form, Form::Integer(_)) => format!("(0 - {all})"),
            Form::Negate => format!("(-{all})"),
            Form::Complement => format!("(~{all})"),
            Form::Not => format!("(!{all})"),
            Form::Arithmetic(operator) => binary(&operator.to_string()),
            Form::Compare(sign) => binary(sign),
            Form::And => binary("&&"),
            Form::Or => binary("||"),
            Form::Join => binary("+"),
            Form::Choose => format!("({} ? {} : {})", operands[0], operands[1], operands[2]),
            Form::Cast => self.cast(&ty, &all),
            Form::ThroughFloat(operator) => self.cast(
                &ty,
                &format!("{} {operator} {}", self.cast("f64", &operands[0]), self.cast("f64", &operands[1])),
            ),
            Form::Show => self.either(format!("toString({all})"), format!("(\"\" + {all})")),
            Form::Traced(label) => format!("traced({label}, {all})"),
            Form::Build => match expression.ty {
                Type::Tuple(_) => format!("({all})"),
                Type::Array(_) => format!("[{all}]"),
                _ if self.is_yo() => format!("{ty}({all})"),
                _ => format!("{ty}({})", list((0..).zip(&operands), |(field, value)| format!("m{field} := {value}"))),
            },
            Form::Case(case) if operands.is_empty() => format!("{ty}.c{case}"),
            Form::Case(case) => format!("{ty}.c{case}({all})"),
            Form::Call { function, role: Role::Method, .. } => {
                format!("{}.g{function}({})", operands[0], operands[1..].join(", "))
            }
            Form::Call { function, type_argument: Some(ty), .. } => format!("g{function}<{}>({all})", self.ty(ty)),
            Form::Call { function, .. } => format!("g{function}({all})"),
        }
    }

    pub fn matching(&self, subject: &Expression, arms: &[Arm]) -> String {
        let arms = arms.iter().map(|arm| {
            let guard = arm.guard.as_ref().map_or(String::new(), |guard| format!(" if {}", self.expression(guard)));
            let value = self.expression(&arm.value);
            let body = match value.as_str() {
                "" => self.block_then(&arm.body, ""),
                _ if arm.body.is_empty() => value,
                _ => self.block_then(&arm.body, &(value + "\n")),
            };
            format!("{}{guard} -> {body}{}\n", self.pattern(&arm.pattern, &subject.ty), self.either(",", ""))
        });
        format!("match {} {{\n{}}}", self.expression(subject), arms.collect::<String>())
    }

    fn pattern(&self, pattern: &Pattern, ty: &Type) -> String {
        let owner = self.either(String::new(), self.ty(ty));
        match pattern {
            Pattern::Anything => self.either("_", "else").into(),
            Pattern::Range(first, last) if first == last => first.to_string(),
            Pattern::Range(first, last) => format!("{first}{}{last}", self.either("...", " to ")),
            Pattern::Case(case, names) if names.is_empty() => format!("{owner}.c{case}"),
            Pattern::Case(case, names) => format!("{owner}.c{case}({})", list(names, |name| self.name(*name))),
        }
    }
}
