//! Instances of structs and variants, and what it takes to copy and destroy them.
//!
//! Naming a record does not look inside it, so `Id<Expr>` may appear within `Expr`. Members are resolved when
//! something first needs them.

use super::super::source::{Outcome, Position, fail};
use super::super::syntax;
use super::super::typed::{Kind, Linkage, Node, Record, RecordId, Type};
use super::overloads::Candidate;
use super::{Bindings, Checker};

/// A template that keeps wrapping its own arguments is stopped by the length of its name, or by its number.
const NAME_LIMIT: usize = 2000;
const RECORD_LIMIT: usize = 50_000;

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Named,
    Completing,
    Complete,
}

pub(super) struct RecordInstance<'a> {
    pub declaration: &'a syntax::Record,
    pub is_programs_own: bool,
    bindings: Bindings<'a>,
    progress: Progress,
}

impl<'a> Checker<'a> {
    pub(super) fn record_type(
        &mut self,
        declaration: &'a syntax::Record,
        arguments: Vec<Type>,
        position: Position,
    ) -> Outcome<Type> {
        let key = (std::ptr::from_ref(declaration), arguments);
        if let Some(index) = self.records.get_index_of(&key) {
            return Ok(Type::Record(RecordId(index)));
        }
        let (mut name, arguments) = (declaration.name.clone(), &key.1);
        if arguments.len() != declaration.generics.len() {
            return fail(position, format!("`{name}` takes {} template arguments", declaration.generics.len()));
        }
        if !arguments.is_empty() {
            name = format!("{name}<{}>", self.show_all(arguments));
        }
        if name.len() > NAME_LIMIT || self.records.len() > RECORD_LIMIT {
            return fail(position, format!("the template arguments of `{}` grow without end", declaration.name));
        }
        let instance = RecordInstance {
            declaration,
            is_programs_own: !self.is_library(declaration.position)
                || arguments.iter().any(|argument| self.is_programs_own(argument)),
            bindings: declaration.generics.iter().map(String::as_str).zip(arguments.iter().cloned()).collect(),
            progress: Progress::Named,
        };
        self.program.records.push(Record { name, is_variant: declaration.is_variant, ..Record::default() });
        Ok(Type::Record(RecordId(self.records.insert_full(key, instance).0)))
    }

    pub(super) fn complete(&mut self, id: RecordId) -> Outcome<&Record> {
        let RecordInstance { declaration, progress, .. } = self.records[id.0];
        if progress == Progress::Completing {
            let message = format!("`{}` holds itself; put it behind a `Box` or a pointer", declaration.name);
            return fail(declaration.position, message);
        }
        if progress == Progress::Named {
            self.records[id.0].progress = Progress::Completing;
            self.descend(declaration.position, |checker| checker.lay_out(id))?;
            self.records[id.0].progress = Progress::Complete;
            self.program.record_order.push(id);
        }
        Ok(&self.program.records[id.0])
    }

    fn lay_out(&mut self, id: RecordId) -> Outcome<()> {
        let (declaration, bindings) = (self.records[id.0].declaration, self.records[id.0].bindings.clone());
        let destructor = self.special_member(id, "dealloc", 1)?;
        let mut needs_drop = destructor.is_some();
        let mut needs_copy = self.special_member(id, "init", 2)?.is_some();
        let mut members = Vec::new();
        for (name, written) in &declaration.members {
            let types = written.iter().map(|written| self.resolve_value_type(written, &bindings));
            let types: Vec<Type> = types.collect::<Outcome<_>>()?;
            for ty in &types {
                if let Some(part) = self.record_of(ty)? {
                    needs_copy |= part.needs_copy;
                    needs_drop |= part.needs_drop;
                }
            }
            members.push((name.clone(), types));
        }
        let destructor = destructor.map(|found| self.instantiate(found, declaration.position)).transpose()?;
        let record = &mut self.program.records[id.0];
        *record = Record { members, needs_copy, needs_drop, destructor, ..std::mem::take(record) };
        Ok(())
    }

