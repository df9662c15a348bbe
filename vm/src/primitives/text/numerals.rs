//! Numbers with a chosen count of digits, for `format` and `show`. What is rounded is the exact
//! value, so 2.675, which as a float is a little less, gives 2.67.

use microlisp_datum::number::{Cost, IBig, NumberRef, RBig, Real, RealRef};

use crate::fault::{Fault, Result};
use crate::memory::Value;
use crate::primitives::number::{afford, view};
use crate::primitives::{Context, primitives};

/// Where a value half-way between two numerals goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tie {
    ToEven,
    AwayFromZero,
}

#[derive(Clone, Copy)]
pub struct Numerals<'a> {
    pub vm: &'a Context,
    pub radix: u8,
    pub tie: Tie,
}

/// Also true of negative zero.
pub fn has_minus(x: RealRef<'_>) -> bool {
    match x {
        RealRef::Float(x) => x.is_sign_negative(),
        _ => x.is_negative(),
    }
}

pub fn number(vm: &Context, value: Value) -> Result<NumberRef<'_>> {
    view(&vm.heap, value).ok_or_else(|| Fault::wrong_type("a number", value))
}

impl<'a> Numerals<'a> {
    pub fn decimal(vm: &'a Context, tie: Tie) -> Self {
        Numerals { vm, radix: 10, tie }
    }

    /// As `number->string` gives it.
    pub fn plain(self, z: NumberRef<'_>) -> Result<String> {
        afford(self.vm, Cost::printing(z, self.radix.into()))?;
        Ok(z.to_string_in(self.radix.into()))
    }

    /// The digits of the integer nearest to the size of `x` with its point moved to the right.
    fn shifted(self, x: RealRef<'_>, places: i64) -> Result<String> {
        let (radix, distance) = (RealRef::Small(self.radix.into()), places.saturating_abs());
        afford(self.vm, Cost::power(radix.into(), RealRef::Small(distance).into()))?;
        let scale = IBig::from(self.radix).pow(distance as usize);
        afford(self.vm, Cost::ratio(x.into(), RealRef::Big(&scale).into()))?;
        let size = match x.abs() {
            Real::Float(x) => RBig::try_from(x).unwrap_or_default(),
            Real::Ratio(ratio) => ratio,
            whole => whole.view().integer().into_owned().into(),
        };
        let (above, below) = size.into_parts();
        let (above, below) = match IBig::from(below) {
            below if places < 0 => (above, below * scale),
            below => (above * scale, below),
        };
        let (whole, twice_rest) = (&above / &below, (above % &below) << 1);
        let breaks_upward = self.tie == Tie::AwayFromZero || &whole % 2 == 1;
        let goes_up = twice_rest > below || twice_rest == below && breaks_upward;
        let nearest = whole + u8::from(goes_up);
        afford(self.vm, Cost::printing(RealRef::Big(&nearest).into(), self.radix.into()))?;
        Ok(nearest.in_radix(self.radix).to_string())
    }

    /// The size of a finite `x`, times the radix to the power `scale`, with a point and `places`
    /// digits after it.
    pub fn unsigned_fixed(self, x: RealRef<'_>, places: usize, scale: i64) -> Result<String> {
        let mut digits = self.shifted(x, scale.saturating_add_unsigned(places as u64))?;
        self.vm.heap.reserve(places)?;
        digits.insert_str(0, &"0".repeat((places + 1).saturating_sub(digits.len())));
        digits.insert(digits.len() - places, '.');
        Ok(digits)
    }

    /// Each part with `places` digits after the point. With none, the point is optional.
    pub fn fixed(self, z: NumberRef<'_>, places: usize, keeps_point: bool) -> Result<String> {
        let part = |x: RealRef<'_>, plus: &str| {
            if !x.is_finite() {
                return self.plain(x.into());
            }
            let digits = self.unsigned_fixed(x, places, 0)?;
            let digits = if keeps_point { &digits } else { digits.trim_end_matches('.') };
            Ok([if has_minus(x) { "-" } else { plus }, digits].concat())
        };
        let real = part(z.re, "")?;
        Ok(if z.is_real() { real } else { real + &part(z.im, "+")? + "i" })
    }

    /// So many significant decimal digits of a finite `x`, or else the fewest that identify it; and
    /// the power of ten that the first of them stands for.
    pub fn significant(self, x: f64, count: Option<usize>) -> Result<(String, i64)> {
        let shortest = format!("{:e}", x.abs());
        let (digits, exponent) = shortest.split_once('e').unwrap_or_default();
        let mut exponent = exponent.parse().unwrap_or_default();
        let Some(count) = count else { return Ok((digits.replace('.', ""), exponent)) };
        let round = |exponent: i64| self.shifted(RealRef::Float(x), count as i64 - 1 - exponent);
        // The shortest digits may have been rounded up to a power of ten.
        if digits == "1" && RBig::try_from(x.abs()).is_ok_and(|size| size < power_of_ten(exponent))
        {
            exponent -= 1;
        }
        let mut digits = round(exponent)?;
        exponent += i64::from(digits.len() > count);
        digits.push_str(&"0".repeat(count.saturating_sub(digits.len())));
        digits.truncate(count);
        Ok((digits, exponent))
    }
}

fn power_of_ten(exponent: i64) -> RBig {
    let size = RBig::from(IBig::from(10).pow(exponent.unsigned_abs() as usize));
    if exponent < 0 { RBig::ONE / size } else { size }
}

pub fn radix(radix: usize) -> Result<u8> {
    let valid = u8::try_from(radix).ok().filter(|radix| (2..=36).contains(radix));
    valid.ok_or_else(|| Fault::wrong_type("a radix from 2 to 36", Value::count(radix)))
}

primitives! {
    /// `(%number->fixed z radix places)`: its numeral with that many digits after the point.
    #[primitive("%number->fixed", Reads)]
    fn number_to_fixed(vm: &mut Context, z: Value, base: usize, places: usize) -> Result<String> {
        Numerals { vm, radix: radix(base)?, tie: Tie::ToEven }.fixed(number(vm, z)?, places, false)
    }
}
