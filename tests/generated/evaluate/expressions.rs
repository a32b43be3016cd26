//! Expressions, from left to right.

use super::memory::{Cell, Location, Shape, Value};
use super::{Binding, Evaluator, Flow, Jump, MOST_STEPS};
use crate::integer::Operator;
use crate::tree::*;

const LONGEST_TEXT: usize = 300;

/// How the result of a choice is evaluated: as any value, or as one that is returned.
type Finish<'a> = fn(&mut Evaluator<'a>, &'a Expression) -> Flow<Value>;

/// A place whose indices have been evaluated, and that is still to be located.
pub struct Route {
    start: Location,
    parts: Vec<usize>,
}

impl Route {
    pub fn locate(self) -> Flow<Location> {
        self.parts.into_iter().try_fold(self.start, |whole, index| whole.part(index))
    }
}

impl<'a> Evaluator<'a> {
    pub fn variable(&self, name: Name) -> Flow<Binding> {
        self.bindings.get(&name).cloned().ok_or(Jump::Undefined)
    }

    /// What is no place gets a temporary.
    pub fn route(&mut self, place: &'a Expression) -> Flow<Route> {
        let start = match place.form {
            Form::Variable(name) => self.variable(name)?.location,
            Form::Field(_) | Form::Element => {
                let mut route = self.route(&place.operands[0])?;
                route.parts.push(match place.form {
                    Form::Field(field) => field,
                    _ => self.value(&place.operands[1])?.integer()?.bits().min(usize::MAX as u128) as usize,
                });
                return Ok(route);
            }
            _ => {
                let value = self.value(place)?;
                self.hold(value)
            }
        };
        Ok(Route { start, parts: Vec::new() })
    }

    pub fn place(&mut self, place: &'a Expression) -> Flow<Location> {
        self.route(place)?.locate()
    }

    pub fn truth(&mut self, condition: &'a Expression) -> Flow<bool> {
        Ok(matches!(self.value(condition)?, Value::Bool(true)))
    }

    /// A returned variable is moved, also from an arm or a side of what is returned.
    pub fn result(&mut self, value: &'a Expression) -> Flow<Value> {
        if let Form::Variable(name) = value.form
            && let Binding { location, is_owned: true } = self.variable(name)?
        {
            return location.replace(Value::Nothing);
        }
        match &value.form {
            Form::Choose => self.choose(&value.operands, Self::result),
            Form::Match(arms) => self.scope(|it| it.matching(&value.operands[0], arms, Self::result)),
            _ => self.value(value),
        }
    }

    fn choose(&mut self, operands: &'a [Expression], finish: Finish<'a>) -> Flow<Value> {
        let side = if self.scope(|it| it.truth(&operands[0]))? { 1 } else { 2 };
        self.scope(|it| finish(it, &operands[side]))
    }

    pub fn value(&mut self, expression: &'a Expression) -> Flow<Value> {
        self.steps += 1;
        if self.steps > MOST_STEPS {
            return Err(Jump::Undefined);
        }
        let operands = &expression.operands;
        Ok(match &expression.form {
            Form::Variable(_) | Form::Field(_) | Form::Element => {
                let original = self.place(expression)?.peek()?;
                self.copy(original)?
            }
            Form::Move => {
                let location = self.place(&operands[0])?;
                location.replace(self.zeroed(&location.peek()?))?
            }
            Form::Increment => {
                let location = self.place(&operands[0])?;
                location.replace(Value::Integer(location.peek()?.integer()?.plus(1)))?
            }
            Form::And => Value::Bool(self.truth(&operands[0])? && self.truth(&operands[1])?),
            Form::Or => Value::Bool(self.truth(&operands[0])? || self.truth(&operands[1])?),
            Form::Choose => self.choose(operands, Self::value)?,
            Form::Call { function, .. } => self.call(*function, operands)?,
            Form::Match(arms) => self.scope(|it| it.matching(&operands[0], arms, Self::value))?,
            _ => {
                // They wait on the stack, in case a later one jumps.
                let held = operands.iter().map(|it| self.value(it).map(|value| self.hold(value)));
                let held = held.collect::<Flow<Vec<_>>>()?;
                let values = held.iter().map(|it| it.replace(Value::Nothing)).collect::<Flow<_>>()?;
                self.operate(expression, values)?
            }
        })
    }

