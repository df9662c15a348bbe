//! The VM's public API, as a host uses it.

mod collector;
mod host;
mod limits;
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod native;
mod round_trip;
mod stack;
mod streams;
mod values;

use microlisp_vm::{ErrorKind, Limit, Vm};

/// The message of the error that evaluating the text must give.
#[track_caller]
fn failure(vm: &mut Vm, text: &str) -> String {
    vm.eval::<()>(text).expect_err(text).to_string()
}

/// The limit that evaluating the text must reach. The VM must work afterwards.
#[track_caller]
fn limit(vm: &mut Vm, text: &str) -> Limit {
    let error = vm.eval::<()>(text).expect_err(text);
    let &ErrorKind::Limit(limit) = error.kind() else { panic!("{text}: {error}") };
    assert_eq!(vm.eval::<i64>("(length (list 1 2))").expect(text), 2);
    limit
}
