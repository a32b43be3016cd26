//! Chooses among the functions of one name, deducing template arguments on the way.

use super::super::source::{Failure, Outcome, Position};
use super::super::syntax::{Rest, TypeExpr, TypeKind};
use super::super::typed::{Kind, Node, Type};
use super::{Bindings, Checker, Declaration};

#[derive(Clone)]
pub(super) struct Candidate<'a> {
    pub declaration: Declaration<'a>,
    pub bindings: Bindings<'a>,
    /// Empty until the template arguments are known. A pack adds one for each of its values.
    pub parameters: Vec<Type>,
    pub rank: Rank,
}

/// Compared field by field; the least wins.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    pub conversions: u32,
    is_template: bool,
    has_pack: bool,
    generality: i32,
    pub adaptations: u32,
    /// The program's function hides the library's, and the library goes on seeing its own.
    is_foreign: bool,
}

impl<'a> Candidate<'a> {
    pub fn new(declaration: Declaration<'a>, bindings: Bindings<'a>) -> Self {
        Self { declaration, bindings, parameters: Vec::new(), rank: Rank::default() }
    }
}

/// How much of a type is spelled out rather than left to template parameters.
fn specificity(written: &TypeExpr, generics: &[String]) -> i32 {
    let sum = |parts: &[TypeExpr]| parts.iter().map(|part| specificity(part, generics)).sum::<i32>();
    match &written.kind {
        TypeKind::Named(name, _) if generics.contains(name) => 0,
        TypeKind::Named(_, arguments) => 1 + sum(arguments),
        TypeKind::Reference(target) => specificity(target, generics),
        TypeKind::Array(target) | TypeKind::Pointer(target) => 1 + specificity(target, generics),
        TypeKind::Function(parameters, result) => 1 + sum(parameters) + specificity(result, generics),
    }
}

