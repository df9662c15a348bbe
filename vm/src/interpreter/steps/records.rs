//! Fast paths on records. A type that is defined at top level is a constant, and the instruction
//! holds the header of its records. One that a procedure defines is an operand.
//!
//! A record of exactly the type is found by one comparison. One of a subtype is one jump away.

use std::marker::PhantomData;

use super::{A, Apply, Branch, Function, Location, Mutator, Predicate, Store, Truth, require};
use crate::interpreter::cpu::{Cpu, Next, Step};
use crate::memory::{Field, Fields, Header, RecordType, Value};

/// How a step knows its type. `operand` is the type, if it is one.
pub trait TypeSource: 'static {
    fn header(cpu: &Cpu, operand: Value) -> u64;

    /// The field of a record that is of exactly the type.
    fn field(cpu: &Cpu, record: Value, operand: Value, index: u16) -> Option<Field>;

    /// The index of the field that is read.
    fn read_index(cpu: &Cpu) -> u16;

    /// The operand of a store, and the index of the field that is written.
    fn written(cpu: &Cpu) -> (Value, u16);
}

/// The header is in `x`. Field `b` is read, or field `c` written.
pub struct ConstantType;

impl TypeSource for ConstantType {
    #[inline(always)]
    fn header(cpu: &Cpu, _: Value) -> u64 {
        cpu.instr().x
    }

    #[inline(always)]
    fn field(cpu: &Cpu, record: Value, _: Value, index: u16) -> Option<Field> {
        cpu.record_field(record, index)
    }

    #[inline(always)]
    fn read_index(cpu: &Cpu) -> u16 {
        cpu.instr().b
    }

    #[inline(always)]
    fn written(cpu: &Cpu) -> (Value, u16) {
        (Value::ZERO, cpu.instr().c)
    }
}

/// The type is the second operand, and field `c` is read; or it is in slot `c`, and field `x` is
/// written.
pub struct OperandType;

impl TypeSource for OperandType {
    #[inline(always)]
    fn header(_: &Cpu, operand: Value) -> u64 {
        Header::bits_for_type(operand)
    }

    #[inline(always)]
    fn field(cpu: &Cpu, record: Value, operand: Value, index: u16) -> Option<Field> {
        let record = record.as_record()?;
        require(record.header().bits() == Self::header(cpu, operand))?;
        record.field(index.into())
    }

    #[inline(always)]
    fn read_index(cpu: &Cpu) -> u16 {
        cpu.instr().c
    }

    #[inline(always)]
    fn written(cpu: &Cpu) -> (Value, u16) {
        (cpu.get(cpu.instr().c), cpu.instr().x as u16)
    }
}

/// Whether the type is above `of`. `None` if the operand is no type.
#[inline(always)]
fn is_ancestor<T: TypeSource>(cpu: &mut Cpu, operand: Value, of: RecordType) -> Option<bool> {
    let ancestor = Header::recognise(T::header(cpu, operand))?.record_type();
    Some(cpu.heap().inherits(of, ancestor))
}

#[inline(always)]
fn inherited_field<T: TypeSource>(
    cpu: &mut Cpu,
    record: Value,
    operand: Value,
    index: u16,
) -> Option<Field> {
    let record = record.as_record()?;
    require(is_ancestor::<T>(cpu, operand, record.record_type())?)?;
    // A subtype's own fields are not its ancestor's to give.
    require(index < Header::recognise(T::header(cpu, operand))?.record_type().fields)?;
    record.field(index.into())
}

/// The second try of an operation, on a record of a subtype.
pub struct Inherited<O>(PhantomData<O>);

pub struct RecordRef<T = ConstantType>(PhantomData<T>);

impl<T: TypeSource> Function for RecordRef<T> {
    #[inline(always)]
    fn apply<R: Location>(cpu: &mut Cpu, record: Value, of: Value) -> Option<Value> {
        Some(T::field(cpu, record, of, T::read_index(cpu))?.get())
    }

    #[inline(always)]
    fn decline<L: Location, R: Location>(cpu: Cpu) {
        cpu.divert::<Apply<Inherited<Self>, L, R>>()
    }
}

impl<T: TypeSource> Function for Inherited<RecordRef<T>> {
    #[inline(always)]
    fn apply<R: Location>(cpu: &mut Cpu, record: Value, of: Value) -> Option<Value> {
        Some(inherited_field::<T>(cpu, record, of, T::read_index(cpu))?.get())
    }
}

pub struct RecordSet<T>(PhantomData<T>);

impl<T: TypeSource> Mutator for RecordSet<T> {
    #[inline(always)]
    fn store<V: Location>(cpu: &mut Cpu, record: Value, value: Value) -> Option<()> {
        let (of, index) = T::written(cpu);
        cpu.store::<V>(T::field(cpu, record, of, index)?, value)
    }

    #[inline(always)]
    fn decline<V: Location>(cpu: Cpu) {
        cpu.divert::<Store<Inherited<Self>, V>>()
    }
}

impl<T: TypeSource> Mutator for Inherited<RecordSet<T>> {
    #[inline(always)]
    fn store<V: Location>(cpu: &mut Cpu, record: Value, value: Value) -> Option<()> {
        let (of, index) = T::written(cpu);
        let field = inherited_field::<T>(cpu, record, of, index)?;
        cpu.store::<V>(field, value)
    }
}

pub struct IsRecord<T>(PhantomData<T>);

impl<T: TypeSource> Predicate for IsRecord<T> {
    #[inline(always)]
    fn holds<R: Location>(cpu: &mut Cpu, value: Value, of: Value) -> Option<bool> {
        let Some(record) = value.as_record() else { return Some(false) };
        if record.header().bits() == T::header(cpu, of) {
            return Some(true);
        }
        require(cpu.heap().parent_type(record.record_type()).is_none()).map(|()| false)
    }

    #[inline(always)]
    fn decline<L: Location, R: Location, const WHEN: bool>(cpu: Cpu) {
        cpu.divert::<Branch<Inherited<Self>, L, R, WHEN>>()
    }

    #[inline(always)]
    fn decline_truth<L: Location, R: Location>(cpu: Cpu) {
        cpu.divert::<Apply<Truth<Inherited<Self>>, L, R>>()
    }
}

impl<T: TypeSource> Predicate for Inherited<IsRecord<T>> {
    #[inline(always)]
    fn holds<R: Location>(cpu: &mut Cpu, value: Value, of: Value) -> Option<bool> {
        is_ancestor::<T>(cpu, of, value.as_record()?.record_type())
    }
}

/// Makes a record of its operands, of which the first is the type.
pub struct BuildOfType<const COUNT: usize>;

impl<const COUNT: usize> Step for BuildOfType<COUNT> {
    #[inline(always)]
    fn run<N: Next>(mut cpu: Cpu) {
        let Some(of) = A::read(&cpu).as_record_type() else { return cpu.fall_back() };
        match cpu.build_record::<COUNT>(of) {
            Some(record) => cpu.give::<N>(record),
            None => cpu.fall_back(),
        }
    }
}
