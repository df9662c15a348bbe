//! Emits the forms that bind or branch, by destination-driven code generation.
//!
//! Each is compiled towards a destination, which it hands on to the expressions that give its result.
//! Those clear the stack and jump there themselves, so no test makes a boolean just to branch on it.

use super::assembler::Label;
use super::{Emitter, JumpTarget};
use crate::core::{Builtin, ConstantId, Expr, Function, Kind, Site};
use crate::deep;
use microlisp_bytecode::{Effect, Instruction};
use smallvec::SmallVec;

/// What becomes of an expression's result.
#[derive(Clone, Copy)]
pub enum Destination {
    Return,
    /// It is the top of the stack at the label.
    Keep(Label),
    /// It is dropped on the way to the label.
    Drop(Label),
    /// It chooses between two labels of one depth: the second if it is `#f`.
    Test(Label, Label),
}

impl<'a> Emitter<'_, 'a> {
    /// Emits `expr` and the way to its destination. Control does not fall out of the end.
    pub(super) fn deliver(&mut self, expr: Expr<'a>, destination: Destination) {
        deep(|| match (expr.kind, destination) {
            (Kind::If(test, then, otherwise), _) => {
                let [yes, no] = [(); 2].map(|()| self.code.label(self.code.depth()));
                self.deliver(test, Destination::Test(yes, no));
                for (label, branch) in [(yes, then), (no, otherwise)] {
                    self.code.place(label);
                    self.deliver(branch, destination);
                }
            }
            (Kind::Sequence(effects, last), _) => {
                effects.iter().for_each(|effect| self.effect(effect));
                self.deliver(last, destination);
            }
            (Kind::Let(bindings, body), _) => {
                let scope = self.open_scope();
                for binding in bindings {
                    self.value(binding.value);
                    if self.plan.is_boxed(binding.variable) {
                        self.push(Instruction::Box, binding.value.site);
                    }
                    self.bind(binding.variable, self.code.depth() - 1);
                }
                self.deliver(body, destination);
                self.close_scope(scope);
            }
            (Kind::Fix(functions, body), _) => {
                let scope = self.open_scope();
                self.closures(functions, expr.site);
                self.deliver(body, destination);
                self.close_scope(scope);
            }
            (Kind::Labels(labels, body), _) => self.labels(labels, body, destination, expr.site),
            (Kind::Goto(label, operands), _) => {
                if let Some(recorder) = &mut self.recorder {
                    recorder.note_entry(label, expr.site);
                }
                self.go_to(self.targets[&label], operands, expr.site);
            }
            // The top level keeps its frame, so that a backtrace shows which form was running.
            (Kind::Call(operator, operands), Destination::Return)
                if !self.is_top_level || expr.site.is_library() =>
            {
                self.tail_call(operator, operands, expr.site);
            }
            (Kind::Operation(primitive, _), _) if primitive.effect() == Effect::Raises => {
                self.value(expr);
                self.push(Instruction::Return, expr.site);
            }
            (Kind::Operation(primitive, &[operand]), Destination::Test(yes, no))
                if primitive.builtin == Builtin::Not =>
            {
                self.deliver(operand, Destination::Test(no, yes));
            }
            (Kind::Constant(id), Destination::Test(yes, no)) => {
                self.leave_for(if id == ConstantId::FALSE { no } else { yes }, expr.site);
            }
            (_, Destination::Drop(label)) => {
                self.effect(expr);
                self.leave_for(label, expr.site);
            }
            (_, Destination::Return) => {
                self.value(expr);
                self.push(Instruction::Return, expr.site);
            }
            (_, Destination::Keep(label)) => {
                self.value(expr);
                self.shrink(Instruction::Slide, self.code.depth_at(label), expr.site);
                self.jump(Instruction::Jump, label, expr.site);
            }
            (_, Destination::Test(yes, no)) => {
                self.value(expr);
                let on_false = self.code.label(self.code.depth() - 1);
                self.jump(Instruction::JumpIfFalse, on_false, expr.site);
                self.leave_for(yes, expr.site);
                self.code.place(on_false);
                self.leave_for(no, expr.site);
            }
        });
    }

    /// Brings the stack down to `depth` with a `Pop` or a `Slide`.
    pub(super) fn shrink(&mut self, make: fn(u32) -> Instruction, depth: u32, site: Site) {
        if self.code.depth() > depth {
            self.push(make(self.code.depth() - depth), site);
        }
    }

    fn leave_for(&mut self, label: Label, site: Site) {
        self.shrink(Instruction::Pop, self.code.depth_at(label), site);
        self.jump(Instruction::Jump, label, site);
    }

    fn tail_call(&mut self, operator: Expr<'a>, operands: &[Expr<'a>], site: Site) {
        if let Kind::Local(variable) = operator.kind
            && let Some(&target) = self.targets.get(&variable)
            && target.lambda.accepts(operands.len())
        {
            self.go_to(target, operands, site);
        } else {
            self.call(Instruction::TailCall, operator, operands, site);
        }
    }

    fn labels(
        &mut self,
        labels: &[Function<'a>],
        body: Expr<'a>,
        destination: Destination,
        site: Site,
    ) {
        let first_slot = self.code.depth();
        for &Function { variable, lambda } in labels {
            let label = self.code.label(first_slot + lambda.parameters.len() as u32);
            self.targets.insert(variable, JumpTarget { label, lambda, first_slot });
        }
        self.deliver(body, destination);
        for &Function { variable, lambda } in labels {
            self.code.place(self.targets[&variable].label);
            let outside =
                self.recorder.as_mut().map(|recorder| recorder.enter(variable, lambda, site));
            let scope = self.open_scope();
            self.bind_parameters(lambda, first_slot);
            self.deliver(lambda.body, destination);
            self.close_scope(scope);
            if let Some((recorder, outside)) = self.recorder.as_mut().zip(outside) {
                recorder.leave(outside);
            }
        }
    }

    /// Computes every argument, and only then moves them to the target's parameters.
    fn go_to(&mut self, target: JumpTarget<'a>, operands: &[Expr<'a>], site: Site) {
        let (start, end) = (self.code.depth(), self.code.depth_at(target.label));
        if start >= end {
            let mut changed = SmallVec::<[u32; 8]>::new();
            for (slot, operand) in (target.first_slot..).zip(operands) {
                if self.slot_of(operand) != Some(slot) {
                    self.value(operand);
                    changed.push(slot);
                }
            }
            changed.into_iter().rev().for_each(|slot| self.push(Instruction::SetLocal(slot), site));
        } else {
            // The parameters reach above the top of the stack, so the arguments are moved down.
            operands.iter().for_each(|operand| self.value(operand));
            if start > target.first_slot {
                for (from, to) in (start..).zip(target.first_slot..end) {
                    self.push(Instruction::Local(from), site);
                    self.push(Instruction::SetLocal(to), site);
                }
            }
        }
        self.leave_for(target.label, site);
    }
}
