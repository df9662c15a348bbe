//! Runs the two binaries as a user would, and collects what they did.

#![allow(dead_code, reason = "each test crate uses its own part")]

use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use wait_timeout::ChildExt;

pub const MLC: &str = env!("CARGO_BIN_EXE_mlc");
pub const MLVM: &str = env!("CARGO_BIN_EXE_mlvm");

/// Only there to end a run that hangs: an unoptimised build on a busy machine is well within it.
pub const PATIENCE: Duration = Duration::from_secs(240);

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Every file under `folder` that has one of the extensions, in order.
pub fn files_under(folder: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            found.extend(files_under(&path, extensions));
        } else if path.extension().is_some_and(|own| extensions.iter().any(|one| own == *one)) {
            found.push(path);
        }
    }
    found.sort();
    found
}

#[derive(Debug)]
pub struct Outcome {
    /// `None` after a signal, or when patience ran out.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// Runs a command to its end, with `input` as its standard input.
pub fn finish(command: &mut Command, input: &[u8]) -> Outcome {
    let [mut stdin, stdout, stderr] = [(); 3].map(|()| tempfile::tempfile().unwrap());
    stdin.write_all(input).unwrap();
    stdin.rewind().unwrap();
    command.stdin(stdin).stdout(stdout.try_clone().unwrap()).stderr(stderr.try_clone().unwrap());
    let mut child = command.spawn().unwrap();
    let status = child.wait_timeout(PATIENCE).unwrap().unwrap_or_else(|| {
        child.kill().unwrap();
        child.wait().unwrap()
    });
    let text = |mut file: File| {
        let mut bytes = Vec::new();
        file.rewind().and_then(|()| file.read_to_end(&mut bytes)).unwrap();
        String::from_utf8_lossy(&bytes).into_owned()
    };
    Outcome { status: status.code(), stdout: text(stdout), stderr: text(stderr) }
}

/// The first of the texts that does not occur in `text` after those before it.
pub fn first_missing<'a>(mut text: &str, wanted: &[&'a str]) -> Option<&'a str> {
    wanted.iter().copied().find(|part| match text.split_once(part) {
        Some((_, rest)) => {
            text = rest;
            false
        }
        None => true,
    })
}

impl Outcome {
    /// Asserts success, this exact output, and silence on standard error.
    #[track_caller]
    pub fn prints(&self, stdout: &str) {
        assert_eq!((self.status, &*self.stdout, &*self.stderr), (Some(0), stdout, ""));
    }

    /// Asserts success, and that the output has these texts in this order.
    #[track_caller]
    pub fn shows(&self, parts: &[&str]) -> &Self {
        assert_eq!((self.status, first_missing(&self.stdout, parts)), (Some(0), None), "{self:#?}");
        self
    }

    /// Asserts the status, and that standard error has these texts in this order.
    #[track_caller]
    pub fn reports(&self, status: i32, parts: &[&str]) -> &Self {
        let found = (self.status, first_missing(&self.stderr, parts));
        assert_eq!(found, (Some(status), None), "{}\n{}", self.stdout, self.stderr);
        self
    }
}

/// An empty folder to work in.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, contents);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn command(&self, program: impl AsRef<Path>, arguments: &[&str]) -> Command {
        let mut command = Command::new(program.as_ref());
        command.args(arguments).current_dir(&self.0);
        command.env("MLVM_HISTORY", self.path("history")).env_remove("NO_COLOR");
        command.env_remove("CLICOLOR_FORCE").env_remove("MICROLISP_PATH");
        command
    }

    pub fn mlc(&self, arguments: &[&str]) -> Outcome {
        finish(&mut self.command(MLC, arguments), b"")
    }

    pub fn mlvm(&self, arguments: &[&str]) -> Outcome {
        self.mlvm_reading("", arguments)
    }

    pub fn mlvm_reading(&self, input: impl AsRef<[u8]>, arguments: &[&str]) -> Outcome {
        finish(&mut self.command(MLVM, arguments), input.as_ref())
    }
}
