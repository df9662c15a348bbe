//! Choosing the steps of the primitives that have their own.

use super::intrinsics::{FastPath, Form, Mode, Takes, binary, store, unary, unary_test};
use super::{Selector, by_count};
use crate::code::Import;
use crate::code::op::Source;
use crate::interpreter::cpu::StepId;
use crate::interpreter::steps::*;
use crate::lower::{Shape, record_field, record_type};
use crate::memory::{Header, OBJECT_TAG, RECORD_TAG, VECTOR_TAG};

impl Selector<'_> {
    pub(super) fn primitive(
        &mut self,
        import: &Import,
        operands: &[Source],
        when: Option<bool>,
    ) -> StepId {
        let shape = Shape::of(import, operands);
        match FastPath::of(import, shape, operands) {
            Some(fast_path) => self.fast_path(fast_path, operands, when),
            None if shape == Shape::CALL && import.is_plain_call() => {
                self.instr.x = import.primitive.body as usize as u64;
                by_count!(self.row(operands), |N| CallPrimitive<N>)
            }
            None => StepId::of::<Fallback>(),
        }
    }

    pub(super) fn fast_path(
        &mut self,
        fast_path: FastPath,
        operands: &[Source],
        when: Option<bool>,
    ) -> StepId {
        match fast_path.form {
            Form::Unary(step) => step(self.first(operands[0])),
            Form::UnaryTest(step) => step(self.first(operands[0]), Mode::Slot, when),
            Form::Binary(_) | Form::BinaryTest(_) => {
                let right = fast_path.implied.map_or_else(|| operands[1], Source::Immediate);
                self.binary(fast_path, operands[0], right, when)
            }
            Form::Store(step) => self.store(step, operands[0], operands[1]),
            Form::IndexedStore(step, at_literal) => {
                let literal =
                    operands[1].immediate().and_then(|index| index.as_fixnum()?.try_into().ok());
                let (step, index) =
                    at_literal.zip(literal).unwrap_or_else(|| (step, self.slot(operands[1])));
                self.instr.c = index;
                self.store(step, operands[0], operands[2])
            }
            Form::BuildRecord => {
                let Some(of) = record_type(operands[0]) else { return StepId::of::<Fallback>() };
                self.build(Header::of_record(of), &operands[1..])
            }
            Form::Build(kind) => self.build(Header::new(kind, operands.len()), operands),
            Form::BuildOfType => by_count!(self.row(operands), |N| BuildOfType<N>),
            Form::IsRecord => {
                let Some(of) = record_type(operands[1]) else { return StepId::of::<Fallback>() };
                self.instr.x = Header::of_record(of).bits();
                unary_test::<IsRecord<ConstantType>>(self.first(operands[0]), Mode::Slot, when)
            }
            Form::RecordRef | Form::RecordSet => {
                self.record_access(operands, matches!(fast_path.form, Form::RecordSet))
            }
        }
    }

    fn record_access(&mut self, operands: &[Source], sets: bool) -> StepId {
        let Some((field, known)) = record_field(operands) else { return StepId::of::<Fallback>() };
        // Field `x` is taken, so no operand can stand in it.
        let record = operands[0];
        let value = sets.then(|| Source::Slot(self.slot(operands[3])));
        match (known.map(Header::of_record), value) {
            (Some(header), None) => {
                (self.instr.b, self.instr.x) = (field, header.bits());
                unary::<RecordRef>(self.first(record))
            }
            (Some(header), Some(value)) => {
                (self.instr.c, self.instr.x) = (field, header.bits());
                self.store(store::<RecordSet<ConstantType>>, record, value)
            }
            (None, None) => {
                self.instr.c = field;
                let form = Form::Binary(binary::<RecordRef<OperandType>>);
                self.binary(form.into(), record, operands[1], None)
            }
            (None, Some(value)) => {
                (self.instr.c, self.instr.x) = (self.slot(operands[1]), field.into());
                self.store(store::<RecordSet<OperandType>>, record, value)
            }
        }
    }

    /// Puts a constant on the right and the accumulator on the left where it can, so that fewer
    /// steps are in common use and more of them are fused.
    fn binary(
        &mut self,
        fast_path: FastPath,
        left: Source,
        right: Source,
        when: Option<bool>,
    ) -> StepId {
        let is_better_commuted = match (left.slot(), right.slot()) {
            (None, _) => true,
            (_, slot) => slot.is_some() && slot == self.in_acc,
        };
        let (form, left, right) = match fast_path.commuted {
            Some(commuted) if is_better_commuted => (commuted, right, left),
            _ => (fast_path.form, left, right),
        };
        let left = Source::Slot(self.slot(left));
        let right = self.second(right, fast_path.takes);
        let left = self.first(left);
        match form {
            Form::BinaryTest(step) => step(left, right, when),
            Form::Binary(step) => self.subtraction_as_addition(step(left, right)),
            _ => StepId::of::<Fallback>(),
        }
    }

    /// Subtracting a positive constant is adding its negation.
    fn subtraction_as_addition(&mut self, step: StepId) -> StepId {
        let addition = match step.id {
            _ if self.instr.x as i64 <= 0 => return step,
            id if id == StepId::of::<Apply<Subtract, A, Imm>>().id => {
                StepId::of::<Apply<Add, A, Imm>>()
            }
            id if id == StepId::of::<Apply<Subtract, Acc, Imm>>().id => {
                StepId::of::<Apply<Add, Acc, Imm>>()
            }
            _ => return step,
        };
        self.instr.x = self.instr.x.wrapping_neg();
        addition
    }

    pub(super) fn store(
        &mut self,
        step: fn(Mode) -> StepId,
        object: Source,
        value: Source,
    ) -> StepId {
        self.instr.a = self.slot(object);
        step(self.second(value, Takes::Any))
    }

    pub(super) fn build(&mut self, header: Header, operands: &[Source]) -> StepId {
        self.instr.x = header.bits();
        match header.kind().tag() {
            VECTOR_TAG => by_count!(self.row(operands), |N| Build<VECTOR_TAG, N>),
            RECORD_TAG => by_count!(self.row(operands), |N| Build<RECORD_TAG, N>),
            _ => by_count!(self.row(operands), |N| Build<OBJECT_TAG, N>),
        }
    }
}
