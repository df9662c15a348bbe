//! Emits expressions whose code runs straight through: variables, calls and closures.

use super::Emitter;
use super::control::Destination;
use crate::core::{Expr, Function, Kind, Lambda, Site, Variable};
use crate::deep;
use crate::resolve::Storage;
use microlisp_bytecode::{Home, Instruction};

impl<'a> Emitter<'_, 'a> {
    /// Emits code that pushes the value of `expr`.
    pub(super) fn value(&mut self, expr: Expr<'a>) {
        let site = expr.site;
        let instruction = match expr.kind {
            Kind::Constant(id) => self.tables.constant(id),
            Kind::Primitive(primitive) => self.tables.primitive(primitive.signature),
            Kind::Global(global) => Instruction::Global(self.tables.global(global)),
            Kind::Local(variable) => match self.plan.storage(variable) {
                Storage::Slot => self.slot(variable),
                Storage::Boxed => {
                    self.push(self.slot(variable), site);
                    Instruction::Unbox
                }
                Storage::Static(lambda) => {
                    Instruction::Closure(self.static_procedure(variable, lambda))
                }
            },
            Kind::Lambda(lambda) => {
                self.push_slots(self.plan.captures(lambda), site);
                Instruction::Closure(self.enqueue(lambda, None))
            }
            Kind::Call(operator, operands) => {
                return self.call(Instruction::Call, operator, operands, site);
            }
            Kind::Operation(primitive, operands) => {
                deep(|| operands.iter().for_each(|operand| self.value(operand)));
                Instruction::Primitive(self.tables.import(primitive.signature, operands.len()))
            }
            Kind::SetLocal(..) | Kind::SetGlobal(..) | Kind::DefineGlobal(..) => {
                self.effect(expr);
                Instruction::Unspecified
            }
            Kind::If(..)
            | Kind::Sequence(..)
            | Kind::Let(..)
            | Kind::Fix(..)
            | Kind::Labels(..)
            | Kind::Goto(..) => {
                let end = self.code.label(self.code.depth() + 1);
                self.deliver(expr, Destination::Keep(end));
                return self.code.place(end);
            }
            Kind::Letrec(..) | Kind::CaseLambda(_) => {
                unreachable!("the required passes remove these")
            }
        };
        self.push(instruction, site);
    }

    /// Emits code that evaluates `expr` and leaves nothing.
    pub(super) fn effect(&mut self, expr: Expr<'a>) {
        let instruction = match expr.kind {
            Kind::Constant(_) | Kind::Local(_) | Kind::Primitive(_) | Kind::Lambda(_) => return,
            Kind::SetLocal(variable, value) => match self.slot(variable) {
                Instruction::Local(slot) if !self.plan.is_boxed(variable) => {
                    deep(|| self.value(value));
                    Instruction::SetLocal(slot)
                }
                the_box => {
                    self.push(the_box, expr.site);
                    deep(|| self.value(value));
                    Instruction::SetBox
                }
            },
            Kind::SetGlobal(global, value) => {
                deep(|| self.value(value));
                Instruction::SetGlobal(self.tables.global(global))
            }
            Kind::DefineGlobal(global, value) => {
                deep(|| self.value(value));
                Instruction::DefineGlobal(self.tables.global(global))
            }
            Kind::If(..)
            | Kind::Sequence(..)
            | Kind::Let(..)
            | Kind::Fix(..)
            | Kind::Labels(..) => {
                let end = self.code.label(self.code.depth());
                self.deliver(expr, Destination::Drop(end));
                return self.code.place(end);
            }
            _ => {
                self.value(expr);
                Instruction::Pop(1)
            }
        };
        self.push(instruction, expr.site);
    }

    pub(super) fn call(
        &mut self,
        make: fn(u32) -> Instruction,
        operator: Expr<'a>,
        operands: &[Expr<'a>],
        site: Site,
    ) {
        deep(|| [operator].iter().chain(operands).for_each(|part| self.value(part)));
        let mut passed: &[Variable] = &[];
        if let Kind::Local(variable) = operator.kind
            && let Storage::Static(lambda) = self.plan.storage(variable)
        {
            passed = self.plan.captures(lambda);
        }
        self.push_slots(passed, site);
        self.push(make((operands.len() + passed.len()) as u32), site);
    }

    /// Pushes the closures of a `Fix`. What they capture of later ones is filled in afterwards.
    pub(super) fn closures(&mut self, functions: &[Function<'a>], site: Site) {
        if functions.iter().all(|function| self.plan.is_static(function.variable)) {
            return;
        }
        let first_slot = self.code.depth();
        for (slot, function) in (first_slot..).zip(functions) {
            self.homes[function.variable.index()] = Home::Local(slot);
        }
        let mut gaps = Vec::new();
        for (slot, &Function { variable, lambda }) in (first_slot..).zip(functions) {
            for (field, &capture) in (0..).zip(self.plan.captures(lambda)) {
                match self.slot(capture) {
                    Instruction::Local(later) if later > slot => {
                        gaps.push([
                            Instruction::Local(slot),
                            Instruction::Local(later),
                            Instruction::SetCaptured(field),
                        ]);
                        self.push(Instruction::False, site);
                    }
                    load => self.push(load, site),
                }
            }
            let procedure = self.enqueue(lambda, Some(variable));
            self.push(Instruction::Closure(procedure), site);
            self.bind(variable, slot);
        }
        gaps.into_iter().flatten().for_each(|instruction| self.push(instruction, site));
    }

    /// The instruction that pushes what the variable's slot holds: its value, or its box.
    fn slot(&self, variable: Variable) -> Instruction {
        match self.homes[variable.index()] {
            Home::Local(slot) => Instruction::Local(slot),
            Home::Captured(index) => Instruction::Captured(index),
        }
    }

    fn push_slots(&mut self, variables: &[Variable], site: Site) {
        variables.iter().for_each(|&variable| self.push(self.slot(variable), site));
    }

    fn static_procedure(&mut self, variable: Variable, lambda: &'a Lambda<'a>) -> u32 {
        let number = self.procedures[variable.index()]
            .unwrap_or_else(|| self.enqueue(lambda, Some(variable)));
        *self.procedures[variable.index()].insert(number)
    }
}
