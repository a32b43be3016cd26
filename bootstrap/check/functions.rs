//! Instances of functions: their signatures, their bodies, and the results that Youlang leaves to be inferred.

use super::super::source::{Outcome, Position, fail};
use super::super::syntax::{Expr, Rest};
use super::super::typed::{Function, FunctionId, Kind, Label, Linkage, Local, LocalId, Node, Type};
use super::overloads::Candidate;
use super::variables::Meaning;
use super::{Bindings, Checker, Declaration};
use std::mem;

/// A template that calls itself with ever larger types is stopped by one of these.
const INSTANCE_DEPTH_LIMIT: usize = 256;
const INSTANCE_LIMIT: usize = 100_000;

pub(super) struct Instance<'a> {
    declaration: Declaration<'a>,
    bindings: Bindings<'a>,
    /// The first call, and the function that holds it.
    origin: (Position, Option<FunctionId>),
    depth: usize,
    is_inferring: bool,
}

/// What is known while one body is checked.
#[derive(Default)]
pub(super) struct Body<'a> {
    pub function: Option<FunctionId>,
    pub bindings: Bindings<'a>,
    pub locals: Vec<Local>,
    /// Innermost last.
    pub names: Vec<(&'a str, Meaning)>,
    pub loops: Vec<LoopExits>,
    pub label_count: usize,
    pub inference: Option<Inference>,
}

pub(super) struct LoopExits {
    pub on_break: Label,
    pub on_continue: Label,
    pub is_broken: bool,
}

/// A trial run over a body, to see what it returns.
#[derive(Default)]
pub(super) struct Inference {
    returned: Vec<Node>,
    /// A call has needed a result that is still being inferred. From then on, code that fails is left out.
    met_recursion: bool,
}

impl<'a> Checker<'a> {
    pub(super) fn reach_plain_function(&mut self, declaration: Declaration<'a>) -> Outcome<Option<FunctionId>> {
        let Declaration { function, owner } = declaration;
        if function.is_template() {
            return Ok(None);
        }
        let owner_type = owner.map(|owner| self.resolve(&owner.target, &[])).transpose()?;
        let mut candidate = Candidate::new(declaration, owner_type.iter().map(|ty| ("Self", ty.clone())).collect());
        self.resolve_parameters(&mut candidate)?;
        let namesakes = match &owner_type {
            Some(owner_type) => self.methods_of(owner_type, &function.name)?,
            None => self.functions_named(&function.name),
        };
        for mut earlier in namesakes.into_iter().take_while(|other| !std::ptr::eq(other.declaration.function, function))
        {
            let other = earlier.declaration.function;
            if !self.is_library(other.position) && !other.is_template() && other.body.is_some() {
                self.resolve_parameters(&mut earlier)?;
                if earlier.parameters == candidate.parameters || self.is_youlang(other.position) {
                    return fail(function.position, format!("`{}` is declared twice", function.name));
                }
            }
        }
        self.instantiate(candidate, function.position).map(Some)
    }

    /// Gives the instance its signature. Its body waits in the queue.
    pub(super) fn instantiate(&mut self, candidate: Candidate<'a>, position: Position) -> Outcome<FunctionId> {
        let Candidate { declaration, bindings, parameters, .. } = candidate;
        let written = declaration.function;
        let key = (std::ptr::from_ref(written), bindings.iter().map(|bound| bound.1.clone()).collect(), parameters);
        if let Some(&id) = self.instance_ids.get(&key) {
            return Ok(id);
        }
        let caller = self.body.function;
        let depth = caller.map_or(0, |caller| self.instances[&caller].depth + 1);
        if depth > INSTANCE_DEPTH_LIMIT || self.instances.len() > INSTANCE_LIMIT {
            return fail(position, format!("`{}` is instantiated without end", written.name));
        }
        let result = match &written.result {
            _ if written.attributes.no_return => Type::Never,
            Some(result) => self.resolve(result, &bindings)?,
            None if self.is_youlang(written.position) && written.name != "main" => Type::Unknown,
            None => Type::Void,
        };
        let linkage = match &written.attributes.runtime {
            Some(file) => Linkage::Runtime(file.clone()),
            None if written.body.is_none() => Linkage::Extern { is_variadic: written.rest == Rest::CVariadic },
            None if self.is_library(written.position) => Linkage::Library,
            None => Linkage::Program,
        };
        let id = self.add_function(Function {
            name: written.name.clone(),
            linkage,
            is_initializer: written.name == "init" && written.takes_self(),
            parameters: key.2.clone(),
            result,
            ..Function::default()
        });
        self.instance_ids.insert(key, id);
        let origin = (position, caller);
        self.instances.insert(id, Instance { declaration, bindings, origin, depth, is_inferring: false });
        Ok(id)
    }

    fn add_function(&mut self, function: Function) -> FunctionId {
        self.program.functions.push(function);
        FunctionId(self.program.functions.len() - 1)
    }

    /// Checks code in a body of its own, and gives that body back.
    fn within<T>(&mut self, body: Body<'a>, check: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<(T, Body<'a>)> {
        let outer = mem::replace(&mut self.body, body);
        let checked = check(self);
        let body = mem::replace(&mut self.body, outer);
        Ok((checked?, body))
    }

    /// Makes a function of code that runs before `main`.
    pub(super) fn startup_function(&mut self, check: impl FnOnce(&mut Self) -> Outcome<Node>) -> Outcome<FunctionId> {
        let (code, Body { locals, .. }) = self.within(Body::default(), check)?;
        Ok(self.add_function(Function { name: "startup".into(), locals, body: Some(code), ..Function::default() }))
    }

