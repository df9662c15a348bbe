//! `mlvm` from the outside: running, verifying, errors, limits and the standard streams.

mod support;

use std::fs;
use std::io::Read;
use std::process::Stdio;

use support::{Folder, MLVM, Outcome, files_under, repository};
use wait_timeout::ChildExt;

const FAULTY: &str = "(define (inner v)\n  (+ 1 (vector-ref v 5)))\n\
                      (define (outer v) (* 2 (inner v)))\n(display \"kept\")\n(display (outer (vector 1 2)))\n";

fn run(flags: &[&str], text: &str) -> Outcome {
    Folder::with("a.scm", text).mlvm(&[&["run"], flags, &["a.scm"]].concat())
}

fn compiled(text: &str) -> Folder {
    let folder = Folder::with("a.scm", text);
    folder.mlc(&["compile", "a.scm"]).prints("");
    folder
}

#[test]
fn content_tells_source_from_bytecode() {
    let folder = compiled("(display 42)");
    folder.write("bytecode.scm", folder.read("a.mlbc"));
    folder.write("source.mlbc", folder.read("a.scm"));
    for name in ["bytecode.scm", "source.mlbc"] {
        folder.mlvm(&["run", name]).prints("42");
        folder.mlvm_reading(folder.read(name), &["run", "-"]).prints("42");
    }
}

