//! Places, and what is done to them: storing, copying and moving.
//!
//! A place is reached in two steps. `route` evaluates its indices in their turn; `locate` follows them later, after
//! whatever might have moved the element.

use super::super::typed::{CallStyle, FunctionId, Kind, LocalId, Node, Type};
use super::body::Writer;
use super::values::{address_of, is_constant};

pub(super) enum Route<'n> {
    Located(String),
    Member(Box<Route<'n>>, String),
    /// The place of a pointer, and an index.
    Element(Box<Route<'n>>, String),
    /// The receiver of `[]`, its other arguments, and the call.
    Subscript(Box<Route<'n>>, FunctionId, Vec<String>, &'n Node),
}

impl Route<'_> {
    /// Whether locating it runs code.
    pub fn calls(&self) -> bool {
        match self {
            Self::Located(_) => false,
            Self::Member(object, _) | Self::Element(object, _) => object.calls(),
            Self::Subscript(..) => true,
        }
    }
}

impl Writer<'_> {
    /// A C lvalue, good until the next effect.
    pub fn place(&mut self, place: &Node) -> String {
        let route = self.route(place, false);
        self.locate(route)
    }

    pub fn route<'n>(&mut self, place: &'n Node, effects_follow: bool) -> Route<'n> {
        Route::Located(match &*place.kind {
            Kind::Local(id) => self.local_name(*id),
            Kind::Global(id) => self.program.global_name(*id),
            Kind::Member(object, member, part) => {
                let Type::Record(id) = object.ty else { unreachable!("only a record has members") };
                let path = self.program.member_path(id, *member, *part);
                return Route::Member(self.route(object, effects_follow).into(), path);
            }
            Kind::Element(pointer, index) => {
                let pointer = self.route(pointer, effects_follow || index.has_effects);
                let index = self.operands([index].into_iter(), effects_follow || pointer.calls()).remove(0);
                return Route::Element(pointer.into(), index);
            }
            Kind::Dereference(pointer) => {
                if let Kind::Call(id, arguments, CallStyle::Subscript) = &*pointer.kind
                    && let Kind::Address(receiver) = &*arguments[0].kind
                {
                    let indices = &arguments[1..];
                    let receiver =
                        self.route(receiver, effects_follow || indices.iter().any(|index| index.has_effects));
                    let indices = self.operands(indices.iter(), effects_follow || receiver.calls());
                    return Route::Subscript(receiver.into(), *id, indices, pointer);
                }
                format!("(*{})", self.operands([pointer].into_iter(), effects_follow)[0])
            }
            Kind::Temporary(inside) => {
                let value = self.value(inside);
                let name = self.save(value, &place.ty);
                self.own(&name, &place.ty, false);
                name
            }
            // A pointer that is indexed need not be a place itself.
            _ => format!("({})", self.operands([place].into_iter(), effects_follow)[0]),
        })
    }

    pub fn locate(&mut self, route: Route) -> String {
        match route {
            Route::Located(place) => place,
            Route::Member(object, path) => format!("{}.{path}", self.locate(*object)),
            Route::Element(pointer, index) => format!("{}[{index}]", self.locate(*pointer)),
            Route::Subscript(receiver, id, mut arguments, call) => {
                arguments.insert(0, address_of(&self.locate(*receiver)));
                let text = self.program.call(id, &self.site(call.position), &arguments.join(", "));
                format!("(*{})", self.save(text, &call.ty))
            }
        }
    }

    pub fn store(&mut self, place: &Node, value: &Node, destroys_old: bool) {
        let route = self.route(place, value.has_effects);
        let cleanup_needed = destroys_old && self.program.needs_drop(&place.ty);
        let mut new_value = self.value(value);
        if (route.calls() || cleanup_needed) && !is_constant(value) {
            new_value = self.save(new_value, &value.ty);
        }
        let located = self.locate(route);
        if let Some(drop) = self.program.drop_statement(&place.ty, &located).filter(|_| destroys_old) {
            match self.liveness_flag(place) {
                Some(flag) => self.line(format!("if ({flag}) {drop} else {flag} = 1;")),
                None => self.line(drop),
            }
        }
        if self.function.is_initializer {
            self.mark_all_built(&address_of(&located));
        }
        self.line(format!("{located} = {new_value};"));
    }

    /// The flag that tells whether a place holds an object: a local that is surrendered, or a field during `init`.
    fn liveness_flag(&mut self, place: &Node) -> Option<String> {
        match &*place.kind {
            Kind::Local(id) if self.function.locals[id.0].is_moved && self.program.needs_drop(&place.ty) => {
                Some(self.flag(format!("{}_alive", self.local_name(*id))))
            }
            Kind::Member(object, field, _) if self.function.is_initializer && object.is_self() => {
                Some(self.flag(format!("field{field}_built")))
            }
            _ => None,
        }
    }

    /// Once `init` has delegated, or assigned to all of `self`, every field holds an object.
    pub fn mark_all_built(&mut self, address: &str) {
        let Type::Record(id) = self.function.parameters[0].referent() else { return };
        if address == self.local_name(LocalId(0)) {
            for field in 0..self.program.records[id.0].members.len() {
                let flag = self.flag(format!("field{field}_built"));
                self.line(format!("{flag} = 1;"));
            }
        }
    }

    pub fn copy(&mut self, place: &Node) -> String {
        let source = self.place(place);
        let copy = self.temporary(&place.ty);
        self.line(self.program.copy_statement(&place.ty, &copy, &source).unwrap_or(format!("{copy} = {source};")));
        copy
    }

    pub fn move_out(&mut self, place: &Node) -> String {
        let source = self.place(place);
        let value = self.temporary(&place.ty);
        self.line(format!("{value} = {source};"));
        self.line(format!("{source} = {};", self.program.zero(&place.ty)));
        self.mark_moved(&source, &place.ty);
        value
    }

    pub fn surrender(&mut self, local: &Node) -> String {
        let value = self.move_out(local);
        if let Some(flag) = self.liveness_flag(local) {
            self.line(format!("{flag} = 0;"));
        }
        value
    }

    /// The mark goes wherever the zero does, should it be moved again.
    fn mark_moved(&mut self, place: &str, ty: &Type) {
        let Type::Record(id) = *ty else { return };
        let record = &self.program.records[id.0];
        if record.tracks_moves {
            self.line(format!("{place}.moved = 1;"));
        }
        for (member, (_, types)) in record.members_of_zero().iter().enumerate() {
            for (part, ty) in types.iter().enumerate() {
                self.mark_moved(&format!("{place}.{}", self.program.member_path(id, member, part)), ty);
            }
        }
    }
}