impl<'a> Checker<'a> {
    pub(super) fn functions_named(&self, name: &str) -> Vec<Candidate<'a>> {
        self.functions.get(name).into_iter().flatten().map(|&found| Candidate::new(found, Vec::new())).collect()
    }

    pub(super) fn methods_of(&mut self, receiver: &Type, name: &str) -> Outcome<Vec<Candidate<'a>>> {
        let mut candidates = Vec::new();
        for declaration in self.methods.get(name).cloned().unwrap_or_default() {
            let Some(owner) = declaration.owner else { continue };
            let mut found = Vec::new();
            self.deduce(&owner.target, receiver, &owner.generics, &mut found);
            let Some(mut bindings) = in_order(&owner.generics, &found) else { continue };
            if self.resolve(&owner.target, &bindings)? == *receiver {
                bindings.push(("Self", receiver.clone()));
                candidates.push(Candidate::new(declaration, bindings));
            }
        }
        Ok(candidates)
    }

    /// Notes what each of `generics` would be if `written` were `actual`. Mismatches show up later, as a cost.
    fn deduce(&self, written: &'a TypeExpr, actual: &Type, generics: &'a [String], found: &mut Bindings<'a>) {
        let (parts, actual_parts): (Vec<&TypeExpr>, Option<Vec<Type>>) = match (&written.kind, actual) {
            _ if generics.is_empty() => return,
            (TypeKind::Named(name, _), _) if generics.contains(name) => return found.push((name, actual.clone())),
            (TypeKind::Named(name, arguments), _) => {
                let record = self.find_record(name, self.is_library(written.position));
                (arguments.iter().collect(), self.arguments_of(actual, record))
            }
            (TypeKind::Array(element), _) => (vec![element], self.element_type(actual).map(|element| vec![element])),
            (TypeKind::Reference(target), _) => (vec![target], Some(vec![actual.referent().clone()])),
            (TypeKind::Pointer(target), Type::Pointer(actual)) => (vec![target], Some(vec![(**actual).clone()])),
            (TypeKind::Function(parameters, result), Type::Function(actual, actual_result)) => {
                let actual_parts = actual.iter().chain([&**actual_result]).cloned().collect();
                (parameters.iter().chain([&**result]).collect(), Some(actual_parts))
            }
            _ => return,
        };
        for (part, actual) in parts.into_iter().zip(actual_parts.unwrap_or_default()) {
            self.deduce(part, &actual, generics, found);
        }
    }

    /// Typed arguments must agree. Literals only fill in what is left, floats before integers.
    fn deduce_call(&self, candidate: &Candidate<'a>, explicit: &[Type], arguments: &[Node]) -> Option<Bindings<'a>> {
        let function = candidate.declaration.function;
        let open = function.generics.get(explicit.len()..)?;
        let (mut firm, mut floats, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for (parameter, argument) in function.parameters.iter().zip(arguments) {
            let is_open = argument.is_literal || matches!(*argument.kind, Kind::ArrayLiteral(_));
            let found = match argument.ty {
                Type::Unknown | Type::Void | Type::Never => continue,
                Type::Float { .. } if is_open => &mut floats,
                _ if is_open => &mut others,
                _ => &mut firm,
            };
            self.deduce(&parameter.annotation, &argument.ty, open, found);
        }
        if firm.iter().any(|one| firm.iter().any(|other| one.0 == other.0 && one.1 != other.1)) {
            return None;
        }
        let given = function.generics.iter().map(String::as_str).zip(explicit.iter().cloned());
        in_order(&function.generics, &given.chain(firm).chain(floats).chain(others).collect())
    }

    pub(super) fn resolve_parameters(&mut self, candidate: &mut Candidate<'a>) -> Outcome<()> {
        let parameters = candidate.declaration.function.parameters.iter();
        let types = parameters.map(|parameter| self.resolve_value_type(&parameter.annotation, &candidate.bindings));
        candidate.parameters = types.collect::<Outcome<_>>()?;
        Ok(())
    }

    /// Completes a candidate for these arguments, unless it cannot take them.
    fn try_candidate(
        &mut self,
        mut candidate: Candidate<'a>,
        explicit: &[Type],
        arguments: &[Node],
        position: Position,
    ) -> Outcome<Option<Candidate<'a>>> {
        let Declaration { function, owner } = candidate.declaration;
        let count = function.parameters.len();
        if arguments.len() < count || arguments.len() > count && function.rest == Rest::Nothing {
            return Ok(None);
        }
        let is_foreign = self.is_library(function.position) != self.is_library(position);
        if is_foreign && self.is_library(position) {
            let types = arguments.iter().map(|argument| &argument.ty);
            let mut types = types.chain(candidate.bindings.iter().map(|binding| &binding.1));
            if !types.any(|ty| self.is_programs_own(ty)) {
                return Ok(None);
            }
        }
        let Some(bindings) = self.deduce_call(&candidate, explicit, arguments) else { return Ok(None) };
        candidate.bindings.extend(bindings);
        self.resolve_parameters(&mut candidate)?;
        let Some(cost) = self.total_cost(arguments.iter().zip(&candidate.parameters))? else { return Ok(None) };
        let written = function.parameters.iter().filter(|_| function.is_template());
        let spelled_out: i32 = written.map(|parameter| specificity(&parameter.annotation, &function.generics)).sum();
        candidate.rank = Rank {
            conversions: cost.conversions,
            is_template: function.is_template(),
            has_pack: matches!(function.rest, Rest::Pack(_)),
            generality: owner.map_or(0, |owner| owner.generics.len() as i32) - spelled_out,
            adaptations: cost.adaptations,
            is_foreign,
        };
        Ok(Some(candidate))
    }

    /// The best candidate, if any fits. A tie is an error.
    pub(super) fn select(
        &mut self,
        candidates: &[Candidate<'a>],
        explicit: &[Type],
        arguments: &[Node],
        position: Position,
    ) -> Outcome<Option<Candidate<'a>>> {
        let mut fitting = Vec::new();
        for candidate in candidates {
            fitting.extend(self.try_candidate(candidate.clone(), explicit, arguments, position)?);
        }
        let best = fitting.iter().map(|candidate| candidate.rank).min();
        fitting.retain(|candidate| Some(candidate.rank) == best);
        // Several files may declare the same C function.
        fitting.dedup_by(|one, other| one.declaration.function.body.is_none() && one.parameters == other.parameters);
        if fitting.len() > 1 {
            return Err(self.mismatch("more than one", &fitting, arguments, position));
        }
        Ok(fitting.pop())
    }

    /// "no `f` takes (...)", with the candidates as notes. There is at least one.
    pub(super) fn mismatch(
        &self,
        how_many: &str,
        tried: &[Candidate],
        arguments: &[Node],
        position: Position,
    ) -> Failure {
        let types: Vec<String> = arguments.iter().map(|argument| self.describe(argument)).collect();
        let name = &tried[0].declaration.function.name;
        let mut failure = Failure::new(Some(position), format!("{how_many} `{name}` takes ({})", types.join(", ")));
        let positions = tried.iter().take(6).map(|candidate| candidate.declaration.function.position);
        failure.notes.extend(positions.map(|position| (position, "a candidate".into())));
        failure
    }

    /// The function of this name that has exactly this type.
    pub(super) fn function_of_type(&mut self, name: &str, ty: &Type, at: Position) -> Outcome<Option<Candidate<'a>>> {
        let Type::Function(parameters, result) = ty else { return Ok(None) };
        let sample = |parameter: &Type| Node::new(Kind::Zero, parameter.referent().clone(), at);
        let arguments: Vec<Node> = parameters.iter().map(sample).collect();
        let Some(found) = self.select(&self.functions_named(name), &[], &arguments, at)? else { return Ok(None) };
        if found.parameters != **parameters {
            return Ok(None);
        }
        let id = self.instantiate(found.clone(), at)?;
        Ok((self.result_of(id, at)? == **result).then_some(found))
    }
}

/// The first finding for each of `generics`, if all have one.
fn in_order<'a>(generics: &[String], found: &Bindings<'a>) -> Option<Bindings<'a>> {
    generics.iter().map(|generic| found.iter().find(|binding| binding.0 == generic).cloned()).collect()
}
