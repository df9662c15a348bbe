//! Limits, pausing and permissions.

use std::io;
use std::time::Duration;

use microlisp_suite::embedding::builder;
use microlisp_vm::{Budget, ErrorKind, Limit, Permission};

use crate::{failure, limit};

/// `(dag n)` has `n` pairs, and prints as 2^n of them.
const SHAPES: &str = "
    (define (dag n) (if (= n 0) '() (let ((half (dag (- n 1)))) (cons half half))))
    (define ring '#0=(1 2 3 . #0#))
    (define nest '#1=(#1#))";

#[test]
fn the_heap_limit_holds_inside_primitives() {
    let mut vm = builder().max_heap(1 << 20).stdin(io::repeat(b'(')).build();
    vm.eval::<()>(SHAPES).unwrap();
    for hog in [
        "(make-vector 1000000000000)",
        "(make-string 1000000000000)",
        "(make-bytevector 1000000000000)",
        "(make-list 1000000000000)",
        "(string->list (make-string 200000))",
        "(string->vector (make-string 200000))",
        "(string-set! (make-string 400000) 0 #\\λ)",
        "(apply string-append (make-list 1000 (make-string 10000)))",
        "(apply vector-append (make-list 1000 (make-vector 10000)))",
        "(apply bytevector-append (make-list 1000 (make-bytevector 10000)))",
        "(apply append (make-list 1000 (make-list 500)))",
        "(let ((port (open-output-string))) (do () (#f) (write-string (make-string 999) port)))",
        "(do ((all '() (cons (open-input-string (make-string 9999)) all))) (#f))",
        "(do ((all '() (cons (gensym) all))) (#f))",
        "(display (dag 60) (open-output-string))",
        "(write-simple ring (open-output-string))",
        "(write-simple nest)",
        "(read)",
        "(read-line)",
        "(read-string 1000000000000)",
        "(read-bytevector 1000000000000)",
        "(guard (e (#t 'caught)) (eval '(make-vector 1000000000000)))",
    ] {
        assert_eq!(limit(&mut vm, hog), Limit::Heap, "{hog}");
    }
}

#[test]
fn fuel_and_time_hold_inside_primitives() {
    let fuel = (Budget { fuel: Some(50_000), timeout: None }, Limit::Fuel);
    let time = (Budget { fuel: None, timeout: Some(Duration::from_millis(10)) }, Limit::Time);
    for (budget, reached) in [fuel, time] {
        for endless in [
            "(display (dag 60))",
            "(write-simple ring)",
            "(list-ref ring 1000000000000000)",
            "(read)",
            "(read-line)",
            "(read-string 1000000000000)",
            "(read-bytevector 1000000000000)",
            "(eval '(let forever () (forever)))",
            "(guard (e (#t 'caught)) (for-each (lambda (x) x) ring))",
        ] {
            let mut vm = builder().stdin(io::repeat(b' ')).build();
            vm.eval::<()>(SHAPES).unwrap();
            vm.set_budget(budget).unwrap();
            let error = vm.eval::<()>(endless).unwrap_err();
            assert!(
                matches!(error.kind(), ErrorKind::Limit(limit) if *limit == reached),
                "{endless}: {error}"
            );
        }
    }
}

#[test]
fn garbage_does_not_count_against_a_primitive() {
    let mut vm = builder().max_heap(2 << 20).build();
    let text = r#"
        (do ((i 0 (+ i 1))
             (total 0 (let ((port (open-output-string)))
                        (write (make-vector 30 (make-string 9997 #\a)) port)
                        (+ total (string-length (get-output-string port))))))
            ((= i 12) total))"#;
    assert_eq!(vm.eval::<i64>(text).unwrap(), 12 * (30 * 10_000 + 2));
}

#[test]
fn the_host_can_free_a_heap_that_a_global_has_filled() {
    let mut vm = builder().max_heap(1 << 20).build();
    let error = vm.eval::<()>("(define all '()) (do () (#f) (set! all (cons 0 all)))").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Limit(Limit::Heap)));
    vm.eval::<()>("(set! all '())").unwrap();
    assert_eq!(vm.eval::<i64>("(vector-length (make-vector 50000))").unwrap(), 50_000);
}

#[test]
fn the_stack_limit_leaves_the_vm_usable() {
    let mut vm = builder().max_stack(1 << 20).build();
    assert_eq!(limit(&mut vm, "(define (deep) (+ 1 (deep))) (deep)"), Limit::Stack);
}

#[test]
fn a_run_takes_the_same_steps_however_it_is_sliced() {
    let steps = |slice| {
        let mut vm = builder().build();
        let thunk = vm
            .compile("a", "(define (f n) (if (= n 0) '() (cons n (f (- n 1))))) (length (f 500))");
        vm.start(&thunk.unwrap(), ()).unwrap();
        let mut pauses = 0;
        while vm.resume::<i64>(slice).unwrap().inspect(|&length| assert_eq!(length, 500)).is_none()
        {
            vm.collect_garbage();
            pauses += 1;
        }
        assert!(pauses >= 500 / (slice + 1));
        assert_eq!(vm.resume::<()>(1).unwrap_err().to_string(), "no run has been started");
        vm.steps()
    };
    assert_eq!([steps(0), steps(7)], [steps(1_000_000); 2]);
}

#[test]
fn fuel_lasts_for_a_whole_run_and_is_then_renewed() {
    let mut vm = builder().fuel(1000).build();
    let forever = vm.compile("a", "(let forever () (forever))").unwrap();
    for _ in 0..2 {
        vm.start(&forever, ()).unwrap();
        assert_eq!(vm.resume::<()>(600).unwrap(), None);
        assert!(matches!(vm.resume::<()>(600).unwrap_err().kind(), ErrorKind::Limit(Limit::Fuel)));
    }
}

#[test]
fn an_interruption_ends_one_run_unless_it_is_cleared() {
    let mut vm = builder().build();
    let interrupter = vm.interrupter();
    interrupter.interrupt();
    interrupter.clear();
    vm.eval::<()>("(do ((i 0 (+ i 1))) ((= i 30000)))").unwrap();
    vm.register("stop!", move || interrupter.interrupt());
    assert_eq!(limit(&mut vm, "(stop!) (do () (#f))"), Limit::Interrupt);
}

#[test]
fn a_vm_that_counts_no_steps_refuses_a_budget() {
    let mut vm = builder().interruptible(false).build();
    assert!(vm.set_budget(Budget { fuel: Some(1), timeout: None }).is_err());
    let mut vm = builder().fuel(1000).interruptible(false).build();
    assert_eq!(limit(&mut vm, "(do () (#f))"), Limit::Fuel);
}

#[test]
fn nothing_is_allowed_until_it_is_granted() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept");
    std::fs::write(&path, "1").unwrap();
    let mut vm = builder().build();
    vm.set("path", path.to_str().unwrap()).unwrap();
    for forbidden in [
        "(open-input-file path)",
        "(open-output-file path)",
        "(open-binary-input-file path)",
        "(open-binary-output-file path)",
        "(file-exists? path)",
        "(delete-file path)",
        "(load path)",
        "(eval (list 'include path))",
        "(get-environment-variable \"PATH\")",
        "(get-environment-variables)",
        "(exit 3)",
        "(emergency-exit)",
    ] {
        let message = failure(&mut vm, forbidden);
        assert!(message.contains("sandbox"), "{forbidden}: {message}");
        assert!(vm.eval::<bool>(&format!("(guard (e (#t #t)) {forbidden} #f)")).unwrap());
    }
    assert_eq!(std::fs::read(&path).unwrap(), b"1");

    let mut vm = builder().allow(Permission::Exit).allow(Permission::Environment).build();
    assert!(matches!(vm.eval::<()>("(exit 3)").unwrap_err().kind(), ErrorKind::Exit(3)));
    let found: Option<String> = vm.eval("(get-environment-variable \"PATH\")").unwrap();
    assert_eq!(found, std::env::var("PATH").ok());
    assert!(failure(&mut vm, "(file-exists? \".\")").contains("sandbox"));
}
