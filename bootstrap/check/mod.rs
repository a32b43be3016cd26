//! Names, types, templates and overloads: turns the syntax tree into the typed tree.
//!
//! The work is lazy. The program's plain functions are always checked; a template or a library function joins the
//! queue when a call first reaches it. This file gathers the declarations and runs that queue.

mod calls;
mod conversions;
mod expressions;
mod functions;
mod intrinsics;
mod loops;
mod operators;
mod overloads;
mod patterns;
mod records;
mod statements;
mod types;
mod variables;

use super::source::{Language, Outcome, Position, Sources, fail};
use super::syntax::{self, Item};
use super::typed::{FunctionId, Program, RecordId, Type};
use functions::{Body, Instance};
use indexmap::IndexMap;
use records::RecordInstance;
use types::TypeDeclaration;
use variables::GlobalVariable;

/// What each template parameter in scope, and `Self`, stands for.
type Bindings<'a> = Vec<(&'a str, Type)>;

/// A function as written, with the `impl` block around it.
#[derive(Clone, Copy)]
struct Declaration<'a> {
    function: &'a syntax::Function,
    owner: Option<&'a syntax::Impl>,
}

/// Names that the program and the library each declare once. The program sees both, its own first.
struct Namespace<'a, T> {
    entries: IndexMap<(&'a str, bool), T>,
}

impl<'a, T: Copy> Namespace<'a, T> {
    fn declare(&mut self, name: &'a str, is_library: bool, entry: T, position: Position) -> Outcome<()> {
        match self.entries.insert((name, is_library), entry) {
            Some(_) => fail(position, format!("`{name}` is declared twice")),
            None => Ok(()),
        }
    }

    fn find(&self, name: &str, from_library: bool) -> Option<T> {
        self.entries.get(&(name, from_library)).or_else(|| self.entries.get(&(name, true))).copied()
    }
}

struct Checker<'a> {
    sources: &'a Sources,
    program: Program,
    type_names: Namespace<'a, TypeDeclaration<'a>>,
    global_names: Namespace<'a, usize>,
    globals: Vec<GlobalVariable<'a>>,
    functions: IndexMap<&'a str, Vec<Declaration<'a>>>,
    methods: IndexMap<&'a str, Vec<Declaration<'a>>>,
    /// By declaration and template arguments, in the order of `program.records`.
    records: IndexMap<(*const syntax::Record, Vec<Type>), RecordInstance<'a>>,
    /// By declaration, template arguments and parameter types.
    instance_ids: IndexMap<(*const syntax::Function, Vec<Type>, Vec<Type>), FunctionId>,
    instances: IndexMap<FunctionId, Instance<'a>>,
    /// The function that is being checked.
    body: Body<'a>,
    /// How many aliases, records, globals and inferred results are being worked out, each for the one before.
    depth: usize,
}

pub fn check_program(items: &[Item], sources: &Sources) -> Outcome<Program> {
    let mut checker = Checker {
        sources,
        program: Program::default(),
        type_names: Namespace { entries: IndexMap::new() },
        global_names: Namespace { entries: IndexMap::new() },
        globals: Vec::new(),
        functions: IndexMap::new(),
        methods: IndexMap::new(),
        records: IndexMap::new(),
        instance_ids: IndexMap::new(),
        instances: IndexMap::new(),
        body: Body::default(),
        depth: 0,
    };
    items.iter().try_for_each(|item| checker.declare(item))?;
    let mut startup = Vec::new();
    for item in items {
        startup.push(checker.reach(item)?);
    }
    checker.find_main()?;
    checker.check_everything_reached()?;
    for (item, statement) in items.iter().zip(startup) {
        let initializer = if let Item::Global(variable, _) = item { checker.initializer_of(variable) } else { None };
        checker.program.startup.extend(initializer.or(statement));
    }
    Ok(checker.program)
}

impl<'a> Checker<'a> {
    fn is_library(&self, position: Position) -> bool {
        self.sources.file(position).is_library
    }

