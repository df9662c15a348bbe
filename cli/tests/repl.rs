//! The REPL, through a pipe and through a pseudo-terminal.

mod support;

use support::{Folder, Outcome};

fn piped(flags: &[&str], input: &str) -> Outcome {
    Folder::new().mlvm_reading(input, &[&["repl"], flags].concat())
}

#[test]
fn a_pipe_gets_values_and_no_prompt() {
    let input =
        "(define x\n  6) ; six\n\n'a \"b\nc\" (* x 7)\n#| 1\n|# #;2 (values 3 4) (if #f #f)";
    Folder::new().mlvm_reading(input, &[]).prints("a\n\"b\\nc\"\n42\n3\n4\n");
}

#[test]
fn a_value_starts_its_own_line() {
    piped(&[], "(begin (display 1) 2)\n(display 3)\n").prints("1\n2\n3");
}

#[test]
fn an_entry_reads_the_lines_after_it() {
    piped(&[], "(read-line)\n(not code\n(+ 1 2)\n").prints("\"(not code\"\n3\n");
}

#[test]
fn errors_keep_the_definitions_and_set_the_status() {
    let input = "(define (f x)\n  (car x))\n(if)\n)\n(f 5)\n(f '(1))\n";
    let wanted = ["error[", "error[", "error: car", "<entry 1>:2:3", "(car x)"];
    assert_eq!(piped(&[], input).reports(70, &wanted).stdout, "1\n");
    piped(&[], "(+ 1\n").reports(65, &["error["]);
    assert_eq!(piped(&[], "1\n(exit 3)\n2\n").reports(3, &[]).stdout, "1\n");
}

#[test]
fn each_entry_has_its_own_fuel() {
    let outcome = piped(&["--fuel", "100000"], "(define x 1)\n(do () (#f))\nx\n");
    assert_eq!(outcome.reports(75, &["--fuel"]).stdout, "1\n");
}

#[test]
fn redefinition_reaches_earlier_code() {
    piped(&[], "(define (f) 1)\n(define (g) (f))\n(g)\n(define (f) 2)\n(g)\n").prints("1\n2\n");
}

#[test]
fn a_procedure_may_call_one_that_comes_later() {
    piped(&[], "(define (g) (f))\n(define (f) 2)\n(g)\n").shows(&["2\n"]);
}

#[test]
fn case_folding_lasts_from_one_entry_to_the_next() {
    let input = "#!fold-case\n'Ab '(|C| \"D\" #\\E F)\n,time 'G\n#!no-fold-case\n'H\n";
    piped(&[], input).shows(&["ab\n(C \"D\" #\\E f)\ng\n; ", "\nH\n"]);
    piped(&[], "#!fold-case 'A 'B\n").prints("a\nb\n");
}

#[test]
fn every_dialect_has_a_repl() {
    for (dialect, input, output) in [
        ("microlisp", "(define (half x)\n (/ x 2))\n(half 3) (half 4)\n", "1.5\n2\n"),
        ("ombra", "[+; 1;\n 41]\n(car '((+ 1 2)))\n", "42.0\n3.0\n"),
        ("microscheme", "(begin (define x 1 2) (+ x 1))\n", "3\n"),
        (
            "pieces",
            "(define (first l) (car l))\n(begin (set! car cdr) t)\n(first '(1 2))\n",
            "#t\n(2)\n",
        ),
        ("pieces-dynamic", "(define x 0)\n(define (get) x)\n((lambda (x) (get)) 5)\n", "5\n"),
    ] {
        piped(&["--lang", dialect], input).prints(output);
    }
}

#[test]
fn microlisp_rules_hold_across_entries() {
    let input = "(define (f x) (g x))\n(define (g x) x)\n(f 1 2)\n(f 7)\n";
    assert_eq!(piped(&["--lang", "microlisp"], input).reports(65, &["ML04"]).stdout, "7\n");
}

