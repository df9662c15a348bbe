//! Making objects in the nursery, and reaching the fields that selection has checked.
//!
//! Each maker gives `None`, and does nothing, if the nursery is full or a collection is wanted.

use super::Cpu;
use crate::memory::{
    CLOSURE_TAG, Field, Header, Kind, OBJECT_TAG, PAIR_TAG, RECORD_TAG, RecordType, Value, WORD,
};

impl Cpu {
    /// The caller fills the room with whole objects.
    #[inline(always)]
    pub(super) fn allocate(&mut self, words: usize) -> Option<*mut Value> {
        let (object, top) = (self.hp, self.hp.wrapping_add(words));
        if top > self.heap().allocation_limit() {
            std::hint::cold_path();
            return None;
        }
        self.hp = top;
        Some(object)
    }

    #[inline(always)]
    pub fn cons(&mut self, car: Value, cdr: Value) -> Option<Value> {
        let pair = self.allocate(2)?;
        // SAFETY: the room is fresh, and is filled at once.
        unsafe {
            pair.write(car);
            pair.add(1).write(cdr);
            Some(Value::from_bits(pair as u64 + PAIR_TAG))
        }
    }

    #[inline(always)]
    pub fn tag_float(&mut self, float: f64) -> Option<Value> {
        if let Some(immediate) = Value::immediate_float(float) {
            return Some(immediate);
        }
        std::hint::cold_path();
        let boxed = self.allocate(2)?;
        // SAFETY: the room is fresh, and is filled at once.
        unsafe {
            boxed.cast::<Header>().write(Header::new(Kind::Float, WORD));
            boxed.add(1).cast::<f64>().write(float);
            Some(Value::from_bits(boxed as u64 + OBJECT_TAG))
        }
    }

    /// An object of the operands, with the header in `x`; or, for the closure tag, a closure of the
    /// entry in `x`.
    #[inline(always)]
    pub fn build<const TAG: u64, const COUNT: usize>(&mut self) -> Option<Value> {
        let count = self.operand_count::<COUNT>();
        let first = if TAG == CLOSURE_TAG { 2 } else { 1 };
        let object = self.allocate(first + count)?;
        // SAFETY: the room is fresh, and is filled at once. `x` suits the tag and the count.
        unsafe {
            if TAG == CLOSURE_TAG {
                object.cast::<Header>().write(Header::new(Kind::Closure, 1 + count));
            }
            object.add(first - 1).cast::<u64>().write(self.instr().x);
            self.gather::<COUNT>(object.add(first));
            Some(Value::from_bits(object as u64 + TAG))
        }
    }

    /// A record of the operands after the first, if the type has that many fields.
    #[inline(always)]
    pub fn build_record<const COUNT: usize>(&mut self, of: RecordType) -> Option<Value> {
        let count = Some(self.operand_count::<COUNT>());
        let record = self.allocate(count.filter(|&count| count == usize::from(of.fields) + 1)?)?;
        // SAFETY: the room is fresh, and is filled at once. The header replaces the first operand.
        unsafe {
            self.gather::<COUNT>(record);
            record.cast::<Header>().write(Header::of_record(of));
            Some(Value::from_bits(record as u64 + RECORD_TAG))
        }
    }

    /// Captured value `b` of the running closure, which is in slot `a`.
    #[inline(always)]
    pub fn captured(&self) -> Value {
        let closure = self.get(self.instr().a).untagged(CLOSURE_TAG);
        // SAFETY: the invariant; the verifier has checked the index.
        unsafe { *closure.add(2 + usize::from(self.instr().b)) }
    }

    /// A field of a record that has the header in `x`. Selection has checked that those have it.
    #[inline(always)]
    pub fn record_field(&self, record: Value, index: u16) -> Option<Field> {
        let has_header = record.as_record()?.header().bits() == self.instr().x;
        let first = record.untagged(RECORD_TAG).wrapping_add(1);
        // SAFETY: the invariant.
        has_header.then(|| unsafe { Field::at(first.add(index.into())) })
    }
}
