//! Expressions of a wanted type. `depth` is how much further they may nest.

use super::{Generator, Storage};
use crate::integer::Operator::{self, *};
use crate::integer::{I64, U8, Width};
use crate::tree::*;

const OPERATORS: [Operator; 10] = [Add, Subtract, Multiply, Divide, Remainder, And, Or, Xor, ShiftLeft, ShiftRight];

/// A variable, and the fields (`Some`) and elements (`None`) that lead from it to a part.
#[derive(Clone)]
struct Path {
    root: Expression,
    steps: Vec<(Option<usize>, Type)>,
}

impl Generator {
    pub fn expression(&mut self, ty: &Type, depth: usize) -> Expression {
        let Some(inner) = depth.checked_sub(1) else { return self.leaf(ty) };
        let general = match self.random.u8(..20) {
            0..3 => self.place(ty, false, inner),
            3..7 => self.call_giving(ty, inner),
            7 | 8 if self.scope.depth < 4 && self.has_aggregates() => Some(self.matching(ty, inner)),
            9 if self.is_yo() && self.one_in(3) => self.moved(ty),
            9 if !self.is_yo() => {
                let operands =
                    [self.expression(&Type::Bool, inner), self.expression(ty, inner), self.expression(ty, inner)];
                Some(Expression::new(ty, Form::Choose, operands))
            }
            10 | 11 => self.field_of_temporary(ty, inner),
            _ => None,
        };
        general.unwrap_or_else(|| match ty {
            Type::Integer(width) => self.number(*width, inner),
            Type::Bool => self.condition(inner),
            Type::Text => self.text(inner),
            Type::Parameter => self.expression(ty, 0),
            _ => self.literal(ty, inner),
        })
    }

    /// Mostly something in scope, so that the effects of other operands show.
    fn leaf(&mut self, ty: &Type) -> Expression {
        let is_integer = |ty: &Type| matches!(ty, Type::Integer(_));
        let mut found = None;
        if !self.one_in(4) {
            found = self.place(ty, false, 0);
            if found.is_none() && is_integer(ty) {
                found = self.place_where(is_integer, false, 0).map(|it| Expression::new(ty, Form::Cast, [it]));
            }
        }
        found.unwrap_or_else(|| self.literal(ty, 0))
    }

    /// A value written out. Its parts are literals too at depth 0.
    pub fn literal(&mut self, ty: &Type, depth: usize) -> Expression {
        let (form, parts) = match ty {
            Type::Nothing => (Form::Nothing, vec![]),
            Type::Parameter => return self.place(ty, false, 0).expect("a template has a parameter of type T"),
            Type::Integer(width) => (Form::Integer(self.integer(*width)), vec![]),
            Type::Bool => (Form::Bool(self.random.bool()), vec![]),
            Type::Text => (Form::Text(self.several(1..4, |it| it.random.lowercase()).into_iter().collect()), vec![]),
            Type::Record(_) | Type::Tuple(_) => (Form::Build, self.program.fields(ty).to_vec()),
            Type::Array(element) => (Form::Build, vec![(**element).clone(); 2]),
            Type::Variant(variant) => {
                let cases = &self.program.variants[*variant];
                let case = self.random.usize(..cases.len()).max(self.random.usize(..2));
                (Form::Case(case), cases[case].clone())
            }
        };
        let part = |part| if depth == 0 { self.literal(part, 0) } else { self.expression(part, depth) };
        let mut operands: Vec<_> = parts.iter().map(part).collect();
        if matches!(ty, Type::Record(_)) && (depth == 0 || self.random.bool()) {
            operands[0] = Expression::integer(I64.wrap(self.name() as u128));
        }
        Expression::new(ty, form, operands)
    }

