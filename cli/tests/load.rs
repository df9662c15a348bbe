//! Programs that load other files, as the commands check them and report their errors.

mod support;

use serde_json::Value;
use support::Folder;

const SWAP: &str = "(define-syntax swapped (syntax-rules () ((_ a b) (list b a))))\n(define two 2)";

fn loading(library: &str) -> Folder {
    let folder = Folder::with("main.scm", "(define (start)\n  (load \"lib.scm\") 0)\n(start)");
    folder.write("lib.scm", library);
    folder
}

#[test]
fn check_follows_a_load() {
    let folder = Folder::with("lib.scm", SWAP);
    folder.write("main.scm", "(load \"lib.scm\")\n(write (swapped 1 two))");
    folder.mlc(&["check", "main.scm"]).prints("");
    folder.mlvm(&["main.scm"]).prints("(2 1)");
}

#[test]
fn the_repl_sees_a_loaded_macro() {
    let input = "(load \"lib.scm\")\n(swapped 1 two)\n";
    Folder::with("lib.scm", SWAP).mlvm_reading(input, &[]).shows(&["(2 1)\n"]);
}

#[test]
fn an_error_in_a_loaded_file_has_its_own_place_and_code() {
    let folder = loading("(define a 1)\n  (if)");
    let run = |format| folder.mlvm(&["run", "--message-format", format, "main.scm"]);
    run("human").reports(70, &["error[SX", "lib.scm:2:3", "(if)", "backtrace", "main.scm:2:3"]);
    let short = run("short").stderr;
    assert!(short.starts_with("lib.scm:2:3: error[SX") && short.lines().count() == 1, "{short}");
    let object: Value = run("json").stderr.parse().unwrap();
    assert_eq!((&object["file"], &object["line"]), (&"lib.scm".into(), &2.into()));
    assert!(object["code"].as_str().unwrap().starts_with("SX"));

    let repl = folder.mlvm_reading("(load \"lib.scm\")\n1\n", &["repl", "--message-format=short"]);
    assert_eq!((repl.status, repl.stderr, &*repl.stdout), (Some(70), short, "1\n"));
}

#[test]
fn a_refusal_that_was_caught_is_not_blamed_for_a_later_error() {
    let folder = loading("(if)");
    folder.write(
        "main.scm",
        "(begin (guard (e (#t 0)) (load (string-append \"lib\" \".scm\"))) (car 1))",
    );
    assert!(!folder.mlvm(&["main.scm"]).reports(70, &["error: car"]).stderr.contains("error["));
}

#[test]
fn the_profiler_counts_calls_on_both_sides_of_a_load() {
    let folder = Folder::with("lib.scm", "(define (inner n) (if (> n 0) (+ 1 (inner (- n 1))) 0))");
    folder.write("main.scm", "(load \"lib.scm\")\n(define (outer) (+ 1 (inner 76)))\n(outer)");
    let report = folder.mlvm(&["run", "--profile", "-O0", "main.scm"]).stderr;
    let row = |name| report.lines().find(|line| line.contains(name)).unwrap_or(&report);
    assert!(row("inner").contains(" 77 ") && row("inner").contains("lib.scm:1"), "{report}");
    assert!(row("outer").contains(" 1 ") && row("outer").contains("main.scm:2"), "{report}");
}
