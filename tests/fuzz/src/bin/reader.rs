//! Any bytes go to the compiler's reader, in each notation, and to `read`. Diagnostics must render,
//! and a datum that `read` accepts must come back the same after `write`.
#![no_main]

use std::io::Cursor;
use std::path::Path;
use std::sync::LazyLock;

use microlisp_compiler::{DIALECTS, Options, Style, is_complete};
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
    let dialect = &DIALECTS[bytes.len() % DIALECTS.len()];
    let options = Options { lang: Some(dialect), ..Options::default() };
    let report = compiler(options).read(Path::new("input"), bytes);
    for file in report.sources.files() {
        is_complete(file.text(), dialect.notation);
    }
    for diagnostic in report.diagnostics.iter().take(5) {
        assert!(!diagnostic.render(&report.sources, Style::Plain).is_empty());
    }

    let mut vm = sandbox().stdin(Cursor::new(bytes.to_vec())).build();
    if let Err(error) = vm.run(&PROGRAM) {
        assert!(matches!(error.kind(), ErrorKind::Limit(_)), "{error}");
    }
});
