//! From Scheme source to what it prints, by way of a bytecode file in memory.

use std::io::{Read, Seek};
use std::path::Path;
use std::sync::Arc;

use microlisp_compiler::{Compiler, NoFiles, Options, Style};
use microlisp_vm::{Program, Vm};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Unoptimised,
    Optimised,
    /// Optimised, counting its steps, and collecting at every safe point.
    Stressed,
}

pub fn compile(source: &str, mode: Mode) -> Program {
    let options = Options { optimise: mode != Mode::Unoptimised, ..Options::default() };
    let compiler = Compiler::new(microlisp_vm::signatures(), Arc::new(NoFiles), options);
    let compiled = compiler.compile(Path::new("test.scm"), source.as_bytes());
    let Some(image) = compiled.image else { panic!("{}", compiled.report.render(Style::Short)) };
    Program::from_bytes(&microlisp_bytecode::encode(&image))
        .unwrap_or_else(|error| panic!("{error}\n{source}"))
}

/// What the program prints, followed by any error that ends it.
pub fn output_of(source: &str, mode: Mode) -> String {
    let mut file = tempfile::tempfile().unwrap();
    let stressed = mode == Mode::Stressed;
    let builder = Vm::builder().gc_stress(stressed).interruptible(stressed);
    let outcome = builder.stdout(file.try_clone().unwrap()).build().run(&compile(source, mode));
    let mut output = String::new();
    file.rewind().and_then(|()| file.read_to_string(&mut output)).unwrap();
    outcome.map_or_else(|error| format!("{output}error: {error}"), |_| output.clone())
}
