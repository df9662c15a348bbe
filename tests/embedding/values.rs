//! Conversions, handles, globals and errors.

use std::fmt::Debug;

use microlisp_suite::embedding::builder;
use microlisp_vm::{
    Bytevector, ErrorKind, FromScheme, Handle, IntoScheme, Limit, Program, Symbol, Vm,
};

use crate::failure;

#[track_caller]
fn crosses<T: IntoScheme + FromScheme + Clone + PartialEq + Debug>(value: T, written: &str) {
    let mut vm = Vm::builder().build();
    let handle = vm.hold(value.clone()).unwrap();
    vm.collect_garbage();
    assert_eq!(vm.write(&handle, 100).unwrap(), written);
    assert_eq!(vm.convert::<T>(&handle).unwrap(), value);
}

#[test]
fn values_cross_both_ways() {
    crosses(true, "#t");
    crosses('λ', "#\\λ");
    crosses(-1.5e-300, "-1.5e-300");
    crosses(i64::MIN, "-9223372036854775808");
    crosses(u128::MAX, "340282366920938463463374607431768211455");
    crosses("a\"é\n😀".to_owned(), r#""a\"é\n😀""#);
    crosses(Symbol("two words".into()), "|two words|");
    crosses(Bytevector(vec![0, 255]), "#u8(0 255)");
    crosses(vec![(1_u8, Some(2_u8)), (3, None)], "((1 . 2) (3 . #f))");
}

#[test]
fn a_value_of_the_wrong_type_is_refused() {
    let mut vm = builder().build();
    let error = vm.eval::<u8>("256").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Misuse(_)));
    assert_eq!(error.to_string(), "expected an exact integer from 0 to 255, but got 256");
    assert!(vm.eval::<i64>("1.0").is_err());
    assert!(vm.eval::<f64>("+i").is_err());
    assert!(vm.eval::<Vec<i64>>("'(1 . 2)").is_err());
    assert!(vm.eval::<Vec<i64>>("'#0=(1 . #0#)").is_err());
    assert_eq!(vm.eval::<Vec<f64>>("#(1 1/4)").unwrap(), [1.0, 0.25]);
}

#[test]
fn a_copy_for_the_host_is_within_the_heap_limit() {
    let mut vm = builder().max_heap(4 << 20).build();
    let error = vm.eval::<Vec<String>>("(make-list 10000 (make-string 10000))").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Limit(Limit::Heap)));
}

#[test]
fn a_handle_keeps_its_identity_through_collections() {
    let mut vm = builder().gc_stress(true).build();
    let pair: Handle = vm.eval("(define p (cons 1 2)) p").unwrap();
    vm.eval::<()>("(do ((i 0 (+ i 1))) ((= i 50)) (set-car! p (list i)))").unwrap();
    let is_p: Handle = vm.eval("(lambda (x) (eq? x p))").unwrap();
    assert!(vm.call::<bool>(&is_p, (&pair,)).unwrap());
    vm.set("p", false).unwrap();
    vm.collect_garbage();
    assert_eq!(vm.write(&pair, 100).unwrap(), "((49) . 2)");
}

#[test]
fn another_vm_refuses_a_handle() {
    let foreign: Handle = builder().build().eval("car").unwrap();
    let mut vm = builder().build();
    let own: Handle = vm.eval("list").unwrap();
    let refusal = "the handle belongs to another VM";
    assert_eq!(vm.set("x", vec![&foreign]).unwrap_err().to_string(), refusal);
    assert_eq!(vm.call::<()>(&foreign, ()).unwrap_err().to_string(), refusal);
    assert_eq!(vm.call::<()>(&own, (&foreign,)).unwrap_err().to_string(), refusal);
    assert_eq!(vm.write(&foreign, 9).unwrap_err().to_string(), refusal);
    vm.register("smuggle", move || foreign.clone());
    assert_eq!(failure(&mut vm, "(smuggle)"), format!("smuggle: {refusal}"));
}

#[test]
fn the_garbage_of_the_host_is_collected() {
    let mut vm = Vm::builder().build();
    let text = "x".repeat(100_000);
    for _ in 0..1000 {
        vm.hold(text.as_str()).unwrap();
    }
    assert!(vm.statistics().peak < 20_000_000, "{:?}", vm.statistics());
}

#[test]
fn globals_are_shared_with_the_host() {
    let mut vm = builder().build();
    vm.eval::<()>("(define (twice) (* 2 n))").unwrap();
    assert_eq!(vm.get::<i64>("n").unwrap_err().to_string(), "the global `n` is not defined");
    vm.set("n", 21).unwrap();
    assert_eq!(vm.eval::<i64>("(set! n (twice)) n").unwrap(), 42);
    assert_eq!(vm.get::<i64>("n").unwrap(), 42);
    assert!(vm.global_names().contains(&"twice".into()));
}

#[test]
fn a_global_of_the_host_masks_a_standard_name() {
    let mut vm = builder().build();
    vm.set("length", 7).unwrap();
    vm.register("filter", |text: String| text.to_uppercase());
    assert_eq!(vm.eval::<(i64, String)>(r#"(cons length (filter "a"))"#).unwrap(), (7, "A".into()));
}

#[test]
fn an_uncaught_value_reaches_the_host() {
    let mut vm = builder().build();
    let error = vm.eval::<()>("(raise (list 1 2))").unwrap_err();
    let ErrorKind::Uncaught { message, value } = error.kind() else { panic!("{error}") };
    assert_eq!(message, "uncaught exception: (1 2)");
    assert_eq!(vm.convert::<Vec<i64>>(value).unwrap(), [1, 2]);
    assert_eq!(failure(&mut vm, r#"(error "bad:" "a" '#0=(b . #0#))"#), r#"bad: "a" #0=(b . #0#)"#);
}

#[test]
fn an_error_ends_the_dynamic_environment() {
    let mut vm = builder().build();
    failure(&mut vm, "(define p (make-parameter 1)) (parameterize ((p 2)) (car 0))");
    assert_eq!(vm.eval::<i64>("(p)").unwrap(), 1);
}

#[test]
fn faulty_input_has_its_own_kinds_of_error() {
    let error = builder().build().eval_named::<()>("a.scm", "\n (if)").unwrap_err();
    assert!(
        matches!(error.kind(), ErrorKind::Compile { summary, .. } if summary.starts_with("a.scm:2:2"))
    );
    assert!(matches!(Program::from_bytes(b"MLBC").unwrap_err().kind(), ErrorKind::BadProgram(_)));
    assert!(matches!(
        Vm::builder().build().eval::<()>("1").unwrap_err().kind(),
        ErrorKind::Misuse(_)
    ));
}

#[test]
fn a_repl_gets_the_values_to_print() {
    let mut vm = builder().build();
    let mut shown = |text| {
        let result = vm.eval(text).unwrap();
        let values = vm.values(&result).unwrap();
        values.iter().map(|value| vm.display(value, 8).unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(shown(r#"(values "12345678" (make-list 9 0))"#), ["12345678", "(0 0 0 0..."]);
    assert!(shown("(if #f #f)").is_empty());
}

#[test]
fn the_types_cross_threads() {
    fn shared<T: Send + Sync>() {}
    shared::<(Handle, Program, microlisp_vm::Error, microlisp_vm::Interrupter)>();
    let mut vm = builder().build();
    vm.eval::<()>("(define x (list 1 2))").unwrap();
    let sum = std::thread::spawn(move || vm.eval::<i64>("(apply + x)")).join().unwrap();
    assert_eq!(sum.unwrap(), 3);
}
