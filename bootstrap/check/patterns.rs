//! `match`: each arm becomes a condition that also binds its names, and the arms together must cover every value.

use super::super::source::{Outcome, Position, fail};
use super::super::syntax::{Arm, Expr, ExprKind, Operator, Pattern};
use super::super::typed::{Kind, LocalId, Node, Type};
use super::Checker;
use super::variables::Meaning;

/// The names that the alternatives of one arm bind.
#[derive(Default)]
struct Captures<'a> {
    all: Vec<(&'a str, LocalId)>,
    in_this_alternative: Vec<&'a str>,
}

const ANYTHING: &Pattern = &Pattern::Anything;

impl<'a> Checker<'a> {
    pub(super) fn match_expression(&mut self, subject: &'a Expr, arms: &'a [Arm], position: Position) -> Outcome<Node> {
        let subject = self.value(subject)?;
        let (declaration, subject) = self.hidden_local("subject", subject.borrowed());
        let mut checked = Vec::new();
        for arm in arms {
            checked.push(self.with_own_names(|checker| checker.arm(&subject, arm))?);
        }
        let unguarded = arms.iter().filter(|arm| arm.guard.is_none()).flat_map(|arm| &arm.alternatives);
        let rows: Vec<Vec<&Pattern>> = unguarded.map(|pattern| vec![pattern]).collect();
        let otherwise = match self.uncovered(&rows, std::slice::from_ref(&subject.ty))? {
            None => Node::statement(Kind::Fault("no arm matches"), position),
            Some(_) if self.is_youlang(position) => Node::nothing(position),
            Some(example) => return fail(position, format!("this `match` does not cover `{}`", example[0])),
        };
        Ok(self.choice(checked, otherwise, position)?.after(vec![declaration]).scoped())
    }

    fn arm(&mut self, subject: &Node, arm: &'a Arm) -> Outcome<(Node, Node)> {
        let mut captures = Captures::default();
        let mut tests = Vec::new();
        let mut counts = Vec::new();
        for pattern in &arm.alternatives {
            tests.push(self.test(subject.clone(), pattern, &mut captures)?);
            counts.push(captures.in_this_alternative.drain(..).count());
        }
        if counts.iter().any(|&count| count != captures.all.len()) {
            return fail(arm.body.position, "the alternatives of this arm bind different names");
        }
        for (name, local) in captures.all {
            self.body.names.push((name, Meaning::Variable { local, is_mutable: true }));
        }
        let mut conditions = vec![join(Operator::Or, tests, subject.position)];
        conditions.extend(arm.guard.as_ref().map(|guard| self.condition(guard)).transpose()?);
        Ok((join(Operator::And, conditions, subject.position), self.branch(&arm.body)?))
    }

    fn test(&mut self, subject: Node, pattern: &'a Pattern, captures: &mut Captures<'a>) -> Outcome<Node> {
        match pattern {
            Pattern::Anything => Ok(Node::boolean(true, subject.position)),
            Pattern::Binding(name, position) => self.capture(subject, name, captures, *position),
            Pattern::Value(value) => {
                let test = match &*value.kind {
                    ExprKind::Range(range) => self.is_within(subject, range)?,
                    _ => {
                        let mut wanted = self.expression(value)?;
                        if !self.is_youlang(value.position) {
                            wanted = self.adapt(wanted, &subject.ty)?;
                        }
                        self.binary(Operator::Equal, subject, wanted, value.position)?
                    }
                };
                Ok(self.adapt(test, &Type::Bool)?.scoped())
            }
            Pattern::Case(name, parts, position) => {
                let Some((case, types)) = self.find_case(&subject.ty, name)? else {
                    return fail(*position, format!("{} has no case `.{name}`", self.show(&subject.ty)));
                };
                if parts.as_ref().is_some_and(|parts| parts.len() != types.len()) {
                    return fail(*position, format!("`.{name}` holds ({})", self.show_all(&types)));
                }
                let number = Node::new(Kind::Integer(case as i128), Type::I32, *position);
                let mut tests = vec![Node::binary(Operator::Equal, subject.clone().wrap(Kind::Tag, Type::I32), number)];
                for (index, (part, ty)) in parts.iter().flatten().zip(types).enumerate() {
                    let value = Node::new(Kind::Member(subject.clone(), case, index), ty, *position).followed();
                    tests.push(self.test(value, part, captures)?);
                }
                Ok(join(Operator::And, tests, *position))
            }
        }
    }