    fn is_youlang(&self, position: Position) -> bool {
        self.sources.file(position).language == Language::Youlang
    }

    /// Works out one declaration on behalf of another, and stops a chain that would never end.
    fn descend<T>(&mut self, position: Position, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.depth > 200 {
            return fail(position, "this is defined in terms of itself, or through too long a chain");
        }
        self.depth += 1;
        let outcome = work(self);
        self.depth -= 1;
        outcome
    }

    fn declare(&mut self, item: &'a Item) -> Outcome<()> {
        match item {
            Item::Function(function) if !function.attributes.intrinsic => {
                self.functions.entry(&function.name).or_default().push(Declaration { function, owner: None });
            }
            Item::Impl(block) => {
                for function in &block.functions {
                    self.methods.entry(&function.name).or_default().push(Declaration { function, owner: Some(block) });
                }
            }
            Item::Record(record) => {
                let is_library = self.is_library(record.position);
                self.type_names.declare(&record.name, is_library, TypeDeclaration::Record(record), record.position)?;
            }
            Item::Alias(name, target) => {
                let is_library = self.is_library(target.position);
                self.type_names.declare(name, is_library, TypeDeclaration::Alias(target), target.position)?;
            }
            Item::Global(variable, position) => {
                self.global_names.declare(&variable.name, self.is_library(*position), self.globals.len(), *position)?;
                self.globals.push(GlobalVariable::new(variable, *position));
            }
            Item::Function(_) | Item::Import(..) | Item::Statement(_) => {}
        }
        Ok(())
    }

    /// Reaches what is checked whether or not anything uses it. A top-level statement gives the function that runs it.
    fn reach(&mut self, item: &'a Item) -> Outcome<Option<FunctionId>> {
        match item {
            Item::Statement(statement) => return self.top_level_statement(statement).map(Some),
            Item::Function(function) if !self.is_library(function.position) && !function.attributes.intrinsic => {
                self.reach_plain_function(Declaration { function, owner: None })?;
            }
            Item::Impl(block) if !self.is_library(block.target.position) && block.generics.is_empty() => {
                for function in &block.functions {
                    self.reach_plain_function(Declaration { function, owner: Some(block) })?;
                }
            }
            Item::Record(record) if !self.is_library(record.position) && record.generics.is_empty() => {
                self.record_type(record, Vec::new(), record.position)?;
            }
            Item::Alias(_, target) if !self.is_library(target.position) => drop(self.resolve(target, &[])?),
            Item::Global(variable, position) if !self.is_library(*position) => {
                self.global(&variable.name, *position)?;
            }
            _ => {}
        }
        Ok(None)
    }

    fn find_main(&mut self) -> Outcome<()> {
        let start = Position { file: self.sources.entry, line: 1, column: 1 };
        let Some(&declaration) = self.functions.get("main").and_then(|found| found.last()) else {
            return if self.is_youlang(start) { Ok(()) } else { fail(start, "the program has no `main`") };
        };
        let position = declaration.function.position;
        let main = self.reach_plain_function(declaration)?;
        let is_valid = main.map(|main| &self.program.functions[main.0]).is_some_and(|function| {
            let parameters = &function.parameters;
            (parameters.is_empty() || *parameters == [Type::I32, Type::I8.pointer().pointer()])
                && (!function.result.has_values() || function.result == Type::I32)
        });
        if !is_valid {
            return fail(position, "`main` takes nothing or (i32, **i8), and returns nothing or i32");
        }
        self.program.main = main;
        Ok(())
    }

    /// Checking a body reaches records and functions, and completing a record reaches its destructor.
    fn check_everything_reached(&mut self) -> Outcome<()> {
        let (mut records_done, mut functions_done) = (0, 0);
        loop {
            if records_done < self.records.len() {
                self.complete(RecordId(records_done))?;
                records_done += 1;
            } else if let Some((&function, _)) = self.instances.get_index(functions_done) {
                self.check_function(function)?;
                functions_done += 1;
            } else {
                return Ok(());
            }
        }
    }
}