#[test]
fn files_are_loaded_by_argument_or_command() {
    let folder = Folder::with("half.ss", "(define (half x) (/ x 2))");
    folder.write("my lib.scm", "(define (twice x)\n  (* 2 x))");
    assert_eq!(folder.mlvm_reading("(half 3)", &["repl", "half.ss"]).stdout, "1.5\n");
    let input = ",load \"my lib.scm\"\n(twice 4)\n,load absent\n(twice 'a)\n";
    let outcome = folder.mlvm_reading(input, &["repl"]);
    assert_eq!(outcome.reports(70, &["cannot read absent", "my lib.scm:2:3"]).stdout, "8\n");
}

#[test]
fn libraries_are_found_beside_the_loaded_file() {
    let folder = Folder::with("sub/main.scm", "(import (scheme base) (six))");
    let library =
        "(define-library (six) (export six) (import (scheme base)) (begin (define six 6)))";
    folder.write("sub/six.sld", library);
    folder.mlvm_reading("(* six 7)", &["repl", "sub/main.scm"]).prints("42\n");
}

#[test]
fn the_sandbox_holds_for_commands() {
    let folder = Folder::with("a.scm", "(display 'secret)");
    let input = ",load a.scm\n,expand (include \"a.scm\")\n,disasm (include \"a.scm\")\n";
    let outcome = folder.mlvm_reading(input, &["repl", "--sandbox"]);
    assert_eq!(outcome.reports(65, &["sandbox", "sandbox", "sandbox"]).stdout, "");
}

#[test]
fn commands_answer() {
    piped(&[], ",help\n").shows(&[",load FILE", ",time", ",expand", ",disasm", ",doc NAME"]);
    piped(&[], ",time (+ 1\n 2)\n").shows(&["3\n; ", "s\n"]);
    piped(&[], ",expand (unless 1 2)\n").shows(&["(if "]);
    piped(&[], ",doc vector-ref\n,doc fold\n,doc cond\n").shows(&[
        "(vector-ref ",
        "(fold ",
        "(cond ",
    ]);
    piped(&[], "(define (f x) (car x))\n(define (f x) (cdr x))\n,disasm f\n").shows(&["f", "cdr"]);
    piped(&[], ",q\n1\n").prints("");
    let wrong = ",doc vectr-ref\n,d\n,time\n,expand (if)\n";
    piped(&[], wrong).reports(65, &["`vector-ref`", ",help", ",time EXPR", "error["]);
}

#[test]
fn steps_show_each_use_of_a_macro() {
    let input = "(define-syntax down (syntax-rules () ((_) 0) ((_ a b ...) (down b ...))))\n";
    let shown =
        "(down 1 2)\n  => (down 2)\n(down 2)\n  => (down)\n(down)\n  => 0\nit uses no macro\n";
    piped(&[], &format!("{input},expand --steps (down 1 2)\n,expand --steps 1\n")).prints(shown);
    let failed = piped(&[], &format!("{input},expand --steps (list (down) (down . 1))\n"));
    assert_eq!(failed.reports(65, &["error["]).stdout, "(down)\n  => 0\n");
}

#[test]
fn looking_at_a_definition_does_not_make_it() {
    let input = ",expand (define-syntax car (syntax-rules ()))\n,disasm (define cdr 1)\n(car (cdr '(1 2)))\n";
    assert!(piped(&[], input).shows(&[]).stdout.ends_with("\n2\n"));
}

#[cfg(unix)]
mod terminal {
    use rexpect::session::{PtySession, spawn_command};

    use crate::support::{Folder, MLVM, PATIENCE};

    struct Terminal(PtySession);

    impl Terminal {
        fn open(folder: &Folder) -> Terminal {
            let mut shell =
                folder.command("sh", &["-c", "stty cols 40 rows 24; exec \"$0\"", MLVM]);
            shell.env("TERM", "xterm");
            let mut terminal =
                Terminal(spawn_command(shell, Some(PATIENCE.as_millis() as u64)).unwrap());
            terminal.press("", ",help");
            terminal
        }

        /// Types the keys, and waits for the text.
        #[track_caller]
        fn press(&mut self, keys: &str, wanted: &str) -> &mut Self {
            self.0.send(keys).and_then(|_| self.0.flush()).unwrap();
            self.0.exp_string(wanted).unwrap();
            self
        }

        /// The same, at the next prompt, which starts by turning bracketed paste on.
        #[track_caller]
        fn enter(&mut self, keys: &str, wanted: &str) -> &mut Self {
            self.press("", "\x1b[?2004h").press(keys, wanted)
        }

