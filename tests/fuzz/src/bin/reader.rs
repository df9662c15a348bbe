//! Any bytes go to the compiler's reader, in each notation, and to `read`. Diagnostics must render,
//! and a datum that `read` accepts must come back the same after `write`.
#![no_main]

use std::io::Cursor;
use std::path::Path;
use std::sync::LazyLock;

use microlisp_compiler::dialect::DIALECTS;
use microlisp_compiler::name::Names;
use microlisp_compiler::{Options, SourceMap, Style, reader};
use microlisp_fuzz::{compiler, sandbox};
use microlisp_vm::{ErrorKind, Program};

const ROUND_TRIP: &str = r#"
    (define (written datum)
      (let ((port (open-output-string)))
        (write-shared datum port)
        (get-output-string port)))
    (let next ()
      (let ((datum (guard (problem ((read-error? problem) #f)) (read))))
        (unless (eof-object? datum)
          (unless (equal? datum (read (open-input-string (written datum))))
            (error "this reads back as something else:" datum))
          (next))))"#;

static PROGRAM: LazyLock<Program> = LazyLock::new(|| {
    let compiled = compiler(Options::default()).compile(Path::new("a.scm"), ROUND_TRIP.as_bytes());
    Program::new(compiled.image.unwrap()).unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut sources, mut diagnostics) = (SourceMap::default(), Vec::new());
    let file = sources.add_bytes("input", bytes, None, &mut diagnostics);
    let notation = DIALECTS[bytes.len() % DIALECTS.len()].notation;
    reader::read(&file, notation, &bumpalo::Bump::new(), &mut Names::default(), &mut diagnostics);
    reader::is_complete(file.text(), notation);
    for diagnostic in diagnostics.iter().take(5) {
        assert!(!diagnostic.render(&sources, Style::Plain).is_empty());
    }

    let mut vm = sandbox().stdin(Cursor::new(bytes.to_vec())).build();
    if let Err(error) = vm.run(&PROGRAM) {
        assert!(matches!(error.kind(), ErrorKind::Limit(_)), "{error}");
    }
});
