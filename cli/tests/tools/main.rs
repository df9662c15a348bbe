//! `--trace`, `--profile`, `--stats` and `mlvm debug`, as a user meets them.

mod debug;
mod measure;
#[path = "../support/mod.rs"]
mod support;
#[cfg(unix)]
mod terminal;
mod trace;

use support::Folder;

/// The tests name its lines.
const FACT: &str = "\
(define (fact n)
  (if (= n 0)
      1
      (* n (fact (- n 1)))))
(define (sum-to n)
  (let loop ((i 0) (sum 0))
    (if (> i n)
        sum
        (loop (+ i 1) (+ sum i)))))
(display (fact 3))
(newline)
(display (sum-to 2))
";

/// A folder with the source as `file`, and its bytecode as `p.mlbc`.
fn compiled(file: &str, source: &str, options: &[&str]) -> Folder {
    let folder = Folder::with(file, source);
    folder.mlc(&[&["compile", file, "-o", "p.mlbc"], options].concat()).reports(0, &[]);
    folder
}
