//! How the operation for a primitive is laid out. A back end must take each shape that is given
//! here, if only by leaving it to the slow path.

use crate::code::Import;
use crate::code::op::{Slot, Source};
use crate::memory::RecordType;
use crate::primitives::Domain;
use crate::primitives::Intrinsic::*;

/// Up to this many operands may lie anywhere. More of a `Shape::Row` are in consecutive slots.
pub const GATHERED: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// It may branch on its truth, instead of giving it.
    Test,
    /// It has no result.
    Store,
    /// Its operands lie anywhere, however many they are.
    Scattered,
    /// Its operands after these first constants are gathered, or in a row.
    Row { constants: Slot },
}

impl Shape {
    /// That of a primitive whose body is called.
    pub const CALL: Shape = Shape::Row { constants: 0 };

    pub fn of(import: &Import, operands: &[Source]) -> Shape {
        let Some(intrinsic) = import.intrinsic() else { return Shape::CALL };
        let builds = |of: RecordType| usize::from(of.fields) + 1 == operands.len();
        match (intrinsic, operands.len()) {
            (IsEven | IsOdd, _) if import.primitive.marks.domain == Domain::Flonums => Shape::CALL,
            (Equal | Less | AtMost | Greater | AtLeast | IsEq | IsEqv | IsRecord, 2)
            | (IsZero | IsPositive | IsNegative | IsEven | IsOdd | Not | IsNull | IsEof, 1)
            | (IsPair | IsVector | IsProcedure | IsSymbol | IsChar | IsString | IsBoolean, 1)
            | (IsNumber | IsFixnum | IsFlonum, 1) => Shape::Test,
            (SetCar | SetCdr | SetRegister, 2)
            | (VectorSet | BytesSet | StringSet, 3)
            | (NativeSet(_) | SwappedSet(_) | NumbersSet(_), 3) => Shape::Store,
            (RecordSet, 5) if record_field(operands).is_some() => Shape::Store,
            (RecordRef, 4) if record_field(operands).is_some() => Shape::Scattered,
            (MakeRecord, 1..) if record_type(operands[0]).is_some_and(builds) => {
                Shape::Row { constants: 1 }
            }
            _ => Shape::CALL,
        }
    }
}

/// What a primitive may become in code that is specialised for floats.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FloatShape {
    Function,
    /// It always branches.
    Test,
}

impl FloatShape {
    pub fn of(import: &Import) -> Option<FloatShape> {
        match (import.intrinsic()?, import.operands, import.primitive.marks.domain) {
            (Inexact, 1, _) => Some(FloatShape::Function),
            (_, _, Domain::Fixnums | Domain::Chars) => None,
            (Add | Subtract | Multiply | Divide, 2, _)
            | (Subtract | Abs | Square | Sqrt | Sin | Cos | Exp, 1, _) => {
                Some(FloatShape::Function)
            }
            (Equal | Less | AtMost | Greater | AtLeast, 2, _)
            | (IsZero | IsPositive | IsNegative, 1, _) => Some(FloatShape::Test),
            _ => None,
        }
    }
}

pub fn record_type(source: Source) -> Option<RecordType> {
    source.immediate()?.as_record_type()
}

/// The field that the operands of an accessor name, and its type if that is known to have it.
pub fn record_field(operands: &[Source]) -> Option<(u16, Option<RecordType>)> {
    let field = operands[2].immediate()?.as_fixnum()?.try_into().ok()?;
    Some((field, record_type(operands[1]).filter(|of| field < of.fields)))
}
