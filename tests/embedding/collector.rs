//! The old space, at sizes for which a major collection takes many pauses.

use std::sync::Arc;

use microlisp_suite::embedding::builder;

/// Most of what it stores is old, and is taken from a part of the vector that may not be marked yet.
#[test]
fn what_is_shuffled_during_a_marking_is_kept() {
    let mut vm = builder().max_heap(24 << 20).build();
    let source = "
        (define count 4000)
        (define (row n) (make-vector 200 (list n)))
        (define rows (vector-map row (list->vector (iota count))))
        (define (number at) (car (vector-ref (vector-ref rows at) 199)))
        (do ((turn 0 (+ turn 1))) ((= turn 30000))
          (let* ((here (modulo turn count)) (there (modulo (* turn 1237) count))
                 (moved (vector-ref rows there)))
            (vector-set! rows there (row (number here)))
            (vector-set! rows here moved)))
        (equal? (sort (map number (iota count)) <) (iota count))";
    assert!(vm.eval::<bool>(source).unwrap());
    let statistics = vm.statistics();
    assert!(statistics.major_collections >= 4, "{statistics:?}");
    // Each object is copied out of the nursery, and no more.
    assert!(statistics.copied <= statistics.allocated, "{statistics:?}");
}

#[test]
fn scattered_survivors_are_gathered_and_stay_the_same_objects() {
    let mut vm = builder().build();
    let scatter = "
        (define all (map (lambda (n) (make-vector 500 n)) (iota 8000)))
        (define few (filter (lambda (row) (= 0 (modulo (vector-ref row 0) 100))) all))
        (define table (make-hash-table eq?))
        (for-each (lambda (row) (hash-table-set! table row (vector-ref row 0))) few)";
    vm.eval::<()>(scatter).unwrap();
    vm.collect_garbage();
    vm.eval::<()>("(set! all '())").unwrap();
    let before = vm.statistics().copied;
    vm.collect_garbage();
    let moved = vm.statistics().copied - before;
    assert!((40 * 4000..1 << 20).contains(&moved), "{moved}");
    let sum = "(apply + (map (lambda (row) (hash-table-ref/default table row -1)) few))";
    assert_eq!(vm.eval::<i64>(sum).unwrap(), 100 * (79 * 80 / 2));
}

#[test]
fn a_vm_may_be_dropped_at_any_stage_of_a_collection() {
    let shared = Arc::new(());
    for turns in 0..12 {
        let mut vm = builder().gc_stress(true).build();
        vm.set("shared", shared.clone()).unwrap();
        vm.eval::<()>(&format!("(do ((n 0 (+ n 1))) ((= n {turns})) (make-list 9 shared))"))
            .unwrap();
    }
    assert_eq!(Arc::strong_count(&shared), 1);
}
