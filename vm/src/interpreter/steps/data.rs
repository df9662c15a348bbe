//! Fast paths on pairs, vectors, boxes, strings and bytevectors.

use std::marker::PhantomData;

use super::{Comparison, Function, Mutator, Place, Predicate, operations, require};
use crate::interpreter::callee::Callee;
use crate::interpreter::cpu::{Cpu, Next, Step};
use crate::memory::{
    CLOSURE_TAG, Chars, FIXNUM_TAG, Fields, Header, Kind, OBJECT_TAG, PAIR_TAG, TAG_BITS, Value,
};

/// The index, if the value is a fixnum below `length`. Rotating makes any other value huge.
#[inline(always)]
fn index_below(index: Value, length: usize) -> Option<usize> {
    let index = index.bits().rotate_right(TAG_BITS);
    require(index < length as u64).map(|()| index as usize)
}

#[inline(always)]
fn pair_field(pair: Value, field: usize) -> Option<*mut Value> {
    require(pair.has_tag(PAIR_TAG)).map(|()| pair.untagged(PAIR_TAG).wrapping_add(field))
}

#[inline(always)]
fn vector_item(vector: Value, index: Value) -> Option<*mut Value> {
    let (first, length) = vector.as_vector()?.row();
    Some(first.wrapping_add(index_below(index, length)?))
}

#[inline(always)]
fn box_contents(boxed: Value) -> Option<*mut Value> {
    require(boxed.is_object(Kind::Box)).map(|()| boxed.untagged(OBJECT_TAG).wrapping_add(1))
}

/// The address of a byte of a bytevector or a narrow string.
#[inline(always)]
fn byte(object: Value, kind: Kind, index: Value) -> Option<*mut u8> {
    let header = object.object_header()?;
    require(header.is(kind))?;
    let first = object.untagged(OBJECT_TAG).wrapping_add(1).cast::<u8>();
    Some(first.wrapping_add(index_below(index, header.length())?))
}

#[inline(always)]
pub unsafe fn write<V: Place>(cpu: Cpu, slot: *mut Value, value: Value) -> Option<()> {
    let heap = &mut cpu.machine().context.heap;
    if V::REMEMBERS {
        return require(heap.store_quickly(slot, value));
    }
    require(V::IS_CONSTANT || !heap.needs_barrier(slot, value))?;
    *slot = value;
    Some(())
}

operations! { Function:
    Car |_, pair, _| Some(*pair_field(pair, 0)?);
    Cdr |_, pair, _| Some(*pair_field(pair, 1)?);
    Cons |cpu, car, cdr| {
        let pair = cpu.allocate(2)?;
        pair.write(car);
        pair.add(1).write(cdr);
        Some(Value::from_bits(pair as u64 + PAIR_TAG))
    };
    Unbox |_, boxed, _| Some(*box_contents(boxed)?);
    VectorRef |_, vector, index| Some(*vector_item(vector, index)?);
    VectorLength |_, vector, _| Some(Value::count(vector.as_vector()?.len()));
    BytesRef |_, bytes, index| Some(Value::count((*byte(bytes, Kind::Bytes, index)?).into()));
    BytesLength |_, bytes, _| Some(Value::count(bytes.as_bytes()?.len()));
    StringRef |cpu, string, index| Some(Value::char(match byte(string, Kind::NarrowString, index) {
        Some(narrow) => char::from(*narrow),
        None => match string.as_string()?.chars(&cpu.machine().context.heap) {
            Chars::Wide(chars) => *chars.get_unchecked(index_below(index, chars.len())?),
            Chars::Narrow(_) => return None,
        },
    }));
    StringLength |_, string, _| Some(Value::count(string.as_string()?.len()));
    CharToInteger |_, character, _| Some(Value::count(character.as_char()? as usize));
    IntegerToChar |_, code, _| char::from_u32(index_below(code, 1 << 21)? as u32).map(Value::char);
    TupleRef |_, tuple, index| {
        let (first, length) = tuple.as_tuple()?.row();
        Some(*first.add(index_below(index, length)?))
    };
    /// The tuple, if it has that many values.
    TupleOf |_, tuple, count| require(Value::count(tuple.as_tuple()?.len()) == count).map(|()| tuple);
}

/// `F` of `G`: `cadr` is `Of<Car, Cdr>`.
pub struct Of<F, G>(PhantomData<(F, G)>);

impl<F: Function, G: Function> Function for Of<F, G> {
    #[inline(always)]
    unsafe fn apply<R: Place>(cpu: &mut Cpu, left: Value, right: Value) -> Option<Value> {
        let inner = G::apply::<R>(cpu, left, right)?;
        F::apply::<R>(cpu, inner, right)
    }
}

