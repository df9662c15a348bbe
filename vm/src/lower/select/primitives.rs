//! Choosing the steps of the primitives that have their own.

use super::{Selector, by_count};
use crate::interpreter::cpu::{Code, Fallback};
use crate::interpreter::steps::*;
use crate::lower::inline::{
    self, Form, Inline, Mode, Takes, record_field, record_type, store, unary,
};
use crate::lower::op::Source;
use crate::memory::{Header, Kind, OBJECT_TAG, RECORD_TAG, VECTOR_TAG};

impl Selector<'_> {
    pub(super) fn inline(
        &mut self,
        inline: Inline,
        operands: &[Source],
        when: Option<bool>,
    ) -> Code {
        match inline.form {
            Form::Unary(code) => code(self.first(operands[0])),
            Form::UnaryTest(code) => code(self.first(operands[0]), Mode::Slot, when),
            Form::Binary(_) | Form::BinaryTest(_) => {
                let right = inline.implied.map_or_else(|| operands[1], Source::Immediate);
                self.binary(inline, operands[0], right, when)
            }
            Form::Store(code) => self.store(code, operands[0], operands[1]),
            Form::IndexedStore(code, at_literal) => {
                let literal =
                    operands[1].immediate().and_then(|index| index.as_fixnum()?.try_into().ok());
                let (code, index) =
                    at_literal.zip(literal).unwrap_or_else(|| (code, self.slot(operands[1])));
                self.instr.c = index;
                self.store(code, operands[0], operands[2])
            }
            Form::Build(Kind::Record) => {
                let Some(of) = record_type(operands[0]) else { return Code::of::<Fallback>() };
                self.build(Header::of_record(of), &operands[1..])
            }
            Form::Build(kind) => self.build(Header::new(kind, operands.len()), operands),
            Form::BuildOfType => by_count!(self.row(operands), |N| BuildOfType<N>),
            Form::IsRecord => {
                let Some(of) = record_type(operands[1]) else { return Code::of::<Fallback>() };
                self.instr.x = Header::of_record(of).bits();
                inline::unary_test::<IsRecord>(self.first(operands[0]), Mode::Slot, when)
            }
            Form::RecordRef | Form::RecordSet => {
                self.record_access(operands, matches!(inline.form, Form::RecordSet))
            }
        }
    }

    fn record_access(&mut self, operands: &[Source], sets: bool) -> Code {
        let Some((field, known)) = record_field(operands) else { return Code::of::<Fallback>() };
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
                self.store(store::<RecordSet>, record, value)
            }
            (None, None) => {
                self.instr.c = field;
                let form = Form::Binary(inline::binary::<RecordRefOfType>);
                self.binary(form.into(), record, operands[1], None)
            }
            (None, Some(value)) => {
                (self.instr.c, self.instr.x) = (self.slot(operands[1]), field.into());
                self.store(store::<RecordSetOfType>, record, value)
            }
        }
    }

    /// Puts a constant on the right and the accumulator on the left where it can, so that fewer
    /// steps are in common use and more of them are fused.
    fn binary(&mut self, inline: Inline, left: Source, right: Source, when: Option<bool>) -> Code {
        let is_better_mirrored = match (left.slot(), right.slot()) {
            (None, _) => true,
            (_, slot) => slot.is_some() && slot == self.mirrored,
        };
        let (form, left, right) = match inline.mirror {
            Some(mirror) if is_better_mirrored => (mirror, right, left),
            _ => (inline.form, left, right),
        };
        let left = Source::Slot(self.slot(left));
        let right = self.second(right, inline.takes);
        let left = self.first(left);
        match form {
            Form::BinaryTest(code) => code(left, right, when),
            Form::Binary(code) => self.subtraction_as_addition(code(left, right)),
            _ => Code::of::<Fallback>(),
        }
    }

    /// Subtracting a positive constant is adding its negation.
    fn subtraction_as_addition(&mut self, code: Code) -> Code {
        let addition = match code.id {
            _ if self.instr.x as i64 <= 0 => return code,
            id if id == Code::of::<Apply<Subtract, A, Imm>>().id => {
                Code::of::<Apply<Add, A, Imm>>()
            }
            id if id == Code::of::<Apply<Subtract, Acc, Imm>>().id => {
                Code::of::<Apply<Add, Acc, Imm>>()
            }
            _ => return code,
        };
        self.instr.x = self.instr.x.wrapping_neg();
        addition
    }

    pub(super) fn store(&mut self, code: fn(Mode) -> Code, object: Source, value: Source) -> Code {
        self.instr.a = self.slot(object);
        code(self.second(value, Takes::Any))
    }

    pub(super) fn build(&mut self, header: Header, operands: &[Source]) -> Code {
        self.instr.x = header.bits();
        match header.kind().tag() {
            VECTOR_TAG => by_count!(self.row(operands), |N| Build<VECTOR_TAG, N>),
            RECORD_TAG => by_count!(self.row(operands), |N| Build<RECORD_TAG, N>),
            _ => by_count!(self.row(operands), |N| Build<OBJECT_TAG, N>),
        }
    }
}