    pub(super) fn top_level_statement(&mut self, statement: &'a Expr) -> Outcome<FunctionId> {
        self.startup_function(|checker| checker.statement(statement))
    }

    fn fresh_body(&self, id: FunctionId) -> Body<'a> {
        let instance = &self.instances[&id];
        let written = instance.declaration.function;
        let mut body = Body { function: Some(id), bindings: instance.bindings.clone(), ..Body::default() };
        for (index, ty) in self.program.functions[id.0].parameters.iter().enumerate() {
            let name = written.parameters.get(index).map_or("value", |parameter| &parameter.name);
            body.locals.push(Local { name: name.into(), ty: ty.clone(), is_moved: false });
            if index < written.parameters.len() {
                body.names.push((name, Meaning::Variable { local: LocalId(index), is_mutable: true }));
            }
        }
        if let Rest::Pack(name) = &written.rest {
            body.names.push((name, Meaning::Pack(written.parameters.len()..body.locals.len())));
        }
        body
    }

    pub(super) fn check_function(&mut self, id: FunctionId) -> Outcome<()> {
        self.check_body(id).map_err(|mut failure| {
            let mut next = Some(id);
            while let Some(instance) = next.map(|id| &self.instances[&id]).filter(|_| failure.notes.len() < 12) {
                let written = instance.declaration.function;
                if instance.origin.0 != written.position {
                    failure.notes.push((instance.origin.0, format!("`{}` is reached from here", written.name)));
                }
                next = instance.origin.1;
            }
            failure
        })
    }

    fn check_body(&mut self, id: FunctionId) -> Outcome<()> {
        let written = self.instances[&id].declaration.function;
        let Some(block) = &written.body else { return Ok(()) };
        let result = self.result_of(id, written.position)?;
        let (code, body) = self.within(self.fresh_body(id), |checker| {
            let code = checker.expression(block)?;
            if !result.has_values() || code.ty == Type::Never {
                return checker.discard(code);
            }
            if Self::may_give_nothing(&code) {
                return fail(
                    written.position,
                    format!("`{}` can reach its end without returning a value", written.name),
                );
            }
            checker.returning(code)
        })?;
        let function = &mut self.program.functions[id.0];
        (function.locals, function.body) = (body.locals, Some(code));
        Ok(())
    }

    pub(super) fn returning(&mut self, value: Node) -> Outcome<Node> {
        let position = value.position;
        let Some(function) = self.body.function else { return fail(position, "`return` is outside a function") };
        let result = self.program.functions[function.0].result.clone();
        let value = if let Some(inference) = &mut self.body.inference {
            inference.returned.push(value);
            Node::nothing(position)
        } else if result.is_reference() {
            let value = self.adapt(value, result.referent())?;
            if !value.is_lasting_place() || matches!(*value.root().kind, Kind::Local(_)) {
                return fail(position, "this returns a reference to a local, which dies with the function");
            }
            value.borrowed()
        } else if result.has_values() {
            self.map_outcomes(value, &result, &mut |checker, outcome| {
                let is_local = matches!(*outcome.kind, Kind::Local(_)) && !checker.is_trivial(&outcome.ty)?;
                let outcome = if is_local { checker.moved(outcome) } else { outcome };
                checker.coerce(outcome, &result)
            })?
        } else if value.ty.has_values() {
            return fail(position, "this function returns nothing");
        } else {
            self.discard(value)?
        };
        Ok(Node::statement(Kind::Return(value), position))
    }

    pub(super) fn result_of(&mut self, id: FunctionId, position: Position) -> Outcome<Type> {
        if self.program.functions[id.0].result == Type::Unknown {
            if self.instances[&id].is_inferring {
                self.body.inference.iter_mut().for_each(|inference| inference.met_recursion = true);
                return fail(position, "the result of this call depends on itself; declare it with `->`");
            }
            self.instances[&id].is_inferring = true;
            // The branches that do not recurse give a first answer. With it, the others may widen that.
            if self.descend(position, |checker| checker.infer_result(id))? {
                self.descend(position, |checker| checker.infer_result(id))?;
            }
        }
        Ok(self.program.functions[id.0].result.clone())
    }

    /// Tells whether the answer is only a first one.
    fn infer_result(&mut self, id: FunctionId) -> Outcome<bool> {
        let written = self.instances[&id].declaration.function;
        let Some(block) = &written.body else { return Ok(false) };
        let trial = Body { inference: Some(Inference::default()), ..self.fresh_body(id) };
        let (last, body) = self.within(trial, |checker| checker.branch(block))?;
        let Inference { mut returned, met_recursion } = body.inference.unwrap_or_default();
        let has_explicit_value = returned.iter().any(|value| value.ty.has_values());
        if !has_explicit_value || !Self::may_give_nothing(&last) {
            returned.push(last);
        }
        self.program.functions[id.0].result = match self.common_type(&returned.iter().collect::<Vec<_>>())? {
            Type::Unknown if has_explicit_value => {
                return fail(written.position, format!("the results of `{}` have no type in common", written.name));
            }
            Type::Unknown | Type::Never => Type::Void,
            common => common,
        };
        Ok(met_recursion && self.program.functions[id.0].result.has_values())
    }

    /// Checks a statement or a branch, which inference may leave out.
    pub(super) fn branch(&mut self, expr: &'a Expr) -> Outcome<Node> {
        match self.expression(expr) {
            Err(_) if self.body.inference.as_ref().is_some_and(|inference| inference.met_recursion) => {
                Ok(Node::statement(Kind::Fault("left out"), expr.position))
            }
            checked => checked,
        }
    }
}
