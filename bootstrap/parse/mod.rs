//! Recursive descent for both languages. This file holds the cursor over tokens, and types, which both spell alike.

mod expressions;
mod lexer;
mod yo_declarations;
mod yo_statements;
mod youlang;

use super::source::{Language, Outcome, Position, fail};
use super::syntax::{Item, TypeExpr, TypeKind};
use indexmap::IndexSet;
use lexer::{Token, TokenKind};

/// Bounds the height of a tree, and so the recursion of every later phase.
const DEPTH_LIMIT: usize = 1000;

const YO_KEYWORDS: &str = "break continue decltype defer else false fn for if impl in let match mut null operator \
                           return struct switch true unless use var where while";
const YOULANG_KEYWORDS: &str = "abstract and async await break by catch const continue del dynamic elif else enum exec \
                                false for goto if immut implements import in inner match module not or public return \
                                self static struct super to true try unsafe while xor";

struct Parser {
    tokens: Vec<Token>,
    next: usize,
    language: Language,
    depth: usize,
    /// Youlang's variables so far, since `f -1` is a call only where `f` is not one.
    variables: IndexSet<String>,
}

pub fn parse_file(text: &[u8], file: usize, language: Language) -> Outcome<Vec<Item>> {
    let tokens = lexer::tokenize(text, file, language)?;
    let mut parser = Parser { tokens, next: 0, language, depth: 0, variables: IndexSet::new() };
    match language {
        Language::Yo => parser.yo_file(),
        Language::Youlang => parser.youlang_file(),
    }
}

impl Parser {
    fn peek(&self, distance: usize) -> &Token {
        &self.tokens[(self.next + distance).min(self.tokens.len() - 1)]
    }

    fn position(&self) -> Position {
        self.peek(0).position
    }

    /// The text of a name or a symbol; empty for other tokens.
    fn spelling(&self, distance: usize) -> &str {
        match &self.peek(distance).kind {
            TokenKind::Name(name) => name,
            TokenKind::Symbol(symbol) => symbol,
            _ => "",
        }
    }

    fn at(&self, spelling: &str) -> bool {
        self.spelling(0) == spelling
    }

    fn at_end(&self) -> bool {
        self.peek(0).kind == TokenKind::End
    }

    fn at_name(&self) -> bool {
        let keywords = if self.language == Language::Yo { YO_KEYWORDS } else { YOULANG_KEYWORDS };
        matches!(&self.peek(0).kind, TokenKind::Name(name) if !keywords.split(' ').any(|keyword| keyword == name))
    }

    fn eat(&mut self, spelling: &str) -> bool {
        let found = self.at(spelling);
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, spelling: &str) -> Outcome<()> {
        if self.eat(spelling) { Ok(()) } else { self.unexpected(&format!("`{spelling}`")) }
    }

    fn unexpected<T>(&self, wanted: &str) -> Outcome<T> {
        let found = match self.peek(0).kind {
            TokenKind::Name(_) | TokenKind::Symbol(_) => format!("`{}`", self.spelling(0)),
            TokenKind::Newline => "the end of the line".into(),
            TokenKind::End => "the end of the file".into(),
            _ => "a literal".into(),
        };
        fail(self.position(), format!("expected {wanted}, found {found}"))
    }

    fn name(&mut self) -> Outcome<String> {
        if self.at_name() { self.member_name() } else { self.unexpected("a name") }
    }

    /// After a dot, a keyword is a name like any other.
    fn member_name(&mut self) -> Outcome<String> {
        let TokenKind::Name(name) = self.peek(0).kind.clone() else { return self.unexpected("a name") };
        self.next += 1;
        Ok(name)
    }

    fn after<T>(&mut self, spelling: &str, rule: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<Option<T>> {
        self.eat(spelling).then(|| rule(self)).transpose()
    }

    /// item {"," item}
    fn separated<T>(&mut self, mut item: impl FnMut(&mut Self) -> Outcome<T>) -> Outcome<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// [item {"," item} [","]] closer
    fn list<T>(&mut self, closer: &str, mut item: impl FnMut(&mut Self) -> Outcome<T>) -> Outcome<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(closer) {
            items.push(item(self)?);
            if !self.eat(",") && !self.at(closer) {
                return self.unexpected(&format!("`,` or `{closer}`"));
            }
        }
        Ok(items)
    }

    fn deepen(&mut self) -> Outcome<()> {
        self.depth += 1;
        if self.depth > DEPTH_LIMIT { fail(self.position(), "this is nested too deeply") } else { Ok(()) }
    }

    /// Parses one level further down. Levels that the rule adds with `deepen` end with it.
    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let depth = self.depth;
        let parsed = self.deepen().and_then(|()| rule(self));
        self.depth = depth;
        parsed
    }

    // generics = ["<" name {"," name} ">"]
    fn generics(&mut self) -> Outcome<Vec<String>> {
        Ok(self.after("<", |parser| parser.list(">", Self::name))?.unwrap_or_default())
    }

    // type = "*" type | "&" type | "[" type "]" | "(" types ")" "->" type | name ["<" types ">"]
    fn type_expr(&mut self) -> Outcome<TypeExpr> {
        self.nested(|parser| {
            let position = parser.position();
            let kind = if parser.eat("*") {
                TypeKind::Pointer(parser.type_expr()?.into())
            } else if parser.eat("&") {
                TypeKind::Reference(parser.type_expr()?.into())
            } else if parser.eat("[") {
                let element = parser.type_expr()?;
                parser.expect("]")?;
                TypeKind::Array(element.into())
            } else if parser.eat("(") {
                let parameters = parser.list(")", Self::type_expr)?;
                parser.expect("->")?;
                TypeKind::Function(parameters, parser.type_expr()?.into())
            } else if parser.at_name() {
                TypeKind::Named(parser.name()?, parser.after("<", Self::type_arguments)?.unwrap_or_default())
            } else {
                return parser.unexpected("a type");
            };
            Ok(TypeExpr { kind, position })
        })
    }

    // Starts after the `<`.
    fn type_arguments(&mut self) -> Outcome<Vec<TypeExpr>> {
        let mut arguments = vec![self.type_expr()?];
        while self.eat(",") && !self.at(">") {
            arguments.push(self.type_expr()?);
        }
        self.expect(">")?;
        Ok(arguments)
    }
}
