//! Turns the text of either language into tokens. Keywords are names here; the parsers know which are reserved.

use super::super::source::{Language, Outcome, Position, fail};

#[derive(Clone, PartialEq)]
pub enum TokenKind {
    Name(String),
    Symbol(&'static str),
    Integer(i128),
    Float(f64),
    Byte(u8),
    Character(char),
    Text(Vec<u8>),
    Bytes(Vec<u8>),
    /// Only in Youlang, where it ends a statement.
    Newline,
    End,
}

pub struct Token {
    pub kind: TokenKind,
    pub position: Position,
    pub follows_space: bool,
}

/// Longest first, so that the first one that fits is the right one. `>` always stands alone, since it may close
/// template arguments; the parser joins it up again where it reads an operator.
const SYMBOLS: &str = "... ..< <<= << <= == != && || |> -> :: += -= *= /= %= &= |= ^= \
                       + - * / % & | ^ ~ ! < > = ( ) [ ] { } . , ; : # ?";
const YOULANG_SYMBOLS: [&str; 4] = ["**=", "**", "++", "--"];

struct Lexer<'a> {
    rest: &'a [u8],
    position: Position,
    is_youlang: bool,
    symbols: Vec<&'static str>,
}

pub fn tokenize(text: &[u8], file: usize, language: Language) -> Outcome<Vec<Token>> {
    let is_youlang = language == Language::Youlang;
    let symbols = YOULANG_SYMBOLS.into_iter().filter(|_| is_youlang).chain(SYMBOLS.split(' ')).collect();
    let mut lexer = Lexer { rest: text, position: Position { file, line: 1, column: 1 }, is_youlang, symbols };
    let mut tokens = Vec::new();
    let mut open_brackets = Vec::new();
    loop {
        let follows_space = lexer.skip_space()?;
        let position = lexer.position;
        let kind = lexer.token()?;
        match kind {
            TokenKind::Symbol(bracket @ ("(" | "[" | "{")) => open_brackets.push(bracket),
            TokenKind::Symbol(")" | "]" | "}") => drop(open_brackets.pop()),
            TokenKind::Newline if matches!(open_brackets.last(), Some(&("(" | "["))) => continue,
            _ => {}
        }
        let is_last = kind == TokenKind::End;
        tokens.push(Token { kind, position, follows_space });
        if is_last {
            return Ok(tokens);
        }
    }
}

