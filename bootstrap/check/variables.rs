//! What a name means in a body: locals, packs and globals, and the declarations that make them.

use super::super::source::{Outcome, Position, fail};
use super::super::syntax::{Binding, Variable};
use super::super::typed::{FunctionId, Global, GlobalId, Kind, Local, LocalId, Node, Type};
use super::Checker;
use std::ops::Range;

#[derive(Clone)]
pub(super) enum Meaning {
    Variable {
        local: LocalId,
        is_mutable: bool,
    },
    /// A `const` number, which adapts to each use as its literal would.
    Literal(Node),
    /// The locals that hold the values.
    Pack(Range<usize>),
}

pub(super) struct GlobalVariable<'a> {
    declaration: &'a Variable,
    position: Position,
    /// Both are set when the global is first reached.
    value: Option<Node>,
    initializer: Option<FunctionId>,
}

impl<'a> GlobalVariable<'a> {
    pub fn new(declaration: &'a Variable, position: Position) -> Self {
        Self { declaration, position, value: None, initializer: None }
    }
}

fn is_constant_number(variable: &Variable, value: &Node) -> bool {
    variable.binding == Binding::Constant && variable.annotation.is_none() && value.is_literal && !value.has_effects
}

impl<'a> Checker<'a> {
    pub(super) fn add_local(&mut self, name: &str, ty: Type) -> LocalId {
        self.body.locals.push(Local { name: name.into(), ty, is_moved: false });
        LocalId(self.body.locals.len() - 1)
    }

    pub(super) fn local(&self, local: LocalId, position: Position) -> Node {
        Node::new(Kind::Local(local), self.body.locals[local.0].ty.clone(), position).followed()
    }

    /// Declares a local that the program cannot name. Gives the declaration and the place.
    pub(super) fn hidden_local(&mut self, name: &str, value: Node) -> (Node, Node) {
        let (local, position) = (self.add_local(name, value.ty.clone()), value.position);
        (Node::statement(Kind::Declare(local, value), position), self.local(local, position))
    }

    pub(super) fn declare_local(&mut self, name: &'a str, value: Node, is_mutable: bool) -> Node {
        let local = self.add_local(name, value.ty.clone());
        self.body.names.push((name, Meaning::Variable { local, is_mutable }));
        value.wrap(|value| Kind::Declare(local, value), Type::Void)
    }

    pub(super) fn meaning(&self, name: &str) -> Option<&Meaning> {
        self.body.names.iter().rfind(|entry| entry.0 == name).map(|entry| &entry.1)
    }

    pub(super) fn pack(&self, name: &str, position: Position) -> Option<Vec<Node>> {
        let Meaning::Pack(locals) = self.meaning(name)? else { return None };
        Some(locals.clone().map(|local| self.local(LocalId(local), position)).collect())
    }

    pub(super) fn variable(&mut self, name: &str, position: Position) -> Outcome<Option<Node>> {
        match self.meaning(name) {
            Some(Meaning::Variable { local, .. }) => Ok(Some(self.local(*local, position))),
            Some(Meaning::Literal(value)) => Ok(Some(Node { position, ..value.clone() })),
            Some(Meaning::Pack(_)) => fail(position, format!("`{name}` is a pack: use `for`, or pass `{name}...`")),
            None => self.global(name, position),
        }
    }

    fn find_global(&self, name: &str, position: Position) -> Option<usize> {
        self.global_names.find(name, self.is_library(position))
    }

    pub(super) fn is_variable(&self, name: &str, position: Position) -> bool {
        self.meaning(name).is_some() || self.find_global(name, position).is_some()
    }

    /// Whether assigning to the name in Youlang declares it: only a global declared above is written to.
    pub(super) fn assignment_declares(&self, name: &str, position: Position) -> bool {
        let declared = self.find_global(name, position).map(|index| self.globals[index].position);
        let is_above =
            declared.is_some_and(|declared| declared.file == position.file && declared.line <= position.line);
        self.is_youlang(position) && self.meaning(name).is_none() && !is_above
    }

