//! Fast paths on pairs, vectors, boxes, strings and bytevectors.

use std::marker::PhantomData;

use super::{Comparison, Function, Location, Mutator, Predicate, operations, require};
use crate::code::Callee;
use crate::interpreter::cpu::{Cpu, Next, Step};
use crate::memory::{Chars, FIXNUM_TAG, FLOAT_TAG, Fields, Kind, Value};

operations! { Function:
    Car |_, pair, _| Some(pair.as_pair()?.car());
    Cdr |_, pair, _| Some(pair.as_pair()?.cdr());
    Cons |cpu, car, cdr| cpu.cons(car, cdr);
    Unbox |_, boxed, _| Some(boxed.box_field()?.get());
    VectorRef |_, vector, index| vector.as_vector()?.get(index.as_index());
    VectorLength |_, vector, _| Some(Value::count(vector.as_vector()?.len()));
    BytesRef |cpu, bytes, index| {
        let byte = *bytes.as_bytes()?.as_slice(cpu.heap()).get(index.as_index())?;
        Some(Value::count(byte.into()))
    };
    BytesLength |_, bytes, _| Some(Value::count(bytes.as_bytes()?.len()));
    StringRef |cpu, string, index| Some(Value::char(match string.as_narrow_string(cpu.heap()) {
        Some(narrow) => char::from(*narrow.get(index.as_index())?),
        None => match string.as_string()?.chars(cpu.heap()) {
            Chars::Wide(chars) => *chars.get(index.as_index())?,
            Chars::Narrow(_) => return None,
        },
    }));
    StringLength |_, string, _| Some(Value::count(string.as_string()?.len()));
    CharToInteger |_, character, _| Some(Value::count(character.as_char()? as usize));
    IntegerToChar |_, code, _| char::from_u32(code.as_index().try_into().ok()?).map(Value::char);
    TupleRef |_, tuple, index| tuple.as_tuple()?.get(index.as_index());
    /// The tuple, if it has that many values.
    TupleOf |_, tuple, count| require(Value::count(tuple.as_tuple()?.len()) == count).map(|()| tuple);
}

/// `F` of `G`: `cadr` is `Of<Car, Cdr>`.
pub struct Of<F, G>(PhantomData<(F, G)>);

impl<F: Function, G: Function> Function for Of<F, G> {
    #[inline(always)]
    fn apply<R: Location>(cpu: &mut Cpu, left: Value, right: Value) -> Option<Value> {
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
    IsPair |_, value, _| Some(value.as_pair().is_some());
    IsVector |_, value, _| Some(value.as_vector().is_some());
    IsProcedure |_, value, _| Some(value.as_closure().is_some());
    IsSymbol |_, value, _| Some(value.as_symbol().is_some());
    IsChar |_, value, _| Some(value.as_char().is_some());
    IsString |_, value, _| Some(value.as_string().is_some());
    IsBoolean |_, value, _| Some(value.as_boolean().is_some());
    IsFixnum |_, value, _| Some(value.has_tag(FIXNUM_TAG));
    IsFlonum |_, value, _| Some(value.as_float().is_some());
    IsNumber |_, value, _| {
        require(!is_boxed_number(value))?;
        Some(value.has_tag(FIXNUM_TAG) || value.has_tag(FLOAT_TAG))
    };
}

/// A comparison of characters.
pub struct OnChars<P>(PhantomData<P>);

impl<P: Comparison> Predicate for OnChars<P> {
    #[inline(always)]
    fn holds<R: Location>(_: &mut Cpu, left: Value, right: Value) -> Option<bool> {
        Some(P::compare(left.as_char()?, right.as_char()?))
    }
}

/// Whether it may be a number that is not immediate.
#[inline(always)]
fn is_boxed_number(value: Value) -> bool {
    value.is_object(Kind::Native) || value.is_object(Kind::Float)
}

/// That of an indexed store is in slot `c`.
#[inline(always)]
pub(super) fn store_index(cpu: &Cpu) -> usize {
    cpu.get(cpu.instr().c).as_index()
}

operations! { Mutator:
    SetCar |cpu, pair, value| cpu.store::<V>(pair.as_pair()?.car_field(), value);
    SetCdr |cpu, pair, value| cpu.store::<V>(pair.as_pair()?.cdr_field(), value);
    SetBox |cpu, boxed, value| cpu.store::<V>(boxed.box_field()?, value);
    VectorSet |cpu, vector, value| cpu.store::<V>(vector.as_vector()?.field(store_index(cpu))?, value);
    /// The index is `c` itself.
    VectorSetAt |cpu, vector, value| cpu.store::<V>(vector.as_vector()?.field(cpu.instr().c.into())?, value);
    BytesSet |cpu, bytes, value| {
        let (index, byte) = (store_index(cpu), value.as_index().try_into().ok()?);
        bytes.as_bytes()?.as_mut_slice(cpu.heap()).get_mut(index).map(|place| *place = byte)
    };
    StringSet |cpu, string, value| {
        let (index, byte) = (store_index(cpu), value.as_char()?.try_into().ok()?);
        string.as_narrow_string(cpu.heap())?.get_mut(index).map(|place| *place = byte)
    };
    /// Captured value `c` of a compiled closure; the machine's own closures are not to be changed.
    SetCaptured |cpu, closure, value| {
        let closure = closure.as_closure().filter(|&closure| Callee::routine(closure).is_some())?;
        cpu.store::<V>(closure.field(cpu.instr().c.into())?, value)
    };
}

/// Makes an object of the operands, with the header in `x`; or, for the closure tag, a closure of
/// the entry in `x`.
pub struct Build<const TAG: u64, const COUNT: usize>;

impl<const TAG: u64, const COUNT: usize> Step for Build<TAG, COUNT> {
    #[inline(always)]
    fn run<N: Next>(mut cpu: Cpu) {
        match cpu.build::<TAG, COUNT>() {
            Some(object) => cpu.give::<N>(object),
            None => cpu.fall_back(),
        }
    }
}