operations! { Predicate:
    Same |_, left, right| Some(left == right);
    /// `eqv?`: only numbers in objects can be equivalent without being the same.
    Equivalent |_, left, right| {
        require(left == right || !(is_boxed_number(left) && is_boxed_number(right))).map(|()| left == right)
    };
    IsPair |_, value, _| Some(value.has_tag(PAIR_TAG));
    IsVector |_, value, _| Some(value.as_vector().is_some());
    IsProcedure |_, value, _| Some(value.has_tag(CLOSURE_TAG));
    IsSymbol |_, value, _| Some(value.as_symbol().is_some());
    IsChar |_, value, _| Some(value.as_char().is_some());
    IsString |_, value, _| Some(value.as_string().is_some());
    IsBoolean |_, value, _| Some(value.as_boolean().is_some());
    IsNumber |_, value, _| {
        require(!is_boxed_number(value))?;
        Some(value.has_tag(FIXNUM_TAG) || value.has_tag(crate::memory::FLOAT_TAG))
    };
}

/// A comparison of characters.
pub struct OnChars<P>(PhantomData<P>);

impl<P: Comparison> Predicate for OnChars<P> {
    #[inline(always)]
    unsafe fn holds<R: Place>(_: Cpu, left: Value, right: Value) -> Option<bool> {
        Some(P::compare(left.as_char()?, right.as_char()?))
    }
}

/// Whether it may be a number that is not immediate.
#[inline(always)]
fn is_boxed_number(value: Value) -> bool {
    value.is_object(Kind::Native) || value.is_object(Kind::Float)
}

operations! { Mutator:
    SetCar |cpu, pair, value| write::<V>(cpu, pair_field(pair, 0)?, value);
    SetCdr |cpu, pair, value| write::<V>(cpu, pair_field(pair, 1)?, value);
    SetBox |cpu, boxed, value| write::<V>(cpu, box_contents(boxed)?, value);
    /// The index is in slot `c`.
    VectorSet |cpu, vector, value| write::<V>(cpu, vector_item(vector, cpu.get(cpu.instr().c))?, value);
    /// The index is `c` itself.
    VectorSetAt |cpu, vector, value| {
        write::<V>(cpu, vector_item(vector, Value::count(cpu.instr().c.into()))?, value)
    };
    BytesSet |cpu, bytes, value| {
        *byte(bytes, Kind::Bytes, cpu.get(cpu.instr().c))? = index_below(value, 256)? as u8;
        Some(())
    };
    StringSet |cpu, string, value| {
        *byte(string, Kind::NarrowString, cpu.get(cpu.instr().c))? = value.as_char()?.try_into().ok()?;
        Some(())
    };
    /// Captured value `c` of a compiled closure; the machine's own closures are not to be changed.
    SetCaptured |cpu, closure, value| {
        let closure = closure.as_closure().filter(|&closure| Callee::routine(closure).is_some())?;
        let (first, length) = closure.row();
        write::<V>(cpu, first.add(index_below(Value::count(cpu.instr().c.into()), length)?), value)
    };
}

/// For `COUNT` up to 3, the operands are in slots `a`, `b` and `c`. For `MANY`, there are `b` of
/// them, in a row from slot `a`.
pub const MANY: usize = usize::MAX;

#[inline(always)]
pub unsafe fn operand_count<const COUNT: usize>(cpu: Cpu) -> usize {
    if COUNT == MANY { cpu.instr().b.into() } else { COUNT }
}

#[inline(always)]
pub unsafe fn gather<const COUNT: usize>(cpu: Cpu, to: *mut Value) {
    let instr = cpu.instr();
    if COUNT == MANY {
        for index in 0..usize::from(instr.b) {
            // Volatile, or the loop would become a call to `memcpy`.
            to.add(index).write(cpu.fp.add(usize::from(instr.a) + index).read_volatile());
        }
    } else {
        for (index, slot) in [instr.a, instr.b, instr.c].into_iter().take(COUNT).enumerate() {
            to.add(index).write(cpu.get(slot));
        }
    }
}

/// Makes an object of the operands, with the header in `x`; or, for the closure tag, a closure of
/// the code at the address in `x`.
pub struct Build<const TAG: u64, const COUNT: usize>;

impl<const TAG: u64, const COUNT: usize> Step for Build<TAG, COUNT> {
    #[inline(always)]
    unsafe fn run<N: Next>(mut cpu: Cpu) {
        let count = operand_count::<COUNT>(cpu);
        let first = if TAG == CLOSURE_TAG { 2 } else { 1 };
        let Some(object) = cpu.allocate(first + count) else { return cpu.fall_back() };
        if TAG == CLOSURE_TAG {
            object.cast::<Header>().write(Header::new(Kind::Closure, 1 + count));
        }
        object.add(first - 1).cast::<u64>().write(cpu.instr().x);
        gather::<COUNT>(cpu, object.add(first));
        cpu.give::<N>(Value::from_bits(object as u64 + TAG))
    }
}
