//! The tools at a pseudo-terminal: prompts, editing, and Ctrl-C.

use rexpect::session::{Options, PtySession, spawn_with_options};

use crate::FACT;
use crate::support::{Folder, MLVM, PATIENCE};

fn start(folder: &Folder, arguments: &[&str]) -> PtySession {
    let mut command = folder.command(MLVM, arguments);
    command.env("TERM", "xterm");
    let options =
        Options { timeout_ms: Some(PATIENCE.as_millis() as u64), strip_ansi_escape_codes: true };
    spawn_with_options(command, options).unwrap()
}

/// Waits for a prompt, types the keys, and waits for the reply.
#[track_caller]
fn exchange(terminal: &mut PtySession, keys: &str, reply: &str) {
    terminal.exp_string("(debug) ").unwrap();
    terminal.send(keys).and_then(|_| terminal.flush()).unwrap();
    terminal.exp_string(reply).unwrap();
}

#[test]
fn commands_are_completed_repeated_and_continued() {
    let folder = Folder::with("p.scm", FACT);
    let mut terminal = start(&folder, &["debug", "p.scm"]);
    terminal.exp_string("Type help").unwrap();
    exchange(&mut terminal, "bre\tsum-\t\r", "breakpoint 1 at sum-to");
    exchange(&mut terminal, "step\r", "(fact 3) at p.scm:2");
    exchange(&mut terminal, "\r", "(fact 3) at p.scm:4");
    exchange(&mut terminal, "print (* n\r", "... ");
    terminal.send_line("1111)").unwrap();
    terminal.exp_string("3333").unwrap();
    exchange(&mut terminal, "quit\x03", "\n");
    exchange(&mut terminal, "continue\r", "breakpoint 1, (sum-to 2)");
    exchange(&mut terminal, "\x04", "");
    terminal.exp_eof().unwrap();
}

/// It says when it is under way, and then loops for as long as `going` is true.
const SPIN: &str = "\
(define going #t)
(define (spin) (if going (spin)))
(define (announce) (display 'spinning) (newline) (spin) (display 'landed))
(announce)";

#[test]
fn ctrl_c_stops_the_program_and_cancels_an_expression() {
    let folder = Folder::with("p.scm", SPIN);
    let mut terminal = start(&folder, &["debug", "p.scm"]);
    exchange(&mut terminal, "continue\r", "spinning");
    terminal.send_control('c').unwrap();
    terminal.exp_string("interrupted, (").unwrap();
    exchange(&mut terminal, "print (announce)\r", "spinning");
    terminal.send_control('c').unwrap();
    terminal.exp_string("was interrupted").unwrap();
    exchange(&mut terminal, "set going #f\r", "going = #f");
    exchange(&mut terminal, "continue\r", "landed\r\nthe program has finished");
}

#[test]
fn ctrl_c_ends_a_profile_with_its_table() {
    let folder = Folder::with("p.scm", SPIN);
    let mut terminal = start(&folder, &["run", "--profile", "p.scm"]);
    terminal.exp_string("spinning").unwrap();
    terminal.send_control('c').unwrap();
    terminal.exp_string("self time").unwrap();
    terminal.exp_string("top level").unwrap();
}

#[test]
fn a_trace_line_does_not_run_on_from_the_output() {
    let folder = Folder::with("p.scm", "(define (f) (display \"text\") 1) (f)");
    assert_eq!(
        start(&folder, &["run", "--trace", "p.scm"]).exp_eof().unwrap(),
        "(f)\r\ntext\r\n=> 1\r\n"
    );
}