    fn capture(&mut self, subject: Node, name: &'a str, captures: &mut Captures<'a>, at: Position) -> Outcome<Node> {
        let reference = subject.borrowed();
        let local = match captures.all.iter().find(|capture| capture.0 == name) {
            Some(_) if captures.in_this_alternative.contains(&name) => {
                return fail(at, format!("`{name}` is bound twice"));
            }
            Some(&(_, local)) if self.body.locals[local.0].ty == reference.ty => local,
            Some(_) => return fail(at, format!("`{name}` has another type in an earlier alternative")),
            None => {
                let local = self.add_local(name, reference.ty.clone());
                captures.all.push((name, local));
                local
            }
        };
        captures.in_this_alternative.push(name);
        Ok(Node::boolean(true, at).after(vec![Node::statement(Kind::Declare(local, reference), at)]))
    }

    /// Values of `types` that no row of patterns matches, if there are any.
    fn uncovered(&mut self, rows: &[Vec<&Pattern>], types: &[Type]) -> Outcome<Option<Vec<String>>> {
        let Some((ty, later_types)) = types.split_first() else { return Ok(rows.is_empty().then(Vec::new)) };
        let is_open = |pattern: &Pattern| matches!(pattern, Pattern::Anything | Pattern::Binding(..));
        let cases = match self.variant_of(ty.referent())? {
            _ if rows.iter().all(|row| is_open(row[0])) => Vec::new(),
            Some(variant) => variant.members.clone(),
            None if *ty == Type::Bool => vec![("false".into(), Vec::new()), ("true".into(), Vec::new())],
            None => Vec::new(),
        };
        if cases.is_empty() {
            let rows: Vec<_> = rows.iter().filter(|row| is_open(row[0])).map(|row| row[1..].to_vec()).collect();
            return Ok(self.uncovered(&rows, later_types)?.map(|rest| [vec!["_".into()], rest].concat()));
        }
        for (name, payload) in cases {
            let specialize =
                |row: &Vec<_>| Some([parts_for_case(row[0], &name, payload.len())?, row[1..].to_vec()].concat());
            let rows: Vec<_> = rows.iter().filter_map(specialize).collect();
            if let Some(mut example) = self.uncovered(&rows, &[&payload, later_types].concat())? {
                let parts: Vec<String> = example.drain(..payload.len()).collect();
                let case = if *ty == Type::Bool { name } else { format!(".{name}") };
                example.insert(0, if parts.is_empty() { case } else { format!("{case}({})", parts.join(", ")) });
                return Ok(Some(example));
            }
        }
        Ok(None)
    }
}

/// What a pattern asks of the parts of a case; none if it does not match that case.
fn parts_for_case<'p>(pattern: &'p Pattern, case: &str, count: usize) -> Option<Vec<&'p Pattern>> {
    match pattern {
        Pattern::Case(name, ..) if name != case => None,
        Pattern::Case(_, Some(parts), _) => Some(parts.iter().collect()),
        Pattern::Value(value) => {
            matches!(*value.kind, ExprKind::Boolean(value) if value.to_string() == case).then(Vec::new)
        }
        _ => Some(vec![ANYTHING; count]),
    }
}

/// Joins tests as a balanced tree, so that a long list does not make a deep one.
fn join(operator: Operator, mut tests: Vec<Node>, position: Position) -> Node {
    if operator == Operator::And {
        tests.retain(|test| !matches!(*test.kind, Kind::Integer(1)));
    }
    if tests.len() <= 1 {
        return tests.pop().unwrap_or_else(|| Node::boolean(true, position));
    }
    let later = tests.split_off(tests.len() / 2);
    Node::binary(operator, join(operator, tests, position), join(operator, later, position))
}
