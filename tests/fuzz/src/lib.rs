//! What the fuzz targets share: a compiler without files, and a sandboxed VM with small limits.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, LazyLock};

use microlisp_compiler::{Compiler, NoFiles, Options, Session};
use microlisp_vm::{
    Builder, Error, ErrorKind, Limit, NativeMode, Program, Vm, macro_vm, signatures,
};

/// Making one costs more than most inputs do, so a target keeps those that it makes.
pub fn compiler(options: Options) -> Compiler {
    Compiler::new(signatures(), Arc::new(NoFiles), options).with_macro_vm(macro_vm)
}

pub fn sandbox() -> Builder {
    Vm::builder().max_heap(4 << 20).max_stack(1 << 20).fuel(20_000)
}

/// Runs a program to whatever end, then prints its value and collects what it left behind.
/// Native code, which is made to leave at random, must end just as the interpreter does.
pub fn run(program: &Program, stress: bool) -> Option<Error> {
    let builder = || if stress { sandbox().gc_stress(true).fuel(500) } else { sandbox() };
    let (interpreted, steps) = run_in(builder(), program);
    let seed = steps ^ program.image().procedures.len() as u64;
    let (native, native_steps) =
        run_in(builder().native(NativeMode::Auto).native_stress(seed), program);
    // Code takes room, and a program that reads the clock need not repeat itself.
    let is_full = |it: &Result<String, Error>| matches!(it, Err(error) if matches!(error.kind(), ErrorKind::Limit(Limit::Heap)));
    let text =
        |it: &Result<String, Error>| it.as_ref().map_or_else(Error::to_string, String::clone);
    let (ours, theirs) = ((text(&native), native_steps), (text(&interpreted), steps));
    if ours != theirs && !is_full(&interpreted) && !is_full(&native) {
        let (again, steps) = run_in(builder(), program);
        assert!((text(&again), steps) != theirs, "{ours:?} in native code, but {theirs:?}");
    }
    interpreted.err()
}

/// Also gives the steps that were taken.
fn run_in(builder: Builder, program: &Program) -> (Result<String, Error>, u64) {
    static COMPILER: LazyLock<Compiler> = LazyLock::new(|| compiler(Options::default()));
    let mut vm = builder.evaluator(Session::new(COMPILER.clone())).build();
    let outcome = vm.run(program).and_then(|value| vm.write(&value, 200));
    vm.collect_garbage();
    let is_misuse = |error: &Error| matches!(error.kind(), ErrorKind::Misuse(_));
    assert!(!outcome.as_ref().is_err_and(is_misuse), "{outcome:?}");
    (outcome, vm.steps())
}

/// An index below `count`, if there is one. Each `salt` makes another choice from the same seed.
pub fn pick(seed: u32, salt: u8, count: usize) -> Option<usize> {
    let mut hasher = DefaultHasher::new();
    (seed, salt).hash(&mut hasher);
    (hasher.finish() as usize).checked_rem(count)
}
