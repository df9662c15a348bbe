//! What the fuzz targets share: a compiler without files, and a sandboxed VM with small limits.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, LazyLock};

use microlisp_compiler::{Compiler, NoFiles, Options, Session};
use microlisp_vm::{Builder, Error, ErrorKind, Program, Vm, macro_vm, signatures};

/// Making one costs more than most inputs do, so a target keeps those that it makes.
pub fn compiler(options: Options) -> Compiler {
    Compiler::new(signatures(), Arc::new(NoFiles), options).with_macro_vm(macro_vm)
}

pub fn sandbox() -> Builder {
    Vm::builder().max_heap(4 << 20).max_stack(1 << 20).fuel(20_000)
}

/// Runs a program to whatever end, then prints its value and collects what it left behind.
pub fn run(program: &Program, stress: bool) -> Option<Error> {
    static COMPILER: LazyLock<Compiler> = LazyLock::new(|| compiler(Options::default()));
    let builder = if stress { sandbox().gc_stress(true).fuel(500) } else { sandbox() };
    let mut vm = builder.evaluator(Session::new(COMPILER.clone())).build();
    let failure = vm.run(program).and_then(|value| vm.write(&value, 200)).err();
    vm.collect_garbage();
    let is_misuse = |error: &Error| matches!(error.kind(), ErrorKind::Misuse(_));
    assert!(!failure.as_ref().is_some_and(is_misuse), "{failure:?}");
    failure
}

/// An index below `count`, if there is one. Each `salt` makes another choice from the same seed.
pub fn pick(seed: u32, salt: u8, count: usize) -> Option<usize> {
    let mut hasher = DefaultHasher::new();
    (seed, salt).hash(&mut hasher);
    (hasher.finish() as usize).checked_rem(count)
}
