//! `mlvm debug`, with its commands from a pipe.

use microlisp_bytecode::{Home, InlinedCall, VariableDebug, decode, encode};

use crate::support::{Folder, Outcome};
use crate::{FACT, compiled};

/// The commands are separated by ` / `. Collections and a tiny stack must change nothing.
#[track_caller]
fn session(folder: &Folder, arguments: &[&str], commands: &str) -> Outcome {
    let input = commands.replace(" / ", "\n");
    let run = |more: &[&str]| folder.mlvm_reading(&input, &[&["debug"], more, arguments].concat());
    let (plain, stressed) = (run(&[]), run(&["--gc-stress"]));
    assert_eq!((plain.status, &plain.stdout), (stressed.status, &stressed.stdout));
    plain
}

#[track_caller]
fn debug(source: &str, commands: &str) -> Outcome {
    session(&Folder::with("p.scm", source), &["p.scm"], commands)
}

/// What was said after the first stop, less the quoted source.
#[track_caller]
fn said(outcome: &Outcome) -> Vec<&str> {
    assert_eq!((outcome.status, &*outcome.stderr), (Some(0), ""));
    outcome.stdout.lines().filter(|line| !line.contains(" | ")).skip(1).collect()
}

#[test]
fn it_starts_stopped_and_runs_nothing_unasked() {
    debug(FACT, "").prints("top level at p.scm:10\n   10 | (display (fact 3))\n");
    assert_eq!(said(&debug(FACT, "quit / continue")), [""; 0]);
    assert_eq!(said(&debug(FACT, "continue")), ["6", "3", "the program has finished"]);
    debug("(define (f) 7)", "print (f) / continue").shows(&["7\n", "finished"]);
    debug("", "continue").shows(&["finished"]);
    assert_eq!(debug("(exit 3)", "continue").status, Some(3));
}

#[test]
fn a_breakpoint_shows_frames_as_calls() {
    let outcome =
        debug(FACT, "break fact / continue / continue / backtrace / locals / up / locals");
    let expected = [
        "breakpoint 1 at fact",
        "breakpoint 1, (fact 3) at p.scm:2",
        "breakpoint 1, (fact 2) at p.scm:2",
        "* #0 (fact 2) at p.scm:2",
        "  #1 (fact 3) at p.scm:4",
        "  #2 top level at p.scm:10",
        "n = 2",
        "#1 (fact 3) at p.scm:4",
        "n = 3",
    ];
    assert_eq!(said(&outcome), expected);
}

#[test]
fn a_line_stops_once_for_each_time_it_runs() {
    let outcome = debug(FACT, "break p.scm:4 / c / c / c / c");
    let stops = [3, 2, 1].map(|n| format!("breakpoint 1, (fact {n}) at p.scm:4"));
    assert_eq!(said(&outcome)[1..4], stops);
    assert_eq!(said(&outcome)[4..], ["6", "3", "the program has finished"]);
    debug(FACT, "break 1").shows(&["breakpoint 1 at p.scm:2"]);
    let both = "(define (f x)\n  (if x\n      (list 1) (list 2)))\n(f #t)\n(f #f)";
    debug(both, "break 3 / c / c").shows(&["1, (f #t) at p.scm:3", "1, (f #f) at p.scm:3"]);
}

#[test]
fn breakpoints_have_conditions_and_can_be_deleted() {
    debug(FACT, "break loop if (= i 2) / break fact / delete 2 / break / c / c").shows(&[
        "deleted breakpoint 2\nbreakpoint 1 at loop if (= i 2)\n6\nbreakpoint 1, (loop 2 1)",
        "3\nthe program has finished",
    ]);
    debug(FACT, "break fact if (car n) / c").shows(&["1, (fact 3)"]).reports(0, &["car: expected"]);
}

#[test]
fn step_enters_calls_and_next_goes_over_them() {
    let source = "(define (double x)\n  (* 2 x))\n(define (f a)\n  (display (double a))\n  (list a))\n(f 4)\n(newline)";
    let stepped = [
        "(f 4) at p.scm:4",
        "(double 4) at p.scm:2",
        "(double 4) returned 8",
        "(f 4) at p.scm:4",
        "8",
        "(f 4) at p.scm:5",
        "(f 4) returned (4)",
        "top level at p.scm:7",
    ];
    assert_eq!(said(&debug(source, "step / step / step / step / step")), stepped);
    assert_eq!(said(&debug(source, "step / next / next"))[1..], stepped[4..]);
    assert_eq!(said(&debug(source, "next")), ["8", "top level at p.scm:7"]);
}

