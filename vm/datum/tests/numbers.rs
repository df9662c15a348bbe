//! Laws of the numeric tower, on seeded random operands that crowd its boundaries.

use microlisp_datum::number::{
    Cost, Division, FloatComplex, IBig, Number, ParseError, RBig, Real, RealRef, Rounding, parse,
    try_parse, write_plain_float,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Integers on either side of a power of two.
fn integer() -> impl Strategy<Value = IBig> {
    let bits = prop_oneof![0..4usize, 30..34usize, 51..66usize, 126..130usize, 0..1100usize];
    (bits, -3..4i64, any::<bool>()).prop_map(|(bits, offset, negative)| {
        let n = (IBig::ONE << bits) + offset;
        if negative { -n } else { n }
    })
}

fn rational() -> impl Strategy<Value = RBig> {
    let denominator = prop_oneof![Just(IBig::ONE), integer().prop_filter("zero", |n| !n.is_zero())];
    (integer(), denominator).prop_map(|(above, below)| RBig::from_parts_signed(above, below))
}

fn float() -> impl Strategy<Value = f64> {
    let near_integer = integer().prop_map(|n| n.to_f64().value());
    prop_oneof![any::<u64>().prop_map(f64::from_bits), near_integer, -100.0..100.0]
        .prop_filter("not finite", |x| x.is_finite())
}

fn number() -> impl Strategy<Value = Number> {
    let real = || prop_oneof![rational().prop_map(Real::from), float().prop_map(Real::Float)];
    (real(), prop_oneof![Just(Real::Small(0)), real()])
        .prop_map(|(re, im)| Number::rectangular(re, im))
}

fn read(text: &str) -> Number {
    parse(text, 10).unwrap_or_else(|| panic!("{text} is a number"))
}

fn close(a: &Number, b: &Number) -> bool {
    let distance = (a.view() - b.view()).view().magnitude().to_f64();
    distance <= 1e-11 * b.view().magnitude().to_f64().max(1.0)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(1958),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn exact_arithmetic_agrees_with_rationals(a in rational(), b in rational()) {
        let (x, y) = (Real::from(a.clone()), Real::from(b.clone()));
        let (x, y) = (x.view(), y.view());
        prop_assert_eq!(x + y, Real::from(&a + &b));
        prop_assert_eq!(x - y, Real::from(&a - &b));
        prop_assert_eq!(x * y, Real::from(&a * &b));
        prop_assert_eq!(x.checked_div(y), (!b.is_zero()).then(|| Real::from(&a / &b)));
        prop_assert_eq!(x.partial_cmp(&y), a.partial_cmp(&b));
    }

    #[test]
    fn division_rounds_the_exact_quotient(a in integer(), b in integer()) {
        prop_assume!(!b.is_zero());
        let (x, y) = (Real::from(a.clone()), Real::from(b.clone()));
        let exact = RBig::from_parts_signed(a.clone(), b.clone());
        for (division, quotient) in [(Division::Floor, exact.floor()), (Division::Truncate, exact.trunc())] {
            let remainder = Real::from(&a - &quotient * &b);
            prop_assert_eq!(division.remainder(x.view(), y.view()), Some(remainder.clone()));
            prop_assert_eq!(division.of(x.view(), y.view()), Some((quotient.into(), remainder)));
        }
    }

    #[test]
    fn comparison_with_a_float_is_exact(a in rational(), x in float()) {
        for x in [x, a.to_f64().value()].into_iter().filter(|x| x.is_finite()) {
            let expected = a.partial_cmp(&RBig::try_from(x).unwrap());
            prop_assert_eq!(Real::from(a.clone()).view().partial_cmp(&RealRef::Float(x)), expected);
        }
    }

    #[test]
    fn inexact_gives_the_nearest_float(a in rational()) {
        let x = Real::from(a.clone()).to_f64();
        prop_assume!(x.abs() < f64::MAX);
        let distance = |x: f64| (&a - RBig::try_from(x).unwrap()).sqr();
        prop_assert!(distance(x) <= distance(x.next_up()) && distance(x) <= distance(x.next_down()));
    }

    #[test]
    fn a_square_root_is_exact_or_the_nearest_float(a in rational()) {
        let a = if a < RBig::ZERO { -a } else { a };
        let root = |x: &RBig| Number::from(Real::from(x.clone())).view().sqrt();
        prop_assert_eq!(root(&a.sqr()), Real::from(a.clone()).into());
        if let Number::Real(Real::Float(x)) = root(&a) {
            let half_way = |y| (RBig::try_from(x).unwrap() + RBig::try_from(y).unwrap()) / IBig::from(2);
            prop_assert!(half_way(x.next_down()).sqr() <= a && a <= half_way(x.next_up()).sqr());
        }
    }

    #[test]
    fn rounding_a_ratio_agrees_with_floats(halves in -50..50i64, eighths in 0..4i64) {
        let x = halves as f64 / 2.0 + eighths as f64 / 8.0;
        let exact = RealRef::Float(x).to_exact().unwrap();
        for rounding in [Rounding::Floor, Rounding::Ceiling, Rounding::Truncate, Rounding::Nearest] {
            prop_assert_eq!(exact.view().round(rounding), Real::Small(rounding.apply(x) as i64));
        }
    }

    #[test]
    fn bits_agree_with_machine_words(n in integer(), index in 0..140usize) {
        let Ok(word) = i128::try_from(&n) else { return Ok(()) };
        let (x, unsigned) = (Real::from(n), if word < 0 { !word } else { word });
        prop_assert_eq!(x.view().bit(index), (word >> index.min(127)) & 1 == 1);
        prop_assert_eq!(x.view().shift(-(index as i64)), IBig::from(word >> index.min(127)).into());
        prop_assert_eq!(x.view().bit_count(), unsigned.count_ones() as usize);
        prop_assert_eq!(x.view().bit_length(), 128 - unsigned.leading_zeros() as usize);
    }

    #[test]
    fn what_is_printed_reads_back(z in number(), radix in prop::sample::select(&[2, 8, 10, 10, 10, 16][..])) {
        prop_assert_eq!(parse(&z.to_string_in(radix), radix), Some(z));
    }

    #[test]
    fn any_text_is_a_number_or_not(text in "[-+#eix@/.0-9nfaé]{0,9}") {
        if let Some(z) = parse(&text, 10) {
            prop_assert_eq!(read(&z.to_string()).to_string(), z.to_string());
        }
    }

    #[test]
    fn inverse_functions_undo_their_functions(re in -3.0..3.0, im in -3.0..3.0) {
        let z = Number::from(FloatComplex { re, im });
        let root = z.view().sqrt();
        prop_assert!(close(&(root.view() * root.view()), &z));
        prop_assert!(close(&z.view().log().view().exp(), &z));
        prop_assert!(close(&z.view().asin().view().sin(), &z));
        prop_assert!(close(&z.view().acos().view().cos(), &z));
        prop_assert!(close(&z.view().atan().view().tan(), &z));
    }

    #[test]
    fn a_power_is_no_larger_than_its_estimate(base in integer(), exponent in 0..40i64) {
        let (base, exponent) = (Number::from(Real::from(base)), Number::from(Real::Small(exponent)));
        let power = base.view().power(exponent.view()).unwrap();
        let bytes = power.view().re.bit_length() as u64 / 8;
        prop_assert!(bytes <= Cost::power(base.view(), exponent.view()).bytes);
    }
}

#[test]
fn literals_have_one_printed_form() {
    for (text, printed) in [
        ("+003", "3"),
        ("5.E0", "5.0"),
        (".5e1", "5.0"),
        ("-.0", "-0.0"),
        ("1e21", "1.0e+21"),
        ("123456789012345678901.", "123456789012345680000.0"),
        ("15d-9", "1.5e-8"),
        ("1e999999999999999999999", "+inf.0"),
        ("-NaN.0", "+nan.0"),
        ("#e1.25e-1", "1/8"),
        ("#x#i-A/4", "-2.5"),
        ("#b1.1", "1.5"),
        ("#x1e2", "482"),
        ("9223372036854775808", "9223372036854775808"),
        ("0+1i", "+i"),
        ("1/2-I", "1/2-i"),
        ("1+0i", "1"),
        ("1+0.0i", "1.0+0.0i"),
        ("-inf.0i", "0.0-inf.0i"),
        ("2@0", "2"),
    ] {
        assert_eq!(read(text).to_string(), printed, "{text}");
    }
}

#[test]
fn a_text_that_is_no_number_has_a_reason() {
    for text in ["", "+", ".", "-.", "i", "2i", "1e", "1/", "/2", "1/2.5", "1_0", "inf.0", "#e#i1"]
    {
        assert_eq!(try_parse(text, 10), Err(ParseError::Syntax), "{text}");
    }
    assert_eq!(try_parse("1/0", 10), Err(ParseError::ZeroDenominator));
    assert_eq!(try_parse("#e+inf.0", 10), Err(ParseError::NotFinite));
    assert!(try_parse("#e1e10000", 10).is_ok());
    assert_eq!(try_parse("#e1e10001", 10), Err(ParseError::HugeExponent));
    assert_eq!(try_parse("#e1e-99999999999999999999", 10), Err(ParseError::HugeExponent));
}

#[test]
fn a_plain_float_has_no_empty_fraction() {
    for (x, expected) in [(5.0, "5"), (-0.0, "0"), (1.5, "1.5"), (1e21, "1e+21")] {
        let mut text = String::new();
        write_plain_float(&mut text, x).unwrap();
        assert_eq!(text, expected);
    }
}
