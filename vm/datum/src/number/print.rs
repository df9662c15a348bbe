//! Numbers as text. What is printed here reads back as the same number, and floats take the fewest
//! digits that do so.

use std::fmt::{self, Write};

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::{Number, NumberRef, Real, RealRef};

/// The sizes at which a float is written without an exponent.
const POSITIONAL: std::ops::Range<f64> = 1e-7..1e21;

/// Writes a float as Scheme does: `5.0`, `0.001`, `1.0e+21`, `-inf.0`.
pub fn write_float(out: &mut impl Write, x: f64) -> fmt::Result {
    write_decimal(out, x, ".0")
}

/// Writes a float with no fraction when it is whole, and no sign on zero: `5`, `1.5`, `1e+21`.
pub fn write_plain_float(out: &mut impl Write, x: f64) -> fmt::Result {
    write_decimal(out, if x == 0.0 { 0.0 } else { x }, "")
}

fn write_decimal(out: &mut impl Write, x: f64, empty_fraction: &str) -> fmt::Result {
    if x.is_nan() {
        return out.write_str("+nan.0");
    }
    if x.is_infinite() {
        return out.write_str(if x > 0.0 { "+inf.0" } else { "-inf.0" });
    }
    if x == 0.0 || POSITIONAL.contains(&x.abs()) {
        write!(out, "{x}")?;
        return out.write_str(if x.fract() == 0.0 { empty_fraction } else { "" });
    }
    let scientific = format!("{x:e}");
    let (digits, exponent) = scientific.split_once('e').ok_or(fmt::Error)?;
    let fraction = if digits.contains('.') { "" } else { empty_fraction };
    let sign = if exponent.starts_with('-') { "" } else { "+" };
    write!(out, "{digits}{fraction}e{sign}{exponent}")
}

/// Writes a finite float with a point and no exponent, which only decimal syntax has.
fn write_positional(out: &mut impl Write, x: f64, radix: u8) -> fmt::Result {
    let size = RBig::try_from(x.abs()).map_err(|_| fmt::Error)?;
    let (mut places, mut scale) = (1, UBig::from(radix));
    let digits = loop {
        let scaled = (&size * &scale).round();
        if RBig::from_parts(scaled.clone(), scale.clone()).to_f64().value() == x.abs() {
            break scaled.in_radix(radix).to_string();
        }
        places += 1;
        scale *= radix;
    };
    let digits = format!("{digits:0>width$}", width = places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    write!(out, "{}{whole}.{fraction}", if x.is_sign_negative() { "-" } else { "" })
}

impl RealRef<'_> {
    fn write(self, out: &mut impl Write, radix: u8) -> fmt::Result {
        match self {
            RealRef::Small(n) if radix == 10 => write!(out, "{n}"),
            RealRef::Small(_) | RealRef::Big(_) => {
                write!(out, "{}", self.integer().in_radix(radix))
            }
            RealRef::Ratio(ratio) => {
                let (above, below) = (ratio.numerator(), ratio.denominator());
                write!(out, "{}/{}", above.in_radix(radix), below.in_radix(radix))
            }
            RealRef::Float(x) if radix == 10 || !x.is_finite() => write_float(out, x),
            RealRef::Float(x) => write_positional(out, x, radix),
        }
    }
}

impl NumberRef<'_> {
    /// The text of this number in a radix from 2 to 36, with no prefix.
    pub fn to_string_in(self, radix: u32) -> String {
        let mut text = String::new();
        self.write(&mut text, radix.clamp(2, 36) as u8).expect("a string accepts any text");
        text
    }

    /// The decimal text of this number. Each finite inexact part has the least mantissa width, of
    /// `precision` bits or more, with which it reads back: `1.5|24`.
    pub fn to_string_with_precision(self, precision: usize) -> String {
        let part = |x: RealRef<'_>| match x {
            RealRef::Float(float) if float.is_finite() => {
                let significand = float.to_bits() | 1 << (f64::MANTISSA_DIGITS - 1);
                let bits = f64::MANTISSA_DIGITS - significand.trailing_zeros();
                format!("{}|{}", Real::Float(float), precision.max(bits as usize))
            }
            _ => Real::from(x).to_string(),
        };
        if self.is_real() {
            return part(self.re);
        }
        let im = part(self.im);
        format!("{}{}{im}i", part(self.re), if im.starts_with(['+', '-']) { "" } else { "+" })
    }

    fn write(self, out: &mut impl Write, radix: u8) -> fmt::Result {
        let NumberRef { re, im } = self;
        if self.is_real() {
            return re.write(out, radix);
        }
        if !re.is_exact_zero() {
            re.write(out, radix)?;
        }
        let mut coefficient = String::new();
        im.write(&mut coefficient, radix)?;
        let sign = if coefficient.starts_with(['+', '-']) { "" } else { "+" };
        let coefficient = match coefficient.as_str() {
            "1" => "",
            "-1" => "-",
            other => other,
        };
        write!(out, "{sign}{coefficient}i")
    }
}

impl fmt::Display for NumberRef<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(out, 10)
    }
}

impl fmt::Display for Real {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.view().write(out, 10)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.view().write(out, 10)
    }
}

impl Number {
    /// The text of this number in a radix from 2 to 36, with no prefix.
    pub fn to_string_in(&self, radix: u32) -> String {
        self.view().to_string_in(radix)
    }
}
