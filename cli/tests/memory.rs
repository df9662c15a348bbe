//! What happens when the system refuses memory that the heap's limit would allow.
#![cfg(target_os = "linux")]

mod support;

use support::{Folder, MLVM, Outcome};

/// The heap asks the system for two mebibytes or more at a time.
const STEP_KIB: usize = 1024;

/// Each keeps what it makes in a way that asks for memory from another place in the VM.
const PROGRAMS: [(&str, &str); 6] = [
    ("promoted", "(let loop ((all '())) (loop (cons (make-vector 1000 0) all)))"),
    ("sized", "(let loop ((all '())) (loop (cons (make-bytevector 3000000 0) all)))"),
    ("small-blocks", "(let loop ((all '())) (loop (cons (make-string 200000) all)))"),
    (
        "copied",
        "(let loop ((all (list \"ab\"))) (loop (cons (string-append (car all) (car all)) all)))",
    ),
    ("bignums", "(let loop ((all '()) (n (expt 2 30000))) (loop (cons n all) (+ n 1)))"),
    ("frames", "(let deep ((n 0)) (+ 1 (deep (+ n 1))))"),
];

fn run_within(folder: &Folder, kibibytes: usize, file: &str) -> Outcome {
    let script =
        format!("ulimit -v {kibibytes}; exec \"$0\" run --max-heap 4G --max-stack 4G {file}");
    support::finish(&mut folder.command("sh", &["-c", &script, MLVM]), b"")
}

/// Raising the bound on address space by less than one request makes each the first to fail in turn.
#[test]
fn each_request_may_be_refused() {
    let folder = Folder::with("start.scm", "(display (length (iota 100000)))");
    let starts =
        |kibibytes: &usize| run_within(&folder, *kibibytes, "start.scm").stdout == "100000";
    let least = (8..128).map(|steps| steps * 4 * STEP_KIB).find(starts).unwrap();
    for (name, source) in PROGRAMS {
        let file = format!("{name}.scm");
        folder.write(&file, source);
        for kibibytes in (least..).step_by(STEP_KIB).take(12) {
            let outcome = run_within(&folder, kibibytes, &file);
            let is_reported = outcome.stderr.contains("the program ran out of memory");
            assert!(
                is_reported && outcome.status == Some(75),
                "{name} in {kibibytes} KiB: {outcome:?}"
            );
        }
    }
}
