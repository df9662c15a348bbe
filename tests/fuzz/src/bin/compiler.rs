//! The first byte chooses the dialect and the options, and the rest is source. It must give either
//! errors that render, or an image that survives encoding, verifies, loads and runs.
#![no_main]

use std::path::Path;

use microlisp_bytecode::encode;
use microlisp_compiler::{DIALECTS, Options, Style};
use microlisp_fuzz::{compiler, run};
use microlisp_vm::{ErrorKind, Program};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [choices, source @ ..] = bytes else { return };
    let chosen = |bit: u8| choices & 1 << bit != 0;
    let options = Options {
        lang: DIALECTS.get(usize::from(choices & 7)),
        optimise: !chosen(3),
        exact: chosen(4),
        late_bound: chosen(5),
        ..Options::default()
    };
    let mut compiled = compiler(options).compile(Path::new("input"), source);
    assert_eq!(compiled.image.is_none(), compiled.report.has_errors());
    compiled.report.diagnostics.truncate(5);
    compiled.report.render(Style::Plain);
    let Some(image) = compiled.image else { return };
    let program = Program::from_bytes(&encode(&image)).expect("the compiler's output is refused");
    if let Some(error) = run(&program, chosen(6)) {
        assert!(!matches!(error.kind(), ErrorKind::BadProgram(_)), "{error}");
    }
});
