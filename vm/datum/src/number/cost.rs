//! What an operation will take, estimated from the sizes of its operands before it starts.
//!
//! The estimates use integers alone, so they are the same on every machine.

use dashu_int::ops::BitTest;

use super::{MAX_EXACT_EXPONENT, NumberRef, RealRef};

/// Roughly how many word operations take as long as one step of a program.
const WORDS_PER_STEP: u64 = 8;

/// The memory that an operation needs at its peak, and its running time in steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cost {
    pub bytes: u64,
    pub steps: u64,
}

/// The size of a number's digits.
#[derive(Clone, Copy)]
struct Size {
    bits: u64,
    /// Whether it has a denominator, so that results must be reduced to lowest terms.
    fractional: bool,
}

impl Size {
    #[inline(always)]
    fn of_real(x: RealRef<'_>) -> Size {
        let bits = match x {
            RealRef::Small(n) => (i64::BITS - n.unsigned_abs().leading_zeros()) as usize,
            RealRef::Big(n) => n.bit_len(),
            RealRef::Ratio(ratio) => ratio.numerator().bit_len() + ratio.denominator().bit_len(),
            RealRef::Float(_) => 0,
        };
        Size { bits: bits as u64, fractional: matches!(x, RealRef::Ratio(_)) }
    }

    #[inline(always)]
    fn of(z: NumberRef<'_>) -> Size {
        if z.is_real() { Size::of_real(z.re) } else { Size::of_complex(z) }
    }

    fn of_complex(z: NumberRef<'_>) -> Size {
        let (re, im) = (Size::of_real(z.re), Size::of_real(z.im));
        Size { bits: 2 * (re.bits + im.bits), fractional: re.fractional || im.fractional }
    }

    #[inline]
    fn whole(bits: u64) -> Size {
        Size { bits, fractional: false }
    }

    #[inline]
    fn words(self) -> u64 {
        self.bits / 64 + 1
    }
}

impl Cost {
    #[inline]
    fn new(words: u64, work: u64) -> Cost {
        Cost { bytes: words.saturating_mul(8), steps: work / WORDS_PER_STEP }
    }

    /// One pass that makes `bits` bits.
    #[inline]
    pub fn linear(bits: u64) -> Cost {
        let words = Size::whole(bits).words();
        Cost::new(words, words)
    }

    /// Adding, subtracting or comparing.
    #[inline]
    pub fn sum(a: NumberRef<'_>, b: NumberRef<'_>) -> Cost {
        match (Size::of(a), Size::of(b)) {
            (a, b) if a.fractional || b.fractional => Cost::reducing(a, b),
            (a, b) => Cost::linear(a.bits.max(b.bits)),
        }
    }

    /// Multiplying, or dividing with a remainder.
    #[inline]
    pub fn product(a: NumberRef<'_>, b: NumberRef<'_>) -> Cost {
        match (Size::of(a), Size::of(b)) {
            (a, b) if a.fractional || b.fractional => Cost::reducing(a, b),
            (a, b) => Cost::multiplying(a, b),
        }
    }

    /// Dividing exactly, or finding a common factor.
    #[inline]
    pub fn ratio(a: NumberRef<'_>, b: NumberRef<'_>) -> Cost {
        Cost::reducing(Size::of(a), Size::of(b))
    }

    /// Finding the simplest rational, which divides once for each term of a continued fraction.
    pub fn rationalize(x: RealRef<'_>, tolerance: RealRef<'_>) -> Cost {
        let size = Size::whole(Size::of_real(x).bits + Size::of_real(tolerance).bits);
        Cost::reducing(size, size).repeated(64)
    }

    /// Taking the sine or cosine. Of an angle beyond floats, that needs as many digits of pi.
    pub fn angle(x: RealRef<'_>) -> Cost {
        let size = Size::of_real(x);
        if x.overflows() {
            Cost::reducing(size, size).repeated(64)
        } else {
            Cost::linear(size.bits)
        }
    }

    pub fn power(base: NumberRef<'_>, exponent: NumberRef<'_>) -> Cost {
        let unit = |part: RealRef<'_>| matches!(part, RealRef::Small(-1..=1));
        let grows = !(unit(base.re) && unit(base.im) && (base.re.is_zero() || base.is_real()));
        if !(grows && base.is_exact() && exponent.is_exact() && exponent.is_real()) {
            return Cost::product(base, base)
                .max(Cost::new(1, Size::of(exponent).bits * WORDS_PER_STEP));
        }
        if let (Some(RealRef::Small(n)), RealRef::Small(count)) = (base.as_real(), exponent.re)
            && n.unsigned_abs().is_power_of_two()
        {
            return Cost::linear(count.unsigned_abs().saturating_mul(n.trailing_zeros().into()));
        }
        let size = Size::of(base);
        // The cast saturates, and a fractional exponent takes a root of the whole base first.
        let bits = ((size.bits as f64 * exponent.re.to_f64().abs()) as u64).max(size.bits);
        let half = Size { bits: bits / 2, ..size };
        let last_squaring = match size.fractional && !base.is_real() {
            true => Cost::reducing(half, half),
            false => Cost::multiplying(half, half),
        };
        last_squaring.repeated(2)
    }

    /// Writing a number in `radix`.
    pub fn printing(z: NumberRef<'_>, radix: u32) -> Cost {
        let size = Size::of(z);
        let digits = size.bits / u64::from(radix.max(2).ilog2());
        Cost::multiplying(size, size).repeated(2).max(Cost { bytes: digits * 2, steps: 0 })
    }

    /// Reading a number from `text`.
    pub fn parsing(text: &str, radix: u32) -> Cost {
        let size = Size::whole(text.len() as u64 * u64::from(radix.max(16).ilog2() + 1));
        // An exponent can make the angle of a polar number far longer than its text.
        if text.contains('@') {
            let size = Size::whole(
                size.bits + 4 * u64::from(MAX_EXACT_EXPONENT) * u64::from(text.contains('#')),
            );
            return Cost::reducing(size, size).repeated(64);
        }
        let reduces = text.contains(['/', '|'])
            || (text.contains('.') && (radix != 10 || text.contains('#')));
        if reduces { Cost::reducing(size, size) } else { Cost::multiplying(size, size) }
    }

    /// Long operands are split and transformed, which saves time and needs scratch space.
    #[inline]
    fn multiplying(a: Size, b: Size) -> Cost {
        let (short, long) = (a.words().min(b.words()), a.words().max(b.words()));
        let passes = short.min(32 * u64::from(short.ilog2() + 1));
        Cost::new(long + short + 8 * short, long.saturating_mul(passes))
    }

    /// Finding a greatest common divisor takes quadratic time.
    #[inline]
    fn reducing(a: Size, b: Size) -> Cost {
        Cost::new(4 * (a.words() + b.words()), a.words().saturating_mul(b.words()))
    }

    fn repeated(self, times: u64) -> Cost {
        Cost { steps: self.steps.saturating_mul(times), ..self }
    }

    fn max(self, other: Cost) -> Cost {
        Cost { bytes: self.bytes.max(other.bytes), steps: self.steps.max(other.steps) }
    }
}
