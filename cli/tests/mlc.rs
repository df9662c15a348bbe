//! `mlc` from the outside: its files, messages and exit statuses.

mod support;

use std::fs;

use serde_json::Value;
use support::{Folder, MLC, MLVM, finish};

const HELLO: &str = "(define (greet name) (display name) (newline))\n(greet \"hello\")\n";
const MASKED: &str = "(define (f f) (f 1))\n(f 2)\n";

fn listing(folder: &Folder) -> Vec<String> {
    let entries = fs::read_dir(folder.path("")).unwrap();
    let mut names = Vec::from_iter(entries.map(|e| e.unwrap().file_name().into_string().unwrap()));
    names.sort();
    names
}

#[test]
fn compile_writes_beside_the_source_and_leaves_nothing_else() {
    let folder = Folder::with("моя программа.scm", HELLO);
    folder.mlc(&["compile", "моя программа.scm"]).prints("");
    assert_eq!(listing(&folder), ["моя программа.mlbc", "моя программа.scm"]);
    folder.mlvm(&["run", "моя программа.mlbc"]).prints("hello\n");
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    let folder =
        Folder::with("a.scm", "(write (eval '(sort (iota 3) >) (interaction-environment)))");
    for output in ["one", "two"] {
        folder.mlc(&["compile", "a.scm", "-o", output]).prints("");
    }
    assert!(folder.read("one") == folder.read("two"));
}

#[test]
fn strip_removes_names() {
    let folder = Folder::with("a.scm", HELLO);
    let names_greet = |flags: &[&str]| {
        folder.mlc(&[&["compile", "-O0", "a.scm"], flags].concat()).prints("");
        folder.mlvm(&["run", "a.mlbc"]).prints("hello\n");
        String::from_utf8_lossy(&folder.read("a.mlbc")).contains("greet")
    };
    assert!(names_greet(&[]) && !names_greet(&["--strip"]));
}

#[test]
fn a_failed_compile_leaves_the_older_file() {
    let folder = Folder::with("a.scm", "(display 1");
    folder.write("a.mlbc", "older");
    folder.mlc(&["compile", "a.scm"]).reports(65, &["error[", "a.scm:1:1"]);
    assert_eq!(folder.read("a.mlbc"), b"older");
}

#[test]
fn no_input_is_overwritten() {
    let folder = Folder::with("a.scm", "(include \"part.inc\")");
    folder.write("part.inc", HELLO);
    folder.write("source.mlbc", HELLO);
    fs::hard_link(folder.path("a.scm"), folder.path("link")).unwrap();
    for output in ["a.scm", "./a.scm", "link", "part.inc"] {
        folder.mlc(&["compile", "a.scm", "-o", output]).reports(2, &["overwrite", "-o"]);
    }
    folder.mlc(&["compile", "source.mlbc"]).reports(2, &["overwrite"]);
    assert_eq!(folder.read("part.inc"), HELLO.as_bytes());
    assert_eq!(folder.read("source.mlbc"), HELLO.as_bytes());
}