    fn number(&mut self, width: Width, depth: usize) -> Expression {
        let ty = &Type::Integer(width);
        let (form, operands) = match self.random.u8(..16) {
            0 => (Form::Negate, vec![self.expression(ty, depth)]),
            1 => (Form::Complement, vec![self.expression(ty, depth)]),
            2..5 => (Form::Cast, vec![self.any_number(depth)]),
            5 => {
                let operator = if self.random.bool() { Multiply } else { Divide };
                (Form::ThroughFloat(operator), vec![self.any_number(depth), self.any_number(depth)])
            }
            6 | 7 => (Form::Traced(self.name()), vec![self.expression(ty, depth)]),
            8 if self.is_whole_youlang() => match self.place(ty, true, depth) {
                Some(place) => (Form::Increment, vec![place]),
                None => return self.literal(ty, 0),
            },
            _ => {
                let operator = self.operator();
                let operands = match operator {
                    ShiftLeft | ShiftRight | Divide | Remainder => {
                        vec![self.expression(ty, depth), self.right_operand(operator, width, depth)]
                    }
                    _ => self.operand_pair(width, depth),
                };
                (Form::Arithmetic(operator), operands)
            }
        };
        Expression::new(ty, form, operands)
    }

    pub fn operator(&mut self) -> Operator {
        OPERATORS[self.random.usize(..OPERATORS.len())]
    }

    fn any_number(&mut self, depth: usize) -> Expression {
        let ty = match self.any_type() {
            ty @ Type::Integer(_) => ty,
            _ => Type::Integer(self.width()),
        };
        self.expression(&ty, depth)
    }

    /// A divisor is made odd, so that it is not zero.
    pub fn right_operand(&mut self, operator: Operator, width: Width, depth: usize) -> Expression {
        let (ty, literal) = (&Type::Integer(width), self.integer(width));
        match operator {
            ShiftLeft | ShiftRight if self.is_yo() => self.any_number(depth),
            // In Youlang a wider count would widen the result.
            ShiftLeft | ShiftRight => self.expression(ty, depth),
            _ if self.one_in(3) && literal.bits() != 0 => Expression::new(ty, Form::Bare(literal), []),
            Divide | Remainder => {
                let one = Expression::new(ty, Form::Bare(width.wrap(1)), []);
                Expression::new(ty, Form::Arithmetic(Or), [self.expression(ty, depth), one])
            }
            _ => self.widened(width, depth),
        }
    }

    /// At least one of the two has the width itself.
    fn operand_pair(&mut self, width: Width, depth: usize) -> Vec<Expression> {
        let mut pair = vec![self.expression(&Type::Integer(width), depth), self.right_operand(Add, width, depth)];
        self.random.shuffle(&mut pair);
        pair
    }

    fn widened(&mut self, width: Width, depth: usize) -> Expression {
        let (ty, narrower) = (&Type::Integer(width), self.width());
        if narrower == width || !width.holds(narrower) || self.random.bool() {
            return self.expression(ty, depth);
        }
        Expression::new(ty, Form::Implicit, [self.expression(&Type::Integer(narrower), depth)])
    }

    /// A value for a place whose type is stated, which converts as far as the language lets it.
    pub fn assignable(&mut self, ty: &Type, depth: usize) -> Expression {
        match ty {
            Type::Integer(_) if !self.is_yo() && self.one_in(4) => {
                // A literal that does not fit would be an error.
                let (label, operand) = (self.name(), self.any_number(depth));
                Expression::new(
                    ty,
                    Form::Implicit,
                    [Expression::new(&operand.ty.clone(), Form::Traced(label), [operand])],
                )
            }
            Type::Integer(width) => self.widened(*width, depth),
            _ => self.expression(ty, depth),
        }
    }

    fn condition(&mut self, depth: usize) -> Expression {
        let ty = &Type::Bool;
        let (form, operands) = match self.random.u8(..9) {
            0 => (Form::Not, vec![self.expression(ty, depth)]),
            1 | 2 => (Form::And, self.several(2..3, |it| it.expression(ty, depth))),
            3 | 4 => (Form::Or, self.several(2..3, |it| it.expression(ty, depth))),
            choice => {
                let sign = ["==", "!=", "<", "<=", ">", ">="][self.random.usize(..6)];
                let width = self.width();
                let operands = match choice {
                    _ if choice == 5 || self.is_crowded => self.several(2..3, |it| it.expression(&Type::Text, depth)),
                    _ => self.operand_pair(width, depth),
                };
                (Form::Compare(sign), operands)
            }
        };
        Expression::new(ty, form, operands)
    }