#[test]
fn stepping_stops_at_each_turn_of_a_one_line_loop() {
    let source = "(define (count n) (if (> n 0) (count (- n 1)) 'done))\n(count 2)";
    let turns = [2, 1, 0].map(|n| format!("(count {n}) at p.scm:1"));
    assert_eq!(said(&debug(source, "step / step / next")), turns);
}

#[test]
fn finish_shows_the_value_even_through_tail_calls() {
    debug(FACT, "b 3 / c / up 2 / finish").shows(&["(fact 2) returned 2\n(fact 3) at p.scm:4"]);
    debug(FACT, "b sum-to / c / finish").shows(&["(sum-to 2) returned 3\ntop level at p.scm:12"]);
    let source = "(define (total . xs) (apply + xs))\n(display (total 1 2))";
    debug(source, "step / finish / c").shows(&["(total 1 2) returned 3\ntop level", "3\n"]);
}

#[test]
fn finish_stops_where_a_continuation_lands() {
    let source =
        "(define (jump k) (k 1) 2)\n(define r (call/cc (lambda (k) (list (jump k)))))\n(display r)";
    let outcome = debug(source, "break jump / c / finish / print r");
    assert_eq!(said(&outcome)[2..], ["top level at p.scm:3", "1"]);
}

#[test]
fn print_sees_locals_captures_helpers_macros_and_globals() {
    let source = "\
(define-syntax twice (syntax-rules () ((_ e) (list e e))))
(define scale 10)
(define (make-adder n)
  (define (helper x) (- x))
  (lambda (|odd name|)
    (let ((n (+ n 1)))
      (helper (+ n |odd name|)))))
((make-adder 1) 5)";
    let commands =
        "b 7 / c / print (twice (* scale n)) / print (helper |odd name|) / print (values 1\n 2)";
    assert_eq!(said(&debug(source, commands))[2..], ["(20 20)", "-5", "1", "2"]);
}

#[test]
fn a_failed_expression_leaves_the_program_as_it_was() {
    let source =
        "(define (f n) (display n))\n(guard (e (#t (display \"caught\"))) (f 1) (raise 2))";
    let commands = "b f / c / p (car n) / p (if) / p (exit 1) / p (call/cc (lambda (k) (k n))) / c";
    debug(source, commands)
        .shows(&["\n1\n1caught\nthe program has finished"])
        .reports(0, &["car: expected a pair", "`if` needs", "exited"]);
}

#[test]
fn set_changes_slots_boxes_captures_and_globals() {
    let source = "\
(define global 1)
(define (outer captured)
  (let ((boxed 3))
    (define (bump!) (set! boxed (+ boxed 1)))
    (define (inner slot)
      (bump!)
      (list global captured boxed slot))
    (write (inner 4))))
(outer 2)";
    let commands = "b 7 / c / set global (list 1) / set captured (list captured) / set boxed \
                    (vector boxed) / set slot (string #\\s) / p (make-list 100000 0) / c";
    debug(source, commands).shows(&["((1) (2) #(4) \"s\")\n"]);
}

