//! Statements and patterns of Yo.

use super::super::source::Outcome;
use super::super::syntax::{Arm, Binding, Expr, ExprKind, ForLoop, Pattern, Range, Variable};
use super::Parser;

impl Parser {
    // block = "{" {statement} [expr] "}" ; only the block of an arm may end in a value
    pub(super) fn yo_block(&mut self, is_arm: bool) -> Outcome<Expr> {
        let position = self.position();
        self.expect("{")?;
        let (mut statements, mut value) = (Vec::new(), None);
        while !self.eat("}") {
            let is_match = self.at("match");
            if let Some(statement) = self.nested(Self::compound_statement)? {
                if is_arm && is_match && self.at("}") {
                    value = Some(statement)
                } else {
                    statements.push(statement)
                }
                while self.eat(";") {}
                continue;
            }
            let statement = self.simple_statement()?;
            if is_arm && self.at("}") {
                value = Some(statement);
            } else {
                self.end_statement()?;
                statements.push(statement);
            }
        }
        Ok(Expr::new(ExprKind::Block(statements, value), position))
    }

    /// A missing `;` is reported on the line that lacks it.
    fn end_statement(&mut self) -> Outcome<()> {
        self.expect(";").map_err(|mut failure| {
            failure.position = Some(self.tokens[self.next - 1].position);
            failure
        })
    }

    // compound = block | let | if | "while" expr block | for | match
    fn compound_statement(&mut self) -> Outcome<Option<Expr>> {
        let position = self.position();
        let kind = if self.at("{") {
            return self.yo_block(false).map(Some);
        } else if self.at("let") || self.at("var") {
            ExprKind::Let(vec![self.yo_variable()?])
        } else if self.eat("if") {
            self.yo_if()?
        } else if self.eat("while") {
            ExprKind::While(self.expression()?, self.yo_block(false)?)
        } else if self.eat("for") {
            self.for_loop(|parser| parser.yo_block(false))?
        } else if self.eat("match") {
            self.yo_match()?
        } else {
            return Ok(None);
        };
        Ok(Some(Expr::new(kind, position)))
    }

    // simple = "return" [expr] | "break" | "continue" | expr [("=" | op "=") expr]
    fn simple_statement(&mut self) -> Outcome<Expr> {
        let position = self.position();
        let kind = if self.eat("return") {
            let has_value = !matches!(self.spelling(0), ";" | "," | "}");
            ExprKind::Return(has_value.then(|| self.expression()).transpose()?)
        } else if self.eat("break") {
            ExprKind::Break
        } else if self.eat("continue") {
            ExprKind::Continue
        } else {
            let target = self.expression()?;
            if self.eat("=") {
                ExprKind::Assign(vec![target], vec![self.expression()?])
            } else if let Some((operator, width)) = self.peek_update() {
                self.next += width;
                ExprKind::Update(operator, target, self.expression()?)
            } else {
                return Ok(target);
            }
        };
        Ok(Expr::new(kind, position))
    }

    // let = ("let" | "var") ["&"] name [":" type] ["=" expr] ";"
    pub(super) fn yo_variable(&mut self) -> Outcome<Variable> {
        self.next += 1;
        let binding = if self.eat("&") { Binding::Reference } else { Binding::Mutable };
        let name = self.name()?;
        let annotation = self.after(":", Self::type_expr)?;
        let value = self.after("=", Self::expression)?;
        self.end_statement()?;
        Ok(Variable { name, binding, annotation, value })
    }

    // if = "if" expr block {"else" "if" expr block} ["else" block]
    fn yo_if(&mut self) -> Outcome<ExprKind> {
        let mut branches = Vec::new();
        loop {
            branches.push((self.expression()?, self.yo_block(false)?));
            if !self.eat("else") {
                return Ok(ExprKind::If(branches, None));
            }
            if !self.eat("if") {
                return Ok(ExprKind::If(branches, Some(self.yo_block(false)?)));
            }
        }
    }

    // for = "for" ["&"] name "in" expr block
    pub(super) fn for_loop(&mut self, block: fn(&mut Self) -> Outcome<Expr>) -> Outcome<ExprKind> {
        let by_reference = self.eat("&");
        let name = self.name()?;
        self.variables.insert(name.clone());
        self.expect("in")?;
        Ok(ExprKind::For(ForLoop { name, by_reference, sequence: self.expression()?, body: block(self)? }))
    }

    // match = "match" expr "{" {patterns ["if" expr] "->" (compound [","] | simple ",")} "}"
    pub(super) fn yo_match(&mut self) -> Outcome<ExprKind> {
        let subject = self.expression()?;
        self.expect("{")?;
        let mut arms = Vec::new();
        while !self.eat("}") {
            let alternatives = self.separated(Self::pattern)?;
            let guard = self.after("if", Self::expression)?;
            self.expect("->")?;
            let ends_in_brace = self.at("{") || self.at("match");
            let position = self.position();
            let body = if self.at("{") {
                self.nested(|parser| parser.yo_block(true))?
            } else if self.eat("match") {
                Expr::new(self.nested(Self::yo_match)?, position)
            } else {
                self.simple_statement()?
            };
            if !self.eat(",") && !ends_in_brace && !self.at("}") {
                return self.unexpected("`,` or `}`");
            }
            arms.push(Arm { alternatives, guard, body });
        }
        Ok(ExprKind::Match(subject, arms))
    }

    // pattern = "_" | name | "." name ["(" patterns ")"] | literal [("..." | "..<") literal]
    fn pattern(&mut self) -> Outcome<Pattern> {
        let position = self.position();
        if self.eat("_") {
            return Ok(Pattern::Anything);
        }
        if self.at_name() {
            return Ok(Pattern::Binding(self.name()?, position));
        }
        if self.eat(".") {
            let name = self.member_name()?;
            let parts = self.after("(", |parser| parser.list(")", |parser| parser.nested(Self::pattern)))?;
            return Ok(Pattern::Case(name, parts, position));
        }
        let first = self.prefix()?;
        let is_inclusive = self.eat("...");
        if !is_inclusive && !self.eat("..<") {
            return Ok(Pattern::Value(first));
        }
        let range = Range { first, bound: self.prefix()?, is_inclusive, step: None };
        Ok(Pattern::Value(Expr::new(ExprKind::Range(range), position)))
    }
}
