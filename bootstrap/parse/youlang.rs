//! Files, functions and statements of Youlang. A block's last statement is its value.

use super::super::source::{Outcome, Position, fail};
use super::super::syntax::{
    Arm, Attributes, Binding, Expr, ExprKind, Function, Item, Operator, Parameter, Pattern, Rest, TypeExpr, TypeKind,
    Variable,
};
use super::{Parser, TokenKind};

impl Parser {
    // file = {"import" (string | name {"." name}) | function | statement}
    pub(super) fn youlang_file(&mut self) -> Outcome<Vec<Item>> {
        let mut items = Vec::new();
        while self.skip_separators() {
            let position = self.position();
            let globals = self.variables.clone();
            if self.eat("import") {
                items.push(Item::Import(self.quoted_text().or_else(|_| self.module_path())?, position));
            } else if self.at_function() {
                items.push(Item::Function(self.youlang_function()?));
                self.variables = globals;
            } else {
                let statement = self.youlang_statement()?;
                self.variables = globals;
                self.add_top_level(statement, &mut items);
            }
            self.end_line()?;
        }
        Ok(items)
    }

    fn module_path(&mut self) -> Outcome<String> {
        let mut path = self.name()?;
        while self.eat(".") {
            path = format!("{path}/{}", self.member_name()?);
        }
        Ok(path)
    }

    /// The first assignment to a name at the top level declares a global.
    fn add_top_level(&mut self, statement: Expr, items: &mut Vec<Item>) {
        let is_new = |target: &Expr| target.plain_name().is_some_and(|name| !self.variables.contains(name));
        let variables = match *statement.kind {
            ExprKind::Let(variables) => variables,
            ExprKind::Assign(targets, values) if targets.iter().all(is_new) => {
                let names = targets.iter().filter_map(Expr::plain_name).map(String::from);
                let declare = |(name, value)| Variable { name, binding: Binding::Mutable, annotation: None, value };
                names.zip(values.into_iter().map(Some)).map(declare).collect()
            }
            kind => return items.push(Item::Statement(Expr::new(kind, statement.position))),
        };
        for variable in variables {
            self.variables.insert(variable.name.clone());
            items.push(Item::Global(variable, statement.position));
        }
    }

    pub(super) fn skip_newlines(&mut self) {
        while self.peek(0).kind == TokenKind::Newline {
            self.next += 1;
        }
    }

    /// Tells whether anything is left.
    fn skip_separators(&mut self) -> bool {
        while self.at(";") || self.peek(0).kind == TokenKind::Newline {
            self.next += 1;
        }
        !self.at_end()
    }

    fn at_line_end(&self) -> bool {
        self.at(";") || self.at("}") || matches!(self.peek(0).kind, TokenKind::Newline | TokenKind::End)
    }

    fn end_line(&self) -> Outcome<()> {
        if self.at_line_end() { Ok(()) } else { self.unexpected("the end of the statement") }
    }

    fn at_function(&self) -> bool {
        let start = usize::from(self.at("immut") || self.at("const"));
        if self.spelling(start + 1) != "=" {
            return false;
        }
        let (mut distance, mut open) = (start + 2, 0);
        while (self.spelling(distance) == "(" || open > 0) && self.peek(distance).kind != TokenKind::End {
            open += i32::from(self.spelling(distance) == "(") - i32::from(self.spelling(distance) == ")");
            distance += 1;
        }
        matches!(self.spelling(distance), "{" | "->") || self.spelling(start + 2) == "<"
    }

    // function = ["immut" | "const"] name "=" generics ["(" parameters ")"] ["->" type] block
    fn youlang_function(&mut self) -> Outcome<Function> {
        self.binding_keyword();
        let position = self.position();
        let name = self.name()?;
        self.expect("=")?;
        let mut generics = self.generics()?;
        let mut rest = Rest::Nothing;
        let parameters =
            self.after("(", |parser| parser.list(")", |parser| parser.youlang_parameter(&mut generics, &mut rest)))?;
        let parameters = parameters.into_iter().flatten().flatten().collect();
        let result = self.after("->", Self::type_expr)?;
        let body = Some(self.youlang_block()?);
        Ok(Function { name, position, attributes: Attributes::default(), generics, parameters, rest, result, body })
    }

