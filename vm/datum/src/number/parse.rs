//! Number syntax: all of R7RS, R6RS's exponent markers and mantissa widths, and a point in any
//! radix.

use std::fmt;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::extreme::{binary_exponent, scaled};
use super::{Number, Real, Rounding};

/// The largest exponent of an exact literal, so that a short text cannot denote a huge number.
pub const MAX_EXACT_EXPONENT: u32 = 10_000;

/// Why a text denotes no number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParseError {
    /// It does not have the form of a number.
    Syntax,
    ZeroDenominator,
    /// It asks for an exact infinity or NaN.
    NotFinite,
    /// It is exact, and its exponent is past [`MAX_EXACT_EXPONENT`].
    HugeExponent,
}

impl fmt::Display for ParseError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ParseError::Syntax => out.write_str("this is not a number"),
            ParseError::ZeroDenominator => out.write_str("a denominator cannot be zero"),
            ParseError::NotFinite => out.write_str("an infinity or NaN cannot be exact"),
            ParseError::HugeExponent => {
                write!(out, "the exponent of an exact number can be at most {MAX_EXACT_EXPONENT}")
            }
        }
    }
}

impl std::error::Error for ParseError {}

type Parsed<T> = Result<T, ParseError>;

/// The number that `text` denotes. A prefix such as `#x` overrides `radix`, which is 2 to 36.
pub fn parse(text: &str, radix: u32) -> Option<Number> {
    try_parse(text, radix).ok()
}

/// Like [`parse`], but says why there is no number.
pub fn try_parse(text: &str, radix: u32) -> Parsed<Number> {
    if !(2..=36).contains(&radix) {
        return Err(ParseError::Syntax);
    }
    if let Ok(n) = i64::from_str_radix(text, radix) {
        return Ok(Number::Real(Real::Small(n)));
    }
    let (notation, body) = Notation::from_prefixes(text, radix).ok_or(ParseError::Syntax)?;
    match notation.complex(body).ok_or(ParseError::Syntax)? {
        Complex::Real(x) => notation.value(x).map(Number::Real),
        Complex::Rectangular(re, im) => {
            let re = re.map_or(Ok(Real::Small(0)), |re| notation.value(re))?;
            Ok(Number::rectangular(re, notation.value(im)?))
        }
        Complex::Polar(magnitude, angle) => {
            let (magnitude, angle) = (notation.value(magnitude)?, notation.value(angle)?);
            let z = Number::polar(magnitude.view(), angle.view());
            match notation.exact {
                Some(true) => z.view().to_exact().ok_or(ParseError::NotFinite),
                _ => Ok(z),
            }
        }
    }
}

/// The shape of a whole literal. Nothing is computed until the shape is known to be right.
enum Complex<'a> {
    Real(Signed<'a>),
    Rectangular(Option<Signed<'a>>, Signed<'a>),
    Polar(Signed<'a>, Signed<'a>),
}

struct Signed<'a> {
    negative: bool,
    magnitude: Magnitude<'a>,
}

enum Magnitude<'a> {
    Integer(&'a str),
    Ratio(&'a str, &'a str),
    /// `width` is the number of bits to round to, as in `1.1|24`.
    Decimal {
        whole: &'a str,
        fraction: &'a str,
        exponent: i64,
        width: Option<u32>,
    },
    NotFinite(f64),
}

/// What the prefixes ask for.
#[derive(Clone, Copy)]
struct Notation {
    radix: u32,
    exact: Option<bool>,
}

/// The number nearest to `size` that has this many significant bits.
fn rounded_to_bits(size: &RBig, bits: u32) -> RBig {
    let exponent = binary_exponent(size);
    let length = exponent + i64::from(scaled(size, -exponent) >= RBig::ONE);
    let places = i64::from(bits) - length;
    let significand = Real::from(scaled(size, places)).view().round(Rounding::Nearest);
    scaled(&significand.view().rational(), -places)
}

fn split_sign(text: &str) -> Option<(bool, &str)> {
    text.strip_prefix(['+', '-']).map(|rest| (text.starts_with('-'), rest))
}

impl Notation {
    fn from_prefixes(mut text: &str, default_radix: u32) -> Option<(Notation, &str)> {
        let (mut radix, mut exact) = (None, None);
        while let [b'#', letter, ..] = text.as_bytes() {
            let repeated = match letter.to_ascii_lowercase() {
                b'b' => radix.replace(2).is_some(),
                b'o' => radix.replace(8).is_some(),
                b'd' => radix.replace(10).is_some(),
                b'x' => radix.replace(16).is_some(),
                b'e' => exact.replace(true).is_some(),
                b'i' => exact.replace(false).is_some(),
                _ => return None,
            };
            if repeated {
                return None;
            }
            text = &text[2..];
        }
        Some((Notation { radix: radix.unwrap_or(default_radix), exact }, text))
    }

