//! From types as they are written to types, and back again for messages.

use super::super::source::{Outcome, Position, fail};
use super::super::syntax::{self, TypeExpr, TypeKind};
use super::super::typed::Type;
use super::Checker;

#[derive(Clone, Copy)]
pub(super) enum TypeDeclaration<'a> {
    Record(&'a syntax::Record),
    Alias(&'a TypeExpr),
}

fn builtin(name: &str) -> Option<Type> {
    Some(match name {
        "void" => Type::Void,
        "bool" => Type::Bool,
        "char" => Type::Char,
        "f32" | "f64" => Type::Float { bits: name[1..].parse().ok()? },
        "i8" | "i16" | "i32" | "i64" | "u8" | "u16" | "u32" | "u64" => {
            Type::Integer { bits: name[1..].parse().ok()?, signed: name.starts_with('i') }
        }
        _ => return None,
    })
}

impl<'a> Checker<'a> {
    pub(super) fn resolve(&mut self, written: &TypeExpr, bindings: &[(&str, Type)]) -> Outcome<Type> {
        let position = written.position;
        Ok(match &written.kind {
            TypeKind::Pointer(target) => self.resolve_value_type(target, bindings)?.pointer(),
            TypeKind::Reference(target) => self.resolve_value_type(target, bindings)?.reference(),
            TypeKind::Array(element) => {
                let element = self.resolve_value_type(element, bindings)?;
                self.library_type("Array", vec![element], position)?
            }
            TypeKind::Function(parameters, result) => {
                let parameters = parameters.iter().map(|parameter| self.resolve_value_type(parameter, bindings));
                Type::Function(parameters.collect::<Outcome<_>>()?, self.resolve(result, bindings)?.into())
            }
            TypeKind::Named(name, arguments) => match self.named_type(name, arguments, bindings, position)? {
                Some(found) => found,
                None => return fail(position, format!("there is no type `{name}`")),
            },
        })
    }

    pub(super) fn resolve_value_type(&mut self, written: &TypeExpr, bindings: &[(&str, Type)]) -> Outcome<Type> {
        let resolved = self.resolve(written, bindings)?;
        if resolved.has_values() { Ok(resolved) } else { fail(written.position, "`void` has no values") }
    }

    /// Resolves types that are written in the body being checked.
    pub(super) fn resolve_here(&mut self, written: &[TypeExpr]) -> Outcome<Vec<Type>> {
        let bindings = self.body.bindings.clone();
        written.iter().map(|written| self.resolve(written, &bindings)).collect()
    }

    pub(super) fn named_type(
        &mut self,
        name: &str,
        arguments: &[TypeExpr],
        bindings: &[(&str, Type)],
        position: Position,
    ) -> Outcome<Option<Type>> {
        let bound = bindings.iter().rfind(|binding| binding.0 == name).map(|binding| binding.1.clone());
        let found = match (bound.or_else(|| builtin(name)), self.type_names.find(name, self.is_library(position))) {
            (Some(found), _) => found,
            (None, Some(TypeDeclaration::Record(record))) => {
                let arguments = arguments.iter().map(|argument| self.resolve(argument, bindings));
                let arguments = arguments.collect::<Outcome<_>>()?;
                return self.record_type(record, arguments, position).map(Some);
            }
            (None, Some(TypeDeclaration::Alias(target))) => {
                self.descend(position, |checker| checker.resolve(target, &[]))?
            }
            (None, None) if name == "string" => self.string_type(position)?,
            (None, None) => return Ok(None),
        };
        if arguments.is_empty() { Ok(Some(found)) } else { fail(position, format!("`{name}` is not a template")) }
    }

    pub(super) fn find_record(&self, name: &str, from_library: bool) -> Option<&'a syntax::Record> {
        match self.type_names.find(name, from_library)? {
            TypeDeclaration::Record(record) => Some(record),
            TypeDeclaration::Alias(_) => None,
        }
    }

    pub(super) fn library_type(&mut self, name: &str, arguments: Vec<Type>, position: Position) -> Outcome<Type> {
        match self.find_record(name, true) {
            Some(record) => self.record_type(record, arguments, position),
            None => fail(position, format!("the library has no `{name}`")),
        }
    }

    pub(super) fn string_type(&mut self, position: Position) -> Outcome<Type> {
        self.library_type("String", Vec::new(), position)
    }

    /// The template arguments of a type, if it is an instance of that declaration.
    pub(super) fn arguments_of(&self, ty: &Type, declaration: Option<&syntax::Record>) -> Option<Vec<Type>> {
        let Type::Record(id) = ty else { return None };
        let ((its_declaration, arguments), _) = self.records.get_index(id.0)?;
        std::ptr::eq(*its_declaration, declaration?).then(|| arguments.clone())
    }

    pub(super) fn element_type(&self, ty: &Type) -> Option<Type> {
        self.arguments_of(ty, self.find_record("Array", true))?.pop()
    }

    pub(super) fn is_string(&self, ty: &Type) -> bool {
        self.arguments_of(ty, self.find_record("String", true)).is_some()
    }

    /// Whether the program, rather than the library, declares this type or one that it is made from.
    pub(super) fn is_programs_own(&self, ty: &Type) -> bool {
        match ty {
            Type::Pointer(target) | Type::Reference(target) => self.is_programs_own(target),
            Type::Record(id) => self.records[id.0].is_programs_own,
            _ => false,
        }
    }

    pub(super) fn show(&self, ty: &Type) -> String {
        match ty {
            Type::Void | Type::Never => "void".into(),
            Type::Unknown => "_".into(),
            Type::Bool => "bool".into(),
            Type::Char => "char".into(),
            Type::Integer { bits, signed } => format!("{}{bits}", if *signed { 'i' } else { 'u' }),
            Type::Float { bits } => format!("f{bits}"),
            Type::Pointer(target) => format!("*{}", self.show(target)),
            Type::Reference(target) => format!("&{}", self.show(target)),
            Type::Function(parameters, result) => {
                format!("({}) -> {}", self.show_all(&**parameters), self.show(result))
            }
            Type::Record(id) => self.program.records[id.0].name.clone(),
        }
    }

    pub(super) fn show_all<'t>(&self, types: impl IntoIterator<Item = &'t Type>) -> String {
        types.into_iter().map(|ty| self.show(ty)).collect::<Vec<_>>().join(", ")
    }
}