#[test]
fn everything_after_the_file_is_the_programs() {
    let folder = Folder::with("a.scm", "(write (command-line))");
    folder
        .mlvm(&["run", "a.scm", "--help", "--fuel", "1"])
        .prints(r#"("a.scm" "--help" "--fuel" "1")"#);
    folder.mlvm(&["run", "-O0", "a.scm", "--", "-x"]).prints(r#"("a.scm" "--" "-x")"#);
    folder.mlvm(&["a.scm", "-h"]).prints(r#"("a.scm" "-h")"#);
}

#[test]
fn options_need_no_command() {
    let folder = Folder::with("a.scm", "(/ 3 2)");
    folder.mlvm(&["--echo", "a.scm"]).prints("3/2\n");
    folder.mlvm_reading("(/ 3 2)", &["--lang", "microlisp"]).prints("1.5\n");
    folder.mlvm(&["--echo", "run", "a.scm"]).reports(2, &["after the command"]);
    folder.mlvm(&["--version"]).shows(&["mlvm ", env!("CARGO_PKG_VERSION")]);
}

#[test]
fn a_misspelt_command_is_not_taken_for_a_file() {
    Folder::new().mlvm(&["verfy", "a.mlbc"]).reports(2, &["verfy", "verify"]);
    Folder::new().mlvm(&["absent.scm"]).reports(66, &["cannot read absent.scm"]);
}

#[test]
fn a_program_reads_standard_input() {
    let folder =
        Folder::with("a.scm", "(write (list (read) (read-line) (eof-object? (read-char))))");
    folder.mlvm_reading("(a b) c\n", &["run", "a.scm"]).prints("((a b) \" c\" #t)");
}

#[test]
fn exit_gives_its_status_and_keeps_the_output() {
    for (call, status) in
        [("(exit)", 0), ("(exit 7)", 7), ("(exit #f)", 1), ("(emergency-exit 9)", 9)]
    {
        let outcome = run(&[], &format!("(display \"a\") {call} (display \"b\")"));
        assert_eq!((outcome.status, &*outcome.stdout, &*outcome.stderr), (Some(status), "a", ""));
    }
}

#[test]
fn damaged_bytecode_is_refused() {
    let folder = compiled("(display 42)");
    folder.mlvm(&["verify", "a.mlbc"]).shows(&["a.mlbc", "ok"]);
    folder.mlvm(&["verify", "a.scm"]).reports(65, &["not a MicroLisp bytecode file"]);
    let good = folder.read("a.mlbc");
    let changed = |at: usize, byte: u8| [&good[..at], &[byte], &good[at + 1..]].concat();
    for (bytes, cause) in [
        (Vec::new(), "empty"),
        (good[..2].to_vec(), "truncated"),
        (good[..good.len() - 1].to_vec(), "truncated"),
        (changed(4, 99), "newer"),
        (changed(good.len() - 1, !good[good.len() - 1]), "damaged"),
    ] {
        folder.write("bad.mlbc", bytes);
        folder.mlvm(&["run", "bad.mlbc"]).reports(65, &["bad.mlbc", cause]);
        folder.mlvm(&["verify", "bad.mlbc"]).reports(65, &["bad.mlbc", cause]);
        folder.mlc(&["disasm", "bad.mlbc"]).reports(65, &["bad.mlbc", cause]);
    }
}

#[test]
fn bytecode_that_this_vm_cannot_run_is_refused() {
    let folder = compiled("(display (read))");
    let good = microlisp_bytecode::decode(&folder.read("a.mlbc")).unwrap();
    let (mut unsound, mut foreign) = (good.clone(), good);
    unsound.procedures[0].code.pop();
    foreign.imports[0].name = "from-the-future".into();
    for (image, cause) in [(unsound, "procedure 0"), (foreign, "from-the-future")] {
        folder.write("bad.mlbc", microlisp_bytecode::encode(&image));
        folder.mlvm(&["run", "bad.mlbc"]).reports(65, &["bad.mlbc", cause]);
        folder.mlvm(&["verify", "bad.mlbc"]).reports(65, &["bad.mlbc", cause]);
    }
}

#[test]
fn format_1_files_of_every_dialect_still_run() {
    for dialect in microlisp_compiler::DIALECTS {
        let sample = repository().join("tests/bytecode").join(dialect.name).with_extension("mlbc");
        assert_eq!(fs::read(&sample).unwrap()[..5], *b"MLBC\x01");
    }
    for sample in files_under(&repository().join("tests/bytecode"), &["mlbc"]) {
        let expected = fs::read_to_string(sample.with_extension("out")).unwrap();
        Folder::new().mlvm(&["run", sample.to_str().unwrap()]).prints(&expected);
    }
}

#[test]
fn an_error_shows_the_value_the_line_and_the_callers() {
    let wanted = [
        "error: vector-ref",
        "5",
        "a.scm:2:8",
        "(+ 1 (vector-ref v 5))",
        "^^^",
        "inner",
        "outer",
        "a.scm:3:24",
    ];
    let folder = compiled(FAULTY);
    for file in ["a.scm", "a.mlbc"] {
        assert_eq!(folder.mlvm(&["run", file]).reports(70, &wanted).stdout, "kept");
    }
    folder.mlvm_reading(FAULTY, &["run", "-"]).reports(70, &["<stdin>:2:8", "(vector-ref v 5)"]);
}

#[test]
fn source_is_quoted_only_while_it_is_unchanged() {
    let folder = compiled(FAULTY);
    for name in ["a.scm", "a.mlbc"] {
        folder.write(&format!("moved/{name}"), folder.read(name));
    }
    folder.write("a.scm", FAULTY.replace('5', "6"));
    folder.mlvm(&["run", "moved/a.mlbc"]).reports(70, &["(vector-ref v 5)"]);
    let outcome = folder.mlvm(&["run", "a.mlbc"]);
    assert!(!outcome.reports(70, &["a.scm:2:8", "outer"]).stderr.contains("(vector-ref v"));
}

#[test]
fn repeated_frames_are_folded() {
    let one = "(define (f n) (if (= n 0) (car n) (+ 1 (f (- n 1))))) (f 50000)";
    let two = "(define (f n) (if (= n 0) (car n) (+ 1 (g n)))) (define (g n) (+ 1 (f (- n 1)))) (f 50000)";
    for text in [one, two] {
        let outcome = run(&[], text);
        outcome.reports(70, &["car", "backtrace", " f ", "more times"]);
        assert!(outcome.stderr.lines().count() < 20, "{}", outcome.stderr);
    }
}

#[test]
fn run_time_errors_follow_the_message_format() {
    run(&["--message-format", "short"], FAULTY).reports(70, &["a.scm:2:8: error: vector-ref"]);
    let json: serde_json::Value =
        run(&["--message-format", "json"], FAULTY).stderr.parse().unwrap();
    assert_eq!([&json["line"], &json["column"], &json["backtrace"][1]["line"]], [2, 8, 3]);
    assert_eq!(json["backtrace"][1]["procedure"], "outer");
}

#[test]
fn control_characters_in_an_error_do_not_reach_the_terminal() {
    let outcome = run(&[], r#"(error "a\x1b;[2Jb")"#);
    assert!(!outcome.reports(70, &[r"a\x1b;[2Jb"]).stderr.contains('\x1b'));
}

#[test]
fn each_limit_names_its_option() {
    let spin = "(display \"kept\") (let loop () (loop))";
    let grow = "(display \"kept\") (let loop ((l '())) (loop (cons l l)))";
    let recur = "(display \"kept\") (let loop () (+ 1 (loop)))";
    for (option, value, text) in [
        ("--fuel", "10000", spin),
        ("--timeout", "1.5", spin),
        ("--max-heap", "8M", grow),
        ("--max-stack", "512k", recur),
    ] {
        assert_eq!(run(&[option, value], text).reports(75, &[option]).stdout, "kept");
        run(&[option, "lots"], text).reports(2, &[option]);
    }
    run(&["--timeout", "1e300"], "").reports(2, &["--timeout"]);
    run(&["--max-heap", "99999999999999G"], "").reports(2, &["--max-heap"]);
}

#[test]
#[cfg(target_os = "linux")]
fn the_default_limits_fit_the_memory_that_there_is() {
    for (text, option) in [
        ("(let loop ((l '())) (loop (cons (make-vector 100) l)))", "--max-heap"),
        ("(let loop () (+ 1 (loop)))", "--max-stack"),
    ] {
        let folder = Folder::with("a.scm", text);
        let mut shell = folder.command("sh", &["-c", "ulimit -v 150000; exec \"$0\" a.scm", MLVM]);
        support::finish(&mut shell, b"").reports(75, &[option]);
    }
}

#[test]
fn a_dialects_wrappers_are_not_in_the_backtrace() {
    let outcome = run(&["--lang", "pieces-dynamic"], "(define (g x) (+ 1 (car x))) (g 1)");
    assert_eq!(outcome.reports(70, &["car"]).stderr.matches("in g ").count(), 1);
}

#[test]
fn the_timeout_ends_a_program_that_waits_for_input() {
    let folder = compiled("(read-line)");
    let mut command = folder.command(MLVM, &["run", "--timeout", "0.2", "a.mlbc"]);
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let _open = child.stdin.take();
    assert_eq!(child.wait_timeout(support::PATIENCE).unwrap().unwrap().code(), Some(75));
}

#[test]
fn the_sandbox_refuses_files_but_keeps_the_streams() {
    let folder = Folder::with("secret.inc", "(display 'secret)");
    for (text, status) in [
        ("(open-input-file \"secret.inc\")", 70),
        ("(get-environment-variable \"PATH\")", 70),
        ("(load \"secret.inc\")", 70),
        ("(eval '(include \"secret.inc\") (interaction-environment))", 70),
        ("(include \"secret.inc\")", 65),
    ] {
        folder.write("a.scm", text);
        folder.mlvm(&["run", "a.scm"]).reports(0, &[]);
        assert_eq!(
            folder.mlvm(&["run", "--sandbox", "a.scm"]).reports(status, &["sandbox"]).stdout,
            ""
        );
    }
    folder.write("a.scm", "(write (read)) (exit 4)");
    assert_eq!(
        folder.mlvm_reading("x", &["run", "--sandbox", "a.scm"]).reports(4, &[]).stdout,
        "x"
    );
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder =
        Folder::with("a.scm", "(let loop () (guard (e (#t #f)) (display \"y\\n\")) (loop))");
    let mut command = folder.command(MLVM, &["run", "--timeout", "200", "a.scm"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 2]).unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), &ended.stderr[..]), (Some(74), &b""[..]));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    let folder = Folder::with("a.scm", "(display 1)");
    for command in ["run a.scm", "eval 1", "eval '(begin (display 1) (exit 0))'", "repl <a.scm"] {
        let mut shell =
            folder.command("sh", &["-c", &format!("\"$0\" {command} >/dev/full"), MLVM]);
        support::finish(&mut shell, b"").reports(74, &["No space left"]);
    }
}

#[test]
fn eval_prints_the_last_value() {
    let folder = Folder::new();
    folder.mlvm(&["eval", "(define x 6) x (list (* x 7) \"s\")"]).prints("(42 \"s\")\n");
    folder.mlvm(&["eval", "(display 1)"]).prints("1");
    folder.mlvm(&["eval", "(values 1 2)"]).prints("1\n2\n");
    folder.mlvm(&["eval", "-5"]).prints("-5\n");
    folder.mlvm(&["eval", "--lang", "microlisp", "(/ 10 2)"]).prints("5\n");
    folder.mlvm(&["eval", "--lang", "ombra", "[+; 1; 41]"]).prints("42.0\n");
    folder.mlvm(&["eval", "(car '())"]).reports(70, &["car", "(car '())"]);
    folder.mlvm(&["eval", "(if)"]).reports(65, &["error["]);
    folder.mlvm(&["eval", "--fuel", "1000", "(do () (#f))"]).reports(75, &["--fuel"]);
}
