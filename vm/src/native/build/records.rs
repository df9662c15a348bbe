//! The intrinsics on records. One comparison of the header finds a record of exactly a type. Subtypes
//! are looked for only if the type has any; giving it one invalidates the code.

use super::Builder;
use super::conditions::Condition;
use super::data::LARGEST_ROW;
use super::operations::Outcome;
use super::state::Region;
use super::values::{Place, word_offset};
use crate::memory::{Header, RECORD_TAG, RecordType, Symbol, Value};
use crate::native::catalogue::Dependency;
use crate::native::ir::{Binary, Opcode, Relation, Test, Type, Var};
use crate::primitives::Intrinsic::{self, *};

impl Builder<'_> {
    pub fn on_records(&mut self, intrinsic: Intrinsic, operands: &[Var]) -> Option<Outcome> {
        Some(match (intrinsic, operands) {
            (MakeRecord, &[of, ref fields @ ..]) if fields.len() <= LARGEST_ROW => {
                let header = self.header_of(of);
                let count = self.field_count(header);
                let fits = self.compare_with(Relation::Equal, count, fields.len() as i64);
                self.require(fits);
                let words = [&[header], fields].concat();
                let region = |index| (index > 0).then_some(Region::Fields);
                let record = self.construct(RECORD_TAG, Type::RECORD, &words, region);
                self.assume(Test::IsRecord, &[record, header], true);
                Outcome::Value(record)
            }
            (IsRecord, &[value, of]) => Outcome::Truth(self.is_instance(value, of)),
            (RecordRef, &[record, of, index, _]) => {
                let place = self.field(record, of, index)?;
                Outcome::Value(self.load(place))
            }
            (RecordSet, &[record, of, index, value, _]) => {
                let place = self.field(record, of, index)?;
                self.store(place, value);
                Outcome::Done
            }
            _ => return None,
        })
    }

    /// The header of the records of a type.
    fn header_of(&mut self, of: Var) -> Var {
        let example = Value::from(RecordType { name: Symbol(0), fields: 0 });
        let of = self.tagged(of);
        let low_byte = self.with(Binary::And, of, 0xff);
        let is_type = self.compare_with(Relation::Equal, low_byte, example.bits() as i64);
        self.require(is_type);
        self.with(Binary::Xor, of, (Header::bits_for_type(example) ^ example.bits()) as i64)
    }

    fn field_count(&mut self, header: Var) -> Var {
        let shifted = self.with(Binary::ShiftRight, header, Header::LENGTH_SHIFT.into());
        self.with(Binary::And, shifted, u16::MAX.into())
    }

    fn is_instance(&mut self, value: Var, of: Var) -> Condition {
        let header = self.header_of(of);
        let is_exactly = match self.is(value, Type::RECORD) {
            Condition::Known(false) => return Condition::Known(false),
            Condition::Known(true) => self.test(Test::HasWord(word_offset(RECORD_TAG, 0)), value, header),
            Condition::If(..) => self.test(Test::IsRecord, value, header),
        };
        let known = self.value(of).and_then(Value::as_record_type);
        if !self.request.heap.has_subtypes(known) {
            self.depend_on(Dependency::NoSubtypes(known));
            return is_exactly;
        }
        let (yes, no) = (self.immediate(Value::TRUE), self.immediate(Value::FALSE));
        let inherits = |this: &mut Self| {
            let own = this.load(Place::word(value, RECORD_TAG, 0, Region::Pure));
            this.pure(Opcode::Inherits, &[own, header], Type::BOOLEAN)
        };
        let otherwise = |this: &mut Self| this.choose(this.is(value, Type::RECORD), inherits, |_| no);
        let truth = self.choose(is_exactly, |_| yes, otherwise);
        self.is_true(truth)
    }

    fn field(&mut self, record: Var, of: Var, index: Var) -> Option<Place> {
        let index = u16::try_from(self.value(index)?.as_fixnum()?).ok()?;
        let is_instance = self.is_instance(record, of);
        self.require(is_instance);
        // A subtype's own fields are not its ancestor's to give.
        let header = self.header_of(of);
        let (position, count) = (self.integer(index.into()), self.field_count(header));
        self.require(self.compare(Relation::Less, position, count));
        Some(Place::word(record, RECORD_TAG, 1 + usize::from(index), Region::Fields))
    }
}