    /// The method whose parameters are all `&Self`.
    fn special_member(&mut self, id: RecordId, name: &str, arity: usize) -> Outcome<Option<Candidate<'a>>> {
        let wanted = vec![Type::Record(id).reference(); arity];
        for mut candidate in self.methods_of(&Type::Record(id), name)? {
            if !candidate.declaration.function.is_template() {
                self.resolve_parameters(&mut candidate)?;
                if candidate.parameters == wanted {
                    return Ok(Some(candidate));
                }
            }
        }
        Ok(None)
    }

    pub(super) fn record_of(&mut self, ty: &Type) -> Outcome<Option<&Record>> {
        if let Type::Record(id) = ty { self.complete(*id).map(Some) } else { Ok(None) }
    }

    pub(super) fn variant_of(&mut self, ty: &Type) -> Outcome<Option<&Record>> {
        Ok(self.record_of(ty)?.filter(|record| record.is_variant))
    }

    /// Whether this is a variant whose cases hold nothing.
    pub(super) fn is_enumeration(&mut self, ty: &Type) -> Outcome<bool> {
        Ok(self.variant_of(ty)?.is_some_and(|variant| variant.members.iter().all(|case| case.1.is_empty())))
    }

    pub(super) fn is_trivial(&mut self, ty: &Type) -> Outcome<bool> {
        Ok(self.record_of(ty)?.is_none_or(|record| !record.needs_copy && !record.needs_drop))
    }

    /// Gives a flag to each part of a zero of the type whose `dealloc` is not the library's.
    pub(super) fn track_moves(&mut self, ty: &Type) -> Outcome<()> {
        let Type::Record(id) = *ty else { return Ok(()) };
        let record = self.complete(id)?;
        let parts: Vec<_> = record.members_of_zero().iter().flat_map(|(_, types)| types.clone()).collect();
        let destructor = record.destructor;
        self.program.records[id.0].tracks_moves =
            destructor.is_some_and(|id| self.program.functions[id.0].linkage == Linkage::Program);
        parts.iter().try_for_each(|part| self.track_moves(part))
    }

    /// Whether a copy of the type runs the library's code alone, so that no program can tell that it was made.
    pub(super) fn copies_unseen(&mut self, ty: &Type) -> Outcome<bool> {
        let Type::Record(id) = *ty else { return Ok(true) };
        if !self.is_library(self.records[id.0].declaration.position) {
            return self.is_trivial(ty);
        }
        let mut is_unseen = self.special_member(id, "init", 2)?.is_some() || !self.records[id.0].declaration.no_init;
        for argument in self.records.get_index(id.0).expect("a record has an instance").0.1.clone() {
            is_unseen &= self.copies_unseen(&argument)?;
        }
        Ok(is_unseen)
    }

    /// The number of a case, and what it holds.
    pub(super) fn find_case(&mut self, ty: &Type, name: &str) -> Outcome<Option<(usize, Vec<Type>)>> {
        Ok(self.variant_of(ty)?.and_then(|variant| find_member(variant, name)))
    }

    pub(super) fn find_field(&mut self, ty: &Type, name: &str) -> Outcome<Option<(usize, Type)>> {
        let found =
            self.record_of(ty)?.filter(|record| !record.is_variant).and_then(|record| find_member(record, name));
        Ok(found.map(|(index, mut types)| (index, types.remove(0))))
    }

    /// A value that its receiver may keep: a copy of a place, or the temporary itself.
    pub(super) fn owned(&mut self, node: Node) -> Outcome<Node> {
        if !node.is_place() || self.is_trivial(&node.ty)? {
            return Ok(node);
        }
        let ty = node.ty.clone();
        self.require_copy(&ty, node.position)?;
        Ok(node.wrap(Kind::Copy, ty))
    }

    fn require_copy(&mut self, ty: &Type, position: Position) -> Outcome<()> {
        let Type::Record(id) = *ty else { return Ok(()) };
        if self.is_trivial(ty)? || self.program.records[id.0].is_copied {
            return Ok(());
        }
        if let Some(initializer) = self.special_member(id, "init", 2)? {
            self.program.records[id.0].copy_initializer = Some(self.instantiate(initializer, position)?);
        } else if self.records[id.0].declaration.no_init {
            let name = self.show(ty);
            return fail(position, format!("`{name}` has no copy initialiser; pass a reference, or `move` it"));
        } else {
            for (_, types) in self.program.records[id.0].members.clone() {
                types.iter().try_for_each(|part| self.require_copy(part, position))?;
            }
        }
        self.program.records[id.0].is_copied = true;
        Ok(())
    }
}

fn find_member(record: &Record, name: &str) -> Option<(usize, Vec<Type>)> {
    let index = record.members.iter().position(|member| member.0 == name)?;
    Some((index, record.members[index].1.clone()))
}
