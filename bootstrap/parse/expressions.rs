//! Expressions of both languages. They differ in the order of their operators, and share everything below those.

use super::super::source::{Language, Outcome, fail};
use super::super::syntax::{Expr, ExprKind, Operator, Range, TypeExpr, UnaryOperator};
use super::{Parser, TokenKind};

/// Infix operators, from the loosest to the tightest.
const YO_LEVELS: [&str; 8] = ["|>", "||", "&&", "== != < <= > >=", "... ..<", "+ - | ^", "* / % &", "<< >>"];
const YOULANG_LEVELS: [&str; 6] = ["&& || and or xor", "== != < <= > >= in", "to", "& | ^ << >>", "+ -", "* / %"];

impl Parser {
    // expr = infix ["?" expr ":" expr]
    pub(super) fn expression(&mut self) -> Outcome<Expr> {
        let condition = self.infix(0)?;
        if self.language == Language::Yo || !self.eat("?") {
            return Ok(condition);
        }
        self.nested(|parser| {
            let position = condition.position;
            let consequence = parser.expression()?;
            parser.expect(":")?;
            Ok(Expr::new(ExprKind::If(vec![(condition, consequence)], Some(parser.expression()?)), position))
        })
    }

    /// The operator at the cursor, and how many tokens spell it.
    pub(super) fn peek_operator(&self) -> (String, usize) {
        let joined = |distance: usize| if self.peek(distance).follows_space { "" } else { self.spelling(distance) };
        match (self.spelling(0), joined(1), joined(2)) {
            (">", ">", "=") => (">>=".into(), 3),
            (">", second @ (">" | "="), _) => (format!(">{second}"), 2),
            (first, ..) => (first.into(), 1),
        }
    }

    /// The operator of an `op=` at the cursor, and how many tokens spell it.
    pub(super) fn peek_update(&self) -> Option<(Operator, usize)> {
        let (symbol, width) = self.peek_operator();
        let operator = Operator::from_symbol(symbol.strip_suffix('=')?)?;
        (!operator.is_comparison()).then_some((operator, width))
    }

    pub(super) fn level(&self, symbol: &str) -> Option<usize> {
        let levels: &[&str] = if self.language == Language::Yo { &YO_LEVELS } else { &YOULANG_LEVELS };
        levels.iter().position(|level| level.split(' ').any(|member| member == symbol))
    }

    // infix = prefix {operator infix}
    fn infix(&mut self, loosest: usize) -> Outcome<Expr> {
        self.nested(|parser| {
            let mut left = parser.prefix()?;
            let mut previous_level = None;
            loop {
                let (symbol, width) = parser.peek_operator();
                let Some(level) = parser.level(&symbol).filter(|&level| level >= loosest) else { return Ok(left) };
                let position = parser.position();
                let associates = !matches!(&*symbol, "==" | "!=" | "..." | "..<") && !symbol.starts_with(['<', '>']);
                if parser.language == Language::Yo && !associates && previous_level == Some(level) {
                    return fail(position, format!("`{symbol}` does not chain; add parentheses"));
                }
                previous_level = Some(level);
                parser.next += width;
                parser.deepen()?;
                parser.skip_newlines();
                let right = parser.infix(level + 1)?;
                left = Expr::new(parser.combine(&symbol, level, left, right)?, position);
            }
        })
    }

    fn combine(&mut self, symbol: &str, level: usize, left: Expr, right: Expr) -> Outcome<ExprKind> {
        let operator = match symbol {
            "and" => Some(Operator::And),
            "or" => Some(Operator::Or),
            "xor" => Some(Operator::BitXor),
            _ => Operator::from_symbol(symbol),
        };
        Ok(match operator {
            Some(operator) => ExprKind::Binary(operator, left, right),
            None if symbol == "|>" => ExprKind::Call(right, vec![left]),
            None => {
                let step = if symbol == "to" { self.after("by", |parser| parser.infix(level + 1))? } else { None };
                ExprKind::Range(Range { first: left, bound: right, is_inclusive: symbol != "..<", step })
            }
        })
    }