    // parameter = ["&"] name [":" type] | name "..."
    fn youlang_parameter(&mut self, generics: &mut Vec<String>, rest: &mut Rest) -> Outcome<Option<Parameter>> {
        if *rest != Rest::Nothing {
            return self.unexpected("`)` after a variadic parameter");
        }
        let position = self.position();
        let by_reference = self.eat("&");
        let name = self.name()?;
        self.variables.insert(name.clone());
        if self.eat("...") {
            *rest = Rest::Pack(name);
            return Ok(None);
        }
        let mut annotation = self.after(":", Self::type_expr)?.unwrap_or_else(|| {
            // An untyped parameter is a template parameter that the program cannot name.
            let generic = format!("type of {name}");
            generics.push(generic.clone());
            TypeExpr { kind: TypeKind::Named(generic, Vec::new()), position }
        });
        if by_reference {
            annotation = TypeExpr { kind: TypeKind::Reference(annotation.into()), position };
        }
        Ok(Some(Parameter { name, annotation }))
    }

    pub(super) fn named_type(&mut self) -> Outcome<TypeExpr> {
        Ok(TypeExpr { position: self.position(), kind: TypeKind::Named(self.name()?, Vec::new()) })
    }

    // block = "{" {statement} "}"
    fn youlang_block(&mut self) -> Outcome<Expr> {
        let position = self.position();
        self.expect("{")?;
        let mut statements = Vec::new();
        while self.skip_separators() && !self.at("}") {
            statements.push(self.nested(Self::youlang_statement)?);
            self.end_line()?;
        }
        self.expect("}")?;
        let value = statements.pop();
        Ok(Expr::new(ExprKind::Block(statements, value), position))
    }

    fn youlang_statement(&mut self) -> Outcome<Expr> {
        let position = self.position();
        let kind = if self.eat("if") {
            self.youlang_if()?
        } else if self.eat("while") {
            ExprKind::While(self.expression()?, self.youlang_block()?)
        } else if self.eat("for") {
            self.for_loop(Self::youlang_block)?
        } else if self.eat("return") {
            ExprKind::Return((!self.at_line_end()).then(|| self.expression()).transpose()?)
        } else if self.eat("break") {
            ExprKind::Break
        } else if self.eat("continue") {
            ExprKind::Continue
        } else if self.at_function() {
            return fail(position, "the core has no local functions");
        } else if self.at("const") || self.at("immut") || self.at("&") || self.spelling(1) == ":" {
            self.youlang_declaration()?
        } else if let Some(call) = self.call_without_parentheses()? {
            call
        } else {
            self.assignment_or_value()?
        };
        Ok(Expr::new(kind, position))
    }

    // if = "if" expr block {("elif" | "else" "if") expr block} ["else" block]
    fn youlang_if(&mut self) -> Outcome<ExprKind> {
        let mut branches = Vec::new();
        loop {
            branches.push((self.expression()?, self.youlang_block()?));
            let end = self.next;
            self.skip_newlines();
            // `else ->` is the next arm of an enclosing `match`.
            if self.spelling(1) != "->" && self.eat("else") {
                if !self.eat("if") {
                    return Ok(ExprKind::If(branches, Some(self.youlang_block()?)));
                }
            } else if !self.eat("elif") {
                self.next = end;
                return Ok(ExprKind::If(branches, None));
            }
        }
    }

    // match = "match" expr "{" {(exprs | "else") "->" (block | statement)} "}"
    pub(super) fn youlang_match(&mut self) -> Outcome<ExprKind> {
        let subject = self.expression()?;
        self.expect("{")?;
        let mut arms = Vec::new();
        while self.skip_separators() && !self.at("}") {
            let alternatives = match self.eat("else") {
                true => vec![Pattern::Anything],
                false => self.separated(|parser| parser.expression().map(Pattern::Value))?,
            };
            self.expect("->")?;
            let body = if self.at("{") { self.youlang_block()? } else { self.youlang_statement()? };
            arms.push(Arm { alternatives, guard: None, body });
        }
        self.expect("}")?;
        Ok(ExprKind::Match(subject, arms))
    }

