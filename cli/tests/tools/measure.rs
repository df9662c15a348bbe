//! `--profile` and `--stats`. Counts are exact; of times, only what must hold on any machine is checked.

use crate::compiled;
use crate::support::Folder;

/// `fib` is called 2 × (fib 21) − 1 = 21,891 times, and `square` and `loop` by the turn.
const WORK: &str = "\
(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(define (square x) (* x x))
(define (squares n) (let loop ((i 0) (sum 0)) (if (= i n) sum (loop (+ i 1) (+ sum (square i))))))
(display (list (fib 20) (squares 1000)))";

/// The columns of a procedure's row: self, time, `ms`, total, calls, name and place.
#[track_caller]
fn row<'t>(table: &'t str, name: &str) -> Vec<&'t str> {
    let columns =
        |line: &'t str| line.split([' ', '~']).filter(|column| !column.is_empty()).collect();
    let mut rows = table.lines().map::<Vec<_>, _>(columns);
    rows.find(|row| row.get(5) == Some(&name)).unwrap_or_else(|| panic!("no {name} in {table}"))
}

#[test]
fn calls_are_counted_whether_or_not_they_are_inlined() {
    let folder = compiled("p.scm", WORK, &[]);
    for arguments in [&["p.scm"][..], &["p.mlbc"], &["-O0", "p.scm"]] {
        let outcome = folder.mlvm(&[&["run", "--profile"], arguments].concat());
        outcome.shows(&["(6765 332833500)"]);
        let table = &outcome.stderr;
        assert_eq!(row(table, "fib")[4..], ["21891", "fib", "p.scm:1"]);
        assert_eq!(row(table, "square")[4..], ["1000", "square", "p.scm:2"]);
        assert_eq!(row(table, "loop")[4..], ["1001", "loop", "p.scm:3"]);
        assert_eq!(row(table, "top")[3..], ["100.0%", "1", "top", "level"]);
    }
}

#[test]
fn a_count_that_inlining_can_change_is_marked() {
    let folder = Folder::with("p.scm", WORK);
    folder
        .mlvm(&["run", "--profile", "p.scm"])
        .reports(0, &["~1000  square", "~ marks"])
        .reports(0, &[" 1001  loop"]);
    assert!(!folder.mlvm(&["run", "--profile", "-O0", "p.scm"]).stderr.contains('~'));
}

#[test]
fn every_dialect_is_profiled() {
    let folder =
        Folder::with("p", "(define (down n) (if (= n 0) 0 (+ 1 (down (- n 1))))) (down 50)");
    for lang in ["scheme", "microlisp", "microscheme", "pieces", "pieces-dynamic"] {
        let outcome = folder.mlvm(&["run", "--profile", "--lang", lang, "p"]);
        assert_eq!(row(&outcome.stderr, "down")[4], "51", "{lang}");
    }
    folder.write("p.ombra", "((lambda (f) (+ (f 1) (f 2))) (lambda (x) x))");
    folder.mlvm(&["run", "--profile", "p.ombra"]).shows(&["3.0"]).reports(0, &["top level"]);
}

#[test]
fn time_goes_to_the_procedure_that_spends_it() {
    // The clock, not a count, ends the loop, so the samples come however fast the machine is.
    let source = "\
(define (wait end) (if (< (current-jiffy) end) (wait end)))
(define (even n) (if (= n 0) (wait (+ (current-jiffy) (quotient (jiffies-per-second) 2))) (list (odd n))))
(define (odd n) (list (even (- n 1))))
(even 5000)";
    let folder = Folder::with("p.scm", source);
    folder.mlvm(&["run", "-O0", "--profile=out.folded", "p.scm"]).prints("");
    let folded = String::from_utf8(folder.read("out.folded")).unwrap();
    let lines = folded.lines().map(|line| line.rsplit_once(' ').unwrap());
    let heaviest = lines.max_by_key(|(_, time)| time.parse::<u64>().unwrap()).unwrap();
    assert_eq!(heaviest.0, "top level;even;odd;wait");
}

#[test]
fn a_profile_comes_however_the_program_ends() {
    for (end, status) in [("(car 0)", 70), ("(exit 3)", 3), ("(let spin () (spin))", 75)] {
        let folder = Folder::with("p.scm", format!("{WORK} {end}"));
        let outcome = folder.mlvm(&["run", "--profile", "--stats", "--fuel", "200000", "p.scm"]);
        outcome.reports(status, &["21891", "allocated"]);
    }
}

#[test]
fn counts_go_on_through_continuations() {
    let source = "(define k #f) (define n 0) (define (tick) (set! n (+ n 1)) n)
                  (call/cc (lambda (c) (set! k c))) (if (< (tick) 500) (k #f))";
    let outcome = Folder::with("p.scm", source).mlvm(&["run", "--profile", "--gc-stress", "p.scm"]);
    assert_eq!(row(&outcome.stderr, "tick")[4], "500");
}

#[test]
fn a_bad_profile_file_is_refused_before_the_run() {
    let folder = Folder::with("p.scm", WORK);
    let outcome = folder.mlvm(&["run", "--profile=missing/out", "p.scm"]);
    assert_eq!(outcome.reports(74, &["cannot write missing/out"]).stdout, "");
    folder.mlvm(&["run", "--profile=p.scm", "p.scm"]).reports(2, &["overwrite"]);
    assert_eq!(folder.read("p.scm"), WORK.as_bytes());
    folder.mlvm(&["run", "--profile", "--trace", "p.scm"]).reports(2, &["cannot be used with"]);
}

#[test]
fn statistics_count_allocation_and_collections() {
    let source =
        "(define kept #f) (do ((i 0 (+ i 1))) ((= i 1000)) (set! kept (make-list 1000 i)))";
    let outcome = Folder::with("p.scm", source).mlvm(&["run", "--stats", "p.scm"]);
    outcome.reports(0, &["run time", "allocated", "copied", "collections", "pauses", "longest"]);
    outcome.reports(0, &["phases", "minor", "marking", "sweeping", "compacting"]);
    let figure = |label: &str| -> u64 {
        let rest = outcome.stderr.split_once(label).unwrap().1;
        rest.split_whitespace().next().unwrap().replace(',', "").parse().unwrap()
    };
    // A million pairs of 16 bytes, and a little for the code.
    assert!((16_000_000..16_200_000).contains(&figure("allocated")), "{}", outcome.stderr);
    assert!(figure("collections") > 0);
}