impl Lexer<'_> {
    fn advance(&mut self, count: usize) {
        for &byte in &self.rest[..count] {
            if byte == b'\n' {
                self.position.line += 1;
                self.position.column = 1;
            } else if byte & 0xc0 != 0x80 {
                self.position.column += 1;
            }
        }
        self.rest = &self.rest[count..];
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.rest.starts_with(text.as_bytes());
        if found {
            self.advance(text.len());
        }
        found
    }

    fn peek_character(&self) -> Option<char> {
        self.rest[..self.rest.len().min(4)].utf8_chunks().next()?.valid().chars().next()
    }

    fn character(&mut self) -> Outcome<char> {
        let Some(character) = self.peek_character() else {
            return fail(self.position, "this file is not UTF-8; save it as UTF-8");
        };
        self.advance(character.len_utf8());
        Ok(character)
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let mut text = String::new();
        while let Some(character) = self.peek_character().filter(|&character| wanted(character)) {
            text.push(character);
            self.advance(character.len_utf8());
        }
        text
    }

    fn skip_space(&mut self) -> Outcome<bool> {
        let size_before = self.rest.len();
        loop {
            match self.rest {
                [b' ' | b'\t' | 0x0c, ..] => self.advance(1),
                [b'\n', ..] if !self.is_youlang => self.advance(1),
                [b'\\', b'\n', ..] if self.is_youlang => self.advance(2),
                [b'/', b'/', ..] => self.advance(self.rest.iter().take_while(|&&byte| byte != b'\n').count()),
                [b'/', b'*', ..] => self.block_comment()?,
                _ => return Ok(self.rest.len() != size_before),
            }
        }
    }

    /// Youlang's comments nest; Yo's do not.
    fn block_comment(&mut self) -> Outcome<()> {
        let start = self.position;
        self.advance(2);
        let mut depth = 1;
        while depth > 0 {
            if self.rest.is_empty() {
                return fail(start, "this comment never ends");
            } else if self.eat("*/") {
                depth -= 1;
            } else if self.is_youlang && self.eat("/*") {
                depth += 1;
            } else {
                self.advance(1);
            }
        }
        Ok(())
    }

    fn token(&mut self) -> Outcome<TokenKind> {
        let start = self.position;
        match self.rest {
            [] => Ok(TokenKind::End),
            [b'\n', ..] => self.character().map(|_| TokenKind::Newline),
            [b'0'..=b'9', ..] => self.number(),
            [b'\'', ..] => self.character_literal(),
            [b'"', ..] | [b'b' | b'r', b'"', ..] | [b'b', b'r', b'"', ..] => self.string(),
            _ if self.peek_character().is_some_and(|first| first == '_' || first.is_alphabetic()) => {
                Ok(TokenKind::Name(self.take_while(|next| next == '_' || next.is_alphanumeric())))
            }
            rest => match self.symbols.iter().find(|symbol| rest.starts_with(symbol.as_bytes())) {
                Some(&symbol) => {
                    self.advance(symbol.len());
                    Ok(TokenKind::Symbol(symbol))
                }
                None => fail(start, format!("unexpected character {:?}", self.character()?)),
            },
        }
    }

    fn number(&mut self) -> Outcome<TokenKind> {
        let start = self.position;
        let prefix = [("0x", 16), ("0o", 8), ("0b", 2)].into_iter().find(|(prefix, _)| self.eat(prefix));
        let radix = prefix.map_or(10, |(_, radix)| radix);
        let digits = self.take_while(|digit| digit.is_digit(radix));
        let fraction = if radix == 10 { self.fraction_and_exponent() } else { String::new() };
        let has_suffix = self.is_youlang && matches!(self.rest, [b'i' | b'u' | b'f', b'0'..=b'9', ..]);
        if digits.is_empty() || !has_suffix && self.peek_character().is_some_and(char::is_alphanumeric) {
            return fail(start, "this number is malformed");
        }
        let token = if fraction.is_empty() {
            u64::from_str_radix(&digits, radix).ok().map(|value| TokenKind::Integer(value.into()))
        } else {
            (digits + &fraction).parse().ok().filter(|value: &f64| value.is_finite()).map(TokenKind::Float)
        };
        token.map_or_else(|| fail(start, "this number does not fit in 64 bits"), Ok)
    }

    fn fraction_and_exponent(&mut self) -> String {
        let mut text = String::new();
        if let [b'.', b'0'..=b'9', ..] = self.rest {
            self.advance(1);
            text = format!(".{}", self.take_while(|digit| digit.is_ascii_digit()));
        }
        if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] = self.rest {
            text += &self.take_while(|mark| "eE+-".contains(mark));
            text += &self.take_while(|digit| digit.is_ascii_digit());
        }
        text
    }

    fn string(&mut self) -> Outcome<TokenKind> {
        let start = self.position;
        let is_bytes = self.eat("b");
        let is_raw = self.eat("r");
        let is_multiline = self.is_youlang && self.rest.starts_with(b"\"\"\"");
        let quote = if is_multiline { "\"\"\"" } else { "\"" };
        self.eat(quote);
        let mut bytes = Vec::new();
        while !self.eat(quote) {
            if self.rest.is_empty() || self.rest[0] == b'\n' && !is_multiline && !is_raw {
                return fail(start, "this string never ends");
            }
            bytes.extend(self.string_element(is_raw)?);
        }
        Ok(if is_bytes { TokenKind::Bytes(bytes) } else { TokenKind::Text(bytes) })
    }

    fn character_literal(&mut self) -> Outcome<TokenKind> {
        let start = self.position;
        self.advance(1);
        let bytes =
            if matches!(self.rest, [] | [b'\'' | b'\n', ..]) { Vec::new() } else { self.string_element(false)? };
        if bytes.is_empty() || !self.eat("'") {
            return fail(start, "a character literal holds exactly one character");
        }
        Ok(match bytes[..] {
            [byte] if self.is_youlang => TokenKind::Character(byte.into()),
            [byte] => TokenKind::Byte(byte),
            _ => TokenKind::Character(String::from_utf8_lossy(&bytes).chars().next().unwrap_or_default()),
        })
    }

    /// The bytes of one character or escape.
    fn string_element(&mut self, is_raw: bool) -> Outcome<Vec<u8>> {
        let start = self.position;
        if is_raw || !self.eat("\\") {
            return Ok(self.character()?.to_string().into_bytes());
        }
        let plain = [("n", b'\n'), ("r", b'\r'), ("t", b'\t'), ("0", 0), ("\\", b'\\'), ("'", b'\''), ("\"", b'"')];
        if let Some((_, byte)) = plain.into_iter().find(|(letter, _)| self.eat(letter)) {
            return Ok(vec![byte]);
        }
        if let [b'x', high, low, ..] = *self.rest
            && let (Some(high), Some(low)) = (char::from(high).to_digit(16), char::from(low).to_digit(16))
        {
            self.advance(3);
            return Ok(vec![(high * 16 + low) as u8]);
        }
        if self.eat("u{")
            && let Ok(code) = u32::from_str_radix(&self.take_while(|digit| digit.is_ascii_hexdigit()), 16)
            && let Some(character) = char::from_u32(code)
            && self.eat("}")
        {
            return Ok(character.to_string().into_bytes());
        }
        fail(start, r#"unknown escape; the escapes are \n \r \t \0 \\ \' \" \xNN \u{N}"#)
    }
}
