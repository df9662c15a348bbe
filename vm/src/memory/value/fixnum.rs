//! Arithmetic on fixnums without taking off their tag.

use super::{FIXNUM_TAG, TAG_BITS, TAG_MASK, Value};

/// A fixnum as it stands in a value. An operation gives `None` where the result is no fixnum.
///
/// **Invariant.** The word is the integer times eight, so it has the fixnum tag.
#[derive(Clone, Copy)]
pub struct Fixnum(i64);

impl From<Fixnum> for Value {
    #[inline(always)]
    fn from(fixnum: Fixnum) -> Value {
        Value(fixnum.0 as u64)
    }
}

/// The most places by which a fixnum is shifted here.
const WIDEST_SHIFT: i64 = 60;

impl Fixnum {
    #[inline(always)]
    pub fn of(value: Value) -> Option<Fixnum> {
        (value.tag() == FIXNUM_TAG).then_some(Fixnum(value.0 as i64))
    }

    /// Checks both tags at once.
    #[inline(always)]
    pub fn both(left: Value, right: Value) -> Option<(Fixnum, Fixnum)> {
        ((left.0 | right.0) & TAG_MASK == FIXNUM_TAG)
            .then_some((Fixnum(left.0 as i64), Fixnum(right.0 as i64)))
    }

    /// # Safety
    /// The value is a fixnum.
    #[inline(always)]
    pub unsafe fn of_unchecked(value: Value) -> Fixnum {
        debug_assert_eq!(value.tag(), FIXNUM_TAG);
        Fixnum(value.0 as i64)
    }

    /// Eight times the integer, which compares as that does.
    #[inline(always)]
    pub fn shifted(self) -> i64 {
        self.0
    }

    #[inline(always)]
    fn integer(self) -> i64 {
        self.0 >> TAG_BITS
    }

    #[inline(always)]
    pub fn add(self, other: Fixnum) -> Option<Fixnum> {
        self.0.checked_add(other.0).map(Fixnum)
    }

    #[inline(always)]
    pub fn subtract(self, other: Fixnum) -> Option<Fixnum> {
        self.0.checked_sub(other.0).map(Fixnum)
    }

    #[inline(always)]
    pub fn multiply(self, other: Fixnum) -> Option<Fixnum> {
        self.integer().checked_mul(other.0).map(Fixnum)
    }

    #[inline(always)]
    pub fn divide(self, other: Fixnum) -> Option<Fixnum> {
        if self.remainder(other)?.0 == 0 { self.quotient(other) } else { None }
    }

    #[inline(always)]
    pub fn quotient(self, other: Fixnum) -> Option<Fixnum> {
        self.0.checked_div(other.0)?.checked_mul(1 << TAG_BITS).map(Fixnum)
    }

    #[inline(always)]
    pub fn remainder(self, other: Fixnum) -> Option<Fixnum> {
        self.0.checked_rem(other.0).map(Fixnum)
    }

    #[inline(always)]
    pub fn modulo(self, other: Fixnum) -> Option<Fixnum> {
        let remainder = self.0.checked_rem(other.0)?;
        let has_other_sign = remainder != 0 && (remainder ^ other.0) < 0;
        Some(Fixnum(if has_other_sign { remainder + other.0 } else { remainder }))
    }

    #[inline(always)]
    pub fn euclidean_quotient(self, other: Fixnum) -> Option<Fixnum> {
        self.0.checked_div_euclid(other.0)?.checked_mul(1 << TAG_BITS).map(Fixnum)
    }

    #[inline(always)]
    pub fn euclidean_remainder(self, other: Fixnum) -> Option<Fixnum> {
        self.0.checked_rem_euclid(other.0).map(Fixnum)
    }

    #[inline(always)]
    pub fn and(self, other: Fixnum) -> Option<Fixnum> {
        Some(Fixnum(self.0 & other.0))
    }

    #[inline(always)]
    pub fn or(self, other: Fixnum) -> Option<Fixnum> {
        Some(Fixnum(self.0 | other.0))
    }

    #[inline(always)]
    pub fn xor(self, other: Fixnum) -> Option<Fixnum> {
        Some(Fixnum(self.0 ^ other.0))
    }

    /// To the left, or with a negative count to the right.
    #[inline(always)]
    pub fn shift(self, count: Fixnum) -> Option<Fixnum> {
        if count.0 < 0 {
            self.shift_right(Fixnum(count.0.wrapping_neg()))
        } else {
            self.shift_left(count)
        }
    }

    #[inline(always)]
    pub fn shift_left(self, count: Fixnum) -> Option<Fixnum> {
        self.0.checked_mul(1 << count.as_shift()?).map(Fixnum)
    }

    #[inline(always)]
    pub fn shift_right(self, count: Fixnum) -> Option<Fixnum> {
        Some(Fixnum(self.0 >> count.as_shift()? & !(TAG_MASK as i64)))
    }

    #[inline(always)]
    fn as_shift(self) -> Option<i64> {
        Some(self.integer()).filter(|count| (0..=WIDEST_SHIFT).contains(count))
    }
}
