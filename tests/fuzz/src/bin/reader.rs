//! The first byte chooses what reads the rest: the compiler's reader and `read`, `json-read`, or the
//! decoders. Diagnostics must render, and what is accepted must come back the same once written.
#![no_main]

use std::io::Cursor;
use std::path::Path;
use std::sync::LazyLock;

use microlisp_compiler::{Compiler, DIALECTS, Options, Style, is_complete};
use microlisp_fuzz::{compiler, sandbox};
use microlisp_vm::{ErrorKind, Program};

const DATA: &str = r#"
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

const JSON: &str = r#"
    (import (scheme base) (srfi 180))
    (let ((value (guard (problem ((json-error? problem) #f)) (json-read)))
          (port (open-output-string)))
      (unless (eof-object? value)
        (json-write value port)
        (unless (equal? value (json-read (open-input-string (get-output-string port))))
          (error "this reads back as something else:" value))))"#;

const TEXT: &str = r#"
    (define bytes (get-bytevector-all (standard-input-port)))
    (define (check codec style)
      (let* ((transcoder (make-transcoder codec style))
             (text (bytevector->string bytes transcoder)))
        (unless (equal? text (bytevector->string (string->bytevector text transcoder) transcoder))
          (error "this reads back as something else:" text))))
    (unless (eof-object? bytes)
      (for-each (lambda (codec) (check codec 'none) (check codec 'crlf))
                (list (latin-1-codec) (utf-8-codec) (utf-16-codec))))"#;

static PROGRAMS: LazyLock<[Program; 3]> = LazyLock::new(|| {
    [DATA, JSON, TEXT].map(|text| {
        let compiled = compiler(Options::default()).compile(Path::new("a.scm"), text.as_bytes());
        Program::new(compiled.image.unwrap()).unwrap()
    })
});

static COMPILERS: LazyLock<Vec<Compiler>> = LazyLock::new(|| {
    let of_dialect = |dialect| compiler(Options { lang: Some(dialect), ..Options::default() });
    DIALECTS.iter().map(of_dialect).collect()
});

fn read_as_source(dialect: usize, bytes: &[u8]) {
    let report = COMPILERS[dialect].read(Path::new("input"), bytes);
    for file in report.sources.files() {
        is_complete(file.text(), DIALECTS[dialect].notation);
    }
    for diagnostic in report.diagnostics.iter().take(5) {
        assert!(!diagnostic.render(&report.sources, Style::Plain).is_empty());
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let &[choice, ref bytes @ ..] = input else { return };
    let (rest, program) =
        (usize::from(choice) / PROGRAMS.len(), usize::from(choice) % PROGRAMS.len());
    if program == 0 {
        read_as_source(rest % DIALECTS.len(), bytes);
    }
    let mut vm = sandbox().stdin(Cursor::new(bytes.to_vec())).build();
    if let Err(error) = vm.run(&PROGRAMS[program]) {
        assert!(matches!(error.kind(), ErrorKind::Limit(_)), "{error}");
    }
});
