//! The declarations of a Yo file.

use super::super::source::{Outcome, fail};
use super::super::syntax::{Attributes, Function, Impl, Item, Parameter, Record, Rest};
use super::{Parser, TokenKind};

impl Parser {
    // file = {attributes (use | function | struct | variant | impl | let)}
    pub(super) fn yo_file(&mut self) -> Outcome<Vec<Item>> {
        let mut items = Vec::new();
        while !self.at_end() {
            let attributes = self.attributes()?;
            let position = self.position();
            let is_skipped = attributes.beyond_core;
            let item = match self.spelling(0) {
                "use" => self.use_declaration()?,
                "fn" => Item::Function(self.function(attributes)?),
                "struct" | "variant" => Item::Record(self.record(&attributes)?),
                "impl" => Item::Impl(self.impl_block()?),
                "let" | "var" => Item::Global(self.yo_variable()?, position),
                _ => return self.unexpected("a declaration"),
            };
            if !is_skipped {
                items.push(item);
            }
        }
        Ok(items)
    }

    // attributes = {"#" "[" (name ["=" value]),* "]"}
    fn attributes(&mut self) -> Outcome<Attributes> {
        let mut attributes = Attributes::default();
        while self.eat("#") {
            self.expect("[")?;
            self.list("]", |parser| parser.attribute(&mut attributes))?;
        }
        Ok(attributes)
    }

    fn attribute(&mut self, attributes: &mut Attributes) -> Outcome<()> {
        let position = self.position();
        let name = self.name()?;
        let value = self.after("=", |parser| parser.quoted_text().or_else(|_| parser.member_name()))?;
        let is_set = value.as_deref() != Some("false");
        match name.as_str() {
            "extern" => attributes.is_extern = is_set,
            "intrinsic" => attributes.intrinsic = is_set,
            "no_init" => attributes.no_init = is_set,
            "no_return" => attributes.no_return = is_set,
            "beyond_core" => attributes.beyond_core = is_set,
            "runtime" => attributes.runtime = value,
            "inline" | "always_inline" | "cold" => {}
            _ => return fail(position, format!("the core has no attribute `{name}`")),
        }
        Ok(())
    }

    pub(super) fn quoted_text(&mut self) -> Outcome<String> {
        let TokenKind::Text(bytes) = &self.peek(0).kind else { return self.unexpected("a string") };
        let text = String::from_utf8_lossy(bytes).into_owned();
        self.next += 1;
        Ok(text)
    }

    // use = "use" (string | name "=" type) ";"
    fn use_declaration(&mut self) -> Outcome<Item> {
        self.expect("use")?;
        let position = self.position();
        let item = if self.at_name() {
            let name = self.name()?;
            self.expect("=")?;
            Item::Alias(name, self.type_expr()?)
        } else {
            Item::Import(self.quoted_text()?, position)
        };
        self.expect(";")?;
        Ok(item)
    }

    // function = "fn" (name | "operator" symbol) generics "(" parameters ")" ["->" type] (block | ";")
    fn function(&mut self, attributes: Attributes) -> Outcome<Function> {
        self.expect("fn")?;
        let position = self.position();
        let name = if self.eat("operator") { self.operator_name()? } else { self.name()? };
        let generics = self.generics()?;
        let is_foreign = attributes.is_extern || attributes.intrinsic || attributes.runtime.is_some();
        let mut rest = Rest::Nothing;
        self.expect("(")?;
        let parameters = self.list(")", |parser| parser.parameter(is_foreign, &mut rest))?;
        let parameters = parameters.into_iter().flatten().collect();
        let result = self.after("->", Self::type_expr)?;
        let body = if is_foreign { self.expect(";").map(|()| None)? } else { Some(self.yo_block(false)?) };
        Ok(Function { name, position, attributes, generics, parameters, rest, result, body })
    }

    fn operator_name(&mut self) -> Outcome<String> {
        if self.eat("(") {
            return self.expect(")").map(|()| "()".into());
        }
        if self.eat("[") {
            return self.expect("]").map(|()| "[]".into());
        }
        let (symbol, width) = self.peek_operator();
        if self.level(&symbol).is_none() && self.peek_update().is_none() {
            return self.unexpected("an operator");
        }
        self.next += width;
        Ok(symbol)
    }

    // parameter = name ":" type | name "..." ; or, without a body, [name ":"] type ["..."]
    fn parameter(&mut self, is_foreign: bool, rest: &mut Rest) -> Outcome<Option<Parameter>> {
        if *rest != Rest::Nothing {
            return self.unexpected("`)` after a variadic parameter");
        }
        let mut name = String::new();
        if !is_foreign || self.spelling(1) == ":" {
            name = self.name()?;
            if self.eat("...") {
                *rest = Rest::Pack(name);
                return Ok(None);
            }
            self.expect(":")?;
        }
        let annotation = if is_foreign && self.at("...") { None } else { Some(self.type_expr()?) };
        if is_foreign && self.eat("...") {
            *rest = Rest::CVariadic;
        }
        Ok(annotation.map(|annotation| Parameter { name, annotation }))
    }

    // struct = "struct" name generics "{" (name ":" type),* "}"
    // variant = "variant" name generics "{" (name ["(" types ")"]),* "}"
    fn record(&mut self, attributes: &Attributes) -> Outcome<Record> {
        let is_variant = self.member_name()? == "variant";
        let position = self.position();
        let name = self.name()?;
        let generics = self.generics()?;
        self.expect("{")?;
        let mut seen = Vec::new();
        let members = self.list("}", |parser| {
            let position = parser.position();
            let member = parser.member_name()?;
            if seen.contains(&member) {
                return fail(position, format!("`{name}` already has a `{member}`"));
            }
            seen.push(member.clone());
            if is_variant {
                let payload = parser.after("(", |parser| parser.list(")", Self::type_expr))?;
                return Ok((member, payload.unwrap_or_default()));
            }
            parser.expect(":")?;
            Ok((member, vec![parser.type_expr()?]))
        })?;
        Ok(Record { name, position, no_init: attributes.no_init, is_variant, generics, members })
    }

    // impl = "impl" generics type "{" {attributes function} "}"
    fn impl_block(&mut self) -> Outcome<Impl> {
        self.expect("impl")?;
        let generics = self.generics()?;
        let target = self.type_expr()?;
        self.expect("{")?;
        let mut functions = Vec::new();
        while !self.eat("}") {
            let attributes = self.attributes()?;
            functions.push(self.function(attributes)?);
        }
        Ok(Impl { generics, target, functions })
    }
}
