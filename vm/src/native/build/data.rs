//! The intrinsics on pairs, vectors, strings, characters and multiple values.

use super::Builder;
use super::fixnums::ordering;
use super::operations::Outcome;
use super::state::Region;
use super::values::{Place, word_offset};
use crate::memory::{
    Fields, Header, Kind, OBJECT_TAG, PAIR_TAG, PAYLOAD_SHIFT, TAG_BITS, VECTOR_TAG, Value,
};
use crate::native::ir::{Access, Binary, Opcode, Relation, Test, Type, Var, Width};
use crate::primitives::Intrinsic::{self, *};
use crate::primitives::{Domain, register};

/// An object of more values is left to its primitive.
pub const LARGEST_ROW: usize = 64;

impl Builder<'_> {
    /// `None`, and nothing is built, if there is no fast path for these operands.
    pub fn on_data(&mut self, intrinsic: Intrinsic, domain: Domain, operands: &[Var]) -> Option<Outcome> {
        if let (Some(of), &[value]) = (tested_type(intrinsic), operands) {
            return Some(Outcome::Truth(self.is(value, of)));
        }
        if let (Some(path), &[pair]) = (accessor_path(intrinsic), operands) {
            return Some(Outcome::Value(path.chars().rfold(pair, |pair, letter| {
                let place = self.half(pair, letter == 'a');
                self.load(place)
            })));
        }
        let truth = match (intrinsic, operands) {
            (Not, &[value]) => !self.is_true(value),
            (IsEq, &[left, right]) => self.same(left, right),
            (IsEof, &[value]) => {
                let eof = self.immediate(Value::EOF);
                self.same(value, eof)
            }
            (IsEqv, &[left, right]) => {
                // Only numbers in objects can be equivalent without being the same.
                let boxed = Type::BOXED_FLOAT | Type::NATIVE;
                if self.type_of(right).meets(boxed) {
                    self.require(!self.is(left, boxed));
                }
                self.same(left, right)
            }
            (IsNumber, &[value]) => {
                self.require(!self.is(value, Type::NATIVE));
                self.is(value, Type::FIXNUM | Type::FLOAT)
            }
            (_, &[left, right]) if domain == Domain::Chars => {
                let (relation, exchanged) = ordering(intrinsic)?;
                operands.iter().for_each(|&operand| self.require_type(operand, Type::CHAR));
                let (left, right) = if exchanged { (right, left) } else { (left, right) };
                self.compare(relation, left, right)
            }
            _ => {
                return (self.fetch(intrinsic, operands).map(Outcome::Value))
                    .or_else(|| self.change(intrinsic, operands).map(|()| Outcome::Done))
                    .or_else(|| self.on_records(intrinsic, operands))
                    .or_else(|| self.on_packed(intrinsic, operands));
            }
        };
        Some(Outcome::Truth(truth))
    }

    fn fetch(&mut self, intrinsic: Intrinsic, operands: &[Var]) -> Option<Var> {
        let place = match (intrinsic, operands) {
            (Cons, &[car, cdr]) => return Some(self.cons(car, cdr)),
            (Values, &[one]) => return Some(one),
            (MakeVector | Values, _) if operands.len() <= LARGEST_ROW => {
                let (kind, of, region) = match intrinsic {
                    Values => (Kind::Tuple, Type::TUPLE, Region::Pure),
                    _ => (Kind::Vector, Type::VECTOR, Region::Elements),
                };
                return Some(self.object(Header::new(kind, operands.len()), of, operands, region));
            }
            (VectorLength | StringLength | BytesLength, &[object]) => {
                let (of, tag) = match intrinsic {
                    VectorLength => (Type::VECTOR, VECTOR_TAG),
                    StringLength => (Type::STRING, OBJECT_TAG),
                    _ => (Type::BYTES, OBJECT_TAG),
                };
                self.require_type(object, of);
                let length = self.length(object, tag);
                return Some(self.tag_fixnum(length));
            }
            (VectorRef, &[vector, index]) => self.element(vector, index),
            (BytesRef, &[bytes, index]) => {
                let place = self.unit(bytes, Type::BYTES, index, Width::U8);
                let byte = self.load(place);
                return Some(self.tag_fixnum(byte));
            }
            (StringRef, &[string, index]) => return Some(self.string_ref(string, index)),
            (CharToInteger, &[character]) => {
                self.require_type(character, Type::CHAR);
                let shift = i64::from(PAYLOAD_SHIFT - TAG_BITS);
                let code = self.with(Binary::ShiftRight, character, shift);
                return Some(self.typed(code, Type::FIXNUM));
            }
            (IntegerToChar, &[code]) => return Some(self.integer_to_char(code)),
            (ValuesCheck, &[values, count]) => {
                let count = usize::try_from(self.value(count)?.as_fixnum()?).ok()?;
                if count > LARGEST_ROW {
                    return None;
                }
                self.require_type(values, if count == 1 { !Type::TUPLE } else { Type::TUPLE });
                if count != 1 {
                    let header = self.integer(Header::new(Kind::Tuple, count).bits() as i64);
                    self.require(self.test(Test::HasWord(word_offset(OBJECT_TAG, 0)), values, header));
                }
                return Some(values);
            }
            (ValuesRef, &[tuple, index]) => {
                self.require_type(tuple, Type::TUPLE);
                self.indexed(tuple, OBJECT_TAG, index, Region::Pure)
            }
            (Assigned, &[value, _]) => {
                let unassigned = self.immediate(Value::UNASSIGNED);
                let is_unassigned = self.same(value, unassigned);
                self.require(!is_unassigned);
                return Some(value);
            }
            (GetRegister, &[index]) => self.register(index)?,
            _ => return None,
        };
        Some(self.load(place))
    }

    fn change(&mut self, intrinsic: Intrinsic, operands: &[Var]) -> Option<()> {
        match (intrinsic, operands) {
            (SetCar | SetCdr, &[pair, value]) => {
                let place = self.half(pair, intrinsic == SetCar);
                self.store(place, value);
            }
            (VectorSet, &[vector, index, value]) => {
                let place = self.element(vector, index);
                self.store(place, value);
            }
            (BytesSet | StringSet, &[object, index, value]) => {
                let (container, of, shift) = match intrinsic {
                    BytesSet => (Type::BYTES, Type::FIXNUM, TAG_BITS),
                    _ => (Type::NARROW_STRING, Type::CHAR, PAYLOAD_SHIFT),
                };
                let place = self.unit(object, container, index, Width::U8);
                self.require_type(value, of);
                let byte = self.with(Binary::ShiftRight, value, shift.into());
                let fits = self.compare_with(Relation::Below, byte, 256);
                self.require(fits);
                self.store_plain(place, byte);
            }
            // The registers are roots, so this needs no barrier.
            (SetRegister, &[index, value]) => {
                let (place, value) = (self.register(index)?, self.tagged(value));
                self.store_plain(place, value);
            }
            _ => return None,
        }
        Some(())
    }

    pub fn cons(&mut self, car: Var, cdr: Var) -> Var {
        self.construct(PAIR_TAG, Type::PAIR, &[car, cdr], |index| Some([Region::Cars, Region::Cdrs][index]))
    }

    fn half(&mut self, pair: Var, is_car: bool) -> Place {
        self.require_type(pair, Type::PAIR);
        match is_car {
            true => Place::word(pair, PAIR_TAG, 0, Region::Cars),
            false => Place::word(pair, PAIR_TAG, 1, Region::Cdrs),
        }
    }

    pub fn object(&mut self, header: Header, of: Type, values: &[Var], region: Region) -> Var {
        let (tag, header) = (header.kind().tag(), self.integer(header.bits() as i64));
        let words = [&[header], values].concat();
        let object = self.construct(tag, of, &words, |index| (index > 0).then_some(region));
        self.assume(Test::HasWord(word_offset(tag, 0)), &[object, header], true);
        object
    }

    fn known_length(&mut self, object: Var, tag: u64) -> Option<Var> {
        let constant = self.value(object).and_then(Value::as_vector).map(Fields::len);
        let made = || Header::recognise(self.known_word(object, word_offset(tag, 0))? as u64);
        let length = constant.or_else(|| Some(made()?.length()))?;
        Some(self.integer(length as i64))
    }

    /// That in the header, as a bare integer.
    pub fn length(&mut self, object: Var, tag: u64) -> Var {
        self.known_length(object, tag).unwrap_or_else(|| {
            let header = self.load(Place::word(object, tag, 0, Region::Pure));
            self.with(Binary::ShiftRightUnsigned, header, Header::LENGTH_SHIFT.into())
        })
    }

    /// The low half of the length, which one load gives. It is never more than the length.
    pub fn bound(&mut self, object: Var, tag: u64) -> Var {
        self.known_length(object, tag).unwrap_or_else(|| {
            let offset = word_offset(tag, 0) + (Header::LENGTH_SHIFT / 8) as i32;
            let access = Access { width: Width::U32, offset, scale: 1 };
            self.load(Place { object, index: None, access, region: Region::Pure })
        })
    }

    fn element(&mut self, vector: Var, index: Var) -> Place {
        self.require_type(vector, Type::VECTOR);
        self.indexed(vector, VECTOR_TAG, index, Region::Elements)
    }

    /// A value in a row. A fixnum is its own offset in bytes.
    fn indexed(&mut self, object: Var, tag: u64, index: Var, region: Region) -> Place {
        self.require_type(index, Type::FIXNUM);
        let bound = self.bound(object, tag);
        let (left, right) = match self.bits(index) {
            Some(_) => (self.untag_fixnum(index), bound),
            None => (index, self.tag_fixnum(bound)),
        };
        self.require(self.compare(Relation::Below, left, right));
        Place { index: Some(index), ..Place::word(object, tag, 1, region) }
    }

    /// A byte of a bytevector, or a character of a string that has it at that width.
    pub fn unit(&mut self, object: Var, of: Type, index: Var, width: Width) -> Place {
        self.require_type(object, of);
        self.require_type(index, Type::FIXNUM);
        let (index, bound) = (self.untag_fixnum(index), self.bound(object, OBJECT_TAG));
        self.require(self.compare(Relation::Below, index, bound));
        let scale = if width == Width::U32 { 4 } else { 1 };
        let access = Access { width, offset: word_offset(OBJECT_TAG, 1), scale };
        Place { object, index: Some(index), access, region: Region::Bytes }
    }

    /// Wide strings are allowed for once a narrow one has been expected in vain.
    fn string_ref(&mut self, string: Var, index: Var) -> Var {
        let read = |of: Type, width: Width| {
            move |this: &mut Self| {
                let place = this.unit(string, of, index, width);
                this.load(place)
            }
        };
        let (narrow, wide) = (read(Type::NARROW_STRING, Width::U8), read(Type::WIDE_STRING, Width::U32));
        let code = match self.misses {
            Some(_) => self.choose(self.is(string, Type::NARROW_STRING), narrow, wide),
            None => narrow(self),
        };
        self.character(code)
    }

    fn character(&mut self, code: Var) -> Var {
        let payload = self.with(Binary::ShiftLeft, code, PAYLOAD_SHIFT.into());
        let character = self.with(Binary::Or, payload, Value::char('\0').bits() as i64);
        self.typed(character, Type::CHAR)
    }

    fn integer_to_char(&mut self, code: Var) -> Var {
        const FIRST_SURROGATE: i64 = 0xd800;
        const SURROGATES: i64 = 0x800;
        self.require_type(code, Type::FIXNUM);
        let code = self.untag_fixnum(code);
        // The surrogates are moved below zero, so that one comparison excludes them too.
        let moved = self.with(Binary::Xor, code, FIRST_SURROGATE);
        let moved = self.with(Binary::Subtract, moved, SURROGATES);
        let is_scalar = self.compare_with(Relation::Below, moved, char::MAX as i64 + 1 - SURROGATES);
        self.require(is_scalar);
        self.character(code)
    }

    fn register(&mut self, index: Var) -> Option<Place> {
        let index = Some(self.value(index)?.as_index()).filter(|&at| at < register::INITIAL.len())?;
        let registers = self.pure(Opcode::Registers, &[], Type::ANY);
        Some(Place::word(registers, 0, index, Region::Registers))
    }
}

fn tested_type(intrinsic: Intrinsic) -> Option<Type> {
    Some(match intrinsic {
        IsNull => Type::NULL,
        IsPair => Type::PAIR,
        IsVector => Type::VECTOR,
        IsProcedure => Type::CLOSURE,
        IsSymbol => Type::SYMBOL,
        IsChar => Type::CHAR,
        IsString => Type::STRING,
        IsBoolean => Type::BOOLEAN,
        IsFixnum => Type::FIXNUM,
        IsFlonum => Type::FLOAT,
        _ => return None,
    })
}

/// The letters between `c` and `r`.
fn accessor_path(intrinsic: Intrinsic) -> Option<&'static str> {
    Some(match intrinsic {
        Car => "a",
        Cdr => "d",
        Caar => "aa",
        Cadr => "ad",
        Cdar => "da",
        Cddr => "dd",
        Caadr => "aad",
        Cadar => "ada",
        Caddr => "add",
        Cdadr => "dad",
        Cdddr => "ddd",
        Cadddr => "addd",
        _ => return None,
    })
}
