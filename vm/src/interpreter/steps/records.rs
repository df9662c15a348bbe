//! Fast paths on records. A type that is defined at top level is a constant, and the instruction
//! holds the header of its records. One that a procedure defines is an operand.

use super::{
    Function, Mutator, Place, Predicate, gather, operand_count, operations, require, write,
};
use crate::interpreter::cpu::{Cpu, Next, Step};
use crate::memory::{Fields, Header, RECORD_TAG, Value};

#[inline(always)]
fn has_header(value: Value, header: u64) -> bool {
    value.as_record().is_some_and(|record| record.header().bits() == header)
}

/// Lowering has checked that records with the header in `x` have the field.
#[inline(always)]
unsafe fn known_field(cpu: Cpu, record: Value, field: u16) -> Option<*mut Value> {
    require(has_header(record, cpu.instr().x))
        .map(|()| record.untagged(RECORD_TAG).add(1 + usize::from(field)))
}

#[inline(always)]
fn has_type(value: Value, of: Value) -> bool {
    has_header(value, Header::bits_for_type(of))
}

#[inline(always)]
unsafe fn field_of_type(record: Value, of: Value, field: usize) -> Option<*mut Value> {
    let (first, length) = record.as_record()?.row();
    require(has_type(record, of) && field < length).map(|()| first.add(field))
}

operations! { Function:
    /// Field `b`.
    RecordRef |cpu, record, _| Some(*known_field(*cpu, record, cpu.instr().b)?);
    /// Field `c`.
    RecordRefOfType |cpu, record, of| Some(*field_of_type(record, of, cpu.instr().c.into())?);
}

operations! { Predicate:
    IsRecord |cpu, value, _| Some(has_header(value, cpu.instr().x));
    IsRecordOfType |_, value, of| Some(has_type(value, of));
}

operations! { Mutator:
    /// Field `c`.
    RecordSet |cpu, record, value| write::<V>(cpu, known_field(cpu, record, cpu.instr().c)?, value);
    /// Field `x`; the type is in slot `c`.
    RecordSetOfType |cpu, record, value| {
        let field = field_of_type(record, cpu.get(cpu.instr().c), cpu.instr().x as usize)?;
        write::<V>(cpu, field, value)
    };
}

/// Makes a record of its operands, of which the first is the type.
pub struct BuildOfType<const COUNT: usize>;

impl<const COUNT: usize> Step for BuildOfType<COUNT> {
    #[inline(always)]
    unsafe fn run<N: Next>(mut cpu: Cpu) {
        let count = operand_count::<COUNT>(cpu);
        let of = cpu.get(cpu.instr().a).as_record_type();
        let Some(of) = of.filter(|of| usize::from(of.fields) + 1 == count) else {
            return cpu.fall_back();
        };
        let Some(record) = cpu.allocate(count) else { return cpu.fall_back() };
        gather::<COUNT>(cpu, record);
        record.cast::<Header>().write(Header::of_record(of));
        cpu.give::<N>(Value::from_bits(record as u64 + RECORD_TAG))
    }
}
