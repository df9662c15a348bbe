//! From Scheme source to what it prints, by way of a bytecode file in memory.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use microlisp_compiler::{Compiler, NoFiles, Options, Session, Style};
use microlisp_suite::embedding::Capture;
use microlisp_vm::{NativeMode, Program, Vm};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Unoptimised,
    Optimised,
    /// Optimised, counting its steps, and collecting at every safe point.
    Stressed,
    /// Both `Stressed` and `Native`.
    StressedNative,
    /// Optimised, and with every procedure compiled to native code.
    Native,
    /// Optimised, and with native code made to leave at random, by this seed.
    ForcedExits(u64),
}

fn compiler(mode: Mode) -> &'static Compiler {
    static COMPILERS: LazyLock<[Compiler; 2]> = LazyLock::new(|| {
        [false, true].map(|optimise| {
            let options = Options { optimise, ..Options::default() };
            Compiler::new(microlisp_vm::signatures(), Arc::new(NoFiles), options)
        })
    });
    &COMPILERS[usize::from(mode != Mode::Unoptimised)]
}

pub fn compile(source: &str, mode: Mode) -> Program {
    let compiled = compiler(mode).compile(Path::new("test.scm"), source.as_bytes());
    let Some(image) = compiled.image else { panic!("{}", compiled.report.render(Style::Short)) };
    Program::from_bytes(&microlisp_bytecode::encode(&image))
        .unwrap_or_else(|error| panic!("{error}\n{source}"))
}

/// What the program prints, followed by any error that ends it.
pub fn output_of(source: &str, mode: Mode) -> String {
    let (stdout, stressed) =
        (Capture::default(), matches!(mode, Mode::Stressed | Mode::StressedNative));
    let builder = Vm::builder().gc_stress(stressed).interruptible(stressed).stdout(stdout.clone());
    let builder = match mode {
        Mode::Native | Mode::StressedNative => builder.native(NativeMode::Always),
        Mode::ForcedExits(seed) => builder.native(NativeMode::Auto).native_stress(seed),
        _ => builder,
    };
    let mut vm = builder.evaluator(Session::new(compiler(mode).clone())).build();
    let outcome = vm.run(&compile(source, mode));
    let output = stdout.take();
    outcome.map_or_else(|error| format!("{output}error: {error}"), |_| output.clone())
}
