//! The commands among Linux's links, modes, descriptors and loader.
#![cfg(target_os = "linux")]

mod support;

use std::fs;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::net::UnixStream;
use std::process::Stdio;
use std::time::Duration;

use support::{Folder, MLC, MLVM, Outcome, finish};

fn hello() -> Folder {
    Folder::with("a.scm", "(display \"hello\")")
}

/// Runs a script in which `$0` is `mlc`.
fn shell(folder: &Folder, script: &str) -> Outcome {
    finish(&mut folder.command("sh", &["-c", script, MLC]), b"")
}

#[test]
fn output_goes_through_a_dangling_link() {
    let folder = hello();
    fs::create_dir(folder.path("sub")).unwrap();
    symlink("sub/inner", folder.path("outer")).unwrap();
    symlink("target", folder.path("sub/inner")).unwrap();
    folder.mlc(&["compile", "a.scm", "-o", "outer"]).prints("");
    assert!(folder.path("outer").is_symlink() && folder.path("sub/inner").is_symlink());
    folder.mlvm(&["run", "sub/target"]).prints("hello");
    symlink("loop", folder.path("loop")).unwrap();
    folder.mlc(&["compile", "a.scm", "-o", "loop"]).reports(74, &["symbolic links"]);
}

#[test]
fn output_keeps_the_mode_of_the_file_that_it_replaces() {
    let folder = hello();
    for (flag, before, after) in [("--strip", 0o600, 0o600), ("--standalone", 0o640, 0o750)] {
        folder.write("out", "older");
        fs::set_permissions(folder.path("out"), PermissionsExt::from_mode(before)).unwrap();
        folder.mlc(&["compile", flag, "a.scm", "-o", "out"]).prints("");
        assert_eq!(folder.path("out").metadata().unwrap().permissions().mode() & 0o777, after);
    }
}

#[test]
fn output_to_a_descriptor_keeps_its_file_and_its_place() {
    let folder = hello();
    folder.mlc(&["compile", "a.scm"]).prints("");
    let expected = [b"<", &folder.read("a.mlbc")[..], b">"].concat();
    for script in [
        "(printf '<'; \"$0\" compile a.scm -o /dev/stdout; printf '>') >out",
        "(printf '<'; \"$0\" compile a.scm -o /dev/stdout; printf '>') | cat >out",
        "rm out; (printf '<' >&3; \"$0\" compile a.scm -o /dev/fd/3; printf '>' >&3) 3>>out",
    ] {
        shell(&folder, script).prints("");
        assert_eq!(folder.read("out"), expected, "{script}");
    }
}

/// The dynamic loader, which started this test too.
fn loader() -> String {
    let maps = fs::read_to_string("/proc/self/maps").unwrap();
    let mut files = maps.lines().filter_map(|line| Some(&line[line.find('/')?..]));
    files.find(|file| file.contains("/ld-")).unwrap().to_owned()
}

#[test]
fn a_standalone_program_never_turns_into_the_compiler() {
    let (folder, loader) = (hello(), loader());
    shell(&folder, &format!("{loader} \"$0\" compile --standalone a.scm")).prints("");
    shell(&folder, &format!("{loader} ./a")).prints("hello");
    shell(&folder, "cp a gone; exec 3<gone; rm gone; exec /proc/self/fd/3").prints("hello");
    shell(&folder, "truncate -s -1 a; ./a --version").reports(66, &["own bytecode", "strip"]);
}

/// What the command writes to a stream that does not block, and is full when the command starts.
fn through_a_full_stream(folder: &Folder, program: &str, arguments: &[&str]) -> String {
    let (mut near, mut far) = UnixStream::pair().unwrap();
    far.set_nonblocking(true).unwrap();
    while far.write(&[0; 4096]).is_ok() {}
    let streams = [far.try_clone().unwrap(), far].map(|end| Stdio::from(OwnedFd::from(end)));
    let [stdout, stderr] = streams;
    let mut child =
        folder.command(program, arguments).stdout(stdout).stderr(stderr).spawn().unwrap();
    std::thread::sleep(Duration::from_millis(500));
    let mut text = String::new();
    near.read_to_string(&mut text).unwrap();
    assert!(child.wait().unwrap().success());
    text.trim_start_matches('\0').to_owned()
}

#[test]
fn a_full_stream_that_does_not_block_is_waited_for() {
    let folder = Folder::with("a.scm", "(display (make-string 999999 #\\a))");
    folder.write("b.scm", "(display 'b (current-error-port))");
    let listing = folder.mlc(&["explain"]).stdout;
    assert_eq!(through_a_full_stream(&folder, MLC, &["explain"]), listing);
    assert!(through_a_full_stream(&folder, MLVM, &["a.scm"]) == "a".repeat(999_999));
    assert_eq!(through_a_full_stream(&folder, MLVM, &["b.scm"]), "b");
}

#[test]
fn half_a_character_is_not_ready() {
    let text = "(peek-u8) (write (list (u8-ready?) (char-ready?)))
                (read-u8) (write (char-ready?)) (flush-output-port)
                (write (read-char)) (peek-u8) (write (char-ready?))";
    let folder = Folder::with("a.scm", text);
    let mut command = folder.command(MLVM, &["a.scm"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    input.write_all(b"a\xce").unwrap();
    let mut early = [0; 9];
    output.read_exact(&mut early).unwrap();
    assert_eq!(&early, b"(#t #t)#f");
    input.write_all(b"\xbb\xce\xbb").unwrap();
    assert_eq!(std::io::read_to_string(output).unwrap(), "#\\λ#t");
    assert!(child.wait().unwrap().success());
}
