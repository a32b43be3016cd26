//! The functions that the compiler itself provides.

use super::super::source::{Outcome, Position, fail};
use super::super::typed::{Kind, Node, Type};
use super::Checker;
use std::path::Path;
use std::{fs, io};

const NAMES: &str = "cast bitcast sizeof move __is_same __is_trivial __typename __take __put __site __embed __trap";

impl Checker<'_> {
    pub(super) fn is_intrinsic(name: &str) -> bool {
        NAMES.split(' ').any(|intrinsic| intrinsic == name)
    }

    pub(super) fn intrinsic(
        &mut self,
        name: &str,
        types: &[Type],
        mut values: Vec<Node>,
        at: Position,
    ) -> Outcome<Node> {
        let node = |kind, ty| Ok(Node::new(kind, ty, at));
        match (name, types, &values[..]) {
            ("cast", [target], [_]) => self.cast(values.remove(0), target),
            ("bitcast", [target], [_]) => self.bitcast(values.remove(0), target),
            ("sizeof", [ty], []) if !ty.has_values() => node(Kind::Integer(0), Type::U64),
            ("sizeof", [ty], []) => node(Kind::SizeOf(ty.clone()), Type::U64),
            ("move", [], [_]) => {
                let place = self.settle(values.remove(0))?;
                self.track_moves(&place.ty)?;
                let ty = place.ty.clone();
                Ok(if place.is_place() { place.wrap(Kind::Move, ty) } else { place })
            }
            ("__is_same", [one, other], []) => node(Kind::Known(one == other), Type::Bool),
            ("__is_trivial", [ty], []) => node(Kind::Known(self.is_trivial(ty)?), Type::Bool),
            ("__typename", [ty], []) => node(Kind::Bytes(self.show(ty).as_bytes().into()), Type::I8.pointer()),
            ("__take", [], [place]) if place.is_place() => node(Kind::Take(place.clone()), place.ty.clone()),
            ("__put", [], [place, _]) if place.is_place() => {
                let place = values.remove(0);
                let value = self.coerce(values.remove(0), &place.ty)?;
                node(Kind::Put(place, value), Type::Void)
            }
            ("__site", [], []) => node(Kind::Site, Type::I8.pointer()),
            ("__trap", [], []) => node(Kind::Fault("trap"), Type::Never),
            ("__embed", [], [path]) => {
                let Kind::Bytes(path) = &*path.kind else {
                    return fail(at, "`__embed` takes a literal: b\"path\"");
                };
                let path = self.sources.file(at).path.with_file_name(&*String::from_utf8_lossy(path));
                match embedded_text(&path) {
                    Ok(text) => node(Kind::Bytes(text.into()), Type::I8.pointer()),
                    Err(cause) => fail(at, format!("cannot embed {}: {cause}", path.display())),
                }
            }
            _ if Self::is_intrinsic(name) => fail(at, format!("`{name}` does not take these arguments")),
            _ => fail(at, format!("there is no function `{name}`")),
        }
    }

    pub(super) fn cast(&mut self, value: Node, target: &Type) -> Outcome<Node> {
        let is_open = value.ty == Type::Unknown || value.is_literal && self.cost(&value, target)?.is_some();
        if is_open || value.ty == *target {
            let value = self.coerce(value, target)?;
            return Ok(if value.is_place() { value.wrap(Kind::Take, target.clone()) } else { value });
        }
        let value = self.settle(value)?;
        let source = value.ty.clone();
        let is_scalar = |ty: &Type| ty.is_number() || *ty == Type::Bool;
        let holds_address = |ty: &Type| ty.is_address() || ty.is_integer() && ty.bits() == 64;
        if is_scalar(&source) && is_scalar(target) || holds_address(&source) && holds_address(target) {
            Ok(value.converted(target))
        } else if target.is_integer() && self.variant_of(&source)?.is_some() {
            Ok(value.into_place().wrap(Kind::Tag, Type::I32).converted(target))
        } else if source.is_integer() && self.is_enumeration(target)? {
            Ok(value.converted(&Type::I32).wrap(Kind::Reinterpret, target.clone()))
        } else {
            fail(value.position, format!("cannot cast {} to {}", self.show(&source), self.show(target)))
        }
    }

    /// The C compiler knows the sizes of records and stage 0 does not, so the core reinterprets only scalars.
    fn bitcast(&mut self, value: Node, target: &Type) -> Outcome<Node> {
        let value = self.settle(value)?;
        let is_scalar = |ty: &Type| ty.is_number() || ty.is_address() || *ty == Type::Bool;
        if !is_scalar(&value.ty) || !is_scalar(target) || value.ty.bits() != target.bits() {
            let (source, target) = (self.show(&value.ty), self.show(target));
            return fail(value.position, format!("`bitcast` needs scalars of one width, not {source} and {target}"));
        }
        Ok(value.wrap(Kind::Reinterpret, target.clone()))
    }
}

/// A file's text, or for a folder `name NUL text NUL` for each file below it, then one more NUL.
fn embedded_text(path: &Path) -> io::Result<Vec<u8>> {
    if !path.is_dir() {
        return fs::read(path);
    }
    let mut names = Vec::new();
    list_files(path, "", &mut names)?;
    names.sort();
    let mut text = Vec::new();
    for name in names {
        text.extend([name.as_bytes(), b"\0", &fs::read(path.join(&name))?, b"\0"].concat());
    }
    text.push(0);
    Ok(text)
}

fn list_files(folder: &Path, prefix: &str, names: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() { list_files(&entry.path(), &format!("{name}/"), names)? } else { names.push(name) }
    }
    Ok(())
}
