//! The standard ports and files.

use std::io::{self, Cursor, Read, Write};

use microlisp_suite::embedding::{Capture, builder};
use microlisp_vm::{ErrorKind, Permission, Vm};

use crate::failure;

/// Gives its bytes one at a time, so that every token and character straddles two reads.
struct Trickle(std::vec::IntoIter<u8>);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Ok(self.0.next().map(|byte| buffer[0] = byte).into_iter().count())
    }
}

/// What the expressions give when standard input holds `input`, whole or in a trickle.
#[track_caller]
fn reads(input: &[u8], expressions: &str, expected: &str) {
    let whole = builder().stdin(Cursor::new(input.to_vec()));
    for builder in [whole, builder().stdin(Trickle(Vec::from(input).into_iter()))] {
        let mut vm = builder.build();
        let text = format!(
            "(map (lambda (form) (guard (e (#t (error-object-message e))) (eval form))) '({expressions}))"
        );
        let results = vm.eval(&text).unwrap();
        assert_eq!(vm.write(&results, 1000).unwrap(), expected);
    }
}

fn with_files() -> (Vm, tempfile::TempDir) {
    let (mut vm, folder) =
        (builder().allow(Permission::Files).build(), tempfile::tempdir().unwrap());
    vm.set("path", folder.path().join("файл 1").to_str().unwrap()).unwrap();
    (vm, folder)
}

#[test]
fn reading_does_not_depend_on_how_the_input_arrives() {
    reads(
        "λ😀a\r\nb\rc\n\nd".as_bytes(),
        "(peek-char) (read-char) (read-string 2) (read-line) (read-line) (read-line) (read-line) (read-line) (read-line)",
        r#"(#\λ #\λ "😀a" "" "b" "c" "" "d" #<eof>)"#,
    );
    reads(
        "#|a|# (é ,@\"😀\" #\\space . 12) ;c\n#u8(1) #true rest".as_bytes(),
        "(read) (read) (read) (read-line) (read)",
        r#"((é (unquote-splicing "😀") #\space . 12) #u8(1) #t " rest" #<eof>)"#,
    );
    reads(
        b"\x01\x02\x03",
        "(peek-u8) (read-u8) (read-bytevector 5) (read-u8)",
        "(1 1 #u8(2 3) #<eof>)",
    );
}

#[test]
fn bytes_that_are_not_utf8_are_replaced_or_reported() {
    reads(
        b"\xffa\xe2\x82b\n\xf0\x9f",
        "(read-char) (read-line) (read-char) (read-char)",
        "(#\\\u{fffd} \"a\u{fffd}b\" #\\\u{fffd} #<eof>)",
    );
    let refusal = r#""read: the text is not valid UTF-8, on line 2""#;
    reads(
        b"1\n\xff 2 \xe2",
        "(read) (read) (read) (read) (read)",
        &format!("(1 {refusal} 2 {refusal} #<eof>)"),
    );
}

#[test]
fn the_host_shares_standard_input_with_the_program() {
    let mut vm = builder().stdin(Cursor::new("one\ntwo\nthree")).build();
    assert_eq!(vm.read_line().unwrap().unwrap(), "one");
    assert_eq!(vm.eval::<String>("(read-line)").unwrap(), "two");
    assert_eq!([vm.read_line().unwrap(), vm.read_line().unwrap()], [Some("three".into()), None]);
}

#[test]
fn output_keeps_its_order_and_survives_an_error() {
    let both = Capture::default();
    let mut vm = builder().stdout(both.clone()).stderr(both.clone()).build();
    failure(&mut vm, "(display 1) (display 2 (current-error-port)) (display 3) (car 0)");
    assert_eq!(both.take(), "123");
    assert_eq!([vm.take_unfinished_line(), vm.take_unfinished_line()], [true, false]);
    vm.eval::<()>("(display 4) (newline)").unwrap();
    assert!(!vm.take_unfinished_line());
}

#[test]
fn a_prompt_is_flushed_before_input_is_read() {
    struct Echo(Capture);
    impl Read for Echo {
        fn read(&mut self, mut buffer: &mut [u8]) -> io::Result<usize> {
            buffer.write(self.0.take().as_bytes())
        }
    }
    let screen = Capture::default();
    let mut vm = builder().stdout(screen.clone()).stdin(Echo(screen)).build();
    assert_eq!(vm.eval::<String>("(display \"name? \") (read-line)").unwrap(), "name? ");
}

#[test]
fn a_failure_of_standard_output_cannot_be_caught_or_missed() {
    for text in [
        "(display 12345)",
        "(display 12345) (exit 0)",
        "(guard (e (#t 0)) (do () (#f) (display 12345)))",
    ] {
        let mut vm = builder().allow(Permission::Exit).stdout(Cursor::new([0; 4])).build();
        assert!(matches!(vm.eval::<()>(text).unwrap_err().kind(), ErrorKind::Output(_)), "{text}");
    }
}

#[test]
fn a_stream_that_panics_is_an_error() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            panic!("broken")
        }
    }
    let mut vm = builder().stdin(Broken).build();
    assert_eq!(failure(&mut vm, "(read)"), "read: cannot read: the host panicked: broken");
    assert!(vm.eval::<bool>("(input-port-open? (current-input-port))").unwrap());
}

#[test]
fn a_file_holds_what_was_written_even_if_it_is_left_open() {
    let (mut vm, folder) = with_files();
    let contents = || std::fs::read_to_string(folder.path().join("файл 1")).unwrap();
    vm.eval::<()>("(define port (open-output-file path)) (write '(\"é\") port)").unwrap();
    assert_eq!(contents(), "(\"é\")");
    vm.eval::<()>("(write-string (make-string 100000 #\\λ) port) (close-port port)").unwrap();
    assert_eq!(contents(), format!("(\"é\"){}", "λ".repeat(100_000)));
    let text = "(call-with-input-file path (lambda (in) (read in) (symbol->string (read in))))";
    assert_eq!(vm.eval::<String>(text).unwrap(), "λ".repeat(100_000));
    assert!(!vm.eval::<bool>("(delete-file path) (file-exists? path)").unwrap());
}

#[test]
fn files_that_are_never_closed_do_not_run_out() {
    let (mut vm, _folder) = with_files();
    let text = "
        (call-with-output-file path (lambda (port) (write 1 port)))
        (do ((i 0 (+ i 1)) (sum 0 (+ sum (read (open-input-file path))))) ((= i 5000) sum))";
    assert_eq!(vm.eval::<i64>(text).unwrap(), 5000);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    let mut vm = builder().allow(Permission::Files).build();
    vm.eval::<()>(
        "(define (full) (let ((port (open-output-file \"/dev/full\"))) (write 1 port) port))",
    )
    .unwrap();
    for finish in ["close-port", "flush-output-port"] {
        assert!(
            vm.eval::<bool>(&format!("(guard (e (#t (file-error? e))) ({finish} (full)) #f)"))
                .unwrap()
        );
    }
    for left_open in [
        "(define kept (full))",
        "(full) (do ((i 0 (+ i 1))) ((= i 20)) (set! kept (make-vector 100000)))",
    ] {
        let error = vm.eval::<()>(left_open).unwrap_err();
        assert!(
            matches!(error.kind(), ErrorKind::Output(_)) && error.to_string().contains("/dev/full")
        );
    }
}