    pub(super) fn is_mutable(&self, name: &str, position: Position) -> bool {
        match self.meaning(name) {
            Some(meaning) => matches!(meaning, Meaning::Variable { is_mutable: true, .. }),
            None => self.find_global(name, position).is_none_or(|index| {
                matches!(self.globals[index].declaration.binding, Binding::Mutable | Binding::Reference)
            }),
        }
    }

    pub(super) fn global(&mut self, name: &str, position: Position) -> Outcome<Option<Node>> {
        let Some(index) = self.find_global(name, position) else { return Ok(None) };
        if self.globals[index].value.is_none() {
            let initializer =
                self.descend(position, |checker| checker.startup_function(|checker| checker.initialize_global(index)))?;
            self.globals[index].initializer = Some(initializer);
        }
        Ok(self.globals[index].value.clone().map(|value| Node { position, ..value }))
    }

    fn initialize_global(&mut self, index: usize) -> Outcome<Node> {
        let GlobalVariable { declaration, position, .. } = self.globals[index];
        let value = self.initial_value(declaration, position)?;
        if is_constant_number(declaration, &value) {
            self.globals[index].value = Some(value);
            return Ok(Node::nothing(position));
        }
        let place = Node::new(Kind::Global(GlobalId(self.program.globals.len())), value.ty.clone(), position);
        self.program.globals.push(Global { name: declaration.name.clone(), ty: value.ty.clone() });
        self.globals[index].value = Some(place.clone().followed());
        Ok(Node::statement(Kind::Put(place, value), position))
    }

    pub(super) fn initializer_of(&self, variable: &Variable) -> Option<FunctionId> {
        self.globals.iter().find(|global| std::ptr::eq(global.declaration, variable))?.initializer
    }

    fn initial_value(&mut self, variable: &'a Variable, position: Position) -> Outcome<Node> {
        let bindings = self.body.bindings.clone();
        let annotation = variable.annotation.as_ref();
        let annotation = annotation.map(|written| self.resolve_value_type(written, &bindings)).transpose()?;
        let is_reference =
            variable.binding == Binding::Reference || annotation.as_ref().is_some_and(Type::is_reference);
        let Some(value) = &variable.value else {
            return match annotation {
                Some(ty) if !is_reference => Ok(Node::new(Kind::Zero, ty, position)),
                _ => fail(position, format!("`{}` needs an initial value", variable.name)),
            };
        };
        let value = match (self.expression(value)?, annotation) {
            (value, _) if is_constant_number(variable, &value) => return Ok(value),
            (value, Some(ty)) => self.adapt(value, ty.referent())?,
            (value, None) => self.settle(value)?,
        };
        Ok(match is_reference {
            true if value.is_lasting_place() => value.borrowed().scoped(),
            true => return fail(value.position, "a reference needs a place, and this is a temporary value"),
            false => self.owned(value)?.scoped(),
        })
    }

    pub(super) fn let_statement(&mut self, variables: &'a [Variable], position: Position) -> Outcome<Node> {
        let values = variables.iter().map(|variable| self.initial_value(variable, position));
        let values: Vec<Node> = values.collect::<Outcome<_>>()?;
        let mut declarations = Vec::new();
        for (variable, value) in variables.iter().zip(values) {
            if is_constant_number(variable, &value) {
                self.body.names.push((&variable.name, Meaning::Literal(value)));
            } else {
                let is_mutable = matches!(variable.binding, Binding::Mutable | Binding::Reference);
                declarations.push(self.declare_local(&variable.name, value, is_mutable));
            }
        }
        Ok(Node::nothing(position).after(declarations))
    }

    pub(super) fn moved(&mut self, place: Node) -> Node {
        if let Kind::Local(local) = *place.kind {
            self.body.locals[local.0].is_moved = true;
        }
        let ty = place.ty.clone();
        if place.is_place() { place.wrap(Kind::Surrender, ty) } else { place }
    }
}