    fn binding_keyword(&mut self) -> Binding {
        let keywords = [("const", Binding::Constant), ("immut", Binding::Immutable), ("&", Binding::Reference)];
        keywords.into_iter().find(|(keyword, _)| self.eat(keyword)).map_or(Binding::Mutable, |(_, binding)| binding)
    }

    // declaration = ["const" | "immut" | "&"] (name [":" type]),+ ["=" exprs]
    fn youlang_declaration(&mut self) -> Outcome<ExprKind> {
        let binding = self.binding_keyword();
        let mut variables = self.separated(|parser| {
            let name = parser.name()?;
            parser.variables.insert(name.clone());
            Ok(Variable { name, binding, annotation: parser.after(":", Self::type_expr)?, value: None })
        })?;
        if binding != Binding::Mutable || self.at("=") {
            let values = self.assigned_values(variables.len())?;
            variables.iter_mut().zip(values).for_each(|(variable, value)| variable.value = Some(value));
        }
        Ok(ExprKind::Let(variables))
    }

    fn assigned_values(&mut self, count: usize) -> Outcome<Vec<Expr>> {
        let position = self.position();
        self.expect("=")?;
        let values = self.separated(Self::expression)?;
        if values.len() != count {
            return fail(position, format!("expected {count} values, found {}", values.len()));
        }
        Ok(values)
    }

    // call = name {"." name} [arguments]
    fn call_without_parentheses(&mut self) -> Outcome<Option<ExprKind>> {
        if !self.at_name() {
            return Ok(None);
        }
        let (start, position) = (self.next, self.position());
        let is_variable = self.variables.contains(self.spelling(0));
        let mut callee = Expr::new(ExprKind::Name(self.name()?, Vec::new()), position);
        while self.eat(".") {
            self.deepen()?;
            callee = Expr::new(ExprKind::Member(callee, self.member_name()?, Vec::new()), position);
        }
        if self.at_line_end() {
            return Ok(Some(ExprKind::Bare(callee)));
        }
        let starts_argument = match self.spelling(0) {
            "-" | "+" | "&" | "*" => !is_variable && !self.peek(1).follows_space,
            "(" | "[" => !is_variable,
            "!" | "~" | "not" | "true" | "false" | "match" | "" => true,
            _ => self.at_name(),
        };
        if starts_argument && self.peek(0).follows_space {
            return Ok(Some(ExprKind::Call(callee, self.separated(Self::argument)?)));
        }
        self.next = start;
        Ok(None)
    }

    // assignment = exprs "=" exprs | expr op "=" expr | expr ("++" | "--") | ("++" | "--") expr
    fn assignment_or_value(&mut self) -> Outcome<ExprKind> {
        let position = self.position();
        if let Some(operator) = self.step_operator() {
            return Ok(step_by_one(operator, self.expression()?, position));
        }
        let target = self.expression()?;
        if let Some(operator) = self.step_operator() {
            return Ok(step_by_one(operator, target, position));
        }
        if let Some((operator, width)) = self.peek_update() {
            self.next += width;
            return Ok(ExprKind::Update(operator, target, self.expression()?));
        }
        if !self.at("=") && !self.at(",") {
            return Ok(*target.kind);
        }
        let mut targets = vec![target];
        while self.eat(",") {
            targets.push(self.expression()?);
        }
        self.variables.extend(targets.iter().filter_map(Expr::plain_name).map(String::from));
        let values = self.assigned_values(targets.len())?;
        Ok(ExprKind::Assign(targets, values))
    }

    fn step_operator(&mut self) -> Option<Operator> {
        let steps = [("++", Operator::Add), ("--", Operator::Subtract)];
        steps.into_iter().find(|(symbol, _)| self.eat(symbol)).map(|(_, operator)| operator)
    }
}

fn step_by_one(operator: Operator, target: Expr, position: Position) -> ExprKind {
    ExprKind::Update(operator, target, Expr::new(ExprKind::Integer(1), position))
}
