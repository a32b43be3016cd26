//! Statements of both languages.

use super::Writer;
use crate::integer::I32;
use crate::tree::*;

impl Writer<'_> {
    pub fn line(&self, text: String) -> String {
        text + self.either(";\n", "\n")
    }

    fn block(&self, block: &Block) -> String {
        self.block_then(block, "")
    }

    pub fn block_then(&self, block: &Block, ending: &str) -> String {
        format!("{{\n{}{ending}}}", self.statements(block))
    }

    fn statements(&self, block: &Block) -> String {
        block.iter().map(|statement| self.statement(statement)).collect()
    }

    pub fn variable(&self, name: Name, value: &Expression, states_type: bool) -> String {
        let ty = if states_type { format!(": {}", self.ty(&value.ty)) } else { String::new() };
        self.line(format!("{}v{name}{ty} = {}", self.either("let ", ""), self.expression(value)))
    }

    fn statement(&self, statement: &Statement) -> String {
        let spell = |expression| self.expression(expression);
        match statement {
            Statement::Let { name, value, states_type } => self.variable(*name, value, *states_type),
            Statement::Alias(name, place) => {
                self.line(format!("{}&v{name} = {}", self.either("let ", ""), spell(place)))
            }
            Statement::Closure(closure) => self.function(closure),
            Statement::Assign(place, value) => self.line(format!("{} = {}", spell(place), spell(value))),
            Statement::Update(sign, place, value) => self.line(format!("{} {sign}= {}", spell(place), spell(value))),
            Statement::Append(array, value) => self.line(format!("{}.append({})", spell(array), spell(value))),
            Statement::Print(label, values) => {
                let values: String = values.iter().map(|value| spell(value) + ", ").collect();
                self.line(format!("println({values}\"#{label}\")"))
            }
            Statement::Evaluate(Expression { ty: Type::Nothing, form: Form::Match(arms), operands }) => {
                self.matching(&operands[0], arms) + "\n"
            }
            Statement::Evaluate(expression) => self.line(spell(expression)),
            Statement::If(condition, then, otherwise) => {
                let otherwise =
                    if otherwise.is_empty() { String::new() } else { format!(" else {}", self.block(otherwise)) };
                format!("if {} {}{otherwise}\n", spell(condition), self.block(then))
            }
            Statement::Count { name, first, last, step, body } => {
                let (first, last) = (self.integer(*first), self.integer(*last));
                let step = if *step == 1 { String::new() } else { format!(" by {step}") };
                format!("for v{name} in {first}{}{last}{step} {}\n", self.either("...", " to "), self.block(body))
            }
            Statement::While { counter, condition, body } => {
                let start = self.variable(*counter, &Expression::integer(I32.wrap(0)), false);
                let (step, body) = (self.line(format!("v{counter} += 1")), self.statements(body));
                format!("{start}while v{counter} < 2 && {} {{\n{step}{body}}}\n", spell(condition))
            }
            Statement::Each { item, array, body } => {
                let mark = if item.by_reference { "&" } else { "" };
                format!("for {mark}v{} in {} {}\n", item.name, spell(array), self.block(body))
            }
            Statement::Scope(block) if self.program.is_core && !self.is_yo() => {
                format!("if true {}\n", self.block(block))
            }
            Statement::Scope(block) => format!("{}{}\n", self.either("", "exec "), self.block(block)),
            Statement::Defer(block) => format!("defer {}\n", self.block(block)),
            Statement::Break => self.line("break".into()),
            Statement::Continue => self.line("continue".into()),
            Statement::Return(value) => self.line(format!("return {}", spell(value))),
            Statement::Throw(value) => format!("({})!\n", spell(value)),
            Statement::Try { body, catches, finally } => self.attempt(body, catches, finally),
        }
    }

    fn attempt(&self, body: &Block, catches: &[Catch], finally: &Block) -> String {
        let mut text = format!("try {}", self.block(body));
        for catch in catches {
            let binding =
                catch.binding.as_ref().map_or("thrown".into(), |(name, ty)| format!("v{name}: {}", self.ty(ty)));
            text += &format!(" catch {binding} {}", self.block(&catch.body));
        }
        if catches.is_empty() || !finally.is_empty() {
            text += &format!(" finally {}", self.block(finally));
        }
        text + "\n"
    }
}