    fn complex(self, text: &str) -> Option<Complex<'_>> {
        let Some((first, rest)) = self.real(text) else {
            return self.imaginary(text).map(|im| Complex::Rectangular(None, im));
        };
        match rest {
            "" => Some(Complex::Real(first)),
            "i" | "I" => split_sign(text).map(|_| Complex::Rectangular(None, first)),
            _ => match rest.strip_prefix('@') {
                Some(angle) => match self.real(angle)? {
                    (angle, "") => Some(Complex::Polar(first, angle)),
                    _ => None,
                },
                None => self.imaginary(rest).map(|im| Complex::Rectangular(Some(first), im)),
            },
        }
    }

    /// All of `text` as an imaginary part: a sign, a magnitude that may be absent, and `i`.
    fn imaginary(self, text: &str) -> Option<Signed<'_>> {
        let text = text.strip_suffix(['i', 'I'])?;
        match split_sign(text)? {
            (negative, "") => Some(Signed { negative, magnitude: Magnitude::Integer("1") }),
            _ => self.real(text).filter(|(_, rest)| rest.is_empty()).map(|(im, _)| im),
        }
    }

    /// The real number at the start of `text`, and what follows it.
    fn real(self, text: &str) -> Option<(Signed<'_>, &str)> {
        let sign = split_sign(text);
        let (negative, text) = sign.unwrap_or((false, text));
        let (magnitude, rest) = match sign.and(text.split_at_checked(5)) {
            Some((name, rest)) if name.eq_ignore_ascii_case("inf.0") => {
                (Magnitude::NotFinite(f64::INFINITY), rest)
            }
            Some((name, rest)) if name.eq_ignore_ascii_case("nan.0") => {
                (Magnitude::NotFinite(f64::NAN), rest)
            }
            _ => self.magnitude(text)?,
        };
        Some((Signed { negative, magnitude }, rest))
    }

    fn magnitude(self, text: &str) -> Option<(Magnitude<'_>, &str)> {
        let (whole, rest) = self.digits(text);
        if let Some(rest) = rest.strip_prefix('/') {
            let (denominator, rest) = self.digits(rest);
            let complete = !whole.is_empty() && !denominator.is_empty();
            return complete.then_some((Magnitude::Ratio(whole, denominator), rest));
        }
        let point = rest.strip_prefix('.');
        let (fraction, rest) = point.map_or(("", rest), |rest| self.digits(rest));
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let (exponent, rest) =
            self.exponent(rest).map_or((None, rest), |(n, rest)| (Some(n), rest));
        let (width, rest) = self.width(rest).map_or((None, rest), |(n, rest)| (Some(n), rest));
        if point.is_none() && exponent.is_none() && width.is_none() {
            return Some((Magnitude::Integer(whole), rest));
        }
        Some((Magnitude::Decimal { whole, fraction, exponent: exponent.unwrap_or(0), width }, rest))
    }

    fn width(self, text: &str) -> Option<(u32, &str)> {
        let (digits, rest) = self.digits(text.strip_prefix('|').filter(|_| self.radix == 10)?);
        (!digits.is_empty()).then(|| (digits.parse().unwrap_or(u32::MAX).max(1), rest))
    }

    fn exponent(self, text: &str) -> Option<(i64, &str)> {
        let marker = |c: char| self.radix == 10 && "esfdl".contains(c.to_ascii_lowercase());
        let text = text.strip_prefix(marker)?;
        let (negative, text) = split_sign(text).unwrap_or((false, text));
        let (digits, rest) = self.digits(text);
        let size = i64::from(digits.parse().unwrap_or(u32::MAX));
        (!digits.is_empty()).then_some((if negative { -size } else { size }, rest))
    }

    fn digits(self, text: &str) -> (&str, &str) {
        text.split_at(text.bytes().take_while(|&b| char::from(b).is_digit(self.radix)).count())
    }

    fn natural(self, digits: &str) -> Parsed<UBig> {
        UBig::from_str_radix(digits, self.radix).map_err(|_| ParseError::Syntax)
    }

    fn value(self, Signed { negative, magnitude }: Signed<'_>) -> Parsed<Real> {
        let signed = |x: f64| if negative && !x.is_nan() { -x } else { x };
        let written_exact = matches!(magnitude, Magnitude::Integer(_) | Magnitude::Ratio(..));
        let exact = self.exact.unwrap_or(written_exact);
        let narrowed = match magnitude {
            Magnitude::Decimal { width, exponent, .. } if !exact => width.filter(|&bits| {
                bits < f64::MANTISSA_DIGITS && exponent.abs() <= i64::from(MAX_EXACT_EXPONENT)
            }),
            _ => None,
        };
        let (numerator, denominator) = match magnitude {
            Magnitude::NotFinite(_) if exact => return Err(ParseError::NotFinite),
            Magnitude::NotFinite(x) => return Ok(Real::Float(signed(x))),
            Magnitude::Integer(digits) => (self.natural(digits)?, UBig::ONE),
            Magnitude::Ratio(above, below) => (self.natural(above)?, self.natural(below)?),
            Magnitude::Decimal { whole, fraction, exponent, .. }
                if !exact && self.radix == 10 && narrowed.is_none() =>
            {
                let x = format!("{whole}.{fraction}e{exponent}").parse();
                return x.map(|x| Real::Float(signed(x))).map_err(|_| ParseError::Syntax);
            }
            Magnitude::Decimal { whole, fraction, exponent, .. } => {
                if exponent.unsigned_abs() > u64::from(MAX_EXACT_EXPONENT) {
                    return Err(ParseError::HugeExponent);
                }
                let digits = self.natural(&[whole, fraction].concat())?;
                let scale = exponent - fraction.len() as i64;
                let power = UBig::from(self.radix).pow(scale.unsigned_abs() as usize);
                if scale < 0 { (digits, power) } else { (digits * power, UBig::ONE) }
            }
        };
        if denominator.is_zero() {
            let quotient = if numerator.is_zero() { f64::NAN } else { f64::INFINITY };
            return (!exact)
                .then(|| Real::Float(signed(quotient)))
                .ok_or(ParseError::ZeroDenominator);
        }
        let size = RBig::from_parts(IBig::from(numerator), denominator);
        let size = if let Some(bits) = narrowed { rounded_to_bits(&size, bits) } else { size };
        Ok(match exact {
            true => Real::from(if negative { -size } else { size }),
            false => Real::Float(signed(size.to_f64().value())),
        })
    }
}
