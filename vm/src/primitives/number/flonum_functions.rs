//! The functions of flonums that R6RS and SRFI 144 have, with C's results at the edges.

use microlisp_datum::number::RealRef::Float;

use super::euclidean::Remainder::{Centred, Positive};
use crate::primitives::{Context, primitives};

macro_rules! flonum_functions {
    ($($function:ident $name:literal $(= $intrinsic:ident)?: $meaning:literal |$($x:ident),+| -> $result:ty $body:block)*) => {
        primitives! {$(
            #[doc = concat!(" `(", $name, $(" ", stringify!($x),)+ ")`: ", $meaning, ".")]
            #[primitive($name, Reads, domain = Flonums $(, intrinsic = $intrinsic)?)]
            fn $function(_: &mut Context $(, $x: f64)+) -> $result $body
        )*}
    };
}

flonum_functions! {
    is_integer "flinteger?": "whether it is whole" |x| -> bool { x.fract() == 0.0 }
    is_finite "flfinite?": "whether it is neither infinite nor a NaN" |x| -> bool { x.is_finite() }
    is_infinite "flinfinite?": "whether it is an infinity" |x| -> bool { x.is_infinite() }
    is_nan "flnan?": "whether it is a NaN" |x| -> bool { x.is_nan() }
    is_normal "flnormalized?": "whether it is a normal float" |x| -> bool { x.is_normal() }
    is_subnormal "fldenormalized?": "whether it is subnormal" |x| -> bool { x.is_subnormal() }
    are_unordered "flunordered?": "whether either is a NaN" |x, y| -> bool { x.is_nan() || y.is_nan() }

    abs "flabs" = Abs: "the absolute value" |x| -> f64 { x.abs() }
    sign "flsgn": "1.0, with the sign of `x`" |x| -> f64 { 1f64.copysign(x) }
    sign_bit "flsign-bit": "1 if it has a minus sign, or else 0" |x| -> u8 { x.is_sign_negative().into() }
    copy_sign "flcopysign": "`x`, with the sign of `y`" |x, y| -> f64 { x.copysign(y) }
    adjacent "fladjacent": "the flonum next to `x`, towards `y`" |x, y| -> f64 { libm::nextafter(x, y) }
    distance "flabsdiff": "the size of their difference" |x, y| -> f64 { (x - y).abs() }
    excess "flposdiff": "`x` less `y`, or zero if that is negative" |x, y| -> f64 { libm::fdim(x, y) }
    fused "fl+*": "`x` times `y`, plus `z`, rounded once" |x, y, z| -> f64 { x.mul_add(y, z) }
    exponent "flexponent": "the floor of the binary logarithm of its size" |x| -> f64 {
        if x.is_finite() && x != 0.0 { libm::ilogb(x).into() } else { x.abs().log2() }
    }
    numerator "flnumerator": "its numerator in lowest terms" |x| -> f64 {
        if x.is_finite() { Float(x).numerator().to_f64() } else { x }
    }
    denominator "fldenominator": "its denominator in lowest terms" |x| -> f64 {
        if x.is_nan() { x } else { Float(x).denominator().to_f64() }
    }

    floor "flfloor": "the largest whole flonum that is at most `x`" |x| -> f64 { x.floor() }
    ceiling "flceiling": "the smallest whole flonum that is at least `x`" |x| -> f64 { x.ceil() }
    truncate "fltruncate": "`x` without its fraction" |x| -> f64 { x.trunc() }
    round "flround": "the nearest whole flonum, or the even one in a tie" |x| -> f64 { x.round_ties_even() }
    quotient "flquotient": "the quotient, rounded towards zero" |x, y| -> f64 { ((x - x % y) / y).round() }
    remainder "flremainder": "the remainder that has the sign of `x`" |x, y| -> f64 { x % y }
    div "fldiv": "`div` on flonums" |x, y| -> f64 { Positive.of_floats(x, y).0 }
    modulus "flmod": "`mod` on flonums" |x, y| -> f64 { Positive.of_floats(x, y).1 }
    div0 "fldiv0": "`div0` on flonums" |x, y| -> f64 { Centred.of_floats(x, y).0 }
    mod0 "flmod0": "`mod0` on flonums" |x, y| -> f64 { Centred.of_floats(x, y).1 }

    square "flsquare" = Square: "`x` times itself" |x| -> f64 { x * x }
    sqrt "flsqrt" = Sqrt: "the square root, or a NaN if `x` is negative" |x| -> f64 { x.sqrt() }
    cbrt "flcbrt": "the cube root" |x| -> f64 { x.cbrt() }
    hypot "flhypot": "the root of the sum of their squares" |x, y| -> f64 { x.hypot(y) }
    expt "flexpt": "`x` to the power `y`" |x, y| -> f64 { x.powf(y) }
    exp "flexp" = Exp: "*e* to the power `x`" |x| -> f64 { x.exp() }
    exp2 "flexp2": "two to the power `x`" |x| -> f64 { x.exp2() }
    exp_less_one "flexp-1": "one less than `flexp`, accurate near zero" |x| -> f64 { x.exp_m1() }
    log_of_one_plus "fllog1+": "the logarithm of one more than `x`, accurate near zero" |x| -> f64 { x.ln_1p() }
    log2 "fllog2": "the logarithm to base two" |x| -> f64 { x.log2() }
    log10 "fllog10": "the logarithm to base ten" |x| -> f64 { x.log10() }

    sin "flsin" = Sin: "the sine" |x| -> f64 { x.sin() }
    cos "flcos" = Cos: "the cosine" |x| -> f64 { x.cos() }
    tan "fltan": "the tangent" |x| -> f64 { x.tan() }
    asin "flasin": "the inverse sine" |x| -> f64 { x.asin() }
    acos "flacos": "the inverse cosine" |x| -> f64 { x.acos() }
    sinh "flsinh": "the hyperbolic sine" |x| -> f64 { x.sinh() }
    cosh "flcosh": "the hyperbolic cosine" |x| -> f64 { x.cosh() }
    tanh "fltanh": "the hyperbolic tangent" |x| -> f64 { x.tanh() }
    asinh "flasinh": "the inverse hyperbolic sine" |x| -> f64 { libm::asinh(x) }
    acosh "flacosh": "the inverse hyperbolic cosine" |x| -> f64 { if x < 1.0 { f64::NAN } else { libm::acosh(x) } }
    atanh "flatanh": "the inverse hyperbolic tangent" |x| -> f64 { libm::atanh(x) }

    gamma "flgamma": "the gamma function" |x| -> f64 { libm::tgamma(x) }
    erf "flerf": "the error function" |x| -> f64 { libm::erf(x) }
    erfc "flerfc": "one less the error function, accurate for large `x`" |x| -> f64 { libm::erfc(x) }
}
