//! Code for tests. Each jumps on one outcome and goes on at the other, and changes only scratch
//! registers.

use super::encoder::{Arithmetic, Flags, Label, Register, Size, Sse};
use super::generate::{Generator, immediate};
use super::{FLOAT_SCRATCH, RAX, RCX};
use crate::memory::{Header, Kind, OBJECT_TAG, RECORD_TAG, TAG_MASK, Value};
use crate::native::allocate::Placed;
use crate::native::ir::{Location, Mark, Relation, Test, Type};

impl Generator<'_> {
    pub(super) fn truth(&mut self, test: Test, placed: &Placed) {
        let (is_false, done) = (self.code.label(), self.code.label());
        self.jump_if(test, &placed.operands, false, is_false);
        self.code.mov_immediate(placed.target(), Value::TRUE.bits());
        self.code.jump(None, done);
        self.code.bind(is_false);
        self.code.mov_immediate(placed.target(), Value::FALSE.bits());
        self.code.bind(done);
    }

    pub(super) fn jump_if(&mut self, test: Test, operands: &[Location], truth: bool, to: Label) {
        // A test of several parts may be decided early, by a jump to one of these.
        let onward = self.code.label();
        let (yes, no) = if truth { (to, onward) } else { (onward, to) };
        let holds = match test {
            Test::Compare(relation) => self.compare(relation, operands[0], operands[1]),
            Test::CompareFloats(relation) => self.compare_floats(relation, operands, no),
            Test::Is { wanted, known } => self.is(operands[0], wanted, known, yes, no),
            Test::Disjoint => {
                let left = self.word(operands[0], RAX);
                match immediate(operands[1]).and_then(|mask| u8::try_from(mask).ok()) {
                    Some(mask) => self.code.test_byte(left, mask),
                    None => {
                        let right = self.operand(operands[1], RCX);
                        self.code.test(left, right);
                    }
                }
                Flags::E
            }
            Test::Overflows(binary) => {
                self.operate(binary, RAX, operands[0], operands[1]);
                Flags::O
            }
            Test::HasWord(offset) => {
                let object = self.word(operands[0], RCX);
                self.has_word(object, offset, operands[1])
            }
            Test::IsRecord => {
                let value = self.word(operands[0], RCX);
                self.test_tag(value, RECORD_TAG);
                self.code.jump(Some(Flags::Ne), no);
                self.has_word(value, -(RECORD_TAG as i32), operands[1])
            }
        };
        self.code.jump(Some(if truth { holds } else { !holds }), to);
        self.code.bind(onward);
    }

    fn compare(&mut self, relation: Relation, left: Location, right: Location) -> Flags {
        let (flags, exchanged) = match relation {
            Relation::Equal => (Flags::E, Flags::E),
            Relation::Less => (Flags::L, Flags::G),
            Relation::AtMost => (Flags::Le, Flags::Ge),
            Relation::Below => (Flags::B, Flags::A),
        };
        let is_better_exchanged = match (left, right) {
            (Location::Register(..), _) | (_, Location::Constant(_)) => false,
            (Location::Constant(_), _) | (_, Location::Register(..)) => true,
            _ => false,
        };
        let (left, right, flags) = if is_better_exchanged { (right, left, exchanged) } else { (left, right, flags) };
        if let (Location::Slot(_), Some(right)) = (left, immediate(right)) {
            let left = self.operand(left, RAX);
            self.code.arithmetic_immediate(Arithmetic::Cmp, Size::Word, left, right);
        } else {
            let left = self.word(left, RAX);
            self.apply(Arithmetic::Cmp, left, right);
        }
        flags
    }

    /// The operands are exchanged, since NaN sets the flags as "below" and "equal" do.
    fn compare_floats(&mut self, relation: Relation, operands: &[Location], no: Label) -> Flags {
        let right = self.float_register(operands[1]);
        let left = self.operand(operands[0], RAX);
        self.code.sse(Sse::Ucomisd, right, left);
        match relation {
            Relation::Equal => {
                self.code.jump(Some(Flags::P), no);
                Flags::E
            }
            Relation::AtMost => Flags::Ae,
            Relation::Less | Relation::Below => Flags::A,
        }
    }

    pub(super) fn float_register(&mut self, location: Location) -> Register {
        if let Location::Register(_, index) = location {
            return Register(index);
        }
        self.load_float(FLOAT_SCRATCH, location);
        FLOAT_SCRATCH
    }

    fn has_word(&mut self, object: Register, offset: i32, word: Location) -> Flags {
        match immediate(word) {
            Some(word) => self.code.arithmetic_immediate(Arithmetic::Cmp, Size::Word, object.at(offset), word),
            None => {
                let word = self.word(word, RAX);
                self.code.arithmetic(Arithmetic::Cmp, word, object.at(offset));
            }
        }
        Flags::E
    }

    /// Sets "equal" if the value has the tag. Uses `rax`.
    pub(super) fn test_tag(&mut self, value: Register, tag: u64) {
        if tag != 0 {
            self.code.lea(Size::Int, RAX, value.at(-(tag as i32)));
        }
        self.code.test_byte(if tag == 0 { value } else { RAX }, TAG_MASK as u8);
    }

    /// Sets the flags that it gives if the object's kind is in the range. Uses `rax`.
    pub(super) fn test_kind(&mut self, object: Register, first: Kind, last: Kind) -> Flags {
        let kind_byte = object.at(1 - OBJECT_TAG as i32);
        let can_be_flagged = !matches!(first, Kind::Box | Kind::Float) || first != last;
        if !can_be_flagged {
            self.code.arithmetic_immediate(Arithmetic::Cmp, Size::Byte, kind_byte, first as i32);
            return Flags::E;
        }
        self.code.load(Size::Byte, false, RAX, kind_byte);
        self.code.arithmetic_immediate(Arithmetic::And, Size::Int, RAX, (Header::KIND_MASK >> 8) as i32);
        self.code.arithmetic_immediate(Arithmetic::Sub, Size::Int, RAX, first as i32);
        if first == last {
            return Flags::E;
        }
        self.code.arithmetic_immediate(Arithmetic::Cmp, Size::Int, RAX, last as i32 - first as i32);
        Flags::Be
    }

    /// Tries the marks of whichever side has fewer, and has only atoms that can be told.
    fn is(&mut self, value: Location, wanted: Type, known: Type, yes: Label, no: Label) -> Flags {
        let (for_it, against) = (wanted.marks(), (known & !wanted).marks());
        let is_plain = |marks: &[Mark]| !marks.iter().any(|mark| matches!(mark, Mark::Other));
        if !is_plain(&for_it) || is_plain(&against) && against.len() < for_it.len() {
            assert!(is_plain(&against), "one side of a test of types can be told");
            return !self.has_any(value, &against, known, no, yes);
        }
        self.has_any(value, &for_it, known, yes, no)
    }

    /// The marks of objects come last.
    fn has_any(&mut self, value: Location, marks: &[Mark], known: Type, yes: Label, no: Label) -> Flags {
        let (value, mut is_object) = (self.word(value, RCX), known.is_within(Type::OBJECT));
        let mut holds = Flags::E;
        for (index, &mark) in marks.iter().enumerate() {
            if index > 0 {
                self.code.jump(Some(holds), yes);
            }
            match mark {
                Mark::Tag(tag) => self.test_tag(value, tag),
                Mark::Exactly(one) => {
                    self.code.arithmetic_immediate(Arithmetic::Cmp, Size::Word, value, one.bits() as i32)
                }
                Mark::LowByte(example) => {
                    let byte = example().bits() as u8;
                    self.code.arithmetic_immediate(Arithmetic::Cmp, Size::Byte, value, byte.into())
                }
                Mark::Kinds(first, last) => {
                    if !std::mem::replace(&mut is_object, true) {
                        self.test_tag(value, OBJECT_TAG);
                        self.code.jump(Some(Flags::Ne), no);
                    }
                    holds = self.test_kind(value, first, last);
                }
                Mark::Other => unreachable!("it is never tested for"),
            }
        }
        holds
    }
}
