//! Host procedures and host objects.

use std::path::Path;
use std::sync::{Arc, mpsc};

use microlisp_compiler::{Compiler, NoFiles, Options};
use microlisp_suite::embedding::builder;
use microlisp_vm::{Handle, Program, Vm, signatures};

use crate::failure;

#[test]
fn a_closure_is_an_ordinary_procedure_with_state() {
    let mut vm = builder().gc_stress(true).build();
    let mut total = 0;
    vm.register("add!", move |a: i64, b: i64| {
        total += a * b;
        total
    });
    assert_eq!(vm.eval::<Vec<i64>>("(map add! '(1 2) '(10 20))").unwrap(), [10, 50]);
    assert_eq!(vm.eval::<i64>("(apply add! '(1 1))").unwrap(), 51);
}

#[test]
fn arguments_are_checked_before_the_call() {
    let mut vm = builder().build();
    vm.register("shout", |_: String| -> () { unreachable!() });
    assert_eq!(failure(&mut vm, "(shout 1)"), "shout: expected a string, but got 1");
    assert!(failure(&mut vm, "(shout)").contains("shout"));
}

#[test]
fn a_panic_is_an_error_and_the_vm_goes_on() {
    let mut vm = builder().build();
    vm.register("tenth", |n: i64| if n == 0 { panic!("no zeros") } else { 10 / n });
    assert_eq!(failure(&mut vm, "(tenth 0)"), "tenth: the host panicked: no zeros");
    assert_eq!(vm.eval::<i64>("(guard (e (#t (tenth 5))) (tenth 0))").unwrap(), 2);
}

#[test]
fn an_object_is_dropped_when_it_is_unreachable() {
    let mut vm = builder().build();
    let (object, other) = (Arc::new("object"), Arc::new(1_u8));
    vm.set("a", object.clone()).unwrap();
    vm.set("b", other.clone()).unwrap();
    vm.eval::<()>("(define ring (list a)) (set-cdr! ring ring) (set! a #f)").unwrap();
    vm.collect_garbage();
    assert!(Arc::ptr_eq(&vm.eval("(car ring)").unwrap(), &object));
    assert!(vm.eval::<Arc<u8>>("(car ring)").unwrap_err().to_string().contains("of type u8"));
    vm.set("ring", ()).unwrap();
    vm.collect_garbage();
    assert_eq!((Arc::strong_count(&object), Arc::strong_count(&other)), (1, 2));
    drop(vm);
    assert_eq!(Arc::strong_count(&other), 1);
}

#[test]
fn a_destructor_may_panic_or_drop_a_handle_during_a_collection() {
    struct Bomb(#[expect(dead_code)] Handle);
    impl Drop for Bomb {
        fn drop(&mut self) {
            std::panic::resume_unwind(Box::new(()));
        }
    }
    let mut vm = builder().gc_stress(true).build();
    vm.register("bomb", |held: Handle| Arc::new(Bomb(held)));
    let text = "(do ((i 0 (+ i 1)) (all '() (cons i all))) ((= i 100) (apply + all)) (bomb all))";
    assert_eq!(vm.eval::<i64>(text).unwrap(), 4950);
}

#[test]
fn a_callback_is_kept_and_called_later() {
    let mut vm = builder().build();
    let (sender, callbacks) = mpsc::channel();
    vm.register("on-event", move |callback: Handle| sender.send(callback));
    vm.eval::<()>("(let ((seen '())) (on-event (lambda (x) (set! seen (cons x seen)) seen)))")
        .unwrap();
    let callback = callbacks.recv().unwrap();
    vm.call::<()>(&callback, (1,)).unwrap();
    vm.collect_garbage();
    assert_eq!(vm.call::<Vec<i64>>(&callback, vec![2]).unwrap(), [2, 1]);
}

#[test]
fn a_global_of_the_host_wins_over_a_name_that_has_become_standard() {
    let options = Options { late_bound: true, ..Options::default() };
    let compiler = Compiler::new(signatures(), Arc::new(NoFiles), options);
    let source = b"(define result (list div (time 4) (mod 7 4)))";
    let image = compiler.compile(Path::new("host.scm"), source).image.unwrap();
    let mut vm = Vm::builder().build();
    vm.set("div", 1).unwrap();
    vm.register("time", |n: i64| n / 2);
    vm.run(&Program::new(image).unwrap()).unwrap();
    assert_eq!(vm.get::<Vec<i64>>("result").unwrap(), [1, 2, 3]);
}