        fn leave(&mut self) {
            self.enter("\x04", "\x1b[?2004l").0.exp_eof().unwrap();
            assert!(format!("{:?}", self.0.process.wait().unwrap()).ends_with(", 0)"));
        }
    }

    #[test]
    fn an_open_entry_goes_on_with_an_indented_line() {
        let folder = Folder::new();
        Terminal::open(&folder).enter("(* 6\r", "(* 6\r\n    ").press("7)\r", "42\r\n").leave();
    }

    #[test]
    fn tab_completes_bundled_and_new_names_and_commands() {
        let folder = Folder::new();
        let mut terminal = Terminal::open(&folder);
        terminal.enter("(define zebra-count (* 6 7))\r", "\r\n");
        terminal
            .enter("(number->str\t zebr\t)\r", "\"42\"")
            .enter(",he\t\r", "Ctrl-C stops")
            .leave();
    }

    #[test]
    fn the_matching_bracket_is_marked() {
        let folder = Folder::new();
        let marked = "(list \x1b[1m\x1b[4m\x1b[36m(\x1b[0mstring #\\()";
        Terminal::open(&folder)
            .enter("(list (string #\\()", marked)
            .press(")\r", "(\"(\")")
            .leave();
    }

    #[test]
    fn history_outlives_the_session() {
        let folder = Folder::new();
        Terminal::open(&folder).enter("(* 6\r7)\r", "42\r\n").leave();
        Terminal::open(&folder).enter("\x1b[A\r", "42\r\n").leave();
    }

    #[test]
    fn history_leaves_alone_what_is_not_a_file() {
        use std::os::unix::fs::PermissionsExt;
        let folder = Folder::new();
        let made = folder.command("mkfifo", &["-m", "644", "history"]).status().unwrap();
        assert!(made.success());
        Terminal::open(&folder).enter("(* 6 7)\r", "42\r\n").leave();
        assert_eq!(folder.path("history").metadata().unwrap().permissions().mode() & 0o777, 0o644);
    }

    #[test]
    fn lines_that_are_typed_ahead_all_run() {
        let folder = Folder::new();
        let mut terminal = Terminal::open(&folder);
        terminal.enter("(* 6 7)\r(* 6\r8)\r(* 6 9)\r", "42\r\n");
        terminal.press("", "48\r\n").press("", "54\r\n").leave();
    }

    #[test]
    fn steps_wait_for_the_user() {
        let folder = Folder::new();
        let mut terminal = Terminal::open(&folder);
        let down = "(define-syntax down (syntax-rules () ((_) 0) ((_ a b ...) (down b ...))))\r";
        terminal.enter(down, "\x1b[?2004l").enter(",expand --steps (down 1 2)\r", "q to stop: ");
        terminal.press("\r", "=> (down)\r\n; Enter").press("q\r", "").leave();
    }

    #[test]
    fn ctrl_c_stops_a_loop_or_drops_an_entry_and_keeps_definitions() {
        let folder = Folder::new();
        let mut terminal = Terminal::open(&folder);
        terminal.enter("(define x (* 6 7))\r", "\r\n");
        terminal.enter("(begin (write x) (flush-output-port) (do () (#f)))\r", "42");
        terminal.press("\x03", "interrupted").enter("(car x", "x").press("\x03", "\r\n");
        terminal
            .enter("(begin (write x) (flush-output-port) (read))\r", "42")
            .press("\x03", "interrupted");
        terminal
            .enter("(begin (write x) (flush-output-port) (read-line))\r", "42")
            .press("\x04", "eof");
        terminal
            .enter("(begin (write x) (flush-output-port) (read-line))\r", "42")
            .press("a\r", "\"a\"");
        terminal.enter("(+ x 1)\r", "43\r\n").leave();
    }

    #[test]
    fn long_results_fit_the_terminal() {
        let folder = Folder::new();
        let wanted = "((0 1 2 3 4 5 6 7 8 9)\r\n (0 1 2 3 4 5 6 7 8 9))\r\n";
        Terminal::open(&folder).enter("(list (iota 10) (iota 10))\r", wanted).leave();
    }
}