#[test]
fn unreadable_input_and_unwritable_output() {
    let folder = Folder::with("sub/a.scm", HELLO);
    folder.mlc(&["compile", "absent.scm"]).reports(66, &["cannot read absent.scm"]);
    folder.mlc(&["compile", "sub"]).reports(66, &["cannot read sub"]);
    folder.mlc(&["compile", "sub/a.scm", "-o", "no/a"]).reports(74, &["cannot write no/a"]);
    folder.mlc(&["compile", "sub/a.scm", "-o", "sub"]).reports(74, &["cannot write sub"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    let folder = Folder::with("a.scm", HELLO);
    folder.mlc(&["compile", "a.scm", "-o", "/dev/full"]).reports(74, &["No space left"]);
    let mut shell = folder.command("sh", &["-c", "\"$0\" disasm a.scm >/dev/full", MLC]);
    finish(&mut shell, b"").reports(74, &["standard output", "No space left"]);
}

#[test]
#[cfg(unix)]
fn output_goes_through_a_symbolic_link() {
    let folder = Folder::with("a.scm", HELLO);
    folder.write("target", "older");
    std::os::unix::fs::symlink("target", folder.path("link")).unwrap();
    folder.mlc(&["compile", "a.scm", "-o", "link"]).prints("");
    assert!(folder.path("link").is_symlink() && folder.read("target").starts_with(b"MLBC"));
}

#[test]
fn standard_input_needs_a_name_for_the_output() {
    let folder = Folder::new();
    folder.mlc(&["compile", "-"]).reports(2, &["-o"]);
    finish(&mut folder.command(MLC, &["compile", "-", "-o", "a"]), HELLO.as_bytes()).prints("");
    folder.mlvm(&["run", "a"]).prints("hello\n");
}

#[test]
fn empty_and_binary_sources() {
    let folder = Folder::with("empty.scm", "");
    folder.mlc(&["compile", "empty.scm"]).prints("");
    folder.mlvm(&["run", "empty.mlbc"]).prints("");
    folder.mlc(&["compile", "empty.mlbc", "-o", "again"]).reports(65, &["bytecode"]);
    folder.write("binary", b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0\x01\0\0\0\xff\xfe");
    folder.mlc(&["check", "binary"]).reports(65, &["error[", "binary"]);
}

#[test]
fn wrong_usage() {
    let folder = Folder::with("a.scm", HELLO);
    folder.mlc(&[]).reports(2, &["Usage"]);
    folder.mlc(&["compile"]).reports(2, &["<FILE>"]);
    folder.mlc(&["check", "--lang", "cobol", "a.scm"]).reports(2, &["cobol", "microlisp"]);
    folder.mlc(&["check", "--encoding", "morse", "a.scm"]).reports(2, &["morse"]);
}

#[test]
fn check_goes_through_every_file_and_writes_nothing() {
    let folder = Folder::with("good.scm", HELLO);
    folder.write("bad.ss", MASKED);
    folder.mlc(&["check", "good.scm"]).prints("");
    folder.mlc(&["check", "bad.ss", "good.scm"]).reports(65, &["error[ML14]", "bad.ss:1:16", "^"]);
    folder.mlc(&["check", "absent", "bad.ss"]).reports(66, &["absent", "ML14"]);
    assert_eq!(listing(&folder), ["bad.ss", "good.scm"]);
}

#[test]
fn warnings_fail_only_when_denied() {
    let folder = Folder::with("a.scm", "(define (f) (nowhere))");
    folder.mlc(&["check", "a.scm"]).reports(0, &["warning[", "nowhere"]);
    folder.mlc(&["compile", "--deny-warnings", "a.scm"]).reports(65, &["nowhere", "denied"]);
    assert_eq!(listing(&folder), ["a.scm"]);
}

#[test]
fn short_and_json_messages() {
    let folder = Folder::with("a.ss", MASKED);
    let short = folder.mlc(&["check", "--message-format", "short", "a.ss"]).stderr;
    assert!(short.lines().any(|line| line.starts_with("a.ss:1:16: error[ML14]: ")), "{short}");

    folder.write("b.scm", "(display \u{1b}\u{9b}x)");
    let json = folder.mlc(&["check", "--message-format=json", "a.ss", "b.scm", "\u{9b}\""]).stderr;
    assert!(!json.contains(['\u{1b}', '\u{9b}']));
    let objects = Vec::from_iter(json.lines().map(|line| line.parse::<Value>().unwrap()));
    let masked = objects.iter().find(|object| object["code"] == "ML14").unwrap();
    assert_eq!([&masked["line"], &masked["column"], &masked["end_column"]], [1, 16, 17]);
    assert_eq!([&masked["file"], &masked["severity"]], ["a.ss", "error"]);
    assert_eq!(masked["related"][0]["column"], 12);
    assert!(objects.last().unwrap()["message"].as_str().unwrap().starts_with("cannot read"));
}

#[test]
fn colour_is_for_terminals_or_on_request() {
    let folder = Folder::with("a.ss", MASKED);
    let is_coloured =
        |when| folder.mlc(&["check", "--color", when, "a.ss"]).stderr.contains('\x1b');
    assert_eq!(["auto", "always", "never"].map(is_coloured), [false, true, false]);
}

#[test]
fn source_options_reach_the_compiler() {
    let folder = Folder::with("half.ss", "(/ 3 2)");
    folder.mlvm(&["run", "half.ss"]).prints("1.5\n");
    folder.mlvm(&["run", "--exact", "half.ss"]).prints("3/2\n");
    folder.mlvm(&["run", "--echo", "--no-echo", "half.ss"]).prints("");
    folder.mlvm(&["run", "--lang", "scheme", "half.ss"]).prints("");
    folder.mlvm(&["run", "--lang", "scheme", "--echo", "half.ss"]).prints("3/2\n");
    folder.write("koi.scm", b"(display \"\xc4\xc1\")");
    folder.mlvm(&["run", "--encoding", "koi8-r", "koi.scm"]).prints("да");
    folder.write(
        "lib/a/b.sld",
        "(define-library (a b) (export x) (import (scheme base)) (begin (define x 7)))",
    );
    folder.write("user.scm", "(import (scheme write) (a b)) (write x)");
    folder.mlvm(&["run", "-I", "lib", "user.scm"]).prints("7");
    folder.mlvm(&["run", "user.scm"]).reports(65, &["(a b)"]);
}

/// A folder with a program, and its library `(which)` in each of the places.
fn with_libraries_in(places: &[&str]) -> Folder {
    let folder = Folder::with("user.scm", "(import (scheme write) (which)) (write place)");
    for place in places {
        let body = format!("(import (scheme base)) (begin (define place '{place}))");
        let library = format!("(define-library (which) (export place) {body})");
        folder.write(&format!("{place}/which.sld"), library);
    }
    folder
}

#[test]
fn the_library_path_comes_after_the_options_and_not_in_the_sandbox() {
    let folder = with_libraries_in(&["first", "second", "option"]);
    let path = std::env::join_paths(["absent", "", "first", "second"]).unwrap();
    let run = |flags: &[&str]| {
        let words = [&["run"], flags, &["user.scm"]].concat();
        finish(folder.command(MLVM, &words).env("MICROLISP_PATH", &path), b"")
    };
    run(&[]).prints("first");
    run(&["-I", "option"]).prints("option");
    run(&["--sandbox"]).reports(65, &["(which)"]);
}

#[test]
fn sandboxed_source_reads_no_other_file() {
    let folder = with_libraries_in(&["lib"]);
    folder.write("includer.scm", "(include \"alone.scm\")");
    folder.write("alone.scm", HELLO);
    for command in ["compile", "check", "disasm"] {
        for file in ["user.scm", "includer.scm"] {
            folder.mlc(&[command, "-I", "lib", file]).shows(&[]);
            folder.mlc(&[command, "-I", "lib", "--sandbox", file]).reports(65, &["sandbox"]);
        }
        folder.mlc(&[command, "--sandbox", "alone.scm"]).shows(&[]);
    }
}

#[test]
fn disasm_quotes_only_unchanged_source() {
    let folder = Folder::with("a.scm", HELLO);
    folder.mlc(&["compile", "-O0", "a.scm"]).prints("");
    let from_source = folder.mlc(&["disasm", "-O0", "a.scm"]);
    from_source.shows(&["greet", "(display name)"]);
    folder.mlc(&["disasm", "a.mlbc"]).prints(&from_source.stdout);
    folder.write("a.scm", HELLO.replace("hello", "adieu"));
    assert!(!folder.mlc(&["disasm", "a.mlbc"]).shows(&["greet"]).stdout.contains("(display name)"));
}

#[test]
fn disasm_lists_the_lowered_operations_on_request() {
    let folder = Folder::with("a.scm", "(define (small? n) (< n 2)) (write small?)");
    folder.mlc(&["compile", "a.scm"]).prints("");
    let lowered = folder.mlc(&["disasm", "--lowered", "a.scm"]);
    lowered.shows(&["small?", "<"]);
    assert_ne!(lowered.stdout, folder.mlc(&["disasm", "a.scm"]).stdout);
    folder.mlc(&["disasm", "--lowered", "a.mlbc"]).prints(&lowered.stdout);
}

#[test]
fn emit_prints_a_stage_and_writes_no_bytecode() {
    let folder =
        Folder::with("a.scm", "(define (adder n) (lambda (x) (when x (+ x n))))\n(write adder)");
    let expanded = folder.mlc(&["compile", "--emit", "expanded", "a.scm"]);
    assert!(!expanded.shows(&["adder", "(if "]).stdout.contains("when"));
    folder.mlc(&["compile", "--emit", "resolved", "a.scm"]).shows(&["adder", "closure"]);
    assert_eq!(listing(&folder), ["a.scm"]);
}

#[test]
fn explain_knows_codes_in_any_case() {
    let folder = Folder::new();
    folder.mlc(&["explain", "ml14"]).shows(&["ML14", "(define"]);
    folder.mlc(&["explain"]).shows(&["ML01", "ML16"]);
    folder.mlc(&["explain", "ZZ99"]).reports(2, &["ZZ99", "mlc explain"]);
}

#[test]
fn a_standalone_program_takes_its_own_arguments() {
    let text =
        "(write (cdr (command-line))) (write (eval (read) (interaction-environment))) (exit 3)";
    let folder = Folder::with("tool.scm", text);
    folder.mlc(&["compile", "--standalone", "tool.scm"]).prints("");
    fs::remove_file(folder.path("tool.scm")).unwrap();
    let tool = folder.path(&format!("tool{}", std::env::consts::EXE_SUFFIX));
    let ran = finish(folder.command(tool, &["--help", "a b"]).env_clear(), b"(* 6 7)");
    assert_eq!((ran.status, &*ran.stdout), (Some(3), "(\"--help\" \"a b\")42"));
}

#[test]
fn completions_and_man_pages() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish", "powershell"] {
        folder.mlc(&["completions", shell]).shows(&["mlc", "standalone"]);
        folder.mlvm(&["completions", shell]).shows(&["mlvm", "max-heap"]);
    }
    folder.mlvm(&["man"]).shows(&[".TH mlvm 1"]);
    folder.mlc(&["man", "pages"]).prints("");
    assert!(String::from_utf8_lossy(&folder.read("pages/mlc-compile.1")).contains("standalone"));
}
