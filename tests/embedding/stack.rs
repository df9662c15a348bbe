//! What the stack's frames keep, once they are in the heap.

use microlisp_suite::embedding::builder;
use microlisp_vm::Limit;

use crate::limit;

#[test]
fn a_frame_that_has_returned_keeps_nothing() {
    let mut vm = builder().max_heap(8 << 20).build();
    let source = "
        (define (work i)
          (let ((scratch (make-bytevector 1000000 1)))
            (call/cc values)
            (bytevector-u8-ref scratch i)))
        (define (sum i) (if (= i 40) 0 (let ((one (work i))) (+ one (sum (+ i 1))))))
        (apply + (sum 0) (map work (iota 40)))";
    assert_eq!(vm.eval::<i64>(source).unwrap(), 80);
}

/// Each level leaves a few hundred frames at the bottom of a segment that was full.
#[test]
fn a_frame_that_has_returned_takes_no_room() {
    let mut vm = builder().max_heap(2 << 20).build();
    let source = "
        (define (under depth thunk) (if (= depth 0) (thunk) (+ 1 (under (- depth 1) thunk))))
        (define (level n)
          (if (= n 0)
              0
              (under 1000 (lambda ()
                            (under 20000 (lambda () (call/cc (lambda (k) (if (pair? k) k 0)))))
                            (level (- n 1))))))
        (level 20)";
    assert_eq!(vm.eval::<i64>(source).unwrap(), 20_000);
}

/// A collector that copied these segments each time would need room for the stack twice over.
#[test]
fn a_finely_cut_stack_is_not_copied_at_each_major_collection() {
    const STACK: usize = 8 << 20;
    let mut vm = builder().max_heap(1 << 20).max_stack(STACK).build();
    let source = "
        (define k #f)
        (let f ((n 0))
          (if (= 0 (modulo n 100)) (call/cc (lambda (c) (set! k c))))
          (+ 1 (f (+ n 1))))";
    assert_eq!(limit(&mut vm, source), Limit::Stack);
    let statistics = vm.statistics();
    assert!(statistics.major_collections >= 6, "{statistics:?}");
    // Once out of the nursery, and once to a block of its own.
    assert!(statistics.copied < STACK as u64 * 5 / 2, "{statistics:?}");
}
