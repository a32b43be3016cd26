//! Makes a failing program small, one edit at a time. An edit that breaks the program changes how it fails, or
//! leaves its behaviour undefined, and so is not kept.

use crate::integer::I64;
use crate::tree::*;

pub fn shrink(mut program: Program, still_fails: impl Fn(&Program) -> bool) -> Program {
    loop {
        let mut has_shrunk = false;
        for edits_expressions in [false, true] {
            let mut number = 0;
            loop {
                let mut candidate = program.clone();
                if !(Editor { edits_expressions, countdown: number }).program(&mut candidate) {
                    break;
                }
                if still_fails(&candidate) {
                    (program, has_shrunk) = (candidate, true);
                } else {
                    number += 1;
                }
            }
        }
        if !has_shrunk {
            return program;
        }
    }
}

/// Makes one of the possible edits, counted from the outside in. Each method tells whether it has.
struct Editor {
    edits_expressions: bool,
    countdown: isize,
}

impl Editor {
    fn is_due(&mut self) -> bool {
        self.countdown -= 1;
        self.countdown < 0
    }

    /// Later items go first, since nothing before them depends on them.
    fn remove_one<T>(&mut self, items: &mut Vec<T>) -> bool {
        let due = (0..items.len()).rev().find(|_| !self.edits_expressions && self.is_due());
        due.map(|index| items.remove(index)).is_some()
    }

    fn program(&mut self, program: &mut Program) -> bool {
        self.block(&mut program.main)
            || self.remove_one(&mut program.functions)
            || program.functions.iter_mut().rev().any(|function| self.function(function))
            || self.remove_one(&mut program.globals)
    }

    fn function(&mut self, function: &mut Function) -> bool {
        self.block(&mut function.body)
            || self.expression(&mut function.result)
            || self.remove_one(&mut function.captures)
    }

    fn block(&mut self, block: &mut Block) -> bool {
        if self.remove_one(block) {
            return true;
        }
        for index in (0..block.len()).rev() {
            let mut statement = block[index].clone();
            let (_, inner) = parts(&mut statement);
            if let Some(inner) = inner.into_iter().find(|_| !self.edits_expressions && self.is_due()) {
                block.splice(index..=index, inner.drain(..));
                return true;
            }
            if self.statement(&mut block[index]) {
                return true;
            }
        }
        false
    }

    fn statement(&mut self, statement: &mut Statement) -> bool {
        let is_edited = match statement {
            Statement::Closure(closure) => self.function(closure),
            Statement::Print(_, values) => self.remove_one(values),
            _ => false,
        };
        let (expressions, blocks) = parts(statement);
        is_edited
            || blocks.into_iter().any(|it| self.block(it))
            || expressions.into_iter().any(|it| self.expression(it))
    }

    fn expression(&mut self, expression: &mut Expression) -> bool {
        if self.edits_expressions
            && let Some(simpler) = simpler(expression).into_iter().find(|_| self.is_due())
        {
            *expression = simpler;
            return true;
        }
        if let Form::Match(arms) = &mut expression.form
            && (self.remove_one(arms) || arms.iter_mut().any(|arm| self.arm(arm)))
        {
            return true;
        }
        expression.operands.iter_mut().any(|operand| self.expression(operand))
    }

    fn arm(&mut self, arm: &mut Arm) -> bool {
        self.block(&mut arm.body) || arm.guard.iter_mut().chain([&mut arm.value]).any(|it| self.expression(it))
    }
}

/// What could stand in an expression's place: a literal, or a part of the same type.
fn simpler(expression: &Expression) -> Vec<Expression> {
    let ty = &expression.ty;
    let leaf = |form| Expression::new(ty, form, []);
    let mut choices = match (&expression.form, ty) {
        (Form::Integer(_) | Form::Bare(_) | Form::Bool(_) | Form::Text(_), _) => vec![],
        (_, Type::Integer(width)) => vec![Expression::integer(width.wrap(1))],
        (_, Type::Bool) => vec![leaf(Form::Bool(true)), leaf(Form::Bool(false))],
        (_, Type::Text) => vec![leaf(Form::Text("a".into()))],
        (Form::Case(0) | Form::Build, _) => vec![],
        (_, Type::Variant(_)) => vec![leaf(Form::Case(0))],
        (_, Type::Record(0)) => vec![Expression::new(ty, Form::Build, [Expression::integer(I64.wrap(1))])],
        _ => vec![],
    };
    let mut parts = expression.operands.clone();
    if let Form::Match(arms) = &expression.form {
        parts.extend(arms.iter().map(|arm| arm.value.clone()));
    }
    // These two take their type from where they stand.
    choices.extend(
        parts
            .into_iter()
            .filter(|it| it.ty == *ty && !matches!(it.form, Form::Bare(_) | Form::Implicit | Form::Nothing)),
    );
    choices
}

fn parts(statement: &mut Statement) -> (Vec<&mut Expression>, Vec<&mut Block>) {
    use Statement::*;
    match statement {
        Let { value, .. } | Alias(_, value) | Evaluate(value) | Return(value) | Throw(value) => (vec![value], vec![]),
        Assign(place, value) | Update(_, place, value) | Append(place, value) => (vec![place, value], vec![]),
        Print(_, values) => (values.iter_mut().collect(), vec![]),
        If(condition, then, otherwise) => (vec![condition], vec![then, otherwise]),
        While { condition: head, body, .. } | Each { array: head, body, .. } => (vec![head], vec![body]),
        Count { body, .. } | Scope(body) | Defer(body) => (vec![], vec![body]),
        Try { body, catches, finally } => {
            (vec![], [body, finally].into_iter().chain(catches.iter_mut().map(|it| &mut it.body)).collect())
        }
        Closure(_) | Break | Continue => (vec![], vec![]),
    }
}