#[test]
fn set_in_an_older_frame_leaves_its_continuations_alone() {
    let source = "\
(define k #f)
(define (inner) (call/cc (lambda (c) (set! k c)))
  (list))
(define (outer x) (inner) (display x))
(outer 'old)
(let ((again k)) (set! k #f) (if again (again 0)))";
    debug(source, "b 3 / c / delete / up / set x 'new / c").shows(&["newold\n"]);
}

#[test]
fn return_ends_a_call_with_a_value() {
    debug(FACT, "b 3 / c / return 10 / c").shows(&["(fact 0) returned 10\n(fact 1) at", "60\n"]);
    debug(FACT, "b 3 / c / up 2 / return (* n 50) / c").shows(&["(fact 2) returned 100", "300\n"]);
    debug(FACT, "return 1").reports(0, &["the top level has no caller"]);
    let wound = "(define (f) (dynamic-wind list (lambda ()\n(list 1))\nlist) 2)\n(f)";
    debug(wound, "b 2 / c / up / return 0").reports(0, &["a built-in procedure is in progress"]);
}

#[test]
fn an_uncaught_error_stops_it_with_the_frames_intact() {
    let source = "(define (first-of x) (list (car x)))\n(display (map first-of '((1) 2)))";
    let outcome = debug(source, "c / backtrace / print (+ x 1) / step / continue");
    outcome.reports(70, &["car: expected a pair, but got 2", "cannot go on"]);
    assert!(
        outcome.stdout.contains("* #0 (first-of 2) at p.scm:1\n  #1 top level at p.scm:2\n3\n")
    );
    assert_eq!(debug(source, "c / quit").status, Some(70));
    debug(source, "c / return 'none / c").shows(&["((1) none)\nthe program has finished"]);
}

#[test]
fn deep_recursion_is_summed_up_and_stepped_over() {
    let source = "(define (down n)\n  (if (= n 0)\n      0\n      (+ n (down (- n 1)))))\n(display (down 50000))\n(newline)";
    let run =
        |commands: &str| Folder::with("p.scm", source).mlvm_reading(commands, &["debug", "p.scm"]);
    run("next").shows(&["1250025000\ntop level at p.scm:6"]);
    let outcome = run("b 3\nc\nbt\nframe 40000\nprint n\nreturn 0\nc");
    // What is left is the sum from 40,001 to 50,000.
    outcome.shows(&[
        "#14 (down 14)",
        "... 49,982 more calls",
        "#50001 top level",
        "\n40000\n",
        "450005000",
    ]);
    assert!(outcome.stdout.lines().count() < 40);
}

#[test]
fn a_limit_stops_it_too() {
    let folder = Folder::with("p.scm", "(define (dive n) (+ 1 (dive (+ n 1))))\n(dive 0)");
    let outcome =
        folder.mlvm_reading("c\nprint (> n 100)", &["debug", "--max-stack", "64K", "p.scm"]);
    assert!(outcome.reports(75, &["--max-stack"]).stdout.ends_with("#t\n"));
    folder
        .mlvm_reading("print (dive 0)\nprint 5", &["debug", "--fuel", "1000", "p.scm"])
        .shows(&["\n5\n"])
        .reports(0, &["fuel"]);
}

#[test]
fn the_program_reads_its_own_lines_from_the_pipe() {
    debug("(define line (read-line))\n(newline)", "next / hello / print line")
        .shows(&["\"hello\""]);
}

#[test]
fn libraries_and_loaded_files_are_stopped_in() {
    let folder = Folder::with(
        "p.scm",
        "(import (scheme base) (scheme load) (lib))\n(load \"late.scm\")\n(get 1)",
    );
    folder.write("lib.sld", "(define-library (lib) (import (scheme base)) (export get)\n(begin (define own 5)\n(define (get x) (+ x own))))");
    folder.write("late.scm", "(define (late y)\n  (list y))\n(late 2)");
    session(&folder, &["p.scm"], "b late.scm:2 / b get / c / p y / c / p (+ x own)").shows(&[
        "(late 2) at late.scm:2\n    2 |   (list y))\n2\n",
        "(get 1) at lib.sld:3",
        "\n6\n",
    ]);
}

#[test]
fn every_dialect_is_debugged_from_source_and_from_bytecode() {
    let source = "(define base 1)\n(define (add n)\n  (+ n base))\n(display (add 2))";
    let commands = "b add / c / p (add (* n base)) / set n 20 / set base 100 / finish / c";
    for lang in ["scheme", "microlisp", "microscheme", "pieces", "pieces-dynamic"] {
        let folder = compiled("p.lisp", &format!("{source}\n"), &["-O0", "--lang", lang]);
        for file in ["p.lisp", "p.mlbc"] {
            // A bytecode file does not say where its special variables are.
            let sum = if (lang, file) == ("pieces-dynamic", "p.mlbc") { "102" } else { "120" };
            session(&folder, &["--lang", lang, file], commands).shows(&[
                "(add 2) at p.lisp:3",
                "\n3\nn = 20\n",
                &format!("returned {sum}\n"),
            ]);
        }
    }
    let folder = compiled("p.ombra", "((lambda (x)\n  (+ x 1))\n 2)", &["-O0"]);
    for file in ["p.ombra", "p.mlbc"] {
        session(&folder, &[file], "b 2 / c / p (* x x) / set x 5 / c").shows(&["4.0\n", "6.0\n"]);
    }
}

#[test]
fn expressions_follow_the_dialect() {
    let folder = Folder::with("p.ss", "(define (f n ok?) (if ok? n 0))\n(f 3 #t)");
    session(&folder, &["p.ss"], "step / p (/ n 2) / p (not ok?) / p (+ ok? 1)")
        .shows(&["(f 3 #t)", "1.5\n#f\n"])
        .reports(0, &["needs a real"]);
    let special =
        "(declare (special x))\n(define (show) x)\n(define (f x y) (list (show) y))\n(f 1 2)";
    folder.write("p", special);
    session(&folder, &["--lang", "pieces", "p"], "b show / c / p x / set x 7 / c")
        .shows(&["\n1\n", "(7 2)"]);
}

#[test]
fn optimised_and_stripped_bytecode_say_what_they_lack() {
    // Being assigned keeps `sum-to` a procedure, and its loop becomes part of it.
    let source = format!("{FACT}(set! sum-to #f)");
    session(&compiled("p.scm", &source, &[]), &["p.mlbc"], "b loop / c / c / p i / p (fact 4)")
        .shows(&["inside loop", "inside loop", "\n1\n24\n"])
        .reports(0, &["optimised"]);
    let folder = compiled("p.scm", FACT, &["-O0", "--strip"]);
    session(&folder, &["p.mlbc"], "step / step / bt / break 3 / finish / c")
        .shows(&["* #0 (lambda 2)\n  #1 (lambda 3)\n", "returned 2", "finished"])
        .reports(0, &["stripped", "no lines"]);
    let folder = compiled("p.scm", FACT, &["-O0"]);
    folder.write("p.scm", "changed");
    session(&folder, &["p.mlbc"], "step / list")
        .shows(&["(fact 3) at p.scm:2\n"])
        .reports(0, &["has changed"]);
}

#[test]
fn mistakes_in_commands_are_explained() {
    let commands = "contniue / (fact 1) / break fcat / break car / break 99 / break no.scm:1 / delete 4 \
                    / up / down / frame x / print / set n / set nn 1 / locals n / list 500 / help";
    debug(FACT, commands).shows(&["set NAME EXPR"]).reports(
        0,
        &[
            "did you mean `continue`?",
            "write `print (fact 1)`",
            "did you mean `fact`?",
            "`car` is built in",
            "no code from line 99",
            "no code from a file `no.scm`",
            "no breakpoint 4",
            "no frame 1",
            "the newest",
            "expected a number",
            "`print EXPR`",
            "`set NAME EXPR`",
            "no variable `nn`",
            "written `locals`",
            "no line 500",
        ],
    );
    Folder::new().mlvm(&["debug", "-"]).reports(2, &["needs a file"]);
}

#[test]
fn false_debug_information_cannot_corrupt_the_machine() {
    let source = "(define (make n) (lambda (x) (list 1\n(+ n x))))\n(display ((make 1) 2))";
    let folder = compiled("p.scm", source, &["-O0"]);
    let mut image = decode(&folder.read("p.mlbc")).unwrap();
    let inner =
        image.procedures.iter_mut().find(|it| it.captures > 0 && !it.debug.library).unwrap();
    let end = inner.code.len() as u32;
    // The closure's own slot, one that is not in use yet, and a number taken for a box.
    for (name, slot, boxed) in [("own", 1, false), ("above", 4, false), ("fake", 0, true)] {
        let home = Home::Local(slot);
        inner.debug.variables.push(VariableDebug { name: name.into(), home, boxed, start: 0, end });
    }
    inner.debug.inlined.push(InlinedCall { name: "ghost".into(), position: None, within: None });
    folder.write("p.mlbc", encode(&image));
    session(
        &folder,
        &["p.mlbc"],
        "b 2 / b ghost / c / locals / set own 0 / set above 0 / set fake 5 / c",
    )
    .shows(&["above = (no value yet)\nfake = 2\n", "(1 6)"])
    .reports(0, &["`own` cannot be changed", "`above` cannot be changed"]);
}

#[test]
fn it_follows_the_program_past_a_load() {
    let folder =
        Folder::with("p.scm", "(load \"lib.scm\")\n(define (f x)\n  (g x))\n(display 1)\n(f 2)\n");
    folder.write("lib.scm", "(define (g x)\n  (* x x))\n");
    let stops = |commands| session(&folder, &["p.scm"], commands);
    stops("break 3 / continue / print x / step").shows(&["p.scm:3", "\n2\n", "lib.scm:2"]);
    stops("break 5 / continue").shows(&["1\n", "top level at p.scm:5"]);
    stops("break f / continue").shows(&["(f 2) at p.scm:3"]);
    stops("next / next").shows(&["p.scm:1", "p.scm:4", "p.scm:5"]);
}