    // prefix = ("-" | "~" | "!" | "&" | "*" | "+") prefix | "not" comparison | postfix ["**" prefix]
    pub(super) fn prefix(&mut self) -> Outcome<Expr> {
        let position = self.position();
        let is_youlang = self.language == Language::Youlang;
        if is_youlang && self.eat("not") {
            return Ok(Expr::new(ExprKind::Unary(UnaryOperator::Not, self.infix(1)?), position));
        }
        if is_youlang && self.eat("+") {
            return self.nested(Self::prefix);
        }
        let operator = match self.spelling(0) {
            "-" => UnaryOperator::Negate,
            "~" => UnaryOperator::BitNot,
            "!" => UnaryOperator::Not,
            "&" => UnaryOperator::AddressOf,
            "*" => UnaryOperator::Dereference,
            _ => {
                let base = self.nested(Self::postfix)?;
                return Ok(match self.after("**", |parser| parser.nested(Self::prefix))? {
                    Some(exponent) => Expr::new(ExprKind::Binary(Operator::Power, base, exponent), position),
                    None => base,
                });
            }
        };
        self.next += 1;
        let operand = self.nested(Self::prefix)?;
        let kind = match *operand.kind {
            // The sign belongs to the number, or `-128i8` would not fit.
            ExprKind::Suffixed(number, suffix) if operator == UnaryOperator::Negate => {
                ExprKind::Suffixed(Expr::new(ExprKind::Unary(operator, number), position), suffix)
            }
            kind => ExprKind::Unary(operator, Expr::new(kind, operand.position)),
        };
        Ok(Expr::new(kind, position))
    }

    // postfix = primary {"(" arguments ")" | "[" arguments "]" | ("." | "::") name [template-arguments]}
    fn postfix(&mut self) -> Outcome<Expr> {
        let mut expr = self.primary()?;
        loop {
            let mut position = expr.position;
            let kind = if self.eat("(") {
                ExprKind::Call(expr, self.list(")", Self::argument)?)
            } else if self.eat("[") {
                ExprKind::Index(expr, self.list("]", Self::expression)?)
            } else if self.eat(".") || self.eat("::") {
                position = self.position();
                ExprKind::Member(expr, self.member_name()?, self.template_arguments())
            } else {
                return Ok(expr);
            };
            self.deepen()?;
            expr = Expr::new(kind, position);
        }
    }

    // argument = name "..." | expr
    pub(super) fn argument(&mut self) -> Outcome<Expr> {
        let is_last = matches!(self.spelling(2), ")" | "," | "}") || self.peek(2).kind == TokenKind::Newline;
        if self.spelling(1) != "..." || !is_last {
            return self.expression();
        }
        let position = self.position();
        let pack = self.name()?;
        self.next += 1;
        Ok(Expr::new(ExprKind::Spread(pack), position))
    }

    /// A `<` opens template arguments only if types follow, then `>`, then something that starts no operand or a call.
    fn template_arguments(&mut self) -> Vec<TypeExpr> {
        let start = self.next;
        if let Ok(Some(arguments)) = self.after("<", Self::type_arguments)
            && matches!(self.spelling(0), "(" | "." | "::" | ")" | "," | ";")
        {
            return arguments;
        }
        self.next = start;
        Vec::new()
    }

    // primary = literal | name [template-arguments] | "." name | "(" expr ")" | "[" exprs "]" | match
    fn primary(&mut self) -> Outcome<Expr> {
        let position = self.position();
        let kind = if let Some(literal) = self.literal()? {
            literal
        } else if self.at_name() {
            ExprKind::Name(self.name()?, self.template_arguments())
        } else if self.eat(".") {
            ExprKind::Shorthand(self.member_name()?)
        } else if self.eat("[") {
            ExprKind::Array(self.list("]", Self::expression)?)
        } else if self.eat("(") {
            let inner = self.expression()?;
            self.expect(")")?;
            return Ok(inner);
        } else if self.eat("match") {
            if self.language == Language::Yo { self.yo_match()? } else { self.youlang_match()? }
        } else {
            return self.unexpected("an expression");
        };
        Ok(Expr::new(kind, position))
    }

    fn literal(&mut self) -> Outcome<Option<ExprKind>> {
        let position = self.position();
        let literal = match &self.peek(0).kind {
            TokenKind::Integer(value) => ExprKind::Integer(*value),
            TokenKind::Float(value) => ExprKind::Float(*value),
            TokenKind::Byte(value) => ExprKind::Byte(*value),
            TokenKind::Character(value) => ExprKind::Character(*value),
            TokenKind::Text(bytes) => ExprKind::Text(bytes.clone()),
            TokenKind::Bytes(bytes) => ExprKind::Bytes(bytes.clone()),
            TokenKind::Name(name) if name == "true" || name == "false" => ExprKind::Boolean(name == "true"),
            TokenKind::Name(name) if name == "null" => ExprKind::Null,
            _ => return Ok(None),
        };
        self.next += 1;
        let is_number = matches!(literal, ExprKind::Integer(_) | ExprKind::Float(_));
        if is_number && self.at_name() && !self.peek(0).follows_space {
            let suffix = self.named_type()?;
            return Ok(Some(ExprKind::Suffixed(Expr::new(literal, position), suffix)));
        }
        Ok(Some(literal))
    }
}