    fn text(&mut self, depth: usize) -> Expression {
        let ty = &Type::Text;
        if self.one_in(3) {
            return Expression::new(ty, Form::Show, [self.any_number(depth)]);
        }
        Expression::new(ty, Form::Join, self.several(2..3, |it| it.expression(ty, depth)))
    }

    fn moved(&mut self, ty: &Type) -> Option<Expression> {
        let place = self.place(ty, true, 0)?;
        Some(Expression::new(ty, Form::Move, [place]))
    }

    fn field_of_temporary(&mut self, ty: &Type, depth: usize) -> Option<Expression> {
        let mut fields = Vec::new();
        for (record, it) in self.program.records.iter().enumerate() {
            fields.extend((0..it.fields.len()).filter(|&field| it.fields[field] == *ty).map(|field| (record, field)));
        }
        let (record, field) = self.pick(&fields)?;
        Some(Expression::new(ty, Form::Field(field), [self.expression(&Type::Record(record), depth)]))
    }

    pub fn place(&mut self, ty: &Type, writable: bool, depth: usize) -> Option<Expression> {
        self.place_where(|it| it == ty, writable, depth)
    }

    pub fn place_where(&mut self, fits: impl Fn(&Type) -> bool, writable: bool, depth: usize) -> Option<Expression> {
        let mut paths = self.paths(writable);
        paths.retain(|path| fits(path.ty()));
        let path = self.pick(&paths)?;
        Some(self.follow(path, depth))
    }

    /// Every integer, boolean and string that can be reached.
    pub fn printable_places(&mut self) -> Vec<Expression> {
        let mut paths = self.paths(false);
        paths.retain(|path| matches!(path.ty(), Type::Integer(_) | Type::Bool | Type::Text));
        paths.into_iter().map(|path| self.follow(path, 0)).collect()
    }

    fn paths(&self, writable: bool) -> Vec<Path> {
        let variables = self.scope.variables.iter().filter(|it| !writable || it.storage != Storage::ReadOnly);
        let root =
            |it: &super::Variable| Path { root: Expression::new(&it.ty, Form::Variable(it.name), []), steps: vec![] };
        let mut paths: Vec<_> = variables.map(root).collect();
        let mut next = 0;
        while let Some(path) = paths.get(next).cloned() {
            let steps = match path.ty() {
                Type::Array(element) => vec![(None, (**element).clone())],
                ty => (0..).map(Some).zip(self.program.fields(ty).to_vec()).collect::<Vec<_>>(),
            };
            let longer = |step| Path { root: path.root.clone(), steps: [path.steps.clone(), vec![step]].concat() };
            paths.extend(steps.into_iter().map(longer));
            next += 1;
        }
        paths
    }

    fn follow(&mut self, path: Path, depth: usize) -> Expression {
        path.steps.iter().fold(path.root, |whole, (field, ty)| match field {
            Some(field) => Expression::new(ty, Form::Field(*field), [whole]),
            None => Expression::new(ty, Form::Element, [whole, self.index(depth)]),
        })
    }

    /// 0 or 1, since an array starts with two elements.
    fn index(&mut self, depth: usize) -> Expression {
        if let Some(counter) = self.random.choice(&self.scope.counters).cloned().filter(|_| !self.one_in(4)) {
            return counter;
        }
        if depth == 0 {
            return Expression::integer(U8.wrap(self.random.u128(..2)));
        }
        let width = Width { bits: self.width().bits.min(64), signed: self.random.bool() };
        let ty = &Type::Integer(width);
        Expression::new(ty, Form::Arithmetic(And), [self.expression(ty, depth), Expression::integer(width.wrap(1))])
    }