    fn operate(&mut self, expression: &Expression, mut values: Vec<Value>) -> Flow<Value> {
        let number = |index: usize| values[index].integer();
        Ok(match (&expression.form, &expression.ty) {
            (Form::Integer(integer) | Form::Bare(integer), _) => Value::Integer(*integer),
            (Form::Bool(truth), _) => Value::Bool(*truth),
            (Form::Text(text), _) => Value::Text(text.clone()),
            (Form::Negate, Type::Integer(width)) => Value::Integer(width.wrap(number(0)?.bits().wrapping_neg())),
            (Form::Complement, Type::Integer(width)) => Value::Integer(width.wrap(!number(0)?.bits())),
            (Form::Cast | Form::Implicit, Type::Integer(width)) => Value::Integer(width.wrap(number(0)?.bits())),
            (Form::ThroughFloat(operator), Type::Integer(width)) => {
                let (left, right) = (number(0)?.to_float(), number(1)?.to_float());
                Value::Integer(width.saturate(if *operator == Operator::Divide { left / right } else { left * right }))
            }
            (Form::Not, _) => Value::Bool(matches!(values[0], Value::Bool(false))),
            (Form::Arithmetic(operator), _) => self.combine(*operator, &values[0], &values[1])?,
            (Form::Join, _) => self.combine(Operator::Add, &values[0], &values[1])?,
            (Form::Compare(sign), _) => Value::Bool(compare(sign, &values[0], &values[1])?),
            (Form::Show, _) => Value::Text(values[0].shown()?),
            (Form::Traced(label), _) => {
                self.print(format!("at {label} {}", values[0].shown()?))?;
                values.remove(0)
            }
            (Form::Case(case), _) => self.whole(Shape::Case(*case), values),
            (Form::Build, Type::Record(record)) => self.whole(Shape::Record(*record), values),
            (Form::Build, Type::Tuple(_)) => self.whole(Shape::Tuple, values),
            (Form::Build, _) if self.is_yo() => self.whole(Shape::Array, values),
            (Form::Build, _) => Value::Shared(Cell::new(self.whole(Shape::Array, values).into())),
            _ => Value::Nothing,
        })
    }

    pub fn combine(&self, operator: Operator, left: &Value, right: &Value) -> Flow<Value> {
        let result = match (left, right) {
            (Value::Text(left), Value::Text(right)) => {
                (left.len() + right.len() <= LONGEST_TEXT).then(|| Value::Text(format!("{left}{right}")))
            }
            _ => left.integer()?.apply(operator, right.integer()?, !self.is_yo()).map(Value::Integer),
        };
        result.ok_or(Jump::Undefined)
    }

    fn call(&mut self, name: Name, arguments: &'a [Expression]) -> Flow<Value> {
        let (function, captures) = self.functions.get(&name).cloned().ok_or(Jump::Undefined)?;
        let mut routes = Vec::new();
        for (parameter, argument) in function.parameters.iter().zip(arguments) {
            routes.push(if parameter.by_reference {
                self.route(argument)?
            } else {
                let value = self.value(argument)?;
                Route { start: self.hold(value), parts: Vec::new() }
            });
        }
        let locations = routes.into_iter().map(Route::locate).collect::<Flow<Vec<_>>>()?;
        let outer = function.captures.iter().map(|it| Ok((it.name, self.variable(it.name)?)));
        let outer = outer.collect::<Flow<Vec<_>>>()?;
        let outcome = self.scope(|it| {
            for (capture, location) in function.captures.iter().zip(captures) {
                it.refer(capture.name, location);
            }
            for (parameter, location) in function.parameters.iter().zip(locations) {
                if parameter.by_reference {
                    it.refer(parameter.name, location);
                } else {
                    it.own(parameter.name, location.replace(Value::Nothing)?, true);
                }
            }
            it.statements(&function.body)?;
            it.scope(|it| it.result(&function.result))
        });
        self.bindings.extend(outer);
        if let Err(Jump::Return(value)) = outcome { Ok(value) } else { outcome }
    }

    fn matching(&mut self, subject: &'a Expression, arms: &'a [Arm], finish: Finish<'a>) -> Flow<Value> {
        let subject = self.place(subject)?;
        let fingerprint =
            || subject.outline().map(|it| it.2 as u128).or_else(|_| Ok(subject.peek()?.integer()?.bits()));
        let original = fingerprint()?;
        for arm in arms {
            let fits = match &arm.pattern {
                Pattern::Anything => true,
                Pattern::Range(first, last) => {
                    let value = subject.peek()?.integer()?;
                    first.compare(value).is_le() && value.compare(*last).is_le()
                }
                Pattern::Case(case, _) if subject.outline()?.0 != Shape::Case(*case) => false,
                Pattern::Case(_, names) => {
                    for (index, name) in names.iter().enumerate() {
                        self.refer(*name, subject.part(index)?);
                    }
                    true
                }
            };
            if fits && arm.guard.as_ref().map_or(Ok(true), |guard| self.scope(|it| it.truth(guard)))? {
                self.statements(&arm.body)?;
                // A variable that ends with the arm is moved out of it.
                let is_value = |name| matches!(arm.value.form, Form::Variable(it) if it == name);
                let is_own = arm.body.iter().any(|it| matches!(it, Statement::Let { name, .. } if is_value(*name)));
                return self.scope(|it| if is_own { it.result(&arm.value) } else { finish(it, &arm.value) });
            }
            // What the later arms see of a subject that a guard has changed is not specified.
            if fingerprint()? != original {
                break;
            }
        }
        Err(Jump::Undefined)
    }
}

fn compare(sign: &str, left: &Value, right: &Value) -> Flow<bool> {
    let order = match (left, right) {
        (Value::Text(left), Value::Text(right)) => left.cmp(right),
        _ => left.integer()?.compare(right.integer()?),
    };
    Ok(match sign {
        "==" => order.is_eq(),
        "!=" => order.is_ne(),
        "<" => order.is_lt(),
        "<=" => order.is_le(),
        ">" => order.is_gt(),
        _ => order.is_ge(),
    })
}
