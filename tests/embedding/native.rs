//! The native tier, as a host meets it. `tests/properties/tiers` compares its results at large.

use std::time::Duration;

use microlisp_suite::embedding::{Capture, builder};
use microlisp_vm::{Handle, Limit, NativeMode, Vm};

use crate::limit;

const SUM: &str = "(define (step x) (+ x 1))
    (define (count n) (do ((i 0 (+ i 1)) (sum 0 (step sum))) ((= i n) sum)))";

fn vm() -> Vm {
    let mut vm = builder().native(NativeMode::Auto).build();
    vm.eval::<()>(SUM).unwrap();
    vm
}

#[track_caller]
fn count(vm: &mut Vm) -> i64 {
    vm.eval("(count 20000)").unwrap()
}

#[test]
fn a_vm_interprets_unless_it_is_asked() {
    let mut plain = builder().build();
    plain.eval::<()>(SUM).unwrap();
    let mut native = vm();
    assert_eq!((count(&mut plain), count(&mut native)), (20_000, 20_000));
    assert_eq!(plain.native_statistics().compilations, 0);
    assert!(native.native_statistics().compilations > 0);
    assert_eq!(plain.steps(), native.steps());
}

#[test]
fn code_does_not_outlive_the_globals_that_it_took_for_constants() {
    let mut vm = vm();
    assert_eq!(count(&mut vm), 20_000);
    for by in 2..6 {
        let verb = if by < 5 { "define" } else { "set!" };
        vm.eval::<()>(&format!("({verb} step (lambda (x) (+ x {by})))")).unwrap();
        assert_eq!(count(&mut vm), 20_000 * by);
    }
    assert!(vm.native_statistics().discarded > 0);
}

#[test]
fn a_global_may_change_under_a_running_loop() {
    let text = "(define (change!) (set! step (lambda (x) (+ x 2))))
        (do ((i 0 (+ i 1)) (sum 0 (step sum))) ((= i 30000) sum) (if (= i 20000) (change!)))";
    assert_eq!(vm().eval::<i64>(text).unwrap(), 20_000 + 2 * 10_000);
}

#[test]
fn a_record_type_may_gain_a_subtype_under_a_running_loop() {
    let text = "(define base (make-record-type-descriptor 'base #f #f #f #f '#()))
        (define base? (record-predicate base))
        (define (instance type) ((record-constructor (make-record-constructor-descriptor type #f #f))))
        (do ((i 0 (+ i 1))
             (item (instance base)
                   (if (= i 20000) (instance (make-record-type-descriptor 'sub base #f #f #f '#())) item))
             (found 0 (if (base? item) (+ found 1) found)))
            ((= i 30000) found))";
    assert_eq!(vm().eval::<i64>(text).unwrap(), 30_000);
}

#[test]
fn limits_hold_in_native_code() {
    let native = || builder().native(NativeMode::Auto);
    let endless = "(let loop ((x 0.5)) (loop (+ x 1.0)))";
    assert_eq!(limit(&mut native().fuel(100_000).build(), endless), Limit::Fuel);
    assert_eq!(
        limit(&mut native().timeout(Duration::from_millis(500)).build(), endless),
        Limit::Time
    );
    let hoard = "(let loop ((items '())) (loop (cons 1 items)))";
    assert_eq!(limit(&mut native().max_heap(8 << 20).build(), hoard), Limit::Heap);
    let recursion = "(let deeper ((n 0)) (+ 1 (deeper (+ n 1))))";
    assert_eq!(limit(&mut native().max_stack(8 << 20).build(), recursion), Limit::Stack);
}

#[test]
fn native_code_pauses_as_often_as_the_interpreter() {
    let pauses = |mode| {
        let mut vm = builder().native(mode).build();
        vm.eval::<()>(SUM).unwrap();
        let procedure: Handle = vm.eval("count").unwrap();
        vm.start(&procedure, (50_000,)).unwrap();
        let slices = std::iter::repeat_with(|| vm.resume::<i64>(777).unwrap());
        slices.enumerate().find_map(|(pauses, result)| Some((pauses, result?))).unwrap()
    };
    let (interpreted, native) = (pauses(NativeMode::Never), pauses(NativeMode::Auto));
    assert_eq!((native, native.1), (interpreted, 50_000));
}

#[test]
fn code_is_freed_with_its_procedure() {
    let mut vm = builder().native(NativeMode::Always).max_heap(4 << 20).build();
    let text = "(lambda (v) (list (vector-ref v 0) (+ (car v) 1) (* (cadr v) (cddr v))))";
    for _ in 0..50 {
        vm.eval::<()>(&format!("(guard (e (#t #f)) ((car (list {text})) 0))")).unwrap();
    }
    vm.collect_garbage();
    let statistics = vm.native_statistics();
    assert!(statistics.compilations >= 100 && statistics.discarded >= 100, "{statistics:?}");
}

#[test]
fn a_huge_procedure_stays_interpreted() {
    let mut vm = builder().native(NativeMode::Always).build();
    let sums = "(vector-set! v 0 (+ (vector-ref v 0) 1))".repeat(2000);
    let huge: Handle = vm.eval(&format!("(lambda (v) {sums} (vector-ref v 0))")).unwrap();
    let (vector, before): (Handle, _) = (vm.eval("(vector 0)").unwrap(), vm.native_statistics());
    assert_eq!(vm.call::<i64>(&huge, (&vector,)).unwrap(), 2000);
    assert_eq!(vm.native_statistics().compilations, before.compilations);
}

#[test]
fn code_is_named_listed_and_never_writable() {
    let (map, listing) = (Capture::default(), Capture::default());
    let mut vm = builder()
        .native(NativeMode::Always)
        .perf_map(map.clone())
        .native_listing(listing.clone())
        .build();
    vm.eval::<()>(SUM).unwrap();
    assert_eq!(count(&mut vm), 20_000);
    let listing = listing.take();
    assert!(
        [";;; step\n", ";; as built\n", ";; machine code\n"].iter().all(|it| listing.contains(it))
    );

    let hex = |text: &str| usize::from_str_radix(text, 16).unwrap();
    let map = map.take();
    let address =
        hex(map.lines().rfind(|line| line.ends_with(" step")).unwrap().split(' ').next().unwrap());
    let mappings = std::fs::read_to_string("/proc/self/maps").unwrap();
    let access = mappings.lines().find_map(|line| {
        let words: Vec<_> = line.split([' ', '-']).collect();
        (hex(words[0])..hex(words[1])).contains(&address).then(|| line.split(' ').nth(1))?
    });
    assert_eq!(access, Some("r-xp"));
}