    fn call_giving(&mut self, ty: &Type, depth: usize) -> Option<Expression> {
        let gives =
            |it: &&Function| it.result.ty == *ty || (it.role == Role::Template && it.result.ty == Type::Parameter);
        let all = self.program.functions.iter().chain(&self.scope.closures);
        let candidates: Vec<_> = all.filter(gives).collect();
        let function = (*self.random.choice(&candidates)?).clone();
        let argument = if function.result.ty == Type::Parameter { ty.clone() } else { self.any_type() };
        self.call(&function, &argument, depth)
    }

    /// Gives `None` if nothing in scope can be passed by reference.
    pub fn call(&mut self, function: &Function, argument: &Type, depth: usize) -> Option<Expression> {
        let is_template = function.role == Role::Template;
        let actual = |ty: &Type| if is_template { ty.with_argument(argument) } else { ty.clone() };
        let mut operands = Vec::new();
        for parameter in &function.parameters {
            let ty = &actual(&parameter.ty);
            let may_be_temporary = self.is_yo() && self.one_in(5);
            operands.push(match parameter.by_reference {
                true if may_be_temporary && *ty != Type::Parameter => self.literal(ty, depth),
                true => self.place(ty, true, depth)?,
                false if self.is_crowded && !self.one_in(3) => self.leaf(ty),
                false if is_template => self.expression(ty, depth),
                false => self.assignable(ty, depth),
            });
        }
        let type_argument = (is_template && self.one_in(3)).then(|| argument.clone());
        let form = Form::Call { function: function.name, role: function.role, type_argument };
        Some(Expression::new(&actual(&function.result.ty), form, operands))
    }

    pub fn matching(&mut self, ty: &Type, depth: usize) -> Expression {
        let variants = self.program.variants.len();
        let (mut arms, earlier_assignments) = (Vec::new(), self.assigned.len());
        let mut subject = if variants > 0 && !self.one_in(3) {
            let variant = self.random.usize(..variants);
            for (case, payload) in self.program.variants[variant].clone().iter().enumerate() {
                if !self.one_in(4) {
                    arms.push(self.nested(|it| {
                        let names = payload.iter().map(|ty| it.declare(ty, Storage::ReadOnly)).collect();
                        it.arm(Pattern::Case(case, names), ty, depth)
                    }));
                }
            }
            self.expression(&Type::Variant(variant), depth)
        } else {
            let width = Width { bits: self.width().bits.min(64), signed: self.random.bool() };
            arms = self.several(1..3, |it| {
                let mut bounds = [it.integer(width), it.integer(width)];
                bounds.sort_by(|first, second| first.compare(*second));
                let pattern = Pattern::Range(bounds[0], bounds[usize::from(!it.one_in(3))]);
                it.nested(|it| it.arm(pattern, ty, depth))
            });
            self.expression(&Type::Integer(width), depth)
        };
        arms.push(self.nested(|it| it.arm(Pattern::Anything, ty, depth)));
        // Where an arm assigns to the subject, Youlang binds copies. The evaluator does not follow their destructors.
        let is_assigned =
            matches!(subject.form, Form::Variable(it) if self.assigned[earlier_assignments..].contains(&it));
        if is_assigned && !self.is_yo() && !self.is_crowded && matches!(subject.ty, Type::Variant(_)) {
            subject = self.literal(&subject.ty, 0);
        }
        Expression::new(ty, Form::Match(arms), [subject])
    }

    fn arm(&mut self, pattern: Pattern, ty: &Type, depth: usize) -> Arm {
        let has_guard = self.is_yo() && !matches!(pattern, Pattern::Anything) && self.one_in(4);
        let guard = has_guard.then(|| self.expression(&Type::Bool, depth));
        let body = self.statements(if *ty == Type::Nothing { 1..3 } else { 0..2 });
        let value = if *ty == Type::Nothing { self.literal(ty, 0) } else { self.expression(ty, depth.min(1)) };
        Arm { pattern, guard, body, value }
    }
}

impl Path {
    fn ty(&self) -> &Type {
        self.steps.last().map_or(&self.root.ty, |(_, ty)| ty)
    }
}
