//! VMs for the tests of the embedding API, and the examples of its manual as doctests.
#![cfg_attr(doctest, doc = include_str!("../../docs/embedding.md"))]

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use microlisp_compiler::{Compiler, NoFiles, Options, Session};
use microlisp_vm::{Builder, Vm, signatures};

/// A VM to be, with a compiler that reads no files.
pub fn builder() -> Builder {
    let compiler = Compiler::new(signatures(), Arc::new(NoFiles), Options::default())
        .with_macro_vm(microlisp_vm::macro_vm);
    Vm::builder().evaluator(Session::new(compiler))
}

/// A stream whose clones share what is written to it.
#[derive(Clone, Default)]
pub struct Capture(Arc<Mutex<Vec<u8>>>);

impl Capture {
    /// All that has been written since the last call.
    pub fn take(&self) -> String {
        String::from_utf8(std::mem::take(&mut self.0.lock().unwrap())).unwrap()
    }
}

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
