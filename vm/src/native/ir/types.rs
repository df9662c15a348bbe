//! The lattice of types: a type is a set of atoms, and every value belongs to one atom.

use std::fmt;
use std::ops::{BitAnd, BitOr, Not};

use smallvec::SmallVec;

use crate::memory::{
    CLOSURE_TAG, FIXNUM_TAG, FLOAT_TAG, Kind, PAIR_TAG, RECORD_TAG, Symbol, VECTOR_TAG, Value,
};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Type(u32);

/// How the values of an atom are recognised.
#[derive(Clone, Copy)]
pub enum Mark {
    Tag(u64),
    Exactly(Value),
    /// It has the low byte of this value.
    LowByte(fn() -> Value),
    /// It is an object whose kind lies in this range.
    Kinds(Kind, Kind),
    /// It is none of the above, and is never tested for.
    Other,
}

macro_rules! atoms {
    ($($name:ident: $mark:expr,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Bit { $($name),* }

        impl Type {
            $(pub const $name: Type = Type(1 << Bit::$name as u32);)*
            pub const ANY: Type = Type(0 $(| Type::$name.0)*);
        }

        const ATOMS: &[(Type, Mark, &str)] = &[$((Type::$name, $mark, stringify!($name))),*];
    };
}

atoms! {
    FIXNUM: Mark::Tag(FIXNUM_TAG),
    SMALL_FLOAT: Mark::Tag(FLOAT_TAG),
    PAIR: Mark::Tag(PAIR_TAG),
    VECTOR: Mark::Tag(VECTOR_TAG),
    CLOSURE: Mark::Tag(CLOSURE_TAG),
    RECORD: Mark::Tag(RECORD_TAG),
    NULL: Mark::Exactly(Value::NULL),
    FALSE: Mark::Exactly(Value::FALSE),
    TRUE: Mark::Exactly(Value::TRUE),
    CHAR: Mark::LowByte(|| Value::char('\0')),
    SYMBOL: Mark::LowByte(|| Symbol(0).into()),
    BOXED_FLOAT: Mark::Kinds(Kind::Float, Kind::Float),
    NATIVE: Mark::Kinds(Kind::Native, Kind::Native),
    BOX: Mark::Kinds(Kind::Box, Kind::Box),
    TUPLE: Mark::Kinds(Kind::Tuple, Kind::Tuple),
    BYTES: Mark::Kinds(Kind::Bytes, Kind::Bytes),
    NUMBERS: Mark::Kinds(Kind::Numbers, Kind::Numbers),
    NARROW_STRING: Mark::Kinds(Kind::NarrowString, Kind::NarrowString),
    WIDE_STRING: Mark::Kinds(Kind::WideString, Kind::WideString),
    WIDENED_STRING: Mark::Kinds(Kind::WidenedString, Kind::WidenedString),
    OTHER_OBJECT: Mark::Other,
    OTHER_IMMEDIATE: Mark::Other,
}

impl Type {
    pub const NONE: Type = Type(0);
    pub const FLOAT: Type = Type::SMALL_FLOAT.or(Type::BOXED_FLOAT);
    pub const BOOLEAN: Type = Type::FALSE.or(Type::TRUE);
    pub const STRING: Type = Type::NARROW_STRING.or(Type::WIDE_STRING).or(Type::WIDENED_STRING);
    /// Those that have the tag of objects.
    pub const OBJECT: Type = (Type::BOXED_FLOAT.or(Type::NATIVE).or(Type::BOX).or(Type::TUPLE))
        .or(Type::BYTES.or(Type::NUMBERS).or(Type::STRING).or(Type::OTHER_OBJECT));
    /// What the collector may have to be told of: pointers, and symbols and record types, which it frees.
    pub const TRACED: Type = (Type::PAIR.or(Type::VECTOR).or(Type::CLOSURE).or(Type::RECORD))
        .or(Type::OBJECT.or(Type::SYMBOL).or(Type::OTHER_IMMEDIATE));

    const fn or(self, other: Type) -> Type {
        Type(self.0 | other.0)
    }

    pub fn of(value: Value) -> Type {
        let has = |mark: Mark| match mark {
            Mark::Tag(tag) => value.has_tag(tag),
            Mark::Exactly(one) => value == one,
            Mark::LowByte(example) => value.bits() as u8 == example().bits() as u8,
            Mark::Kinds(first, last) => value
                .object_header()
                .is_some_and(|header| (first as u8..=last as u8).contains(&(header.kind() as u8))),
            Mark::Other => false,
        };
        let other = if value.is_pointer() { Type::OTHER_OBJECT } else { Type::OTHER_IMMEDIATE };
        ATOMS.iter().find(|&&(_, mark, _)| has(mark)).map_or(other, |&(atom, ..)| atom)
    }

    pub fn is_within(self, other: Type) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn meets(self, other: Type) -> bool {
        self.0 & other.0 != 0
    }

    /// What a value of this type may be after any call: a narrow string can be widened in place.
    pub fn lasting(self) -> Type {
        if self.meets(Type::NARROW_STRING) { self | Type::WIDENED_STRING } else { self }
    }

    /// The marks of its atoms, with neighbouring kinds as one range.
    pub fn marks(self) -> SmallVec<[Mark; 4]> {
        let mut marks = SmallVec::new();
        for &(_, mark, _) in ATOMS.iter().filter(|(atom, ..)| self.meets(*atom)) {
            match (marks.last_mut(), mark) {
                (Some(Mark::Kinds(_, end)), Mark::Kinds(first, last))
                    if *end as u8 + 1 == first as u8 =>
                {
                    *end = last
                }
                _ => marks.push(mark),
            }
        }
        marks
    }
}

impl BitOr for Type {
    type Output = Type;

    fn bitor(self, other: Type) -> Type {
        self.or(other)
    }
}

impl BitAnd for Type {
    type Output = Type;

    fn bitand(self, other: Type) -> Type {
        Type(self.0 & other.0)
    }
}

impl Not for Type {
    type Output = Type;

    fn not(self) -> Type {
        Type(!self.0) & Type::ANY
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = |of: Type| {
            let atoms = ATOMS.iter().filter(|(atom, ..)| of.meets(*atom));
            atoms.map(|(.., name)| name.to_lowercase()).collect::<Vec<_>>().join("|")
        };
        match *self {
            Type::ANY => formatter.write_str("any"),
            Type::FLOAT => formatter.write_str("float"),
            _ if self.0.count_ones() as usize > ATOMS.len() / 2 => {
                write!(formatter, "not {}", names(!*self))
            }
            _ => formatter.write_str(&names(*self)),
        }
    }
}
